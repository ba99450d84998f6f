import { createHash } from "node:crypto";
import { badInput, describeOrigin, type Origin } from "../errors.ts";
import { readSource } from "../formats/files.ts";
import { EARLIEST_DATE, LATEST_DATE } from "../formats/motion/epoch-times.ts";
import { amountOf, parseDistance, parseDuration, type Quantity } from "../formats/motion/quantities.ts";
import { readGoTheory } from "../formats/motion/read-go-theory.ts";
import { type Reports, readReports } from "../formats/motion/read-reports.ts";
import type { Report } from "../formats/motion/report.ts";
import type { Leg, Theory } from "../formats/motion/theory.ts";
import type { TrackEntry } from "../formats/motion/track-entry.ts";
import { trackOf } from "../formats/motion/track-legs.ts";
import type { Iri } from "../logic/terms.ts";
import { expandName } from "./curies.ts";
import type { Manifest } from "./model.ts";

const MOST_ROWS_NAMED = 3;

/** Reads every motion file of a manifest. Objects are in the order of their names. */
export function readTheory(manifest: Manifest): Theory {
  const { motion } = manifest;
  if (!motion) throw badInput(`${manifest.file} has no motion theory. Name a go-theory, or a manifest with "motion".`);
  const hash = createHash("sha256");
  const textOf = (file: string): string => {
    const { text } = readSource(file);
    hash.update(text).update("\0");
    return text;
  };
  const plans = motion.files.map((file) => readGoTheory(textOf(file), file));
  const tracks = motion.tracks.map((entry) => entry.files.map((file) => readReports(textOf(file), file, entry)));
  const isGeographic = areGeographic(tracks.flat(), motion.files);
  const warnings: string[] = [];

  const legsOf = new Map<Iri, Leg[]>();
  for (const { object, leg } of plans.flatMap(({ rows }) => rows))
    listAt(legsOf, nameOf(object, leg, manifest)).push(leg);
  for (const [index, entry] of motion.tracks.entries()) addTracks(entry, tracks[index], isGeographic, legsOf, warnings);
  const objects = [...legsOf.keys()].sort();
  const legs = objects.map((object) => listAt(legsOf, object));
  const isDated =
    [...plans, ...tracks.flat()].some(({ hasTimestamps }) => hasTimestamps) ||
    legs.every((list) => list.every(({ arriveMax }) => arriveMax >= EARLIEST_DATE && arriveMax < LATEST_DATE));
  return {
    digest: hash.digest("hex"),
    objects,
    legs,
    members: membersOf(tracks.flat(), objects),
    isGeographic,
    isDated,
    warnings,
  };
}

function nameOf(written: string, origin: Origin, { standalone, prefixes }: Manifest): Iri {
  return standalone ? written.replace(/^<(.*)>$/, "$1") : expandName(written, prefixes, origin);
}

function areGeographic(tracks: readonly Reports[], plans: readonly string[]): boolean {
  const geographic = tracks.find(({ isGeographic }) => isGeographic);
  const planar = plans[0] ?? tracks.find(({ isGeographic }) => !isGeographic)?.file;
  if (geographic && planar) {
    throw badInput(
      `${geographic.file} has latitude and longitude, but ${planar} has x and y. Use one kind throughout.`,
    );
  }
  return geographic !== undefined;
}

/** The files of one entry are read as one, so that a track may run on from one day's file into the next. */
function addTracks(
  entry: TrackEntry,
  files: readonly Reports[],
  isGeographic: boolean,
  legsOf: Map<Iri, Leg[]>,
  warnings: string[],
): void {
  const reportsOf = new Map<Iri, Report[]>();
  for (const { reports, classes } of files) {
    for (const object of classes.keys()) listAt(legsOf, object);
    for (const report of reports) listAt(reportsOf, report.object).push(report);
  }
  // The manifest's reader has checked both.
  const tolerance = amountOf(parseDistance(entry.tolerance) as Quantity);
  const gap = parseDuration(entry.longestGap) as Quantity;
  const isInSeconds = gap.unit !== undefined || files.some(({ hasTimestamps }) => hasTimestamps);
  const dropped: Origin[] = [];
  const impossible: Origin[] = [];
  for (const [object, reports] of reportsOf) {
    const { legs, contradicted, strays } = trackOf(reports, {
      tolerance,
      longestGap: amountOf(gap),
      isGeographic,
      isInSeconds,
    });
    legsOf.set(object, listAt(legsOf, object).concat(legs));
    for (const report of contradicted) dropped.push(report);
    for (const report of strays) impossible.push(report);
  }
  warnings.push(
    ...warningAbout(
      files.flatMap(({ skipped }) => skipped),
      "with no object, time or position",
    ),
    ...warningAbout(dropped, "that another of the same object and time contradicts"),
    ...warningAbout(impossible, "that the reports before and after make impossible"),
  );
}

function warningAbout(rows: readonly Origin[], kind: string): string[] {
  if (rows.length === 0) return [];
  const first = rows.toSorted((a, b) => a.line - b.line).slice(0, MOST_ROWS_NAMED);
  const places = first.map(describeOrigin).join(", ") + (rows.length > first.length ? " and others" : "");
  return [`left out ${rows.length} ${rows.length === 1 ? "report" : "reports"} ${kind}: ${places}`];
}

function membersOf(tracks: readonly Reports[], objects: readonly Iri[]): Map<Iri, Set<number>> {
  const members = new Map<Iri, Set<number>>();
  for (const [index, object] of objects.entries()) {
    for (const { classes } of tracks) {
      for (const name of classes.get(object) ?? [])
        members.set(name, (members.get(name) ?? new Set<number>()).add(index));
    }
  }
  return members;
}

function listAt<Item>(lists: Map<Iri, Item[]>, key: Iri): Item[] {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  return list;
}
