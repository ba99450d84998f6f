import { Message } from "../../core/protocol/messages.ts";
import { recheckLimitsAround, reschedule, touch } from "./agenda.ts";
import { anchorFeatures } from "./anchors.ts";
import type { Deps } from "./dependencies.ts";
import { addTag, assertConcept, assertEdge, globalIdOf, holdersOf, markDirty, share } from "./facts.ts";
import {
  AWAITED,
  EDGES,
  type ElementId,
  FATE,
  KEY_SIZE,
  LABEL,
  MERGE_DEPS,
  NONE,
  OWNER,
  PARENT,
  PRUNED,
  RANK,
  TAGS,
} from "./layout.ts";
import type { Run } from "./run.ts";
import { isChild } from "./tree.ts";

/** Makes two elements of one component the same. Their owner keeps the nominal, or else the older one. */
export function identify(run: Run, first: ElementId, second: ElementId, deps: Deps): void {
  const { graph } = run;
  if (first === second) return;
  if (run.isStub(first)) {
    run.outbox.send(graph.get(first, OWNER), Message.Merge, globalIdOf(run, first), globalIdOf(run, second), 0, deps);
    graph.set(first, AWAITED, run.round);
    graph.set(second, AWAITED, run.round);
    return;
  }
  const [kept, merged] = seniorityOf(run, first) < seniorityOf(run, second) ? [first, second] : [second, first];
  for (const peer of holdersOf(run, merged)) reportMerge(run, merged, kept, peer, deps);
  mergeInto(run, merged, kept, deps);
}

/** Lower is older, and every nominal is older than every blockable element. */
export function seniorityOf({ graph }: Run, element: ElementId): number {
  return graph.get(element, RANK) || 2 ** 31 + element;
}

export function reportMerge(run: Run, merged: ElementId, kept: ElementId, peer: number, deps: Deps): void {
  share(run, kept, peer);
  run.outbox.send(peer, Message.Merged, globalIdOf(run, merged), globalIdOf(run, kept), 0, deps);
}

/**
 * Moves what is known of one element to another, and prunes its subtree, without which merging and generating
 * can alternate for ever. The holder of a stub does the same when the owner tells it. Both ends of a link edge
 * move it, since either may be merging its own end at the same time.
 */
export function mergeInto(run: Run, merged: ElementId, kept: ElementId, deps: Deps): void {
  const { graph } = run;
  graph.set(merged, FATE, kept);
  graph.set(merged, MERGE_DEPS, deps);
  markDirty(run, merged);
  touch(run, kept);
  for (let note = graph.get(merged, TAGS); note !== NONE; note = graph.nextInList(note)) {
    addTag(run, kept, graph.noteOf(note), run.union(deps, graph.depsOf(note)));
  }
  for (let fact = graph.get(merged, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
    assertConcept(run, kept, graph.conceptOf(fact), run.union(deps, graph.depsOf(fact)));
  }
  for (let edge = graph.get(merged, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const target = graph.targetOf(edge);
    const other = target === merged ? kept : target;
    if (!graph.isAlive(other)) continue;
    const edgeDeps = run.union(deps, graph.edgeDepsOf(edge));
    if (other !== kept && isChild(run, other, merged)) pruneChild(run, other);
    else if (run.isOwn(kept)) assertEdge(run, kept, graph.roleOf(edge), other, edgeDeps);
    else assertEdge(run, other, graph.roleOf(edge), kept, edgeDeps);
  }
  // An edge that was there already brings no news, but a count has fallen and may have been waited for.
  if (run.isStub(merged)) recheckLimitsAround(run, merged);
}

/** Only its owner prunes an element, because only the owner knows that it has not become a nominal. */
function pruneChild(run: Run, child: ElementId): void {
  if (!run.isStub(child)) prune(run, child);
}

export function prune(run: Run, root: ElementId): void {
  const { graph } = run;
  const doomed = [root];
  for (const element of doomed) {
    if (!graph.isAlive(element)) continue;
    graph.set(element, FATE, PRUNED);
    markDirty(run, element);
    for (const peer of holdersOf(run, element)) run.outbox.send(peer, Message.Pruned, globalIdOf(run, element));
    for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
      const other = graph.targetOf(edge);
      if (run.isStub(other) || !graph.isAlive(other)) continue;
      if (isChild(run, other, element)) doomed.push(other);
      // A new nominal outlives its parent, on which it may have counted.
      else if (run.isNominal(other) && graph.get(other, PARENT) !== NONE) reschedule(run, other);
    }
  }
}

/**
 * The rule that makes new nominals. An element that a nominal counts becomes a nominal itself. That guesses
 * nothing: the limit merges the surplus as usual, always into the oldest, which keeps their number bounded.
 */
export function promote(run: Run, element: ElementId): void {
  const { graph } = run;
  if (run.isNominal(element)) return;
  if (run.isStub(element)) {
    if (graph.get(element, AWAITED) !== run.round)
      run.outbox.send(graph.get(element, OWNER), Message.Promote, globalIdOf(run, element));
    graph.set(element, AWAITED, run.round);
    return;
  }
  for (const peer of holdersOf(run, element)) run.outbox.send(peer, Message.Promoted, globalIdOf(run, element));
  becomeNominal(run, element);
  anchorFeatures(run, element);
  // Its parent can no longer be its witness, and is now a predecessor that its own limits may count.
  reschedule(run, element);
}

export function becomeNominal(run: Run, element: ElementId): void {
  const { graph } = run;
  graph.set(element, RANK, ++run.serial);
  graph.set(element, KEY_SIZE, -1);
  markDirty(run, element);
  recheckLimitsAround(run, element);
}
