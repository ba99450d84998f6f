// A receiver that has lost its satellites reports 0,0 or some other far-off place, and then comes back.
import { distanceOnGlobe } from "./globe.ts";
import type { Report } from "./report.ts";

/** The speed of sound, in metres a second. */
const JUMP_SPEED = 340;
/** Clocks jitter, so anything shorter may only seem fast. */
const JUMP_METRES = 1000;
/** How much further or faster than its neighbours a fix must be, so that a satellite or a jet keeps its track. */
const CONTRAST = 10;

/** Sorts out the fixes that their neighbours in time make impossible. The reports are in order, one for each time. */
export function withoutStrays(reports: readonly Report[]): { kept: Report[]; strays: Report[] } {
  const runs: Report[][] = [];
  const strays: Report[] = [];
  for (const report of reports) {
    const [earlier, latest] = [runs.at(-2), runs.at(-1)];
    if (latest && !isJump(lastOf(latest), report)) latest.push(report);
    else if (earlier && latest && isDetour(earlier, latest, report)) {
      for (const stray of latest) strays.push(stray);
      runs.pop();
      earlier.push(report);
    } else runs.push([report]);
  }
  if (runs.length > 1 && isLooseEnd(runs[0], runs[1])) for (const stray of runs.shift() ?? []) strays.push(stray);
  const [before, last] = runs.slice(-2);
  if (last && isLooseEnd(last.toReversed(), before.slice(-2).reverse()))
    for (const stray of runs.pop() ?? []) strays.push(stray);
  return { kept: runs.flat(), strays };
}

/** The track jumps away, stays there briefly or at 0,0, and jumps back to where it could have got anyway. */
function isDetour(before: readonly Report[], run: readonly Report[], after: Report): boolean {
  const from = lastOf(before);
  const isBrief = run.length <= before.length || isNullIsland(run);
  const direct = distanceOnGlobe(from, after);
  return isBrief && !isNullIsland(before) && !isJump(from, after) && CONTRAST * direct < distanceOnGlobe(from, run[0]);
}

/** `end` runs towards `rest`, and that away from it. */
function isLooseEnd(end: readonly Report[], rest: readonly Report[]): boolean {
  if (isNullIsland(end)) return true;
  return end.length === 1 && rest.length > 1 && speedOf(end[0], rest[0]) > CONTRAST * speedOf(rest[0], rest[1]);
}

function isNullIsland(run: readonly Report[]): boolean {
  return run.every(({ x, y }) => x === 0 && y === 0);
}

function isJump(from: Report, to: Report): boolean {
  const metres = distanceOnGlobe(from, to);
  return metres > JUMP_METRES && metres > JUMP_SPEED * Math.abs(to.time - from.time);
}

function speedOf(from: Report, to: Report): number {
  return distanceOnGlobe(from, to) / Math.abs(to.time - from.time);
}

function lastOf(run: readonly Report[]): Report {
  return run[run.length - 1];
}
