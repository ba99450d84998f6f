import { SETTLED, UNSETTLED } from "../../core/protocol/rounds.ts";
import type { Context } from "./context.ts";
import { mayBreakDisjointness, mayExceedLimit } from "./groups.ts";
import type { Saturation } from "./saturation.ts";

const NO_PARENT: readonly number[] = [];

/** At the fixpoint of all nodes: marks what needs the tableau for reasons of its own. */
export function assess(saturation: Saturation): void {
  const { program } = saturation;
  const hasDisjointRoles = program.roles.table.some(({ stated }) => stated.disjoint.length > 0);
  for (const successor of saturation.overflow) saturation.unsettle(successor, UNSETTLED);
  for (const context of saturation.contexts) {
    if (context.unsatisfiable) continue;
    const isOpen =
      context.verdict === SETTLED &&
      (hasOpenDisjunction(saturation, context) ||
        mayExceedLimit(program, context, NO_PARENT) ||
        (hasDisjointRoles && mayBreakDisjointness(program, context)));
    if (isOpen) context.verdict = UNSETTLED;
    const { incoming } = context;
    for (let at = 0; at < incoming.length; at++) {
      if (context.verdict !== SETTLED || mayExceedLimit(program, context, incoming[at].upward))
        saturation.unsettle(incoming[at], context.verdict || UNSETTLED);
    }
  }
}

function hasOpenDisjunction({ program, closure }: Saturation, context: Context): boolean {
  if (context.disjunctions.length === 0) return false;
  closure.load(context);
  return context.disjunctions.some((concept) => !program.rule(concept).disjuncts.some((each) => closure.has(each)));
}
