// Models of unconnected groups of individuals can be laid side by side. So an explanation needs either only the group
// that its conclusion names, or one other group that is inconsistent by itself.
import { isAssertion, type Statement } from "../../core/logic/axioms.ts";
import { forEachName } from "../../core/logic/names.ts";
import { type Individual, TOP_OBJECT_PROPERTY } from "../../core/logic/terms.ts";

export function individualsOf(statement: Statement): Individual[] {
  const individuals: Individual[] = [];
  forEachName(statement, (kind, iri) => {
    if (kind === "individual") individuals.push(iri);
  });
  return individuals;
}

export function usesTopProperty(statement: Statement): boolean {
  let isUsed = false;
  forEachName(statement, (_, iri) => {
    isUsed ||= iri === TOP_OBJECT_PROPERTY;
  });
  return isUsed;
}

/** Keys, nominals and the top property connect individuals that no assertion does. */
export function bridgesIslands(statement: Statement): boolean {
  if (statement.kind === "hasKey" || usesTopProperty(statement)) return true;
  if (statement.kind === "classAssertion") return individualsOf(statement).length > 1;
  return !isAssertion(statement) && individualsOf(statement).length > 0;
}

/** The individuals that a statement ties together. Those of separate groups differ anyway. */
export function tiesOf(statement: Statement): Individual[] {
  return statement.kind === "differentIndividuals" ? [] : individualsOf(statement);
}

/** Groups the items that are tied to each other, and leaves out those that are tied to the `mainland` or to nothing. */
export function findIslands<Item>(
  items: readonly Item[],
  ties: (item: Item) => readonly Individual[],
  mainland: readonly Individual[],
): Item[][] {
  const itemsOf = new Map<Individual, Item[]>();
  for (const item of items) {
    for (const individual of ties(item)) {
      const others = itemsOf.get(individual);
      if (others) others.push(item);
      else itemsOf.set(individual, [item]);
    }
  }
  const take = (start: readonly Individual[]): Item[] => {
    const [reached, taken] = [new Set(start), new Set<Item>()];
    for (const individual of reached) {
      for (const item of itemsOf.get(individual) ?? []) {
        if (!taken.has(item)) for (const other of ties(item)) reached.add(other);
        taken.add(item);
      }
      itemsOf.delete(individual);
    }
    return [...taken];
  };
  take(mainland);
  const islands: Item[][] = [];
  for (const individual of itemsOf.keys()) islands.push(take([individual]));
  return islands;
}
