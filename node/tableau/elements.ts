import type { ComponentIndex } from "../../core/federation/model.ts";
import { type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import { isAnonymous } from "../../core/logic/terms.ts";
import type { GlobalId } from "../../core/protocol/messages.ts";
import { DATA } from "../compile/properties.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import { addConcept } from "./facts.ts";
import {
  type ElementId,
  FATE,
  GLOBAL_ID,
  HOME,
  INTEREST,
  Interest,
  MERGE_DEPS,
  NONE,
  OWNER,
  PARENT,
  RANK,
} from "./layout.ts";
import type { Run } from "./run.ts";

/** An element as it stands after merges, with what they rest on. */
export interface Located {
  readonly element: ElementId;
  readonly deps: Deps;
}

export function createElement(
  run: Run,
  owner: ComponentIndex,
  parent: ElementId,
  deps: Deps,
  id: GlobalId = NONE,
  home: ComponentIndex = run.node,
): ElementId {
  const { graph } = run;
  const element = graph.addElement();
  graph.initialise(element, OWNER, owner);
  graph.initialise(element, HOME, home);
  graph.initialise(element, PARENT, parent);
  graph.initialise(element, GLOBAL_ID, id);
  if (id < 0 || run.isMirror(element)) graph.initialise(element, RANK, ++run.serial);
  if (id !== NONE) run.byGlobalId.set(id, element);
  addConcept(run, element, EVERYTHING, deps);
  return element;
}

/** Follows merges. The result is not alive if it was pruned. */
export function follow(run: Run, start: ElementId): Located {
  const { graph } = run;
  let element = start;
  let deps = CERTAIN;
  while (graph.get(element, FATE) > 0) {
    deps = run.union(deps, graph.get(element, MERGE_DEPS));
    element = graph.get(element, FATE);
  }
  return { element, deps };
}

/** The element, mirror or stub with this id, made if this is the first that we hear of it. Merges are not followed. */
export function elementWithId(run: Run, id: GlobalId, owner: ComponentIndex): ElementId {
  const known = run.topology.madeHere(id) || run.byGlobalId.get(id);
  if (known !== undefined) return known;
  if (id < 0 && !run.holdsIndividuals) run.needsIndividuals = true;
  const home = run.topology.homeOf(id, owner);
  const element = createElement(run, owner, NONE, CERTAIN, id, home);
  if (id < 0 && home === run.node) nameElement(run, element, id);
  return element;
}

/** The element of an individual, or of an unknown data value. */
export function elementNamed(run: Run, nominal: ConceptId): Located {
  return follow(run, elementWithId(run, run.individuals.idOf(nominal), run.program.formulas.of(nominal).at));
}

function nameElement(run: Run, element: ElementId, id: GlobalId): void {
  const { formulas, namedMarker, keys } = run.program;
  const nominal = run.individuals.nominalWithId(id);
  const formula = formulas.of(nominal);
  addConcept(run, element, nominal, CERTAIN);
  if (formula.kind !== "nominal" || formula.at === DATA) return;
  if (keys.length > 0)
    for (const fact of run.individuals.keyFactsOf(nominal, id)) addConcept(run, element, fact, CERTAIN);
  if (isAnonymous(formula.name)) return;
  if (namedMarker !== undefined) addConcept(run, element, namedMarker, CERTAIN);
  // Its classes and values are read here, even if it merges into another member's.
  run.graph.initialise(element, INTEREST, Interest.Values);
}
