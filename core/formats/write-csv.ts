/** A field as RFC 4180 has it. */
export function csvField(text: string): string {
  return /[",\r\n]/.test(text) ? quoted(text) : text;
}

const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A spreadsheet runs a field that starts like a formula, even in quotes. An apostrophe before it keeps it text. */
export function spreadsheetField(text: string): string {
  const inert = FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
  // Some spreadsheets split at these too.
  return /[;\t]/.test(inert) ? quoted(inert) : csvField(inert);
}

/** Without the byte order mark, some spreadsheets do not read the file as UTF-8. */
export function spreadsheetFile(records: readonly (readonly string[])[]): string {
  return `\uFEFF${records.map((record) => `${record.map(spreadsheetField).join(",")}\r\n`).join("")}`;
}

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
