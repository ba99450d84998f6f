import { CsvError, parse } from "csv-parse/sync";
import { badInput, type Origin } from "../errors.ts";

export interface Row extends Origin {
  readonly cells: readonly string[];
}

export interface Table {
  readonly header: Row;
  readonly delimiter: string;
  readonly rows: readonly Row[];
}

const DELIMITERS = [",", ";", "\t", "|"];
/** Titles and notes may stand above the headings. */
const MOST_LINES_ABOVE = 30;
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g;

/** Ignores case, spaces and punctuation. */
export function headingKey(heading: string): string {
  return heading
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/**
 * The header is the early line in which `recognised` counts the most headings, under any usual delimiter.
 * `linesBefore` of the file come before the text.
 */
export function readTable(
  text: string,
  file: string,
  recognised: (headings: readonly string[]) => number,
  linesBefore = 0,
): Table {
  const lines = text.split("\n", MOST_LINES_ABOVE);
  let best: { header: Row; delimiter: string; score: number } | undefined;
  for (const [index, line] of lines.entries()) {
    for (const delimiter of line.trim() === "" ? [] : DELIMITERS) {
      const cells = headingsIn(line, delimiter);
      const score = recognised(cells) + (cells.length > 1 ? 0.5 : 0);
      if (!best || score > best.score)
        best = { header: { file, line: linesBefore + index + 1, cells }, delimiter, score };
    }
  }
  if (!best) throw badInput("the file is empty. It needs a line of headings.", { file, line: 0 });
  const { header, delimiter } = best;
  const start = lines.slice(0, header.line - linesBefore).reduce((offset, line) => offset + line.length + 1, 0);
  return { header, delimiter, rows: rowsIn(text.slice(start), header, delimiter) };
}

/** The column whose heading is `name`, alone or followed by a unit in brackets. */
export function findColumn(headings: readonly string[], name: string, origin?: Origin): number | undefined {
  const key = headingKey(name);
  const tests: ((heading: string) => boolean)[] = [
    (heading) => heading === name,
    (heading) => headingKey(heading) === key,
    (heading) => headingKey(heading.replace(/[([].*[)\]]$/, "")) === key,
  ];
  for (const test of tests) {
    const found = [...headings.keys()].filter((index) => test(headings[index]));
    if (found.length > 1 && origin) throw badInput(`two columns are headed "${name}". Rename one.`, origin);
    if (found.length > 0) return found[0];
  }
  return undefined;
}

function headingsIn(line: string, delimiter: string): string[] {
  try {
    return split(line, delimiter)[0]?.map(clean) ?? [];
  } catch {
    // Under the wrong delimiter, quotes are out of place.
    return [];
  }
}

function rowsIn(text: string, header: Row, delimiter: string): Row[] {
  const { file } = header;
  const rows: Row[] = [];
  let line = header.line + 1;
  for (const record of recordsIn(text, header, delimiter)) {
    const row = { file, line, cells: record.map(clean) };
    line++;
    for (const cell of record) if (cell.includes("\n")) line += cell.split("\n").length - 1;
    const { cells } = row;
    // Files that were joined repeat their headings.
    if (cells.every((cell) => cell === "") || cells.every((cell, index) => cell === header.cells[index])) continue;
    if (cells[0].startsWith("#") && cells.length < header.cells.length) continue;
    if (cells.some((cell, index) => index >= header.cells.length && cell !== "")) {
      const counts = `${cells.length} fields under ${header.cells.length} headings`;
      throw badInput(`the row has ${counts}. Put a value that holds "${delimiter}" in quotes.`, row);
    }
    rows.push(row);
  }
  return rows;
}

function recordsIn(text: string, { file, line }: Origin, delimiter: string): string[][] {
  try {
    return split(text, delimiter);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const before = Number(error.records) > 0 ? split(text, delimiter, Number(error.records)) : [];
    const passed = before.reduce((sum, record) => sum + record.join("").split("\n").length, 0);
    throw badInput("a quote in this row is not closed where its field ends.", { file, line: line + passed + 1 });
  }
}

function split(text: string, delimiter: string, to?: number): string[][] {
  // Trimming lets a quote open after a space, but would swallow tabs that delimit.
  const ltrim = delimiter !== "\t";
  return parse(text, { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true, ltrim, to });
}

/** Spreadsheets write `="007"` to keep a value as text. */
function clean(cell: string): string {
  if (/^[!-<>-~]*$/.test(cell)) return cell;
  return cell
    .replace(INVISIBLE, "")
    .trim()
    .replace(/^="(.*)"$/, "$1")
    .normalize("NFC");
}
