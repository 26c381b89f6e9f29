// Numbers the local way: 1,5 in Ukrainian and 1.5 in English.
import { Refusal, say } from "./model/words.js";

const LANGUAGE = document.documentElement.lang || "en";
const POINT = new Intl.NumberFormat(LANGUAGE).format(0.5)[1];
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const SPACED = /^[+-]?\d{1,3}(\s\d{3})+(?!\d)/;
// In English this is as likely to mean thousands as decimals.
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** For a field: every digit, and nothing that `readNumber` would not give back. */
export const writeNumber = (value) => String(value).replace(".", POINT);

/** For reading: `digits` significant digits, but never fewer than the whole part. */
export function showNumber(value, digits = 4) {
  const rounding =
    Math.abs(value) >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
  return (value + 0).toLocaleString(LANGUAGE, rounding).replace("-", "−");
}

/** A share that is neither none nor all is never rounded to either. */
export function showPercent(share) {
  const percent = (value) => value.toLocaleString(LANGUAGE, { style: "percent", maximumFractionDigits: 1 });
  if (share > 0 && share < 0.001) return `<${percent(0.001)}`;
  return share < 1 && share > 0.999 ? `>${percent(0.999)}` : percent(share);
}

/** "15%" is 0.15, unless the field itself is `inPercent`. */
export function readNumber(text, inPercent = false) {
  const [, digits, percent] = /^(.*?)\s*(%?)$/s.exec(text.trim().replace(/[−–]/g, "-"));
  if (POINT === "." && AMBIGUOUS.test(digits)) {
    const ways = { text, whole: digits.replace(",", ""), fraction: digits.replace(",", ".") };
    throw new Refusal(say(gettext("“%(text)s” can be read in two ways. Write %(whole)s or %(fraction)s."), ways));
  }
  const plain = digits.replace(SPACED, (groups) => groups.replace(/\s/g, "")).replace(",", ".");
  if (!NUMBER.test(plain) || !Number.isFinite(Number(plain))) {
    throw new Refusal(say(gettext("“%(text)s” is not a number."), { text }));
  }
  return percent && !inPercent ? Number((plain / 100).toPrecision(15)) : Number(plain);
}
