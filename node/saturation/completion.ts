// An open disjunction whose disjunct brings only names can be decided inside its context, and nothing above notices.
import { type ConceptId, EVERYTHING, negate } from "../../core/logic/ids.ts";
import { Op, type Program } from "../compile/program.ts";
import type { Closure } from "./closure.ts";
import type { Context } from "./context.ts";

/** A disjunct that brings more than this is left to the tableau. */
const MOST_ADDED = 200;

/**
 * Concepts that decide all the disjunctions of the loaded context, with their consequences, and that neither clash nor
 * bear on its successors. The search is greedy: nothing proves nothing. Disjuncts that bring one of `avoided` come last.
 */
export function completeLabel(
  program: Program,
  closure: Closure,
  context: Context,
  avoided: ReadonlySet<ConceptId> = new Set(),
): Set<ConceptId> | undefined {
  let added = new Set<ConceptId>();
  const has = (concept: ConceptId): boolean => closure.has(concept) || added.has(concept);
  const disjunctions = [...context.disjunctions];
  for (const disjunction of disjunctions) {
    const { disjuncts } = program.rule(disjunction);
    if (disjuncts.some(has)) continue;
    let best: Set<ConceptId> | undefined;
    for (const disjunct of disjuncts) {
      const brought = consequencesOf(program, context, has, disjunct);
      const isClean = brought !== undefined && ![...brought].some((concept) => avoided.has(concept));
      best = isClean ? brought : (best ?? brought);
      if (isClean) break;
    }
    if (!best || added.size > MOST_ADDED) return undefined;
    for (const concept of best) if (program.rule(concept).op === Op.Or) disjunctions.push(concept);
    added = new Set([...added, ...best]);
  }
  return added;
}

function consequencesOf(
  program: Program,
  context: Context,
  has: (concept: ConceptId) => boolean,
  disjunct: ConceptId,
): Set<ConceptId> | undefined {
  const brought = new Set([disjunct]);
  const holds = (concept: ConceptId): boolean => concept === EVERYTHING || has(concept) || brought.has(concept);
  for (const concept of brought) {
    if (holds(negate(concept)) || brought.size > MOST_ADDED || !isHarmless(program, context, concept)) return undefined;
    const { implied, joins } = program.rule(concept);
    for (const conclusion of implied) if (!has(conclusion)) brought.add(conclusion);
    for (let at = 0; at < joins.length; at += 2)
      if (holds(joins[at]) && !has(joins[at + 1])) brought.add(joins[at + 1]);
  }
  return brought;
}

/** A universal may still bear on a parent, which `assess` sees to. */
function isHarmless(program: Program, { groups, loops }: Context, concept: ConceptId): boolean {
  const { op, role } = program.rule(concept);
  if (op !== Op.All) return op === Op.None || op === Op.Or || op === Op.Cite;
  return !program.roles.someBelow(loops, role) && !groups.some(({ roles }) => program.roles.someBelow(roles, role));
}
