// Columns are as wide as they need to be, without drawing every row to find out.
const NARROWEST = 56;
export const WIDEST = 150;
const HEADING_LINES = 3;

const ruler = document.createElement("canvas").getContext("2d");
const { fontFamily } = getComputedStyle(document.body);

const measured = new Map();

function measure(text, font) {
  const key = `${font}|${text}`;
  if (!measured.has(key)) {
    ruler.font = `${font} ${fontFamily}`;
    measured.set(key, ruler.measureText(text).width);
  }
  return measured.get(key);
}

/** In pixels: enough for the heading with no word broken, and for the longest choice. */
export function widthOf(title, options) {
  const heading = [
    ...title.split(/[\s-]+/).map((word) => measure(word, "11px")),
    measure(title, "11px") / HEADING_LINES,
  ];
  const signs = options.map((option) => measure(option.sign, "bold 13px") + 6);
  return Math.ceil(Math.min(WIDEST, Math.max(NARROWEST, 7 + Math.max(...heading, ...signs))));
}
