import { type ConceptId, negate } from "../../core/logic/ids.ts";
import { NOTHING } from "../compile/lists.ts";
import { sortByPhase, sortDisjuncts } from "./branching.ts";
import { choose } from "./choices.ts";
import { excludeDifferent, isMetByEdge } from "./enumerations.ts";
import { addConcept } from "./facts.ts";
import type { ElementId } from "./layout.ts";
import { type FactId, GLOBAL_ID, NONE, TAGS } from "./layout.ts";
import { overfillsEnumeration } from "./pigeonholes.ts";
import type { Alternative, Run } from "./run.ts";

const MOST_IN_ONE_CHOICE = 4;

/**
 *  x: C ⊔ D    x: ¬C
 *  ─────────────────
 *        x: D
 *
 * Says whether the disjunction still needs a choice.
 */
export function narrowDisjunction(run: Run, fact: FactId): boolean {
  const { graph } = run;
  const element = graph.elementOf(fact);
  let last: ConceptId = -1;
  let open = 0;
  const { disjuncts } = run.program.rule(graph.conceptOf(fact));
  for (let at = 0; at < disjuncts.length; at++) {
    const known = graph.findEither(element, disjuncts[at]) || graph.findExclusion(element, disjuncts[at]);
    if (known !== NONE) {
      if (graph.conceptOf(known) === disjuncts[at]) return false;
      continue;
    }
    last = disjuncts[at];
    open++;
  }
  if (open === 0) run.fail(refutations(run, fact));
  else if (open === 1) addConcept(run, element, last, refutations(run, fact));
  return open > 1;
}

export function needsChoice(run: Run, fact: FactId): boolean {
  return (
    narrowDisjunction(run, fact) &&
    !(run.program.rule(run.graph.conceptOf(fact)).isEnumeration && isMetByEdge(run, fact))
  );
}

/** What the disjunction, and the refutation of those disjuncts that are refuted, rest on. */
function refutations(run: Run, fact: FactId): number {
  const { graph } = run;
  let deps = graph.depsOf(fact);
  const { disjuncts } = run.program.rule(graph.conceptOf(fact));
  for (let at = 0; at < disjuncts.length; at++) {
    const refuter = graph.findClaim(graph.elementOf(fact), negate(disjuncts[at]));
    if (refuter !== NONE) deps = run.union(deps, graph.depsOf(refuter));
  }
  return deps;
}

/**
 *     x: C ⊔ D
 *  ──────────────
 *  x: C  |  x: D
 */
export function decideDisjunction(run: Run, fact: FactId): void {
  const { graph, program } = run;
  if (
    overfillsEnumeration(run, fact) ||
    (program.rule(graph.conceptOf(fact)).isEnumeration && excludeDifferent(run, fact))
  )
    return;
  const element = graph.elementOf(fact);
  let open = program
    .rule(graph.conceptOf(fact))
    .disjuncts.filter((disjunct) => graph.findClaim(element, negate(disjunct)) === NONE);
  let deps = refutations(run, fact);
  for (const { concept, premises } of run.nogoods.of(graph.get(element, GLOBAL_ID)) ?? NOTHING) {
    if (!open.includes(concept)) continue;
    open = open.filter((disjunct) => disjunct !== concept);
    deps = run.union(deps, run.dependencies.fromArray(premises, run.assumed));
  }
  if (open.length === 0) run.fail(deps);
  else if (open.length === 1) addConcept(run, element, open[0], deps);
  else {
    // Among rivals, what fails for one is best tried at once by each: only then can matching see what is left.
    const hasRivals = program.rule(graph.conceptOf(fact)).isEnumeration && graph.get(element, TAGS) !== NONE;
    if (run.choosesByActivity) sortByPhase(run, element, open);
    else if (!hasRivals) sortDisjuncts(run, element, open);
    choose(run, alternativesOf(run, element, open), deps);
  }
}

/** Each try denies all that failed before it. So a long list is decided one disjunct at a time, and comes up again. */
function alternativesOf({ program }: Run, element: ElementId, disjuncts: readonly ConceptId[]): Alternative[] {
  if (disjuncts.length <= MOST_IN_ONE_CHOICE || !program.optimisations.semanticBranching)
    return disjuncts.map((concept) => ({ kind: "concept", element, concept }));
  return [
    { kind: "concept", element, concept: disjuncts[0] },
    { kind: "excluded", element, concept: disjuncts[0] },
  ];
}
