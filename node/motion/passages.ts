// How an object can get from one event, the start or end of a leg, to the next.

import { isStay } from "../../core/formats/motion/rectangle.ts";
import type { Leg } from "../../core/formats/motion/theory.ts";
import { cross, difference, dot, type Point, pointAt, samePoint } from "./geometry.ts";
import { Real } from "./numbers/real.ts";
import { ANY_TIME, type Duration, NO_TIME, portion, SOME_TIME } from "./spans.ts";

/** On a `free` passage no leg is under way, and the object may be anywhere. It always takes some time. */
export interface Passage {
  readonly kind: "move" | "stay" | "free";
  readonly duration: Duration;
}

/** A leg in exact numbers. */
export interface Course {
  readonly leg: Leg;
  readonly index: number;
  readonly from: Point;
  readonly to: Point;
  /** Left out if no speed can cover the distance. */
  readonly duration: Duration | undefined;
}

export interface LegEvent {
  readonly course: Course;
  readonly starts: boolean;
}

export const FREE: Passage = { kind: "free", duration: SOME_TIME };
const AT_ONCE: Passage = { kind: "stay", duration: NO_TIME };

export function courseOf(leg: Leg, index: number): Course {
  const [from, to] = [pointAt(leg.x1, leg.y1), pointAt(leg.x2, leg.y2)];
  return { leg, index, from, to, duration: durationOf(leg, difference(to, from)) };
}

export function placeOf({ course, starts }: LegEvent): Point {
  return starts ? course.from : course.to;
}

/** `active` are the legs under way after `last`. */
export function passagesBetween(last: LegEvent | undefined, next: LegEvent, active: readonly Course[]): Passage[] {
  if (!last) return [FREE];
  const [from, to] = [placeOf(last), placeOf(next)];
  if (active.length === 0) return samePoint(from, to) ? [AT_ONCE, FREE] : [FREE];
  const passage = samePoint(from, to) ? stayBetween(last, next, active) : moveBetween(from, to, active);
  return passage ? [passage] : [];
}

function durationOf({ speeds, ...leg }: Leg, way: Point): Duration | undefined {
  if (isStay(leg)) return speeds && speeds.min > 0 ? NO_TIME : ANY_TIME;
  if (!speeds) {
    const exactly = Real.of(leg.arriveMin).minus(Real.of(leg.departMin));
    return { shortest: exactly, longest: exactly };
  }
  if (speeds.max === 0 || speeds.min > speeds.max) return undefined;
  const length = dot(way, way).squareRoot();
  const shortest = length.over(Real.of(speeds.max));
  if (speeds.min === 0) return { shortest };
  return { shortest, longest: speeds.min === speeds.max ? shortest : length.over(Real.of(speeds.min)) };
}

/**
 * Events of one instant are taken in one order only: ends, then legs that take no time, then starts, each by
 * index. Otherwise every joint of a track would double the number of orders.
 */
function stayBetween(last: LegEvent, next: LegEvent, active: readonly Course[]): Passage | undefined {
  const canWait = active.every(({ duration }) => duration === ANY_TIME);
  if (last.starts && !next.starts && last.course !== next.course) {
    return canWait ? { kind: "stay", duration: SOME_TIME } : undefined;
  }
  if (canWait) return { kind: "stay", duration: ANY_TIME };
  return last.starts === next.starts && last.course.index > next.course.index ? undefined : AT_ONCE;
}

/** Every leg under way must lead there, at a speed that suits them all. */
function moveBetween(from: Point, to: Point, active: readonly Course[]): Passage | undefined {
  let common: Duration | undefined;
  for (const course of active) {
    const duration = isStay(course.leg) ? undefined : durationAlong(course, from, to);
    if (!duration) return undefined;
    const { shortest, longest } = common ?? duration;
    common = {
      shortest: shortest.max(duration.shortest),
      longest: longest && duration.longest ? longest.min(duration.longest) : (longest ?? duration.longest),
    };
  }
  return !common || common.longest?.below(common.shortest) ? undefined : { kind: "move", duration: common };
}

function durationAlong(course: Course, from: Point, to: Point): Duration | undefined {
  if (!course.duration || (samePoint(from, course.from) && samePoint(to, course.to))) return course.duration;
  const [way, step] = [difference(course.to, course.from), difference(to, from)];
  const isAhead = dot(way, step).sign() > 0 && dot(way, difference(course.to, to)).sign() >= 0;
  if (!isAhead || cross(way, step).sign() !== 0) return undefined;
  return portion(course.duration, dot(way, step).over(dot(way, way)));
}
