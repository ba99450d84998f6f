// In a hard search, the next choice is about the concept that the latest clashes had most to do with.
import { type ConceptId, negate } from "../../../core/logic/ids.ts";
import { BLOCKER, type ElementId, type FactId, INDIRECTLY, NONE } from "../layout.ts";
import type { Run } from "../run.ts";
import type { Literal } from "./clause-store.ts";

/** The open disjunction with the most active disjunct, if any has an activity. */
export function mostActiveDisjunction(run: Run): FactId {
  const { candidates } = run.clauses;
  let best = NONE;
  let bestAt = 0;
  let most = 0;
  for (let at = 0; at < candidates.length; at++) {
    const literal = candidates[at];
    // Keeps the list roughly in order, so that few need more than this comparison.
    if (at > 0 && literal.activity > candidates[at >> 1].activity) swap(candidates, at, at >> 1);
    if (literal.activity <= most) continue;
    const disjunction = openDisjunctionWith(run, literal);
    if (disjunction === NONE) continue;
    best = disjunction;
    bestAt = at;
    most = literal.activity;
  }
  if (best !== NONE) swap(candidates, 0, bestAt);
  return best;
}

function swap(literals: Literal[], one: number, other: number): void {
  const literal = literals[one];
  literals[one] = literals[other];
  literals[other] = literal;
}

function openDisjunctionWith(run: Run, { element, concept }: Literal): FactId {
  const { graph, program } = run;
  if (element >= graph.elementCount || !graph.isAlive(element) || graph.findEither(element, concept) !== NONE)
    return NONE;
  if (!run.isOwn(element) || run.isMirror(element) || graph.get(element, BLOCKER) === INDIRECTLY) return NONE;
  if (graph.findClaim(element, negate(concept)) !== NONE) return NONE;
  for (const disjunction of program.rule(negate(concept)).narrows) {
    const fact = graph.find(element, disjunction);
    if (fact !== NONE && !program.rule(disjunction).disjuncts.some((each) => graph.has(element, each))) return fact;
  }
  return NONE;
}

/** First those that held when they were last decided, and then the more active. */
export function sortByActivity({ clauses }: Run, element: ElementId, disjuncts: ConceptId[]): void {
  const activity = (disjunct: ConceptId): number => clauses.find(element, disjunct)?.activity ?? 0;
  const phase = (disjunct: ConceptId): number => Number(clauses.find(element, disjunct)?.isSaved ?? false);
  disjuncts.sort((one, other) => phase(other) - phase(one) || activity(other) - activity(one));
}
