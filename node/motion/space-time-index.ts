import Flatbush from "flatbush";
import { turnsTowards } from "../../core/formats/motion/globe.ts";
import type { Rectangle } from "../../core/formats/motion/rectangle.ts";
import { type Episode, legsAround } from "./episodes.ts";
import type { Timed } from "./overlaps.ts";
import { Recent } from "./recent.ts";
import { boxOf, tubesOf } from "./tubes.ts";

/** An R-tree of the boxes that hold the objects' legs during one stretch of time. */
export interface Slab extends Timed {
  readonly objects: readonly number[];
  readonly tree: Flatbush | undefined;
  /** `x` is a longitude, which comes round after 360. */
  readonly wraps: boolean;
}

/** Thin slabs make small boxes, as an object moves little in one. */
const SLABS_TO_A_LEG = 16;
const MOST_SLABS_TO_A_QUESTION = 4;
const MOST_BOXES = 4_000_000;

/** Time is cut into slabs whose widths are powers of two. Each is built when first needed, and serves later questions. */
export class SpaceTimeIndex {
  private readonly episodes: readonly (readonly Episode[])[];
  private readonly wraps: boolean;
  private readonly thinnest: number;
  private readonly slabs: Recent<string, Slab>;

  constructor(episodes: readonly (readonly Episode[])[], wraps = false) {
    this.wraps = wraps;
    this.episodes = episodes;
    const durations = Float64Array.from(
      episodes.flatMap((list) => list.flatMap(({ legs }) => legs.map((leg) => leg.arriveMax - leg.departMin))),
    ).filter((duration) => duration > 0);
    this.thinnest = (durations.sort()[durations.length >> 1] ?? 1) / SLABS_TO_A_LEG;
    this.slabs = new Recent(Math.min(256, Math.max(8, MOST_BOXES / episodes.length)));
  }

  /** Slabs that cover the interval between them. */
  slabsOver(from: number, to: number): Slab[] {
    // The last term keeps the slabs' numbers exact.
    const least = Math.max(
      this.thinnest,
      (to - from) / MOST_SLABS_TO_A_QUESTION,
      (Math.abs(from) + Math.abs(to)) / 2 ** 48,
    );
    const width = 2 ** Math.ceil(Math.log2(least));
    const slabs: Slab[] = [];
    for (let number = Math.floor(from / width); number * width <= to; number++) {
      slabs.push(this.slabs.obtain(`${width} ${number}`, () => this.build(number * width, (number + 1) * width)));
    }
    return slabs;
  }

  private build(from: number, to: number): Slab {
    const objects: number[] = [];
    const boxes: Rectangle[] = [];
    for (const [object, episodes] of this.episodes.entries()) {
      const tubes = tubesOf(legsAround(episodes, from, to), from, to);
      if (tubes.length === 0) continue;
      objects.push(object);
      const box = boxOf(tubes, from, to, 0);
      boxes.push(this.wraps ? inFirstTurn(box) : box);
    }
    const tree = boxes.length > 0 ? new Flatbush(boxes.length) : undefined;
    for (const { x1, y1, x2, y2 } of boxes) tree?.add(x1, y1, x2, y2);
    tree?.finish();
    return { from, to, objects, tree, wraps: this.wraps };
  }
}

/** Every object that can be on a leg in the box during the slab, and perhaps others. */
export function objectsIn({ objects, tree, wraps }: Slab, box: Rectangle): number[] {
  if (!tree || box.y1 > box.y2) return [];
  const { x1, y1, x2, y2 } = wraps ? inFirstTurn(box) : box;
  const entries = wraps
    ? [...new Set([-360, 0, 360].flatMap((turn) => tree.search(x1 + turn, y1, x2 + turn, y2)))]
    : tree.search(x1, y1, x2, y2);
  return entries.map((entry) => objects[entry]);
}

/** The same longitudes, starting between -180 and 180, and with room for the rounding of that. */
function inFirstTurn(box: Rectangle): Rectangle {
  if (box.x2 - box.x1 >= 360) return { ...box, x1: -180, x2: 180 };
  const turns = turnsTowards(box.x1, 0);
  return { ...box, x1: box.x1 + turns - 1e-9, x2: box.x2 + turns + 1e-9 };
}
