// Finds room for the names on the arrows.
import type { Arc, Area } from "./layout.ts";

/** Places along an arrow, the best first. */
const SHARES = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
const SAMPLES = 24;
const GAP = 8;
/** Covering one sample of an arrow is as bad as this much overlap, in square pixels. */
const ARROW_COST = 120;
/** With more arrows than this, only boxes and other captions are avoided. */
const MOST_ARROWS = 60;

/** Gives each caption in turn the place beside its arrow that covers the least. Areas are given by their centres. */
export function placeCaptions(
  captions: readonly { readonly arc: Arc; readonly width: number; readonly height: number }[],
  boxes: readonly Area[],
): Area[] {
  const taken = [...boxes];
  const avoided = captions.length > MOST_ARROWS ? [] : captions;
  const strokes = avoided.flatMap(({ arc }) => Array.from({ length: SAMPLES + 1 }, (_, at) => arc.at(at / SAMPLES)));
  return captions.map(({ arc, width, height }) => {
    const { side } = arc;
    const distance = (Math.abs(side.x) * width + Math.abs(side.y) * height) / 2 + GAP;
    const candidates = [distance, -distance].flatMap((offset) =>
      SHARES.map(arc.at).map(({ x, y }) => ({ x: x + side.x * offset, y: y + side.y * offset, width, height })),
    );
    const costs = candidates.map((area, rank) => {
      const covered = strokes.filter((point) => overlapOf(area, { ...point, width: 4, height: 4 }) > 0).length;
      return taken.reduce((sum, other) => sum + overlapOf(area, other), rank + ARROW_COST * covered);
    });
    const best = candidates[costs.indexOf(Math.min(...costs))];
    taken.push(best);
    return best;
  });
}

function overlapOf(one: Area, other: Area): number {
  const across = (one.width + other.width) / 2 - Math.abs(one.x - other.x);
  const down = (one.height + other.height) / 2 - Math.abs(one.y - other.y);
  return Math.max(0, across) * Math.max(0, down);
}
