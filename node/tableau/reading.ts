import type { ConceptId } from "../../core/logic/ids.ts";
import { ASKED_FOR } from "../../core/logic/questions.ts";
import type { Literal } from "../../core/logic/terms.ts";
import { type ChoiceKey, type DataValueRow, indexOf } from "../../core/protocol/rounds.ts";
import { onlyValue } from "../datatypes/index.ts";
import { CERTAIN } from "./dependencies.ts";
import { elementNamed, type Located } from "./elements.ts";
import { EDGES, GLOBAL_ID, LABEL, NONE, PARENT } from "./layout.ts";
import type { Run } from "./run.ts";

/** Appends a count, then for each reported class in the label twice its index, plus one if no choice led to it. */
export function readClasses(run: Run, { element, deps }: Located, reading: number[]): void {
  const { graph, program } = run;
  const countAt = reading.push(0) - 1;
  for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
    const { reported } = program.rule(graph.conceptOf(fact));
    if (reported >= 0) reading.push(2 * reported + (deps === CERTAIN && graph.depsOf(fact) === CERTAIN ? 1 : 0));
  }
  reading[countAt] = reading.length - countAt - 1;
}

export function readIndividuals(run: Run): number[] {
  const reading: number[] = [];
  for (const nominal of run.individuals.named) readClasses(run, elementNamed(run, nominal), reading);
  return reading;
}

export function readDataValues(run: Run): DataValueRow[] {
  const { graph, program, roles } = run;
  const rows: DataValueRow[] = [];
  const asked = program.formulas.findAtom(run.self, ASKED_FOR);
  run.individuals.named.forEach((nominal, index) => {
    const { element, deps } = elementNamed(run, nominal);
    for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
      const value = graph.targetOf(edge);
      if (!run.isValue(value) || !graph.isAlive(value)) continue;
      for (const [literal, certain] of literalsOf(run, value)) {
        const isCertain = certain && deps === CERTAIN && graph.edgeDepsOf(edge) === CERTAIN;
        for (const role of roles.table[graph.roleOf(edge)].supers) {
          if (asked === undefined || roles.table[role].stated.onSource.includes(asked))
            rows.push([index, roles.iriOf(role), literal, isCertain]);
        }
      }
    }
  });
  return rows;
}

/** The literals that the value's enumerations name. One of several is only a candidate. */
function literalsOf({ graph, program }: Run, value: number): [Literal, boolean][] {
  const literals: [Literal, boolean][] = [];
  for (let fact = graph.get(value, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
    const concept = graph.conceptOf(fact);
    const formula = program.formulas.of(concept);
    const { values } = program.rule(concept);
    if (concept & 1 || !values || formula.kind !== "values" || formula.range.kind !== "dataOneOf") continue;
    const certain =
      graph.depsOf(fact) === CERTAIN && (formula.range.literals.length === 1 || onlyValue(values) !== undefined);
    for (const literal of formula.range.literals) literals.push([literal, certain]);
  }
  return literals;
}

/** The nominals of this node's individuals in whose trees the choices were made. */
export function readChoosers(run: Run, keys: readonly ChoiceKey[]): ConceptId[] {
  const { graph } = run;
  return keys.flatMap((key) => {
    const [alternative] = run.choices[indexOf(key)].alternatives;
    let element = alternative.kind === "concept" ? alternative.element : alternative.first;
    while (graph.get(element, PARENT) !== NONE) element = graph.get(element, PARENT);
    const id = graph.get(element, GLOBAL_ID);
    return id < 0 && run.isOwn(element) && !run.isMirror(element) ? [run.individuals.nominalWithId(id)] : [];
  });
}
