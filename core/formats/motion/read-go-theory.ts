import { badInput } from "../../errors.ts";
import { findColumn, readTable } from "../table.ts";
import { CellReader } from "./cells.ts";
import type { Leg } from "./theory.ts";

const HEADINGS = "object,x1,y1,x2,y2,depart_min,depart_max,arrive_min,arrive_max,speed_min,speed_max".split(",");

export interface GoTheory {
  /** Objects are as written. */
  readonly rows: readonly { object: string; leg: Leg }[];
  readonly hasTimestamps: boolean;
}

export function readGoTheory(text: string, file: string): GoTheory {
  const table = readTable(
    text,
    file,
    (cells) => HEADINGS.filter((name) => findColumn(cells, name) !== undefined).length,
  );
  const { header } = table;
  const [object, ...values] = HEADINGS.map((name) => {
    const column = findColumn(header.cells, name, header);
    if (column !== undefined) return column;
    const advice = "Position reports go in a manifest, under motion: tracks";
    throw badInput(
      `there is no column "${name}". A go-theory has the headings ${HEADINGS.join(",")}. ${advice}.`,
      header,
    );
  });
  const totals = table.rows.filter(({ cells }) => /^(grand )?totals?:?$/i.test(cells[object] ?? ""));
  if (totals.length === 1 && totals[0] === table.rows.at(-1)) {
    throw badInput("the last row looks like a total, not a leg. Remove it, or move it up if it is one.", totals[0]);
  }
  const reader = new CellReader(table, values, undefined);
  const rows = table.rows.map((row) => {
    if (!row.cells[object]) throw reader.complaint(row, object, "is not a name");
    const [x1, y1, x2, y2] = values.slice(0, 4).map((column) => reader.number(row, column));
    const [departMin, departMax, arriveMin, arriveMax] = values.slice(4, 8).map((column) => reader.time(row, column));
    const [min, max] = values.slice(8).map((column) => {
      const speed = reader.number(row, column);
      if (speed < 0) throw reader.complaint(row, column, "is negative, which a speed cannot be");
      return speed;
    });
    const leg = {
      file,
      line: row.line,
      x1,
      y1,
      x2,
      y2,
      departMin,
      departMax,
      arriveMin,
      arriveMax,
      speeds: { min, max },
    };
    return { object: row.cells[object], leg };
  });
  return { rows, hasTimestamps: reader.sawTimestamp };
}
