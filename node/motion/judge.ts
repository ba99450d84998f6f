import type { GroundAtom } from "../../core/formats/motion/arguments.ts";
import { amountOf, type Quantity } from "../../core/formats/motion/quantities.ts";
import type { Rectangle } from "../../core/formats/motion/rectangle.ts";
import { alwaysKeep, neverKeep } from "./encounters.ts";
import { type Episode, episodesAround, legsAround } from "./episodes.ts";
import { type Itinerary, itineraryOf, mayRoam } from "./itinerary.ts";
import { Real } from "./numbers/real.ts";
import { canBeInside } from "./positions.ts";
import { Recent } from "./recent.ts";
import type { Span } from "./spans.ts";
import {
  boxOf,
  compareTubes,
  coverageOf,
  ONCE_BEYOND,
  ONCE_WITHIN,
  type Tube,
  tubesOf,
  WHENEVER_BEYOND,
  WHENEVER_WITHIN,
} from "./tubes.ts";
import { canKeepOut } from "./visits.ts";
import type { Work } from "./work.ts";

const MOST_ITINERARIES = 2048;

/** Decides one atom for any objects of a consistent theory. */
export class Judge {
  readonly atom: GroundAtom;
  private readonly episodes: readonly (readonly Episode[])[];
  private readonly window: Span;
  private readonly tubes: (readonly Tube[] | undefined)[];
  private readonly coverage = new Map<number, boolean>();
  private readonly itineraries = new Recent<number, Itinerary>(MOST_ITINERARIES);

  constructor(episodes: readonly (readonly Episode[])[], atom: GroundAtom) {
    this.atom = atom;
    this.episodes = episodes;
    this.window = { from: Real.of(atom.from), to: Real.of(atom.to) };
    this.tubes = new Array(episodes.length);
  }

  tubesOf(object: number): readonly Tube[] {
    const { from, to } = this.atom;
    this.tubes[object] ??= tubesOf(legsAround(this.episodes[object], from, to), from, to);
    return this.tubes[object];
  }

  /** Holds every place within the distance of the object between two times. */
  reachOf(object: number, from: number, to: number, distance: number): Rectangle {
    return boxOf(this.tubesOf(object), from, to, distance);
  }

  /** Is it on a leg for the whole window, in every model? */
  isTracked(object: number): boolean {
    const quick = coverageOf(this.tubesOf(object), this.atom.from, this.atom.to) ?? this.coverage.get(object);
    if (quick !== undefined) return quick;
    const isTracked = !mayRoam(this.itinerary(object), this.window);
    this.coverage.set(object, isTracked);
    return isTracked;
  }

  /** A region's answer. Episodes are independent, so only those that come close to it are worked out. */
  holdsOf(object: number, rectangle: Rectangle): boolean {
    const { query, from, to } = this.atom;
    if (query === "notIn" && !this.isTracked(object)) return false;
    const isMet = episodesAround(this.episodes[object], from, to).some(({ legs }) => {
      const box = boxOf(tubesOf(legs, from, to), from, to, 0);
      if (box.x2 < rectangle.x1 || box.x1 > rectangle.x2 || box.y2 < rectangle.y1 || box.y1 > rectangle.y2)
        return false;
      const itinerary = itineraryOf(legs, this.window);
      if (query === "in") return !canKeepOut(itinerary, rectangle, this.window);
      return canBeInside(itinerary.stages, rectangle, this.window);
    });
    return query === "in" ? isMet : !isMet;
  }

  /** A relation's answer, if floating point can give it. */
  filter(subject: number, object: number, distance: Quantity): boolean | undefined {
    const { query } = this.atom;
    const proved = compareTubes(this.tubesOf(subject), this.tubesOf(object), amountOf(distance));
    const aimsWithin = query === "near" || query === "notNear";
    const isKept = (proved & (aimsWithin ? WHENEVER_WITHIN : WHENEVER_BEYOND)) !== 0;
    const isBroken = (proved & (aimsWithin ? ONCE_BEYOND : ONCE_WITHIN)) !== 0;
    const isNeverKept = (proved & (aimsWithin ? WHENEVER_BEYOND : WHENEVER_WITHIN)) !== 0;
    if (query === "notNear" || query === "notFar") {
      if (isBroken || isKept) return isBroken;
      return isNeverKept && this.isTracked(subject) && this.isTracked(object) ? true : undefined;
    }
    if (isBroken || isNeverKept || !this.isTracked(subject) || !this.isTracked(object)) return false;
    return isKept ? true : undefined;
  }

  /** A relation's answer, exactly. */
  *decide(subject: number, object: number, { value, unit = 1 }: Quantity): Work<boolean> {
    const { query } = this.atom;
    const distance = Real.of(value).times(Real.of(unit));
    // One order for both ways round, so that a limit cannot tell them apart.
    const both = [this.itinerary(Math.min(subject, object)), this.itinerary(Math.max(subject, object))] as const;
    const aim = query === "near" || query === "notNear" ? "within" : "beyond";
    if (query === "near" || query === "far") return alwaysKeep(aim, both, distance, this.window);
    return yield* neverKeep(aim, both, distance, this.window);
  }

  private itinerary(object: number): Itinerary {
    const { from, to } = this.atom;
    return this.itineraries.obtain(object, () => itineraryOf(legsAround(this.episodes[object], from, to), this.window));
  }
}
