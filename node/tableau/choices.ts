import { negate } from "../../core/logic/ids.ts";
import { choiceKey, indexOf } from "../../core/protocol/rounds.ts";
import { noteFailure } from "./branching.ts";
import type { Deps } from "./dependencies.ts";
import { assertConcept, assertDistinct, exclude } from "./facts.ts";
import { SEARCHED } from "./layout.ts";
import { type Cut, depsOfCut } from "./learning/cuts.ts";
import { identify } from "./merging.ts";
import type { Alternative, Choice, Run } from "./run.ts";
import { separateTwins } from "./twins.ts";

/** Takes the first of two or more alternatives. No deterministic rule may be pending. */
export function choose(run: Run, alternatives: readonly Alternative[], deps: Deps): void {
  const key = choiceKey(run.round, run.node, run.choices.length);
  const [first] = alternatives;
  const element = "element" in first ? first.element : first.first;
  run.graph.initialise(element, SEARCHED, 1);
  run.choices.push({ key, element, checkpoint: run.checkpoint(), alternatives, deps, failures: [], retry: undefined });
  take(run, first, run.dependencies.with(key, deps));
}

/** Undoes all since the latest choice of a clash, which is this node's, and takes its next alternative. */
export function backjump(run: Run, clash: Cut): void {
  const { dependencies } = run;
  const index = indexOf(clash.keys[0]);
  const choice = run.choices[index];
  const { alternatives, failures } = choice;
  run.restore(choice.checkpoint);
  if (choice.retry) {
    choice.retry(clash);
    return;
  }
  noteRefuted(run, choice);
  failures.push({ nodes: clash.nodes, keys: clash.keys.slice(1) });

  const isLast = failures.length === alternatives.length - 1;
  run.choices.length = isLast ? index : index + 1;
  let deps = isLast ? choice.deps : dependencies.with(choice.key, choice.deps);
  failures.forEach((cut, position) => {
    const refutation = depsOfCut(dependencies, cut);
    // The last alternative is no choice: it is forced by whatever refuted the others.
    if (isLast) deps = dependencies.union(deps, refutation);
    deny(run, alternatives[position], dependencies.union(refutation, choice.deps));
  });
  const next = alternatives[failures.length];
  take(run, next, deps);
  if (next.kind !== "different") return;
  separateTwins(run, next.first, next.second, deps);
  separateTwins(run, next.second, next.first, deps);
}

export function noteRefuted(run: Run, { alternatives, failures }: Choice): void {
  const failed = alternatives[failures.length];
  noteFailure(run, failed);
  if (failed.kind === "concept") run.program.edit(failed.concept).failures++;
}

export function take(run: Run, alternative: Alternative, deps: Deps): void {
  if (alternative.kind === "concept") assertConcept(run, alternative.element, alternative.concept, deps);
  else if ("element" in alternative) exclude(run, alternative.element, alternative.concept, deps);
  else if (alternative.kind === "same") identify(run, alternative.first, alternative.second, deps);
  else assertDistinct(run, [alternative.first, alternative.second], deps);
}

/** Semantic branching, for complements that have rules already or need none. */
function deny(run: Run, alternative: Alternative, deps: Deps): void {
  const { program } = run;
  if (alternative.kind !== "concept" || !program.optimisations.semanticBranching || !run.isOwn(alternative.element))
    return;
  const complement = negate(alternative.concept);
  const { kind } = program.formulas.of(complement);
  const isInert = complement > alternative.concept && (kind === "atom" || kind === "nominal");
  if (isInert || program.rule(complement).asserted) assertConcept(run, alternative.element, complement, deps);
}
