// The floating-point filter. A tube holds every position that a leg allows, with room for rounding, so what
// tubes show is certain. They settle nearly every pair, and the exact methods see only the rest.

import { isStay, type Rectangle } from "../../core/formats/motion/rectangle.ts";
import type { Leg } from "../../core/formats/motion/theory.ts";
import { someOverlap, type Timed } from "./overlaps.ts";

/** If the object is on the leg at time t, it is within `radius` of (x, y) + (t − from)·(vx, vy). */
export interface Tube extends Timed {
  readonly x: number;
  readonly y: number;
  readonly vx: number;
  readonly vy: number;
  readonly radius: number;
  /** Between these it is on the leg in every model. They may be the wrong way round. */
  readonly sureFrom: number;
  readonly sureTo: number;
}

/** What the tubes of two objects prove, as bits. "Whenever" is whenever both are on legs. */
export const [WHENEVER_WITHIN, WHENEVER_BEYOND, ONCE_WITHIN, ONCE_BEYOND] = [1, 2, 4, 8];

/** Some fifty times the rounding error of one operation. */
const ROUNDING = 1e-14;

/** A bound on the share of the way: `share` + `rate`·(t − `time`). */
type Bound = readonly [share: number, rate: number, time: number];

/** In the order of the legs, and only for the part of each that can fall between the two times. */
export function tubesOf(legs: readonly Leg[], from: number, to: number): Tube[] {
  const tubes: Tube[] = [];
  for (const leg of legs) {
    if (leg.departMin > to || leg.arriveMax < from) continue;
    tubes.push(tubeOf(leg, Math.max(from, leg.departMin), Math.min(to, leg.arriveMax)));
  }
  return tubes;
}

/** Holds all that is within `margin` of the tubes between the two times. It is inside out if they are then empty. */
export function boxOf(tubes: readonly Tube[], from: number, to: number, margin: number): Rectangle {
  const box = { x1: Infinity, y1: Infinity, x2: -Infinity, y2: -Infinity };
  for (const tube of tubes) {
    if (tube.from > to || tube.to < from) continue;
    const { x, y, vx, vy } = tube;
    const start = Math.max(from, tube.from) - tube.from;
    const end = Math.min(to, tube.to) - tube.from;
    const room = (tube.radius + margin) * (1 + ROUNDING);
    box.x1 = Math.min(box.x1, x + Math.min(vx * start, vx * end) - room);
    box.y1 = Math.min(box.y1, y + Math.min(vy * start, vy * end) - room);
    box.x2 = Math.max(box.x2, x + Math.max(vx * start, vx * end) + room);
    box.y2 = Math.max(box.y2, y + Math.max(vy * start, vy * end) + room);
  }
  return box;
}

/** Is the object on a leg for the whole interval, in every model? Nothing if the tubes cannot tell. */
export function coverageOf(tubes: readonly Tube[], from: number, to: number): boolean | undefined {
  if (tubes.length === 0) return false;
  let [possible, sure, isSure] = [from, from, false];
  for (const tube of tubes) {
    if (tube.from > possible) return false;
    possible = Math.max(possible, tube.to);
    if (tube.sureFrom <= sure && tube.sureTo >= sure) [sure, isSure] = [tube.sureTo, true];
  }
  if (possible < to) return false;
  return isSure && sure >= to ? true : undefined;
}

export function compareTubes(firsts: readonly Tube[], seconds: readonly Tube[], distance: number): number {
  let proved = WHENEVER_WITHIN | WHENEVER_BEYOND;
  someOverlap(firsts, seconds, (first, second) => {
    const possible = sidesDuring(
      first,
      second,
      distance,
      Math.max(first.from, second.from),
      Math.min(first.to, second.to),
    );
    proved &= possible | ONCE_WITHIN | ONCE_BEYOND;
    const [from, to] = [Math.max(first.sureFrom, second.sureFrom), Math.min(first.sureTo, second.sureTo)];
    if (from <= to) proved |= sidesDuring(first, second, distance, from, to) & (ONCE_WITHIN | ONCE_BEYOND);
    return proved === (ONCE_WITHIN | ONCE_BEYOND);
  });
  return proved;
}

