// Numbers and times as a table spells them. What one cell leaves open, the rest of the file may settle.
import { badInput, type OntofedError } from "../../errors.ts";
import type { Row, Table } from "../table.ts";
import { parseNumber } from "./quantities.ts";
import { type DateOrder, orderShownBy, parseTimestamp } from "./timestamps.ts";

const GROUPED = { ",": /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ".": /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
const SPACED = /^[+-]?\d{1,3}([\s'’]\d{3})+([.,]\d*)?$/;
const NUMERIC = /^[+-]?[\d.,]+(e[+-]?\d+)?$/i;
/** Such as 1,234: about one, or over a thousand. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export class CellReader {
  /** Some time was a timestamp. */
  sawTimestamp = false;
  private readonly table: Table;
  private readonly decimalMarks = new Set<string>();
  private readonly dates: DateOrder | undefined;

  /** `columns` hold numbers or times. */
  constructor(table: Table, columns: readonly number[], dates: DateOrder | undefined) {
    this.table = table;
    const orders = new Set<string | undefined>();
    for (const { cells } of table.rows) {
      for (const column of columns) {
        const text = plain(cells[column] ?? "");
        const order = orderShownBy(text);
        if (order) orders.add(order);
        else if (NUMERIC.test(text) && !AMBIGUOUS.test(text)) this.noteDecimalMark(text);
      }
    }
    const shown = (["day-first", "month-first"] as const).filter((order) => orders.has(order));
    this.dates = dates ?? (shown.length === 1 ? shown[0] : undefined);
  }

  number(row: Row, column: number): number {
    const value = this.tryNumber(row, column);
    if (value === undefined) throw this.complaint(row, column, "is not a number");
    return value;
  }

  /** Decimal degrees, with a sign or the letter of a hemisphere, or degrees, minutes and seconds. */
  degrees(row: Row, column: number, hemispheres: "NS" | "EW"): number {
    const text = plain(row.cells[column]).replace(",", ".");
    const simple = parseNumber(text);
    if (simple !== undefined) return simple;
    const match =
      /^([NSEW+-])?\s*([\d.]+)\s*(?:[°º]\s*(?:([\d.]+)\s*['′’]\s*(?:([\d.]+)\s*["″”]\s*)?)?)?([NSEW])?$/.exec(text);
    const [, before, whole, minutes = "0", seconds = "0", after] = match ?? [];
    const value = Number(whole) + Number(minutes) / 60 + Number(seconds) / 3600;
    const side = before ?? after ?? "+";
    if (
      Number.isNaN(value) ||
      (before && after) ||
      +minutes >= 60 ||
      +seconds >= 60 ||
      !`${hemispheres}+-`.includes(side)
    ) {
      throw this.complaint(row, column, "is not in degrees");
    }
    return "SW-".includes(side) ? -value : value;
  }

  time(row: Row, column: number): number {
    const number = this.tryNumber(row, column);
    if (number !== undefined) return number;
    const text = row.cells[column] ?? "";
    const seconds = parseTimestamp(text, this.dates);
    if (seconds !== undefined) {
      this.sawTimestamp = true;
      return seconds;
    }
    if (this.dates || !orderShownBy(text))
      throw this.complaint(row, column, "is not a number or a timestamp such as 2024-05-31T14:30:00Z");
    const fix = 'Write dates as in 2024-05-31, or give a tracks entry "dates: day-first" or "dates: month-first"';
    throw this.complaint(row, column, `may have the day or the month first, and the file does not show which. ${fix}`);
  }

  complaint(row: Row, column: number, problem: string): OntofedError {
    const [heading, text] = [this.table.header.cells[column], row.cells[column]];
    return badInput(text ? `"${text}" under ${heading} ${problem}.` : `the row has no ${heading}. Fill it in.`, row);
  }

  private noteDecimalMark(text: string): void {
    const marks = text.replace(/[^.,]/g, "");
    if (marks === "." || marks === ",") this.decimalMarks.add(marks);
    else if (GROUPED[","].test(text)) this.decimalMarks.add(".");
    else if (GROUPED["."].test(text)) this.decimalMarks.add(",");
  }

  private tryNumber(row: Row, column: number): number | undefined {
    const text = plain(row.cells[column] ?? "");
    if (!NUMERIC.test(text)) return undefined;
    if (AMBIGUOUS.test(text)) {
      const mark = text.includes(",") ? "," : ".";
      const [isDecimal, isGrouping] = [mark, mark === "," ? "." : ","].map((each) => this.decimalMarks.has(each));
      const isUsual = mark === "." || this.table.delimiter === ";";
      if (isGrouping ? isDecimal || mark === "." : !isDecimal && !isUsual) {
        throw this.complaint(
          row,
          column,
          `may have a decimal or a thousands separator. Write it with no thousands separator`,
        );
      }
      return parseNumber(text.replace(mark, isGrouping ? "" : "."));
    }
    if (GROUPED[","].test(text)) return parseNumber(text.replaceAll(",", ""));
    return parseNumber((GROUPED["."].test(text) ? text.replaceAll(".", "") : text).replace(",", "."));
  }
}

function plain(cell: string): string {
  const text = cell.replace(/^[\u2212\u2013]/, "-");
  return SPACED.test(text) ? text.replace(/[\s'’]/g, "") : text;
}
