import { distanceOnGlobe, type Place, turnsTowards } from "./globe.ts";
import type { Report } from "./report.ts";
import { withoutStrays } from "./stray-fixes.ts";
import type { Leg } from "./theory.ts";

export interface TrackRules {
  /** At each report's time, the legs are within this distance of it. */
  readonly tolerance: number;
  /** Reports further apart in time are not joined, and the object may be anywhere between them. */
  readonly longestGap: number;
  readonly isGeographic: boolean;
  /** The times are known to be seconds, so that speeds can be judged. */
  readonly isInSeconds: boolean;
}

export interface Track {
  readonly legs: Leg[];
  /** Reports that were dropped because another of the same time puts the object elsewhere. */
  readonly contradicted: Report[];
  /** Those that their neighbours in time make impossible. */
  readonly strays: Report[];
}

type Metric = (first: Place, second: Place) => number;

/** Splitting is quadratic at worst, so no leg stands for more reports than this. */
const MOST_REPORTS_TO_A_LEG = 2048;

/** One object's reports, in any order, as legs at steady speeds. */
export function trackOf(
  reports: readonly Report[],
  { tolerance, longestGap, isGeographic, isInSeconds }: TrackRules,
): Track {
  const distance = isGeographic ? distanceOnGlobe : distanceInPlane;
  const { kept: timed, contradicted } = oneForEachTime(reports, tolerance, distance);
  const { kept, strays } = isGeographic && isInSeconds ? withoutStrays(timed) : { kept: timed, strays: [] };
  if (isGeographic) unwind(kept);
  const legs: Leg[] = [];
  for (let first = 0, last = 0; last < kept.length; last++) {
    if (last + 1 < kept.length && !isGap(kept[last].time, kept[last + 1].time, longestGap)) continue;
    if (first === last) legs.push(legBetween(kept[first], kept[first]));
    for (let start = first; start < last; start += MOST_REPORTS_TO_A_LEG) {
      legs.push(...simplified(kept, start, Math.min(last, start + MOST_REPORTS_TO_A_LEG), tolerance, distance));
    }
    first = last + 1;
  }
  return { legs, contradicted, strays };
}

/** Makes every step take the short way round the globe. */
function unwind(reports: Report[]): void {
  for (let index = 1; index < reports.length; index++) {
    const report = reports[index];
    const turns = turnsTowards(report.x, reports[index - 1].x);
    if (turns !== 0) reports[index] = { ...report, x: report.x + turns };
  }
}

/** Allows for rounding, so that 0.3 and 0.4 are 0.1 apart. */
function isGap(from: number, to: number, longestGap: number): boolean {
  return to - from - longestGap > 2 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to));
}

/** Of several, it keeps the one nearest to the previous position. The order of the rows does not matter. */
function oneForEachTime(
  reports: readonly Report[],
  tolerance: number,
  distance: Metric,
): { kept: Report[]; contradicted: Report[] } {
  const sorted = reports.toSorted((a, b) => a.time - b.time || a.x - b.x || a.y - b.y);
  const kept: Report[] = [];
  const contradicted: Report[] = [];
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (end < sorted.length && sorted[end].time === sorted[start].time) end++;
    const rivals = sorted.slice(start, end);
    const anchor = kept.at(-1) ?? sorted[end] ?? rivals[0];
    const best = rivals.reduce((a, b) => (distance(b, anchor) < distance(a, anchor) ? b : a));
    kept.push(best);
    for (const rival of rivals) if (distance(rival, best) > tolerance) contradicted.push(rival);
  }
  return { kept, contradicted };
}

/** Douglas and Peucker's method, measuring each report against where the leg is at that report's time. */
function simplified(
  reports: readonly Report[],
  first: number,
  last: number,
  tolerance: number,
  distance: Metric,
): Leg[] {
  const legs: Leg[] = [];
  const ends = [last];
  for (let start = first; ends.length > 0; ) {
    const end = ends[ends.length - 1];
    const [from, to] = [reports[start], reports[end]];
    let [worst, furthest] = [start, tolerance];
    for (let index = start + 1; index < end; index++) {
      const { time } = reports[index];
      const share = (time - from.time) / (to.time - from.time);
      const miss = distance(
        { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) },
        reports[index],
      );
      if (miss > furthest) [worst, furthest] = [index, miss];
    }
    if (worst > start) {
      ends.push(worst);
    } else {
      legs.push(legBetween(from, to));
      start = end;
      ends.pop();
    }
  }
  return legs;
}

function legBetween(from: Report, to: Report): Leg {
  return {
    file: from.file,
    line: from.line,
    x1: from.x,
    y1: from.y,
    x2: to.x,
    y2: to.y,
    departMin: from.time,
    departMax: from.time,
    arriveMin: to.time,
    arriveMax: to.time,
    speeds: undefined,
  };
}

function distanceInPlane(first: Place, second: Place): number {
  return Math.hypot(first.x - second.x, first.y - second.y);
}
