import { isNegative } from "../../core/logic/ids.ts";
import type { CountedPart, Key } from "../compile/program.ts";
import { bearsOnUnknowns, hasAtLeast, onlyValue } from "../datatypes/index.ts";
import { choose, take } from "./choices.ts";
import { possibleValues } from "./data-values.ts";
import type { Deps } from "./dependencies.ts";
import { areDifferent } from "./facts.ts";
import { BearerIndex, type KeyBearer, type KeyValue } from "./key-index.ts";
import { EDGES, type ElementId, LABEL, NONE } from "./layout.ts";
import { watch } from "./mirrors.ts";
import { mayLiteralsCoincide } from "./opaque-values.ts";
import type { Alternative, Run } from "./run.ts";

/**
 *  x, y: named and in C    for each key property, a value of x and one of y
 *  ────────────────────────────────────────────────────────────────────────
 *              two of those data values differ  |  x = y
 *
 * Says whether it applied.
 */
export function enforceKeys(run: Run): boolean {
  if (!run.holdsIndividuals || run.program.keys.length === 0) return false;
  const trustsTexts = !mayLiteralsCoincide(run);
  return run.program.keys.some((key) => enforceKey(run, key, trustsTexts));
}

function enforceKey(run: Run, key: Key, trustsTexts: boolean): boolean {
  const { graph } = run;
  const index = new BearerIndex();
  let applied = false;
  for (let element = 1; element < graph.elementCount; element++) {
    const found = bearerOf(run, key, element);
    if (!found) continue;
    const bearer = trustsTexts ? found : withOpaqueValuesOpen(run, found);
    const subject = run.program.optimisations.freeKeyValues ? withFreeValuesApart(run, bearer) : bearer;
    for (const rival of index.add(subject)) {
      const clause =
        graph.isAlive(rival.element) && graph.isAlive(element) ? clauseFor(run, subject, rival) : undefined;
      if (!clause) continue;
      if (clause.alternatives.length === 1) take(run, clause.alternatives[0], clause.deps);
      else if (!applied) choose(run, clause.alternatives, clause.deps);
      // Forced merges can be made together, but a choice must wait for what they imply.
      if (clause.alternatives.length > 1) return true;
      applied = true;
    }
  }
  return applied;
}

function withOpaqueValuesOpen(run: Run, bearer: KeyBearer): KeyBearer {
  const isOpaque = ({ element }: KeyValue): boolean =>
    run.isValue(element) && possibleValues(run, element).values.kind === "branch";
  const values = bearer.values.map((list) =>
    list.map((value) => (isOpaque(value) ? { ...value, identity: undefined } : value)),
  );
  return { ...bearer, values };
}

/** A value with more to choose from than the graph has elements can differ from all others, so it equals only itself. */
function withFreeValuesApart(run: Run, bearer: KeyBearer): KeyBearer {
  if (bearer.values.every((list) => list.every(({ identity }) => identity !== undefined))) return bearer;
  const isFree = ({ element, identity }: KeyValue): boolean => {
    const values = identity === undefined ? possibleValues(run, element).values : undefined;
    return values !== undefined && !bearsOnUnknowns(values, true) && hasAtLeast(values, run.graph.elementCount);
  };
  const values = bearer.values.map((list) => list.map((value) => (isFree(value) ? { ...value, isFree: true } : value)));
  return { ...bearer, values };
}

export function bearerOf(run: Run, key: Key, element: ElementId): KeyBearer | undefined {
  const membership = run.graph.find(element, key.marker);
  if (membership === NONE || !run.graph.isAlive(element) || run.isMirror(element)) return undefined;
  const values = key.properties.map((property) =>
    "parts" in property ? valuesOf(run, element, property.parts) : markedValuesOf(run, element, property.markerPrefix),
  );
  return values.some((list) => list.length === 0) ? undefined : { element, deps: run.graph.depsOf(membership), values };
}

function markedValuesOf({ graph, program }: Run, subject: ElementId, prefix: string): KeyValue[] {
  const values: KeyValue[] = [];
  for (let fact = graph.get(subject, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
    const formula = program.formulas.of(graph.conceptOf(fact));
    if (formula.kind === "atom" && formula.name?.startsWith(prefix) && !isNegative(graph.conceptOf(fact)))
      values.push({ element: subject, identity: formula.name, deps: graph.depsOf(fact) });
  }
  return values;
}

function valuesOf(run: Run, subject: ElementId, parts: readonly CountedPart[]): KeyValue[] {
  const { graph } = run;
  const values: KeyValue[] = [];
  for (let edge = graph.get(subject, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const element = graph.targetOf(edge);
    const part = parts.find(({ role }) => run.roles.isBelow(graph.roleOf(edge), role));
    if (!part || !graph.isAlive(element)) continue;
    if (run.isMirror(element)) watch(run, element, part.marker);
    const marker = graph.find(element, part.marker);
    if (marker === NONE) continue;
    const deps = run.union(graph.edgeDepsOf(edge), graph.depsOf(marker));
    const possible = run.isValue(element) ? possibleValues(run, element) : undefined;
    values.push(
      possible
        ? { element, identity: onlyValue(possible.values), deps: run.union(deps, possible.deps) }
        : { element, identity: element, deps },
    );
  }
  return values;
}

function clauseFor(
  run: Run,
  first: KeyBearer,
  second: KeyBearer,
): { alternatives: Alternative[]; deps: Deps } | undefined {
  const alternatives: Alternative[] = [];
  let deps = run.union(first.deps, second.deps);
  for (const [index, ours] of first.values.entries()) {
    const pairs = ours.flatMap((value) => second.values[index].map((other) => [value, other] as const));
    const equal = pairs.find(
      ([one, other]) =>
        one.element === other.element || (one.identity !== undefined && one.identity === other.identity),
    );
    const pair = equal ?? pairs.find(([one, other]) => mayBeEqual(run, one, other));
    if (!pair) return undefined;
    deps = run.union(deps, run.union(pair[0].deps, pair[1].deps));
    if (!equal) alternatives.push({ kind: "different", first: pair[0].element, second: pair[1].element });
  }
  return { alternatives: [...alternatives, { kind: "same", first: first.element, second: second.element }], deps };
}

function mayBeEqual(run: Run, one: KeyValue, other: KeyValue): boolean {
  const isOpen = one.identity === undefined || other.identity === undefined;
  return (
    isOpen &&
    !one.isFree &&
    !other.isFree &&
    run.graph.isAlive(one.element) &&
    run.graph.isAlive(other.element) &&
    !areDifferent(run, one.element, other.element)
  );
}
