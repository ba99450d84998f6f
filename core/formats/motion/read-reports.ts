import { badInput, type Origin } from "../../errors.ts";
import type { Iri } from "../../logic/terms.ts";
import { type Row, readTable } from "../table.ts";
import { CellReader } from "./cells.ts";
import { inSeconds } from "./epoch-times.ts";
import { classesFor, fillPattern } from "./patterns.ts";
import { parseDuration } from "./quantities.ts";
import type { Report } from "./report.ts";
import { countReportHeadings, findReportColumns, namedColumn, type ReportColumns } from "./report-columns.ts";
import type { TrackEntry } from "./track-entry.ts";

export interface Reports {
  readonly file: string;
  /** `x` is longitude and `y` latitude. */
  readonly isGeographic: boolean;
  readonly hasTimestamps: boolean;
  readonly reports: readonly Report[];
  /** Each object's classes. An object with no usable report is here too. */
  readonly classes: ReadonlyMap<Iri, ReadonlySet<Iri>>;
  /** Rows that lack an object, a time or a position. */
  readonly skipped: readonly Origin[];
}

const BLANK = /^(|-|n\/?a|#n\/a|nan|null|none|\\N)$/i;
const DATE_HEADING = /date|stamp|epoch|unix|utc/i;
const CLOCK_ONLY = /^\d{1,2}:\d\d/;
/** A spreadsheet has rounded a long identifier, so that different objects may now look the same. */
const ROUNDED_IDENTIFIER = /^\d[.,]\d+E\+\d+$/i;
const ROUNDED_TIME = /^\d[.,]\d{1,5}E\+1\d$/;
const GROUPED_IDENTIFIER = /^[1-9]\d{0,2}([,.\s])\d{3}(\1\d{3})+$/;
/** How AIS says that it has no position. */
const [NO_LONGITUDE, NO_LATITUDE] = [181, 91];

export function readReports(text: string, file: string, entry: TrackEntry): Reports {
  const read = readTable(text, file, (headings) => countReportHeadings(headings, entry));
  const columns = findReportColumns(read.header, entry);
  const table = { ...read, rows: read.rows.map((row) => withDate(row, columns)) };
  const rules = entry.classes.map((rule) => ({ rule, column: namedColumn(table.header, rule.column) }));
  const reader = new CellReader(table, [columns.time, columns.x, columns.y], entry.dates);
  const reports: Report[] = [];
  const classes = new Map<Iri, Set<Iri>>();
  const skipped: Origin[] = [];
  for (const row of table.rows) {
    const { cells, line } = row;
    const needed = [columns.object, columns.time, columns.x, columns.y];
    const cutOff = needed.find((column) => column >= cells.length);
    if (cutOff !== undefined) throw reader.complaint(row, cutOff, "is missing");
    const name = identifierIn(cells[columns.object]);
    if (ROUNDED_IDENTIFIER.test(name))
      throw reader.complaint(row, columns.object, "has lost digits. Export the column as text");
    if (ROUNDED_TIME.test(cells[columns.time]))
      throw reader.complaint(row, columns.time, "has lost digits. Export the column as text");
    const object = fillPattern(entry.names, name);
    if (name !== "") {
      const known = classes.get(object) ?? new Set<Iri>();
      classes.set(object, known);
      for (const { rule, column } of rules) {
        if (!BLANK.test(cells[column] ?? "")) for (const each of classesFor(rule, cells[column])) known.add(each);
      }
    }
    const isComplete = name !== "" && !needed.slice(1).some((column) => BLANK.test(cells[column]));
    const place = isComplete ? placeIn(row, columns, reader) : undefined;
    if (place) reports.push({ file, line, object, time: reader.time(row, columns.time), x: place[0], y: place[1] });
    else skipped.push({ file, line });
  }
  if (columns.mayNumberRows) checkIdentifiers(reports, table.header);
  const heading = table.header.cells[columns.time];
  // Under a heading such as "time" the numbers may be in any unit, unless the manifest's gap shows that they are a clock's.
  const isClock =
    DATE_HEADING.test(heading) || (columns.isGeographic && parseDuration(entry.longestGap)?.unit !== undefined);
  if (!reader.sawTimestamp && /date|stamp/i.test(heading)) refuseDays(reports, heading);
  const converted = isClock && !reader.sawTimestamp ? inSeconds(reports, heading) : undefined;
  const hasTimestamps = reader.sawTimestamp || converted !== undefined;
  return { file, isGeographic: columns.isGeographic, hasTimestamps, reports: converted ?? reports, classes, skipped };
}

function checkIdentifiers(reports: readonly Report[], header: Row): void {
  const isSnapshot = reports.every(({ time }) => time === reports[0].time);
  if (isSnapshot || new Set(reports.map(({ object }) => object)).size < reports.length) return;
  const fix = "Name the objects' column in the tracks entry, as in columns: { object: HEADING }.";
  throw badInput(`no id comes twice, so that column may number the rows and not the objects. ${fix}`, header);
}

/** A spreadsheet shows a long identifier with thousands separators. */
function identifierIn(cell: string): string {
  if (GROUPED_IDENTIFIER.test(cell)) return cell.replace(/\D/g, "");
  return cell === "-" ? "" : cell;
}

function refuseDays(reports: readonly Report[], heading: string): void {
  if (reports.length === 0 || !reports.every(({ time }) => time > 25_000 && time < 75_000)) return;
  const fix = 'Write timestamps or seconds since 1970. If they are plain numbers, head the column "time"';
  throw badInput(`${reports[0].time} under ${heading} looks like a spreadsheet's count of days. ${fix}.`, reports[0]);
}

function withDate(row: Row, { date, time }: ReportColumns): Row {
  if (date === undefined || !CLOCK_ONLY.test(row.cells[time] ?? "")) return row;
  return { ...row, cells: row.cells.with(time, row.cells[date] ? `${row.cells[date]} ${row.cells[time]}` : "") };
}

function placeIn(row: Row, { x, y, isGeographic }: ReportColumns, reader: CellReader): [number, number] | undefined {
  if (!isGeographic) return [reader.number(row, x), reader.number(row, y)];
  const [longitude, latitude] = [reader.degrees(row, x, "EW"), reader.degrees(row, y, "NS")];
  if (longitude === NO_LONGITUDE || latitude === NO_LATITUDE) return undefined;
  if (Math.abs(latitude) > 90) throw reader.complaint(row, y, "is not a latitude, which runs from -90 to 90");
  if (Math.abs(longitude) > 180) throw reader.complaint(row, x, "is not a longitude, which runs from -180 to 180");
  return [longitude, latitude];
}