function sidesDuring(first: Tube, second: Tube, distance: number, from: number, to: number): number {
  const x = first.x + first.vx * (from - first.from) - second.x - second.vx * (from - second.from);
  const y = first.y + first.vy * (from - first.from) - second.y - second.vy * (from - second.from);
  const dx = (first.vx - second.vx) * (to - from);
  const dy = (first.vy - second.vy) * (to - from);
  const share = Math.min(1, Math.max(0, -(x * dx + y * dy) / (dx * dx + dy * dy) || 0));
  const least = Math.sqrt((x + share * dx) ** 2 + (y + share * dy) ** 2);
  const most = Math.sqrt(Math.max(x * x + y * y, (x + dx) ** 2 + (y + dy) ** 2));
  const doubt = first.radius + second.radius + ROUNDING * (distance + most);
  return (
    (most + doubt < distance ? WHENEVER_WITHIN : 0) |
    (least - doubt > distance ? WHENEVER_BEYOND : 0) |
    (least + doubt < distance ? ONCE_WITHIN : 0) |
    (most - doubt > distance ? ONCE_BEYOND : 0)
  );
}

function tubeOf(leg: Leg, from: number, to: number): Tube {
  const [dx, dy] = [leg.x2 - leg.x1, leg.y2 - leg.y1];
  const length = Math.sqrt(dx * dx + dy * dy);
  const size = Math.abs(leg.x1) + Math.abs(leg.y1) + Math.abs(leg.x2) + Math.abs(leg.y2);
  const [low, high] = boundsOf(leg, length, (from + to) / 2);
  const width = Math.max(shareAt(high, from) - shareAt(low, from), shareAt(high, to) - shareAt(low, to), 0);
  const share = (shareAt(low, from) + shareAt(high, from)) / 2;
  const rate = (low[1] + high[1]) / 2;
  // Both the length and the times are differences, whose errors grow with what was subtracted.
  const clock = Math.abs(leg.departMin) + Math.abs(leg.arriveMax);
  const elapsed = Math.max(to - low[2], low[2] - from, to - high[2], high[2] - from);
  const rounding = ROUNDING * (size + 2 * rate * (length * clock * (1 + rate * elapsed) + size * elapsed));
  return {
    from,
    to,
    x: leg.x1 + share * dx,
    y: leg.y1 + share * dy,
    vx: rate * dx,
    vy: rate * dy,
    radius: (width * length) / 2 + rounding,
    sureFrom: Math.max(from, leg.departMax),
    sureTo: Math.min(to, leg.arriveMin),
  };
}

/** Each of the three lower bounds, and of the three upper ones, holds throughout. These are the best at `time`. */
function boundsOf(leg: Leg, length: number, time: number): [Bound, Bound] {
  let low: Bound = [0, 0, time];
  let high: Bound = [1, 0, time];
  if (isStay(leg)) return [low, high];
  const slowest = leg.speeds ? leg.speeds.min / length : 1 / (leg.arriveMin - leg.departMin);
  const fastest = leg.speeds ? leg.speeds.max / length : slowest;
  const lows: Bound[] = [
    [0, slowest, leg.departMax],
    [1, fastest, leg.arriveMax],
  ];
  const highs: Bound[] = [
    [0, fastest, leg.departMin],
    [1, slowest, leg.arriveMin],
  ];
  for (const bound of lows) if (shareAt(bound, time) > shareAt(low, time)) low = bound;
  for (const bound of highs) if (shareAt(bound, time) < shareAt(high, time)) high = bound;
  return [low, high];
}

function shareAt(bound: Bound, time: number): number {
  return bound[0] + bound[1] * (time - bound[2]);
}
