// The clipboard format of spreadsheets.

const CELL = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n|\n|\r|$)/y;

// A spreadsheet would run these as formulas, so they travel behind an apostrophe.
const FORMULA = /^'*[=+\-@]./s;

export function readTsv(text) {
  const rows = [[]];
  const source = text.replace(/(\r\n|\n|\r)$/, "");
  CELL.lastIndex = 0;
  for (;;) {
    const [, quoted, bare, end] = CELL.exec(source);
    const cell = bare ?? quoted.replaceAll('""', '"');
    rows.at(-1).push(cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell);
    if (!end) return rows;
    if (end !== "\t") rows.push([]);
  }
}

function writeCell(text) {
  const safe = FORMULA.test(text) ? `'${text}` : text;
  return /["\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const writeTsv = (rows) => rows.map((row) => `${row.map(writeCell).join("\t")}\n`).join("");
