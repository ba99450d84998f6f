// In a hard search, the next choice is about the concept that the latest clashes had most to do with.

import { negate } from "../../../core/logic/ids.ts";
import { choose } from "../choices.ts";
import { decideDisjunction } from "../disjunction.ts";
import { isMetByEdge } from "../enumerations.ts";
import { existenceOf } from "../facts.ts";
import { BLOCKER, type ElementId, type FactId, INDIRECTLY, NONE } from "../layout.ts";
import type { Alternative, Run } from "../run.ts";
import type { Literal } from "./clause-store.ts";

/** Says whether it found anything to decide. */
export function decideByActivity(run: Run): boolean {
  const { candidates } = run.clauses;
  let best: Literal | undefined;
  for (let at = 0; at < candidates.length; at++) {
    const literal = candidates[at];
    // Keeps the list roughly in order, so that few need more than the next comparison.
    if (at > 0 && literal.activity > candidates[at >> 1].activity) swap(candidates, at, at >> 1);
    if (literal.activity <= (best?.activity ?? 0) || literal.fact !== NONE || literal.opposite.fact !== NONE) continue;
    if (isAtHome(run, literal.element) && (isClassName(run, literal) || openDisjunctionWith(run, literal) !== NONE))
      best = literal;
  }
  if (!best) return false;
  if (isClassName(run, best)) {
    const sides = best.isSaved ? [best, best.opposite] : [best.opposite, best];
    const alternatives = sides.map(({ element, concept }): Alternative => ({ kind: "concept", element, concept }));
    choose(run, alternatives, existenceOf(run, best.element));
  } else decideDisjunction(run, openDisjunctionWith(run, best));
  return true;
}

function isAtHome(run: Run, element: ElementId): boolean {
  const { graph } = run;
  if (element >= graph.elementCount || !graph.isAlive(element)) return false;
  return run.isOwn(element) && !run.isMirror(element) && graph.get(element, BLOCKER) !== INDIRECTLY;
}

/** A name that has clashed on this very element. Its complement brings no work, so it can be decided with no disjunction to ask for that. */
function isClassName({ program }: Run, { concept, reversedFor, opposite }: Literal): boolean {
  const isPresent = reversedFor?.isValid || opposite.reversedFor?.isValid;
  return (
    isPresent === true && program.rule(concept).reported >= 0 && program.rule(negate(concept)).implied.length === 0
  );
}

function swap(literals: Literal[], one: number, other: number): void {
  const literal = literals[one];
  literals[one] = literals[other];
  literals[other] = literal;
}

function openDisjunctionWith(run: Run, { element, concept }: Literal): FactId {
  const { graph, program } = run;
  for (const disjunction of program.rule(negate(concept)).narrows) {
    const fact = graph.find(element, disjunction);
    const { disjuncts, isEnumeration } = program.rule(disjunction);
    if (fact === NONE || disjuncts.some((each) => graph.has(element, each))) continue;
    if (!isEnumeration || !isMetByEdge(run, fact)) return fact;
  }
  return NONE;
}
