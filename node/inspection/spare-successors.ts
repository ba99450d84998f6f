// The tableau makes a successor for each demand as it comes up, and a later one often serves an earlier demand as well.
// A model can do without such a successor, and is easier to read without it.

import type { ConceptId } from "../../core/logic/ids.ts";
import { isAnonymous } from "../../core/logic/terms.ts";
import { DATA } from "../compile/properties.ts";
import type { RoleId } from "../compile/roles.ts";
import { complement, intersect, isEmpty } from "../datatypes/index.ts";
import { possibleValues } from "../tableau/data-values.ts";
import { DEMANDS, type EdgeId, type ElementId, LABEL_SIZE, NONE, PARENT, PROXY_FOR } from "../tableau/layout.ts";
import type { Run } from "../tableau/run.ts";
import { isChild } from "../tableau/tree.ts";

/** Children, of elements and of values, without which every demand of the element is still met by the given edges. */
export function findSpareSuccessors(run: Run, element: ElementId, edges: readonly EdgeId[]): Set<ElementId> {
  const { graph, program, roles } = run;
  const rolesTo = new Map<ElementId, RoleId[]>();
  for (const edge of edges) {
    const other = graph.targetOf(edge);
    // The model may lack any other neighbour, as `hasWitness` knows.
    const isParent = other === graph.get(element, PARENT) && !run.isNominal(element);
    if (!isParent && other !== element && !run.isNominal(other) && !isChild(run, other, element)) continue;
    rolesTo.set(other, [...(rolesTo.get(other) ?? []), graph.roleOf(edge)]);
  }
  const weightOf = (other: ElementId): number => (isChild(run, other, element) && graph.get(other, PROXY_FOR)) || 1;
  const demands: { reaches(other: ElementId): boolean; share(other: ElementId): number; surplus: number }[] = [];
  for (let fact = graph.get(element, DEMANDS); fact !== NONE; fact = graph.nextInList(fact)) {
    const { role, filler, count } = program.rule(graph.conceptOf(fact));
    const reaches = (other: ElementId): boolean => roles.someBelow(rolesTo.get(other) ?? [], role);
    const share = (other: ElementId): number => (reaches(other) && fills(run, other, filler) ? weightOf(other) : 0);
    // Values are only known to differ from those that were made with them, so they cannot stand in for each other.
    const isFixed = count > 1 && roles.table[role].target === DATA;
    demands.push({
      reaches,
      share,
      surplus: isFixed ? -1 : [...rolesTo.keys()].reduce((sum, other) => sum + share(other), -count),
    });
  }
  const children = [...rolesTo.keys()].filter((other) => isChild(run, other, element));
  children.sort((one, other) => graph.get(one, LABEL_SIZE) - graph.get(other, LABEL_SIZE) || other - one);
  const spare = new Set<ElementId>();
  for (const child of children) {
    if (demands.some(({ reaches, share, surplus }) => reaches(child) && surplus < share(child))) continue;
    for (const demand of demands) demand.surplus -= demand.share(child);
    spare.add(child);
  }
  return spare;
}

/** Whether any one neighbour with the same edges and all of this child's concepts could take its place. */
export function isReplaceable(run: Run, element: ElementId, child: ElementId, edges: readonly EdgeId[]): boolean {
  const { graph, program, roles } = run;
  const toChild = edges.flatMap((edge) => (graph.targetOf(edge) === child ? [graph.roleOf(edge)] : []));
  for (let fact = graph.get(element, DEMANDS); fact !== NONE; fact = graph.nextInList(fact)) {
    const { role, count } = program.rule(graph.conceptOf(fact));
    if (count > 1 && roles.someBelow(toChild, role)) return false;
  }
  // A constraint may have picked it out by a property that the compiler made up.
  return !toChild.some((role) => isAnonymous(roles.iriOf(role)));
}

function fills(run: Run, other: ElementId, filler: ConceptId): boolean {
  const { values } = run.program.rule(filler);
  if (run.graph.has(other, filler)) return true;
  return values !== undefined && isEmpty(intersect(possibleValues(run, other).values, complement(values)));
}
