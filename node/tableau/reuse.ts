// Where choices make labels differ, a tree grows very large before it is blocked, though a small model with cycles exists.
import { choose } from "./choices.ts";
import { follow } from "./elements.ts";
import { areDifferent, existenceOf } from "./facts.ts";
import type { ElementId } from "./layout.ts";
import { promote } from "./merging.ts";
import type { Run } from "./run.ts";

const MOST_FOR_ONE_FILLER = 2;
const MOST_PROMOTED = 256;

/**
 *  y: C is a new successor    z: C is a nominal made since the search began
 *  ────────────────────────────────────────────────────────────────────────
 *                            y = z  |  y ≠ z
 *
 * A successor that differs from them all becomes one of them, while they are few.
 */
export function decideReuse(run: Run): void {
  const { graph, reusable, promoted } = run;
  const element: ElementId = reusable.items[reusable.head];
  const filler = reusable.items[reusable.head + 1];
  const isWaiting = graph.isAlive(element) && !run.isNominal(element);
  let rivals = 0;
  for (let at = 0; isWaiting && at < promoted.length; at++) {
    const other = follow(run, promoted.items[at]).element;
    if (!graph.isAlive(other) || !graph.has(other, filler)) continue;
    rivals++;
    if (areDifferent(run, element, other) || run.isMirror(other)) continue;
    const pair = { first: other, second: element };
    const deps = run.union(existenceOf(run, element), existenceOf(run, other));
    choose(
      run,
      [
        { kind: "same", ...pair },
        { kind: "different", ...pair },
      ],
      deps,
    );
    return;
  }
  reusable.head += 2;
  if (!isWaiting || rivals >= MOST_FOR_ONE_FILLER || promoted.length === MOST_PROMOTED) return;
  run.noteSearch();
  promoted.push(element);
  promote(run, element);
}
