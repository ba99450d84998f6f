import { describeOrigin, OntofedError } from "../../core/errors.ts";
import { isStay } from "../../core/formats/motion/rectangle.ts";
import type { Leg } from "../../core/formats/motion/theory.ts";
import type { Episode } from "./episodes.ts";
import { buildEventGraph } from "./event-graph.ts";
import { Real } from "./numbers/real.ts";
import { courseOf } from "./passages.ts";
import { after, spanOf } from "./spans.ts";

/** Names legs that have no model together, none of which can be left out. Objects never constrain each other. */
export function findConflict(names: readonly string[], episodes: readonly (readonly Episode[])[]): string | undefined {
  let limit: OntofedError | undefined;
  for (const [object, name] of names.entries()) {
    for (const { legs } of episodes[object]) {
      try {
        if (!canTravel(legs)) return describeConflict(name, smallestConflict(legs));
      } catch (error) {
        // A conflict elsewhere would still settle the matter.
        if (!(error instanceof OntofedError)) throw error;
        limit ??= error;
      }
    }
  }
  if (limit) throw limit;
  return undefined;
}

function canTravel(legs: readonly Leg[]): boolean {
  if (!legs.every(canTravelAlone)) return false;
  return legs.length < 2 || buildEventGraph(legs, Real.of(legs[0].departMin).minus(Real.ONE)).ends.length > 0;
}

function canTravelAlone(leg: Leg): boolean {
  if (!leg.speeds) return true;
  const { duration } = courseOf(leg, 0);
  const depart = spanOf(Real.of(leg.departMin), Real.of(leg.departMax));
  const arrive = spanOf(Real.of(leg.arriveMin), Real.of(leg.arriveMax));
  return Boolean(duration && depart && arrive && after(depart, duration, arrive));
}

/** Drops halves, then quarters and so on, for as long as the rest still conflicts. */
function smallestConflict(legs: readonly Leg[]): readonly Leg[] {
  const alone = legs.find((leg) => !canTravelAlone(leg));
  if (alone) return [alone];
  let kept = legs;
  for (let size = legs.length >> 1; size > 0; size >>= 1) {
    for (let start = 0; start < kept.length; ) {
      const rest = kept.toSpliced(start, size);
      if (surelyConflict(rest)) kept = rest;
      else start += size;
    }
  }
  return kept;
}

/** Fewer legs can have more orders. */
function surelyConflict(legs: readonly Leg[]): boolean {
  try {
    return !canTravel(legs);
  } catch (error) {
    if (error instanceof OntofedError) return false;
    throw error;
  }
}

function describeConflict(name: string, legs: readonly Leg[]): string {
  const places = legs.toSorted((a, b) => a.file.localeCompare(b.file) || a.line - b.line).map(describeOrigin);
  if (legs.length === 1) return `the leg of ${name} at ${places[0]} is impossible: ${faultOf(legs[0])}`;
  const list = `${places.slice(0, -1).join(", ")} and ${places.at(-1)}`;
  return `the legs of ${name} at ${list} conflict: no order of them fits their windows and speeds`;
}

function faultOf(leg: Leg): string {
  if (leg.departMin > leg.departMax) return "depart_min is after depart_max";
  if (leg.arriveMin > leg.arriveMax) return "arrive_min is after arrive_max";
  if (leg.departMin > leg.arriveMax) return "it arrives before it departs";
  if (isStay(leg)) return "it has no length, so it can take time only if speed_min is 0";
  if (leg.speeds && leg.speeds.min > leg.speeds.max) return "speed_min is above speed_max";
  return "no allowed speed covers its length between a departure and an arrival";
}
