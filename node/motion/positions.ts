// Where objects on their legs can be. On a move, the share of the way that can be behind an object at time t is
//
//   from  max(0, slowest·(t − latest departure),   1 − fastest·(latest arrival − t))
//   to    min(1, fastest·(t − earliest departure), 1 − slowest·(earliest arrival − t))
//
// which is a convex polygon in time and share. So what two objects can differ by is the hull of a few corners.
import type { Rectangle } from "../../core/formats/motion/rectangle.ts";
import { between, crossing, difference, dot, hullMeetsDisc, type Point } from "./geometry.ts";
import { ratesOf, type Stage, touches } from "./itinerary.ts";
import { Real } from "./numbers/real.ts";
import { someOverlap, type Timed } from "./overlaps.ts";
import { isInstant, meet, type Span } from "./spans.ts";

type Stages = readonly Stage[];

/** Can both be on legs, and more than `distance` apart, at some time in the window? */
export function canBeBeyond(first: Stages, second: Stages, distance: Real, window: Span): boolean {
  const square = distance.times(distance);
  return someOffsets(first, second, window, (corners) => corners.some((corner) => square.below(dot(corner, corner))));
}

/** Can both be on legs, and at most `distance` apart, at some time in the window? */
export function canBeWithin(first: Stages, second: Stages, distance: Real, window: Span): boolean {
  return someOffsets(first, second, window, (corners) => hullMeetsDisc(corners, distance));
}

/** Can the object be on a leg, and in the rectangle, at some time in the window? */
export function canBeInside(stages: Stages, rectangle: Rectangle, window: Span): boolean {
  return stages.some((stage) => {
    const span = stage.kind !== "free" && meet(extentOf(stage), window);
    const shares = span && crossing(stage.from, stage.to, rectangle);
    if (!span || !shares) return false;
    if (stage.kind === "stay") return true;
    return sharesAt(stage, span.from)[0].atMost(shares[1]) && shares[0].atMost(sharesAt(stage, span.to)[1]);
  });
}

function someOffsets(first: Stages, second: Stages, window: Span, test: (corners: Point[]) => boolean): boolean {
  return someOverlap(onLegs(first, window), onLegs(second, window), ({ stage: mine }, { stage: theirs }) => {
    const shared = meet(extentOf(mine), extentOf(theirs));
    const span = shared && meet(shared, window);
    if (!span) return false;
    const bends = [...bendsOf(mine), ...bendsOf(theirs)].map((time) => time.max(span.from).min(span.to));
    const corners = [...new Set([span.from, span.to, ...bends])].flatMap((time) => {
      const others = placesAt(theirs, time);
      return placesAt(mine, time).flatMap((place) => others.map((other) => difference(place, other)));
    });
    return test(corners);
  });
}

function onLegs(stages: Stages, window: Span): (Timed & { stage: Stage })[] {
  return stages
    .filter((stage) => stage.kind !== "free" && touches(stage, window))
    .map((stage) => {
      const { from, to } = extentOf(stage);
      return { stage, from: from.value - 2 * from.error, to: to.value + 2 * to.error };
    })
    .sort((first, second) => first.from - second.from);
}

function extentOf({ depart, arrive }: Stage): Span {
  return { from: depart.from, to: arrive.to };
}

function sharesAt(stage: Stage, time: Real): [Real, Real] {
  const { depart, arrive } = stage;
  const { slowest, fastest } = ratesOf(stage);
  const least = slowest.times(time.minus(depart.to)).max(Real.ONE.minus(fastest.times(arrive.to.minus(time))));
  const most = fastest.times(time.minus(depart.from)).min(Real.ONE.minus(slowest.times(arrive.from.minus(time))));
  return [least.max(Real.ZERO), most.min(Real.ONE)];
}

function placesAt(stage: Stage, time: Real): Point[] {
  if (stage.kind === "stay") return [stage.from];
  const isCertain = stage.duration.shortest === stage.duration.longest && isInstant(stage.depart);
  return sharesAt(stage, time)
    .slice(isCertain ? 1 : 0)
    .map((share) => between(stage.from, stage.to, share));
}

/** The times at which a bound on the share changes its slope. */
function bendsOf(stage: Stage): Real[] {
  if (stage.kind === "stay") return [];
  const { depart, arrive } = stage;
  const { slowest, fastest } = ratesOf(stage);
  if (slowest.compare(fastest) === 0) return [depart.to, arrive.from];
  const spread = fastest.minus(slowest);
  const mustHurry = fastest.times(arrive.to.minus(depart.to)).minus(Real.ONE).over(spread).plus(depart.to);
  const mustDawdle = Real.ONE.minus(slowest.times(arrive.from.minus(depart.from)))
    .over(spread)
    .plus(depart.from);
  return [depart.to, arrive.from, mustHurry, mustDawdle];
}
