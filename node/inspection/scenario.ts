import { systemNamed } from "../../core/logic/constraints.ts";
import type { Feature } from "../../core/protocol/inspection.ts";
import { variableOf } from "../tableau/constraints.ts";
import { CERTAIN } from "../tableau/dependencies.ts";
import type { ElementId } from "../tableau/layout.ts";
import type { FinishedGraph } from "./finished-graph.ts";

/** For each try of the solver. */
const MOST_STEPS = 200_000;

/** Narrows the graph's networks to one base relation between each two of the features. Null if that takes too long. */
export function chooseRelations(model: FinishedGraph, features: readonly Feature[]): [number, string, number][] | null {
  const { run } = model;
  const { networks, graph, program, self } = run;
  const variables = features.map(({ id, iri, system }) => {
    const concept = program.formulas.atom(self, `_: feature ${iri}`);
    return run.isShared
      ? variableOf(run, systemNamed(system), id, concept)
      : graph.find(model.elementWithId(id) as ElementId, concept);
  });
  const choose = (first: number, second: number): string | undefined => {
    const system = systemNamed(features[first].system);
    // Values that need not be equal are shown apart.
    const bits = [...system.relations.keys()].sort(
      (one, other) => Number(1 << one === system.equality) - Number(1 << other === system.equality),
    );
    for (const bit of bits) {
      const mark = networks.mark();
      networks.constrain(system, variables[first], variables[second], 1 << bit, CERTAIN);
      if (networks.solve(MOST_STEPS) === undefined) return system.relations[bit];
      networks.undo(mark);
    }
    return undefined;
  };
  const chosen: [number, string, number][] = [];
  for (const first of features.keys()) {
    for (let second = first + 1; second < features.length; second++) {
      if (features[first].system !== features[second].system) continue;
      const relation = choose(first, second);
      if (relation === undefined) return null;
      chosen.push([first, relation, second]);
    }
  }
  return chosen;
}
