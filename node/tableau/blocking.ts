import { type ConceptId, negate } from "../../core/logic/ids.ts";
import { sortDistinct } from "../../core/logic/sort-distinct.ts";
import { Message } from "../../core/protocol/messages.ts";
import type { IntList } from "../compile/int-list.ts";
import { type CachedLabel, labelTerm } from "../saturation/label-cache.ts";
import { reschedule } from "./agenda.ts";
import { isComplete, requestCompletion } from "./completion.ts";
import { CERTAIN } from "./dependencies.ts";
import { globalIdOf, markDirty } from "./facts.ts";
import {
  BLOCKED,
  BLOCKER,
  BY_CACHE,
  DEMANDS,
  DIRTY,
  EDGES,
  type ElementId,
  FREE,
  HOME,
  INDIRECTLY,
  KEY_SIZE,
  LABEL,
  LABEL_HASH,
  LABEL_SIZE,
  LIMITS,
  NONE,
  PARENT,
} from "./layout.ts";
import type { Run } from "./run.ts";
import { isChild, isInTree } from "./tree.ts";

/**
 * Anywhere pairwise blocking, kept up to date for just the elements that changed.
 *
 * A copy of the blocker takes the blocked element's place in the model. Equal labels settle every ∀, so of
 * the parent and the edge it only matters where they serve as a witness or are counted: the *parent use*.
 * That is as easily seen on a stub, so blocking stays local.
 */
export function updateBlocking(run: Run): void {
  const { graph, dirty } = run;
  while (dirty.hasNext) {
    // Parents and blockers are older than the elements that depend on them, so few need a second look.
    const batch = takeSorted(dirty);
    for (let at = 0; at < batch.length; at++) {
      const element = batch[at];
      graph.set(element, DIRTY, 0);
      if (!graph.isAlive(element)) dirtyBlocked(run, element);
      else if (run.isOwn(element)) reconsider(run, element);
      else if (run.isStub(element)) dirtyChildren(run, element);
    }
  }
}

/** The queue itself keeps its order, since undoing returns to an earlier stretch of it. */
function takeSorted(queue: IntList): ArrayLike<ElementId> {
  const { items, head, length } = queue;
  queue.head = length;
  if (length - head > 16) return items.slice(head, length).sort();
  const batch: ElementId[] = [];
  for (let at = head; at < length; at++) batch.push(items[at]);
  return sortDistinct(batch);
}

const NO_USE: readonly ConceptId[] = [];

function reconsider(run: Run, element: ElementId): void {
  const { graph } = run;
  const parent = graph.get(element, PARENT);
  const before = graph.get(element, BLOCKER);
  let use = NO_USE;
  let blocker = FREE;
  if (!run.isNominal(element)) {
    if (graph.get(parent, BLOCKER) !== FREE) blocker = INDIRECTLY;
    // An element that asks for no successor gains nothing by being blocked.
    else if (graph.get(element, DEMANDS) !== NONE) {
      use = parentUseOf(run, element);
      blocker = isCached(run, element, use) ? BY_CACHE : findBlocker(run, element, use);
    }
  }
  const keySize = graph.get(element, LABEL_SIZE) + use.length;
  if (blocker === before && keySize === graph.get(element, KEY_SIZE)) return;
  graph.set(element, KEY_SIZE, keySize);
  graph.set(element, BLOCKER, blocker);
  dirtyBlocked(run, element);
  dirtyChildren(run, element);
  if (blocker > 0) graph.addNote(blocker, BLOCKED, element, CERTAIN);
  if (blocker !== before && (blocker === FREE || before === INDIRECTLY)) reschedule(run, element);
  if ((blocker === FREE) !== (before === FREE)) tellRemoteChildren(run, element, blocker !== FREE);
}

/** Sorted, so that two can be compared. */
function parentUseOf(run: Run, element: ElementId): readonly ConceptId[] {
  const { graph, program, roles } = run;
  const parent = graph.get(element, PARENT);
  const upward: number[] = [];
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    if (graph.targetOf(edge) === parent) upward.push(graph.roleOf(edge));
  }
  if (upward.length === 0) return NO_USE;
  const use: ConceptId[] = [];
  for (let fact = graph.get(element, DEMANDS); fact !== NONE; fact = graph.nextInList(fact)) {
    const { role, filler } = program.rule(graph.conceptOf(fact));
    if (roles.someBelow(upward, role) && graph.has(parent, filler)) use.push(2 * graph.conceptOf(fact));
  }
  for (let fact = graph.get(element, LIMITS); fact !== NONE; fact = graph.nextInList(fact)) {
    const limit = graph.conceptOf(fact);
    const { parts } = program.rule(limit);
    for (let at = 0; at < parts.length; at++) {
      const { role, marker, choose } = parts[at];
      if (!roles.someBelow(upward, role)) continue;
      if (choose || graph.has(parent, marker)) use.push(2 * limit);
      if (choose && graph.has(parent, negate(marker))) use.push(2 * limit + 1);
    }
  }
  return use.length > 1 ? sortDistinct(use) : use;
}

