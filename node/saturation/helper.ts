import { Formulas } from "../compile/formulas.ts";
import { Program } from "../compile/program.ts";
import { Roles } from "../compile/roles.ts";
import { assess } from "./assessment.ts";
import type { Context } from "./context.ts";
import { describeLabels, describeRoots } from "./findings.ts";
import { RuleTable } from "./rule-table.ts";
import { Saturation } from "./saturation.ts";
import { type Job, PULSE, type Report, RootQueue, STEPS_PER_SLICE } from "./threads.ts";

/** How many slices a helper may be ahead of its node. */
const MOST_AHEAD = 4;
/** A node that has been still for this long has lost its session. */
const PATIENCE_MILLISECONDS = 30_000;

/**
 * Saturates roots until none is left, or nobody wants them. It knows neither data ranges nor other nodes, and leaves
 * whatever needs them unsettled.
 */
export function help(job: Job): Report | undefined {
  const { roots, counters } = job;
  const program = programOf(job);
  const roleCount = program.roles.table.length;
  const ignore = (): void => undefined;
  const saturation: Saturation = new Saturation(program, new RuleTable(program, job.rules), {
    request: (_, successor) => saturation.overflow.push(successor),
    returned: ignore,
    gained: ignore,
    unsettled: ignore,
  });
  const queue = new RootQueue(roots.length, counters);
  const contexts = new Array<Context | undefined>(roots.length).fill(undefined);
  for (let isDone = false; !isDone; ) {
    const pulse = Atomics.load(counters, PULSE);
    saturation.steps = MOST_AHEAD * STEPS_PER_SLICE;
    isDone = saturation.workOn(roots, contexts, () => queue.take());
    if (!isDone && Atomics.wait(counters, PULSE, pulse, PATIENCE_MILLISECONDS) === "timed-out") return undefined;
  }
  assess(saturation);
  return { roots: describeRoots(saturation, roots, contexts), labels: describeLabels(saturation, roleCount) };
}

/** All that saturation reads of a program, beside its table. */
function programOf({ self, componentCount, roles, optimisations, details, lazyClasses }: Job): Program {
  const program = new Program(self, componentCount, new Formulas(self, componentCount), Roles.revive(roles), {
    ...optimisations,
    localDisjunctions: false,
  });
  for (const [concept, fields] of details) Object.assign(program.edit(concept), fields);
  for (const lazyClass of lazyClasses) program.lazyClasses.push(lazyClass);
  return program;
}
