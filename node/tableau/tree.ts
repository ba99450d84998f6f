import { type ElementId, NONE, PARENT } from "./layout.ts";
import type { Run } from "./run.ts";

/** Two successors of a nominal are not alike merely by their labels: each may have further edges to it. */
export function isInTree(run: Run, element: ElementId): boolean {
  const parent = run.graph.get(element, PARENT);
  return parent !== NONE && !run.isNominal(parent) && !run.isNominal(element);
}

export function isChild(run: Run, element: ElementId, parent: ElementId): boolean {
  return run.graph.get(element, PARENT) === parent && !run.isNominal(element);
}
