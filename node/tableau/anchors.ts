// An anchor is a value of a nominal that a subtree constrains. Blocking must compare its relations: see completion.ts.
import { markDirty } from "./facts.ts";
import { type ElementId, type FactId, FEATURES, KEY_SIZE, NONE } from "./layout.ts";
import type { Run } from "./run.ts";

/** Makes a nominal's value an anchor. No element is then complete any more. */
export function anchor(run: Run, fact: FactId): void {
  const { anchors, graph } = run;
  if (anchors.items.subarray(0, anchors.length).includes(fact)) return;
  anchors.push(fact);
  for (let element = 1; element < graph.elementCount; element++) {
    if (!run.isOwn(element) || run.isNominal(element)) continue;
    graph.set(element, KEY_SIZE, -1);
    markDirty(run, element);
  }
}

/** A new nominal's values are shared by all the copies of its former parent. */
export function anchorFeatures(run: Run, element: ElementId): void {
  for (const fact of featuresOf(run, element)) anchor(run, fact);
}

export function featuresOf({ graph }: Run, element: ElementId): FactId[] {
  const facts: FactId[] = [];
  for (let fact = graph.get(element, FEATURES); fact !== NONE; fact = graph.nextInList(fact)) facts.push(fact);
  return facts.sort((first, second) => graph.conceptOf(first) - graph.conceptOf(second));
}
