// Successors are made breadth first, which finds blockers early but never gets far down a tree that branches. So in a
// wide graph a small share of the steps follows one path down, in case a clash lies at the bottom.
import type { FactId } from "./layout.ts";
import type { Run } from "./run.ts";

const WIDE = 4096;
const PERIOD = 4096;
const DIVE = 512;
/** The path goes on from one of so many of the latest demands. */
const FORK = 2;

/** A demand that is taken out of turn stays in the queue, where it will be found met. */
export function nextDemand(run: Run): FactId {
  const { demands, program } = run;
  if (demands.length - demands.head < WIDE || !program.optimisations.diving) return demands.next();
  const step = run.wideSteps++;
  if (step % PERIOD >= DIVE) return demands.next();
  const mixed = Math.imul(step ^ (step >>> 3), 0x9e3779b1);
  return demands.items[demands.length - 1 - ((Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 16) % FORK)];
}
