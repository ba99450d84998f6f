import type { ConceptId } from "../../core/logic/ids.ts";
import { type ChoiceKey, indexOf } from "../../core/protocol/rounds.ts";
import { elementNamed, type Located } from "./elements.ts";
import { GLOBAL_ID, LABEL, NONE, PARENT } from "./layout.ts";
import type { Run } from "./run.ts";

/** Appends a count, then for each reported class in the label twice its index, plus one if no choice led to it. */
export function readClasses(run: Run, { element, deps }: Located, reading: number[]): void {
  const { graph, program, dependencies } = run;
  const countAt = reading.push(0) - 1;
  for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
    const { reported } = program.rule(graph.conceptOf(fact));
    if (reported >= 0)
      reading.push(
        2 * reported + (dependencies.isEntailed(deps) && dependencies.isEntailed(graph.depsOf(fact)) ? 1 : 0),
      );
  }
  reading[countAt] = reading.length - countAt - 1;
}

export function readIndividuals(run: Run): number[] {
  const reading: number[] = [];
  for (const nominal of run.individuals.named) readClasses(run, elementNamed(run, nominal), reading);
  return reading;
}

/** The nominals of this node's individuals in whose trees the choices were made. */
export function readChoosers(run: Run, keys: readonly ChoiceKey[]): ConceptId[] {
  const { graph } = run;
  return keys.flatMap((key) => {
    let { element } = run.choices[indexOf(key)];
    while (graph.get(element, PARENT) !== NONE) element = graph.get(element, PARENT);
    const id = graph.get(element, GLOBAL_ID);
    return id < 0 && run.isOwn(element) && !run.isMirror(element) ? [run.individuals.nominalWithId(id)] : [];
  });
}
