import { badInput } from "../errors.ts";
import { parseDistance, parseDuration, type Quantity } from "../formats/motion/quantities.ts";
import { type ClassRule, TRACK_COLUMNS, type TrackEntry } from "../formats/motion/track-entry.ts";
import type { Iri } from "../logic/terms.ts";
import { expandName } from "./curies.ts";
import type { MotionEntry } from "./model.ts";
import type { YamlValue } from "./yaml-value.ts";

type Prefixes = ReadonlyMap<string, Iri>;
type Locate = (path: string) => string;

export function readMotion(section: YamlValue, prefixes: Prefixes, locate: Locate): MotionEntry {
  const fields = section.fields("motion", [], ["files", "tracks"]);
  const files = readPaths(fields.files, "the path of a go-theory", locate);
  const tracks = fields.tracks?.items().map((item) => readTrackEntry(item, prefixes, locate)) ?? [];
  if (files.length + tracks.length === 0) {
    throw badInput("motion has no files and no tracks. List at least one, or remove the section.", section.origin);
  }
  return { files, tracks };
}

/** Lines for the manifest's digest. They hold no path. */
export function spellMotion({ tracks }: MotionEntry): string[] {
  const entries = tracks.map(({ names, columns, tolerance, longestGap, dates, classes }) => {
    const rules = classes.map((rule) => JSON.stringify(rule)).sort();
    return JSON.stringify([names, TRACK_COLUMNS.map((role) => columns[role]), tolerance, longestGap, dates, rules]);
  });
  return ["motion", ...entries.map((entry) => `tracks ${entry}`)];
}

function readTrackEntry(item: YamlValue, prefixes: Prefixes, locate: Locate): TrackEntry {
  const fields = item.fields(
    "a tracks entry",
    ["files", "names", "tolerance", "longestGap"],
    ["columns", "dates", "classes"],
  );
  const files = readPaths(fields.files, "the path of a file of position reports", locate);
  if (files.length === 0) throw badInput("the tracks entry has no files. List at least one.", fields.files.origin);
  const names = expandName(fields.names.text('a pattern such as "ships:*"'), prefixes, fields.names.origin);
  if (names.split("*").length !== 2) {
    throw badInput('names needs one "*", which stands for the object column, as in "ships:*".', fields.names.origin);
  }
  const given = Object.entries(fields.columns?.fields("columns", [], TRACK_COLUMNS) ?? {});
  const columns = Object.fromEntries(given.map(([role, name]) => [role, name.text("the heading of a column")]));
  if ((columns.x || columns.y) && (columns.latitude || columns.longitude)) {
    throw badInput("columns has both latitude or longitude and x or y. Keep one pair.", fields.columns?.origin);
  }
  return {
    ...item.origin,
    files,
    names,
    columns,
    tolerance: readAmount(fields.tolerance, parseDistance, "a distance such as 10m"),
    longestGap: readAmount(fields.longestGap, parseDuration, "a duration such as 5min"),
    dates: fields.dates?.choice("an order of dates", ["day-first", "month-first"] as const),
    classes: readClassRules(fields.classes, prefixes),
  };
}

function readPaths(list: YamlValue | undefined, expected: string, locate: Locate): string[] {
  return [...new Set(list?.items().map((item) => locate(item.text(expected))))];
}

function readAmount(value: YamlValue, parse: (text: string) => Quantity | undefined, expected: string): string {
  const text = value.text(expected).replace(/\s+/g, "");
  const amount = parse(text);
  if (!amount || amount.value < 0) throw badInput(`"${text}" is not ${expected}.`, value.origin);
  return text;
}

function readClassRules(section: YamlValue | undefined, prefixes: Prefixes): ClassRule[] {
  const classOf = (item: YamlValue): Iri =>
    expandName(item.text('a class, or a pattern such as "ships:Type*"'), prefixes, item.origin);
  return (section?.entries("classes, each under the heading of its column") ?? []).flatMap(({ key: column, value }) => {
    const cases = value.isMapping ? value.entries("values, each with its class") : [{ key: "*", value }];
    return cases.flatMap((each) =>
      each.value.items().map((item) => ({ column, value: each.key, class: classOf(item) })),
    );
  });
}
