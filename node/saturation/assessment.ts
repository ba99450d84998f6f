import { SETTLED, UNSETTLED } from "../../core/protocol/rounds.ts";
import { Op, type Program } from "../compile/program.ts";
import { completeLabel } from "./completion.ts";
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
      (staysOpen(saturation, context) ||
        mayExceedLimit(program, context, NO_PARENT) ||
        (hasDisjointRoles && mayBreakDisjointness(program, context)));
    if (isOpen) context.verdict = UNSETTLED;
    const { incoming } = context;
    for (let at = 0; at < incoming.length; at++) {
      const { upward } = incoming[at];
      if (
        context.verdict !== SETTLED ||
        mayExceedLimit(program, context, upward) ||
        completionBearsOn(program, context, upward)
      )
        saturation.unsettle(incoming[at], context.verdict || UNSETTLED);
    }
  }
}

function staysOpen({ program, closure }: Saturation, context: Context): boolean {
  if (context.disjunctions.length === 0) return false;
  closure.load(context);
  if (context.disjunctions.every((concept) => program.rule(concept).disjuncts.some((each) => closure.has(each))))
    return false;
  const completion = program.optimisations.localDisjunctions ? completeLabel(program, closure, context) : undefined;
  if (completion) context.completion = [...completion];
  return !completion;
}

function completionBearsOn(program: Program, { completion }: Context, upward: readonly number[]): boolean {
  return completion.some(
    (concept) => program.rule(concept).op === Op.All && program.roles.someBelow(upward, program.rule(concept).role),
  );
}
