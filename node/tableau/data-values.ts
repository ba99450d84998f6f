import type { ConceptId } from "../../core/logic/ids.ts";
import { appendObject, NOTHING } from "../compile/lists.ts";
import { Op } from "../compile/program.ts";
import { DATA } from "../compile/properties.ts";
import { nameOfAtom } from "../compile/relations.ts";
import { ALL_VALUES, bearsOnUnknowns, canAssign, intersect, isEmpty, type ValueSet } from "../datatypes/index.ts";
import { complement, keysOf, single } from "../datatypes/value-set.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import { type ElementId, LABEL, NONE, TAGS } from "./layout.ts";
import type { Run } from "./run.ts";

export interface Possible {
  readonly values: ValueSet;
  readonly deps: Deps;
}

/** What a data value can still be. */
export function possibleValues(run: Run, element: ElementId): Possible {
  const { graph } = run;
  let values = ALL_VALUES;
  let deps = CERTAIN;
  let pins: string[] = NOTHING;
  for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
    const rule = run.program.rule(graph.conceptOf(fact));
    if (rule.op !== Op.Values) continue;
    if (rule.values) values = values === ALL_VALUES ? rule.values : intersect(values, rule.values);
    else pins = appendObject(pins, nameOfAtom(run.program, graph.conceptOf(fact)));
    deps = run.union(deps, graph.depsOf(fact));
  }
  for (let at = 0; at < pins.length; at++) values = narrowToKey(values, pins[at]);
  return { values, deps };
}

/** Says that a data value, which has few values left, is the one with this key. */
export function pinConcept({ program }: Run, key: string): ConceptId {
  const concept = program.formulas.atom(DATA, key);
  program.edit(concept).op = Op.Values;
  return concept;
}

/** The result has no point for facets to look at, so it can be counted and compared, but narrowed no further. */
function narrowToKey(values: ValueSet, key: string): ValueSet {
  return keysOf(values).includes(key) ? single({ space: "", key, point: undefined }) : complement(ALL_VALUES);
}

/** Checks that a data value, and all that must differ from it in turn, can be given values. */
export function checkValues(run: Run, start: ElementId): void {
  const { graph } = run;
  if (!graph.isAlive(start)) return;
  const own = possibleValues(run, start);
  if (isEmpty(own.values)) run.fail(own.deps);
  else if (graph.get(start, TAGS) === NONE) noteOpaque(run, start, own.values, false);
  else {
    const { elements, sets, groups, deps } = gatherDifferent(run, [start]);
    for (const [place, element] of elements.entries()) {
      run.valuesToCheck.delete(element);
      noteOpaque(run, element, sets[place], true);
    }
    if (sets.some(isEmpty) || !canAssign(sets, groups)) run.fail(deps);
  }
}

function noteOpaque(run: Run, element: ElementId, values: ValueSet, mustDiffer: boolean): void {
  if (!bearsOnUnknowns(values, mustDiffer)) return;
  run.opaqueValues.add(element);
  run.hasNewOpaqueValues = true;
}

export interface Different {
  readonly elements: readonly ElementId[];
  readonly sets: readonly ValueSet[];
  /** Each has the places of values that differ pairwise. */
  readonly groups: readonly (readonly number[])[];
  readonly deps: Deps;
}

/** Some data values, and all that must differ from them in turn. */
export function gatherDifferent(run: Run, starts: readonly ElementId[]): Different {
  const { graph } = run;
  const places = new Map(starts.map((start, place) => [start, place]));
  const groups = new Map<number, number[]>();
  const sets: ValueSet[] = [];
  let deps = CERTAIN;
  for (const [element, place] of places) {
    const possible = possibleValues(run, element);
    sets.push(possible.values);
    deps = run.union(deps, possible.deps);
    for (let note = graph.get(element, TAGS); note !== NONE; note = graph.nextInList(note)) {
      const tag = graph.noteOf(note);
      deps = run.union(deps, graph.depsOf(note));
      if (groups.get(tag)?.push(place)) continue;
      groups.set(tag, [place]);
      for (const other of run.bearersByTag.get(tag) ?? []) {
        if (graph.isAlive(other) && !places.has(other)) places.set(other, places.size);
      }
    }
  }
  return { elements: [...places.keys()], sets, groups: [...groups.values()], deps };
}
