// Numbers the local way: 1,5 in Ukrainian and 1.5 in English.
// `readNumber` is the twin of `read` in scoring/numbers.py, and both pass tests/numbers/cases.json.
import { CELL_ENDS } from "../ui/pasting.js";
import { Refusal, say } from "./messages.js";

const LANGUAGE = document.documentElement.lang || "en";
const POINT = new Intl.NumberFormat(LANGUAGE).format(0.5)[1];
// Making a format takes far longer than using it, and every redraw shows dozens of numbers.
const WHOLE = new Intl.NumberFormat(LANGUAGE, { maximumFractionDigits: 0 });
const PERCENT = new Intl.NumberFormat(LANGUAGE, { style: "percent", maximumFractionDigits: 1 });
const significant = {};

const MINUS_SIGNS = /[\u2010-\u2015\u2212\ufe63\uff0d]/g;
const SPACES = " \u00a0\u1680\u2000-\u200a\u202f\u205f\u3000";
const INVISIBLE = "\u200b-\u200f\u202a-\u202e\u2060\ufeff\u00ad";
const PADDING = SPACES + INVISIBLE + CELL_ENDS;
const UNPADDED = new RegExp(`[^${PADDING}](.*[^${PADDING}])?`, "s");
// The sign, the whole part, the fraction with its mark, the exponent and the percent sign.
const NUMBER = /^([+-]?)(?=[.,]?\d)([1-9]\d{0,2}(?: \d{3})+|\d*)([.,]\d*)?([eE][+-]?\d+)?( ?%)?$/;
const COMMA_GROUPS = /^[+-]?[1-9]\d{0,2}(,\d{3})+(?=[.eE%]| %|$)/;
const LONGEST_QUOTE = 40;

/** For a field: every digit, and nothing that `readNumber` would not give back. */
export const writeNumber = (value) => String(value).replace(".", POINT);

/** For reading: `digits` significant digits, but never fewer than the whole part. */
export function showNumber(value, digits = 4) {
  significant[digits] ??= new Intl.NumberFormat(LANGUAGE, { maximumSignificantDigits: digits });
  const rounding = Math.abs(value) >= 10 ** digits ? WHOLE : significant[digits];
  return rounding.format(value + 0).replace("-", "−");
}

/** A share that is neither none nor all is never rounded to either. */
export function showPercent(share) {
  const percent = PERCENT.format;
  if (share > 0 && share < 0.001) return `<${percent(0.001)}`;
  return share < 1 && share > 0.999 ? `>${percent(0.999)}` : percent(share);
}

const withPlainSigns = (text) => text.replace(MINUS_SIGNS, "-").replace(new RegExp(`[${SPACES}]`, "g"), " ");

/** For a box that also takes names. */
export const startsLikeNumber = (text) => /^[\d.,+\-(]/.test(withPlainSigns(text));

/** "25%" is 0.25 if the `unit` is "ratio" and 25 if it is "percent". An "amount" and a "whole" refuse the sign. */
export function readNumber(given, unit = "ratio") {
  const typed = UNPADDED.exec(given)?.[0] ?? "";
  const letters = [...typed];
  const quoted = letters.length <= LONGEST_QUOTE ? typed : `${letters.slice(0, LONGEST_QUOTE).join("")}…`;
  const refusal = (words, more) => new Refusal(say(words, { text: quoted, ...more }));
  if (new RegExp(`[${CELL_ENDS}]`).test(typed)) throw refusal(gettext("These are several cells. Give one number."));
  const text = withPlainSigns(typed);

  const grouped = POINT === "." && COMMA_GROUPS.test(text);
  const parts = NUMBER.exec(grouped ? text.replace(COMMA_GROUPS, (groups) => groups.replaceAll(",", " ")) : text);
  const [, sign, groups, fraction = "", exponent = "", percent] = parts ?? [];
  if (unit === "whole" && (!parts || fraction || exponent)) {
    throw refusal(gettext("“%(text)s” is not a whole number. Write one like 12."));
  }
  if (!parts) {
    throw refusal(gettext("“%(text)s” is not a number. Write one like %(example)s."), { example: writeNumber(1234.5) });
  }
  if (percent && (unit === "amount" || unit === "whole")) {
    throw refusal(gettext("“%(text)s”: a percent sign has no meaning here."));
  }
  // 1,234 may be a Ukrainian's decimal, typed into an English page.
  if (grouped && text.split(",").length === 2 && !fraction && unit !== "whole") {
    const ways = { whole: quoted.replace(",", ""), fraction: quoted.replace(",", ".") };
    throw refusal(gettext("“%(text)s” can be read in two ways. Write %(whole)s or %(fraction)s."), ways);
  }

  const whole = groups.replaceAll(" ", "").padStart(2, "0");
  // The point is moved in the text: 1.1 / 100 is not the double nearest to 0.011.
  const point = whole.length - (percent && unit === "ratio" ? 2 : 0);
  const value = Number(`${sign}${whole.slice(0, point)}.${whole.slice(point)}${fraction.slice(1)}${exponent}`);
  if (!Number.isFinite(value) || (unit === "whole" && !Number.isSafeInteger(value))) {
    throw refusal(gettext("“%(text)s” is too large."));
  }
  return value + 0;
}
