// What a finished saturation found, as numbers that can pass between threads.
import type { ConceptId } from "../../core/logic/ids.ts";
import { SETTLED, UNSATISFIABLE, UNSETTLED } from "../../core/protocol/rounds.ts";
import { IntList, uncounted } from "../compile/int-list.ts";
import type { RoleId } from "../compile/roles.ts";
import { EMPTY } from "./chains.ts";
import { completeLabel } from "./completion.ts";
import type { Context } from "./context.ts";
import { hashOfLabel, type LabelCache } from "./label-cache.ts";
import type { Saturation } from "./saturation.ts";

/**
 * For each root that has a context: its index, its verdict, and two lists that each follow their length. They are the
 * indexes of the classes above it, and its learnt concepts. The last root is no class.
 */
export function describeRoots(
  saturation: Saturation,
  roots: readonly ConceptId[],
  contexts: readonly (Context | undefined)[],
): Int32Array {
  const { labels, chains } = saturation;
  const numbers = new IntList();
  // No learnt concept is outside the label.
  numbers.items = uncounted(contexts.reduce((sum, context) => sum + (context ? 4 + 2 * context.size : 0), 1));
  const list = new IntList();
  const places = new Int32Array(roots.reduce((most, root) => Math.max(most, root), 0) + 1);
  for (let at = 0; at < roots.length - 1; at++) places[roots[at]] = at + 1;
  for (let index = 0; index < contexts.length; index++) {
    const context = contexts[index];
    if (!context) continue;
    numbers.push(index);
    numbers.push(verdictOn(saturation, context));
    numbers.push(0);
    const start = numbers.length;
    if (!context.unsatisfiable) {
      labels.read(context, list);
      const { items, length } = list;
      for (let at = 0; at < length; at++)
        if (items[at] < places.length && places[items[at]] > 0) numbers.push(places[items[at]] - 1);
    }
    numbers.items[start - 1] = numbers.length - start;
    chains.drain(context.learnt, list);
    context.learnt = EMPTY;
    numbers.push(list.length);
    for (let at = list.length - 1; at >= 0; at--) numbers.push(list.items[at]);
  }
  return numbers.items.subarray(0, numbers.length);
}

/** Visits what `describeRoots` wrote. `at` is the place of the verdict. */
export function forEachRoot(numbers: Int32Array, visit: (index: number, at: number) => void): void {
  for (let at = 0; at < numbers.length; ) {
    const learntAt = at + 3 + numbers[at + 2];
    visit(numbers[at], at + 1);
    at = learntAt + 1 + numbers[learntAt];
  }
}

function verdictOn(saturation: Saturation, context: Context): number {
  const { closure, program } = saturation;
  const { lazyClasses } = program;
  if (context.unsatisfiable) return UNSATISFIABLE;
  if (context.verdict !== SETTLED || lazyClasses.length + context.completion.length === 0) return context.verdict;
  closure.load(context);
  const has = (concept: ConceptId): boolean => closure.has(concept) || context.completion.includes(concept);
  const mayBeLazy = lazyClasses.some(({ atom, guard }) => has(guard) && !closure.has(atom));
  return mayBeLazy || mayNeedCompletion(saturation, context) ? UNSETTLED : SETTLED;
}

/** A class that only the completion has is no subsumer if a second one does without it. */
function mayNeedCompletion({ program, closure }: Saturation, context: Context): boolean {
  const chosen = new Set(context.completion.filter((concept) => program.rule(concept).reported >= 0));
  if (chosen.size === 0) return false;
  const other = completeLabel(program, closure, context, chosen);
  return !other || [...chosen].some((concept) => other.has(concept));
}

/**
 * The settled labels whose edges have only roles below `roleCount`. Each is its concepts, its number of edges, and the
 * roles of each edge. Every list follows its length.
 */
export function describeLabels({ labels, contexts }: Saturation, roleCount: number): Int32Array {
  const numbers = new IntList();
  numbers.items = uncounted(contexts.reduce((sum, { size, groups }) => sum + 2 + size + 2 * groups.length, 1));
  const label = new IntList();
  const pushAll = (items: ArrayLike<number>, length: number): void => {
    for (let at = 0; at < length; at++) numbers.push(items[at]);
  };
  const isKnown = (role: RoleId): boolean => role < roleCount;
  for (const context of contexts) {
    const { unsatisfiable, verdict, groups, completion } = context;
    // A label with no successors is as quickly checked as looked up.
    if (unsatisfiable || verdict !== SETTLED || groups.length === 0) continue;
    if (!groups.every(({ roles }) => roles.every(isKnown))) continue;
    labels.read(context, label);
    numbers.push(label.length + completion.length);
    pushAll(label.items, label.length);
    pushAll(completion, completion.length);
    numbers.push(groups.length);
    for (const { roles } of groups) {
      numbers.push(roles.length);
      pushAll(roles, roles.length);
    }
  }
  return numbers.items.subarray(0, numbers.length);
}

export function cacheLabels(numbers: Int32Array, cache: LabelCache): void {
  const loneEdges: RoleId[][] = [];
  for (let at = 0; at < numbers.length; ) {
    const concepts = numbers.subarray(at + 1, at + 1 + numbers[at]);
    at += 1 + concepts.length;
    const edges: RoleId[][] = [];
    for (let left = numbers[at++]; left > 0; left--, at += 1 + numbers[at]) {
      const first = numbers[at + 1];
      loneEdges[first] ??= [first];
      edges.push(numbers[at] === 1 ? loneEdges[first] : [...numbers.subarray(at + 1, at + 1 + numbers[at])]);
    }
    cache.add(hashOfLabel(concepts), { concepts, edges });
  }
}