function sameUse(first: readonly ConceptId[], second: readonly ConceptId[]): boolean {
  return first.length === second.length && first.every((item, index) => item === second[index]);
}

function findBlocker(run: Run, element: ElementId, use: readonly ConceptId[]): ElementId {
  const { graph, blockers } = run;
  if (!isInTree(run, element)) return FREE;
  const hash = use.reduce((sum, item) => sum ^ labelTerm(~item - 1), graph.get(element, LABEL_HASH));
  const other = blockers.get(hash) ?? NONE;
  if (other === element) return FREE;
  if (other !== NONE && isTwin(run, other, element, use)) {
    if (other > element) markDirty(run, other);
    else if (isComplete(run, element)) return other;
    else {
      requestCompletion(run, element, other);
      return FREE;
    }
  }
  run.formerBlockers.push(hash);
  run.formerBlockers.push(other);
  blockers.set(hash, element);
  return FREE;
}

function isTwin(run: Run, other: ElementId, element: ElementId, use: readonly ConceptId[]): boolean {
  const { graph } = run;
  if (!run.isOwn(other) || !graph.isAlive(other) || graph.get(other, BLOCKER) !== FREE || !isInTree(run, other))
    return false;
  if (graph.get(other, LABEL_SIZE) !== graph.get(element, LABEL_SIZE)) return false;
  for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
    if (!graph.has(other, graph.conceptOf(fact))) return false;
  }
  return sameUse(use, parentUseOf(run, other));
}

function isCached(run: Run, element: ElementId, use: readonly ConceptId[]): boolean {
  const { graph } = run;
  const candidates = run.cache.withHash(graph.get(element, LABEL_HASH));
  for (let at = 0; at < candidates.length; at++) {
    const cached = candidates[at];
    const { concepts } = cached;
    if (concepts.length !== graph.get(element, LABEL_SIZE) || !fitsUnderParent(run, cached, use)) continue;
    let matched = 0;
    while (matched < concepts.length && graph.has(element, concepts[matched])) matched++;
    if (matched === concepts.length) return true;
  }
  return false;
}

function fitsUnderParent({ program, roles }: Run, cached: CachedLabel, use: readonly ConceptId[]): boolean {
  if ("parentUse" in cached) return sameUse(cached.parentUse, use);
  return use.every((item) =>
    program.rule(item >> 1).parts.every(({ role }) => !cached.edges.some((edge) => roles.someBelow(edge, role))),
  );
}

function dirtyBlocked(run: Run, element: ElementId): void {
  const { graph } = run;
  for (let note = graph.get(element, BLOCKED); note !== NONE; note = graph.nextInList(note)) {
    if (graph.get(graph.noteOf(note), BLOCKER) === element) markDirty(run, graph.noteOf(note));
  }
}

function dirtyChildren(run: Run, element: ElementId): void {
  const { graph } = run;
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const other = graph.targetOf(edge);
    if (isChild(run, other, element) && run.isOwn(other) && graph.isAlive(other)) markDirty(run, other);
  }
}

function tellRemoteChildren(run: Run, element: ElementId, blocked: boolean): void {
  const { graph } = run;
  if (run.program.componentCount === 1) return;
  const peers = new Set<number>();
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const other = graph.targetOf(edge);
    if (graph.get(other, PARENT) === element && run.isStub(other)) peers.add(graph.get(other, HOME));
  }
  for (const peer of peers) run.outbox.send(peer, Message.Blocking, globalIdOf(run, element), blocked ? 1 : 0);
}

/** Remembers the keys of a finished graph that met no individual on any node. */
export function rememberLabels(run: Run): void {
  const { graph, cache } = run;
  // Reuse on any node can make nominals here. One may have outlived its parent, and then its key says too little.
  for (let element = 1; element < graph.elementCount; element++) if (run.isNominal(element)) return;
  for (let element = 1; element < graph.elementCount && !cache.isFull; element++) {
    if (!run.isOwn(element) || !graph.isAlive(element) || graph.get(element, BLOCKER) !== FREE) continue;
    // A label with no successors is as quickly checked as looked up.
    if (graph.get(element, DEMANDS) === NONE) continue;
    const parentUse = parentUseOf(run, element);
    if (isCached(run, element, parentUse) || !isComplete(run, element)) continue;
    const concepts: ConceptId[] = [];
    for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact))
      concepts.push(graph.conceptOf(fact));
    cache.add(graph.get(element, LABEL_HASH), { concepts, parentUse });
  }
}
