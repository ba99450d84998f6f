import { type ConceptId, negate } from "../../core/logic/ids.ts";
import { NOTHING } from "../compile/lists.ts";
import { sortDisjuncts } from "./branching.ts";
import { choose } from "./choices.ts";
import { addConcept } from "./facts.ts";
import { type FactId, GLOBAL_ID, NONE } from "./layout.ts";
import { overfillsEnumeration } from "./pigeonholes.ts";
import type { Run } from "./run.ts";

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
    const known = graph.findEither(element, disjuncts[at]);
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

/** What the disjunction, and the refutation of those disjuncts that are refuted, rest on. */
function refutations(run: Run, fact: FactId): number {
  const { graph } = run;
  let deps = graph.depsOf(fact);
  const { disjuncts } = run.program.rule(graph.conceptOf(fact));
  for (let at = 0; at < disjuncts.length; at++) {
    const refuter = graph.find(graph.elementOf(fact), negate(disjuncts[at]));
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
  if (!narrowDisjunction(run, fact) || overfillsEnumeration(run, fact)) return;
  const { graph, program } = run;
  const element = graph.elementOf(fact);
  let open = program.rule(graph.conceptOf(fact)).disjuncts.filter((disjunct) => !graph.has(element, negate(disjunct)));
  let deps = refutations(run, fact);
  for (const { concept, premises } of run.nogoods.of(graph.get(element, GLOBAL_ID)) ?? NOTHING) {
    if (!open.includes(concept)) continue;
    open = open.filter((disjunct) => disjunct !== concept);
    deps = run.union(deps, run.dependencies.fromArray(premises));
  }
  if (open.length === 0) run.fail(deps);
  else if (open.length === 1) addConcept(run, element, open[0], deps);
  else {
    sortDisjuncts(run, element, open);
    choose(
      run,
      open.map((concept) => ({ kind: "concept", element, concept })),
      deps,
    );
  }
}
