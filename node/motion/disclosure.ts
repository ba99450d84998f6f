import { describeOrigin } from "../../core/errors.ts";
import { groundAtom } from "../../core/formats/motion/arguments.ts";
import { amountOf } from "../../core/formats/motion/quantities.ts";
import type { Leg, Theory } from "../../core/formats/motion/theory.ts";
import type { MotionQuery } from "../../core/logic/motion.ts";
import { type OwnedLeg, packLegs } from "../../core/protocol/packed-legs.ts";
import type { LegListing, ListLegs, TheoryExtent } from "../../proto/generated/ontofed/v1/oracle.ts";
import { charted, chartOf } from "./chart.ts";
import { type Episode, episodesAround } from "./episodes.ts";

/** About 5 MB. */
const MOST_LEGS = 50_000;

const WITHHELD: LegListing = {
  withheld: true,
  total: 0,
  ...packLegs([]),
  extent: undefined,
  isDated: false,
  globe: undefined,
  rectangle: undefined,
};

/** The legs are the oracle's axioms. They leave it only through here, and only if its owner allows that. */
export class Disclosure {
  private readonly theory: Theory;
  private readonly episodes: readonly (readonly Episode[])[];
  private readonly conflict: string | undefined;
  private readonly isAllowed: boolean;
  private chart: LegListing["globe"];
  private extent: TheoryExtent | undefined;

  constructor(theory: Theory, episodes: Disclosure["episodes"], conflict: string | undefined, isAllowed: boolean) {
    this.theory = theory;
    this.episodes = episodes;
    this.conflict = conflict;
    this.isAllowed = isAllowed;
  }

  list({ span, most }: ListLegs, objects: readonly number[]): LegListing {
    const { theory, conflict } = this;
    const atom =
      span?.$case === "atom"
        ? groundAtom({ query: span.value.query as MotionQuery, arguments: span.value.arguments }, theory)
        : undefined;
    const { from, to } = atom ?? (span?.$case === "times" ? span.value : { from: -Infinity, to: Infinity });
    const room = this.isAllowed ? Math.min(most, MOST_LEGS) : 0;
    const kept: OwnedLeg[] = [];
    let total = 0;
    const take = (object: number, legs: readonly Leg[]): void => {
      for (const leg of legs) if (++total <= room) kept.push({ ...leg, object });
    };
    for (const object of objects) {
      if (span?.$case === "conflict") take(object, legsNamedIn(conflict ?? "", theory, object));
      else for (const { legs } of episodesAround(this.episodes[object], from, to)) take(object, legs);
    }
    if (!this.isAllowed) return { ...WITHHELD, total };
    if (theory.isGeographic) this.chart ??= chartOf(theory.legs.flat());
    const { chart } = this;
    this.extent ??= extentOf(theory.legs.flat().map((leg) => charted(leg, chart)));
    return {
      withheld: false,
      total,
      ...packLegs(kept.map((leg) => charted(leg, chart))),
      extent: this.extent,
      isDated: theory.isDated,
      globe: chart,
      rectangle: atom && "rectangle" in atom ? charted(atom.rectangle, chart) : undefined,
      distance: atom && "distance" in atom ? amountOf(atom.distance) : undefined,
    };
  }
}

/** The description of a conflict names one object, and each of its legs by file and line. */
function legsNamedIn(conflict: string, { objects, legs }: Theory, object: number): Leg[] {
  if (!conflict.includes(` of ${objects[object]} at `)) return [];
  return legs[object].filter((leg) => [" ", ","].some((end) => conflict.includes(` ${describeOrigin(leg)}${end}`)));
}

function extentOf(legs: readonly Leg[]): TheoryExtent | undefined {
  const area = { x1: Infinity, y1: Infinity, x2: -Infinity, y2: -Infinity };
  const extent = { from: Infinity, to: -Infinity, area };
  for (const leg of legs) {
    extent.from = Math.min(extent.from, leg.departMin, leg.arriveMin);
    extent.to = Math.max(extent.to, leg.departMax, leg.arriveMax);
    area.x1 = Math.min(area.x1, leg.x1, leg.x2);
    area.y1 = Math.min(area.y1, leg.y1, leg.y2);
    area.x2 = Math.max(area.x2, leg.x1, leg.x2);
    area.y2 = Math.max(area.y2, leg.y1, leg.y2);
  }
  return extent.from <= extent.to ? extent : undefined;
}
