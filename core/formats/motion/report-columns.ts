import { badInput } from "../../errors.ts";
import { findColumn, headingKey, type Row } from "../table.ts";
import { TRACK_COLUMNS, type TrackColumn, type TrackEntry } from "./track-entry.ts";

/** Groups of headings, the more telling first. */
const USUAL_HEADINGS: Readonly<Record<TrackColumn, readonly (readonly string[])[]>> = {
  object: [
    ["object", "object id"],
    ["mmsi", "icao24", "vehicle id", "vehicle", "vessel id", "ship id", "device id", "individual local identifier"],
    ["track id", "trajectory id"],
    ["id"],
  ],
  time: [
    ["timestamp", "date time", "base date time", "time utc", "recorded at time"],
    ["time", "t"],
    ["timestamp ms", "time ms", "epoch", "unix time", "ts"],
  ],
  latitude: [["latitude", "lat", "location lat"]],
  longitude: [["longitude", "lon", "long", "lng", "location long"]],
  x: [["x", "easting"]],
  y: [["y", "northing"]],
};

export interface ReportColumns {
  readonly object: number;
  /** It was chosen for its heading `id`, which often numbers the rows. */
  readonly mayNumberRows: boolean;
  readonly time: number;
  /** Where the day has a column of its own. */
  readonly date: number | undefined;
  /** Longitude and latitude, if geographic. */
  readonly x: number;
  readonly y: number;
  readonly isGeographic: boolean;
}

export function countReportHeadings(headings: readonly string[], { columns }: TrackEntry): number {
  return TRACK_COLUMNS.filter((role) => hasColumn(headings, role, columns[role])).length;
}

export function findReportColumns(header: Row, { columns }: TrackEntry): ReportColumns {
  const has = (role: TrackColumn): boolean => hasColumn(header.cells, role, undefined);
  const isPlanar = columns.x ?? columns.y ?? (!columns.latitude && !columns.longitude && !has("latitude") && has("x"));
  const roles = ["object", "time", isPlanar ? "x" : "longitude", isPlanar ? "y" : "latitude"] as const;
  const [object, time, x, y] = roles.map((role) => {
    const name = columns[role];
    return name === undefined ? usualColumn(header, role) : namedColumn(header, name);
  });
  const date = findColumn(header.cells, "date");
  const mayNumberRows = columns.object === undefined && headingKey(header.cells[object]) === "id";
  return { object, mayNumberRows, time, date: date === time ? undefined : date, x, y, isGeographic: !isPlanar };
}

export function namedColumn(header: Row, name: string): number {
  const column = findColumn(header.cells, name, header);
  if (column !== undefined) return column;
  throw badInput(`there is no column "${name}". The headings are ${header.cells.join(", ")}.`, header);
}

function hasColumn(headings: readonly string[], role: TrackColumn, given: string | undefined): boolean {
  return (given ? [given] : USUAL_HEADINGS[role].flat()).some((name) => findColumn(headings, name) !== undefined);
}

function usualColumn(header: Row, role: TrackColumn): number {
  const fix = `Name it in the tracks entry, as in columns: { ${role}: HEADING }.`;
  for (const names of USUAL_HEADINGS[role]) {
    const found = names.flatMap((name) => findColumn(header.cells, name, header) ?? []);
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      throw badInput(
        `the ${role} could be ${found.map((column) => header.cells[column]).join(" or ")}. ${fix}`,
        header,
      );
    }
  }
  throw badInput(`none of the headings ${header.cells.join(", ")} is known as the ${role}. ${fix}`, header);
}
