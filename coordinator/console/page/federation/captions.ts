// Finds room for the names on the arrows.
import type { Arc, Area } from "./layout.ts";

/** Places along an arrow, the best first. */
const SHARES = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
const SAMPLES = 48;
const GAP = 6;
/** With more arrows than this, only boxes and other captions are avoided. */
const MOST_ARROWS = 60;

export interface Caption {
  readonly arc: Arc;
  readonly width: number;
  readonly height: number;
}

export interface Placed extends Area {
  /** No arrow runs through it. */
  readonly isClear: boolean;
}

/**
 * Gives each caption in turn a place beside its arrow that no box or other caption has, and that covers the least of
 * the arrows. One that finds none has no place. Areas are given by their centres.
 */
export function placeCaptions(captions: readonly Caption[], boxes: readonly Area[]): (Placed | undefined)[] {
  const taken = [...boxes];
  const avoided = captions.length > MOST_ARROWS ? [] : captions;
  const strokes = avoided.flatMap(({ arc }) => Array.from({ length: SAMPLES + 1 }, (_, at) => arc.at(at / SAMPLES)));
  return captions.map(({ arc, width, height }) => {
    const { side } = arc;
    const distance = (Math.abs(side.x) * width + Math.abs(side.y) * height) / 2 + GAP;
    const candidates = [distance, -distance]
      .flatMap((offset) =>
        SHARES.map(arc.at).map(({ x, y }) => ({ x: x + side.x * offset, y: y + side.y * offset, width, height })),
      )
      .filter((area) => !taken.some((other) => overlap(area, other)));
    const covered = candidates.map(
      (area) => strokes.filter((at) => overlap(area, { ...at, width: 4, height: 4 })).length,
    );
    const least = Math.min(...covered);
    const best = candidates[covered.indexOf(least)];
    if (best) taken.push(best);
    return best && { ...best, isClear: least === 0 };
  });
}

function overlap(one: Area, other: Area): boolean {
  return (
    Math.abs(one.x - other.x) < (one.width + other.width) / 2 &&
    Math.abs(one.y - other.y) < (one.height + other.height) / 2
  );
}
