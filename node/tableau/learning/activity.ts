// In a hard search, the next choice is about the concept that the latest clashes had most to do with.

import { negate } from "../../../core/logic/ids.ts";
import { choose } from "../choices.ts";
import { decideDisjunction } from "../disjunction.ts";
import { isMetByEdge } from "../enumerations.ts";
import { existenceOf } from "../facts.ts";
import { BLOCKER, type ElementId, type FactId, INDIRECTLY, NONE } from "../layout.ts";
import type { Alternative, Run } from "../run.ts";
import { isReversed } from "./contrapositives.ts";
import { type Literal, NO_LITERAL, opposite } from "./literals.ts";

/** Says whether it found anything to decide. */
export function decideByActivity(run: Run): boolean {
  const { scores, literals } = run.clauses;
  while (scores.best !== NO_LITERAL && !isOpen(run, scores.best)) scores.takeBest(run.graph.factCount);
  const { best } = scores;
  if (best === NO_LITERAL) return false;
  if (isClassName(run, best)) {
    const element = literals.elementOf(best);
    const first = literals.conceptOf(scores.isSaved(best) ? best : opposite(best));
    const alternatives = [first, negate(first)].map((concept): Alternative => ({ kind: "concept", element, concept }));
    choose(run, alternatives, existenceOf(run, element));
  } else decideDisjunction(run, openDisjunctionWith(run, best));
  return true;
}

function isOpen(run: Run, literal: Literal): boolean {
  const { literals } = run.clauses;
  if (literals.factOf(literal) !== NONE || literals.factOf(opposite(literal)) !== NONE) return false;
  if (!isAtHome(run, literals.elementOf(literal))) return false;
  return isClassName(run, literal) || openDisjunctionWith(run, literal) !== NONE;
}

function isAtHome(run: Run, element: ElementId): boolean {
  const { graph } = run;
  if (element >= graph.elementCount || !graph.isAlive(element)) return false;
  return run.isOwn(element) && !run.isMirror(element) && graph.get(element, BLOCKER) !== INDIRECTLY;
}

/** A name that has clashed on this very element. Its complement brings no work, so it can be decided with no disjunction to ask for that. */
function isClassName({ program, clauses }: Run, literal: Literal): boolean {
  const concept = clauses.literals.conceptOf(literal);
  const isPresent = isReversed(clauses, literal) || isReversed(clauses, opposite(literal));
  return isPresent && program.rule(concept).reported >= 0 && program.rule(negate(concept)).implied.length === 0;
}

function openDisjunctionWith(run: Run, literal: Literal): FactId {
  const { graph, program, clauses } = run;
  const element = clauses.literals.elementOf(literal);
  const concept = clauses.literals.conceptOf(literal);
  for (const disjunction of program.rule(negate(concept)).narrows) {
    const fact = graph.find(element, disjunction);
    const { disjuncts, isEnumeration } = program.rule(disjunction);
    if (fact === NONE || disjuncts.some((each) => graph.has(element, each))) continue;
    if (!isEnumeration || !isMetByEdge(run, fact)) return fact;
  }
  return NONE;
}
