// Sets of concepts that no element can have, so that a refuted successor is not refuted again under every choice.
import { type ConceptId, EVERYTHING } from "../../../core/logic/ids.ts";
import { sortDistinct } from "../../../core/logic/sort-distinct.ts";
import { isPremise } from "../../../core/protocol/premises.ts";
import type { RefutedLabel } from "../../saturation/refuted-labels.ts";
import { ASSUMED, CERTAIN, type Deps } from "../dependencies.ts";
import { existenceOf } from "../facts.ts";
import { type ElementId, type FactId, NONE, SEARCHED } from "../layout.ts";
import type { Checkpoint, Run } from "../run.ts";
import { Marks, trace } from "./cuts.ts";

/** So many of the oldest and of the youngest elements in a clash are tried. */
const ENDS = 2;

const derived = new Marks();

/** Looks among the elements made since the checkpoint for those whose own concepts alone led to the clash. */
export function rememberRefutedLabels(run: Run, inner: readonly Deps[], since: Checkpoint): void {
  const { dependencies, graph } = run;
  if (graph.elementCount === since.graph.elements) return;
  const elements: ElementId[] = [];
  for (const node of inner) {
    const fact = dependencies.factOf(node);
    if (fact !== NONE && graph.elementOf(fact) >= since.graph.elements) elements.push(graph.elementOf(fact));
  }
  sortDistinct(elements);
  // What one label refutes with no choice and no successor is as quickly derived as looked up.
  if (elements.length > 0 && graph.get(elements[elements.length - 1], SEARCHED) === 0) elements.pop();
  elements.splice(ENDS, Math.max(0, elements.length - 2 * ENDS));
  for (const element of elements) {
    const label = refutedPartOf(run, element, inner);
    const heading = label && (run.holdsIndividuals ? run.refutedHere : run.cache.refuted).add(label);
    if (heading === undefined) continue;
    run.program.edit(heading).filesRefutedLabels = true;
    run.attempts.noteProgress();
  }
}

/**
 * All that reaches an element from outside comes over an edge that rests on what made the element. So if every path
 * back from the clash meets one of the element's facts first, those facts clash wherever they stand.
 */
function refutedPartOf(run: Run, element: ElementId, inner: readonly Deps[]): RefutedLabel | undefined {
  const { dependencies, graph, clash } = run;
  const existence = existenceOf(run, element);
  if (!run.isOwn(element) || !dependencies.needsChoice(existence)) return undefined;
  const isOwnFact = (node: Deps): boolean =>
    dependencies.factOf(node) !== NONE && graph.elementOf(dependencies.factOf(node)) === element;
  derived.clear(dependencies.size);
  derived.add(CERTAIN);
  for (let at = inner.length - 1; at >= 0; at--) {
    const node = inner[at];
    if (node < existence) continue;
    const key = dependencies.latest(node);
    const isForeign = dependencies.isKeyed(node) && (key === ASSUMED || !isPremise(key));
    const follows = !isForeign && derived.has(dependencies.firstOf(node)) && derived.has(dependencies.secondOf(node));
    if (follows || isOwnFact(node)) derived.add(node);
  }
  if (!derived.has(clash)) return undefined;
  const isGiven = (node: Deps): boolean => isOwnFact(node) && !derived.has(dependencies.firstOf(node));
  const { stops, keys } = trace(dependencies, clash, existence, isGiven);
  const concepts: ConceptId[] = stops.map((node) => graph.claimOf(dependencies.factOf(node)));
  return { concepts: sortDistinct(concepts).filter((concept) => concept !== EVERYTHING), premises: keys };
}

/** Tries the labels that are filed under a fact's concept. */
export function checkLabel(run: Run, fact: FactId): void {
  const { graph, dependencies } = run;
  const [element, concept] = [graph.elementOf(fact), graph.conceptOf(fact)];
  if (!run.isOwn(element)) return;
  for (const store of [run.cache.refuted, run.refutedHere]) {
    for (const { concepts, premises } of store.filedUnder(concept)) {
      if (!concepts.every((each) => graph.has(element, each))) continue;
      const reasons = concepts.map((each) => graph.depsOf(graph.find(element, each)));
      // It counts as searched, or the element above would not learn in its turn.
      graph.initialise(element, SEARCHED, 1);
      run.fail(dependencies.unionOf(reasons, dependencies.fromArray(premises, CERTAIN)));
      return;
    }
  }
}
