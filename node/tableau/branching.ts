import type { ConceptId } from "../../core/logic/ids.ts";
import { type ChoiceKey, indexOf, nodeOf, roundOf } from "../../core/protocol/rounds.ts";
import type { Lemma } from "../../core/protocol/steps.ts";
import { type ElementId, GLOBAL_ID } from "./layout.ts";
import type { Alternative, Run } from "./run.ts";

// The order in which disjuncts are tried. It changes how long an answer takes, and never the answer.

/** Last come those that failed on this very individual, and before them those that often fail anywhere. */
export function sortDisjuncts(run: Run, element: ElementId, disjuncts: ConceptId[]): void {
  const { program, lastFailures } = run;
  if (!program.optimisations.failureOrder) return;
  const failedHere = (disjunct: ConceptId): number => lastFailures.timeOf(element, disjunct);
  // By magnitude, so that the order seldom changes and labels keep repeating.
  const luck = (disjunct: ConceptId): number => Math.clz32(program.rule(disjunct).failures >> 3);
  const hasHistory = !lastFailures.isEmpty && run.isNominal(element);
  if (disjuncts.every((disjunct) => program.rule(disjunct).failures < 8 && !(hasHistory && failedHere(disjunct))))
    return;
  disjuncts.sort(
    (first, second) => (hasHistory && failedHere(first) - failedHere(second)) || luck(second) - luck(first),
  );
}

/** In a hard search: those that held last come first, or after every other restart those least to blame for clashes. */
export function sortByPhase({ clauses, pace }: Run, element: ElementId, disjuncts: ConceptId[]): void {
  const { literals, scores } = clauses;
  const blame = (disjunct: ConceptId): number => scores.blameOf(literals.find(element, disjunct));
  const phase = (disjunct: ConceptId): number =>
    Number(pace.keepsPhases && scores.isSaved(literals.find(element, disjunct)));
  disjuncts.sort((one, other) => phase(other) - phase(one) || blame(one) - blame(other));
}

export function noteFailure(run: Run, alternative: Alternative): void {
  if (alternative.kind !== "concept" || !run.isNominal(alternative.element)) return;
  run.lastFailures.note(alternative.element, alternative.concept);
}

/**
 * One rollback repairs only one of a round's clashes, but undoes the choices behind the others too. Marked as
 * failed, those go another way when they are made again, so n independent clashes do not cost n rollbacks.
 */
export function noteSuspects(run: Run, suspects: readonly ChoiceKey[]): void {
  for (const key of suspects) {
    const alternative = takenAt(run, key);
    if (alternative) noteFailure(run, alternative);
  }
}

/** Every choice that a clash rests on counts as having failed, so the next fresh start tries others first. */
export function blame(run: Run, keys: readonly ChoiceKey[]): void {
  for (const key of keys) {
    const alternative = takenAt(run, key);
    if (alternative?.kind === "concept") run.program.edit(alternative.concept).failures++;
  }
}

/** Only an individual is still the same element when the choice comes up again. */
export function learn(run: Run, lemmas: readonly Lemma[]): void {
  if (!run.program.optimisations.nogoods) return;
  for (const [key, ...premises] of lemmas) {
    const alternative = takenAt(run, key);
    if (alternative?.kind !== "concept") continue;
    const individual = run.graph.get(alternative.element, GLOBAL_ID);
    if (individual < 0) run.nogoods.add({ individual, concept: alternative.concept, premises, round: roundOf(key) });
  }
}

function takenAt(run: Run, key: ChoiceKey): Alternative | undefined {
  const choice = nodeOf(key) === run.node ? run.choices[indexOf(key)] : undefined;
  return choice?.key === key ? choice.alternatives[choice.failures.length] : undefined;
}
