import { Message } from "../../core/protocol/messages.ts";
import { DATA } from "../compile/properties.ts";
import { recheckLimitsAround, reschedule, touch } from "./agenda.ts";
import { anchorFeatures } from "./anchors.ts";
import type { Deps } from "./dependencies.ts";
import {
  addTag,
  assertConcept,
  assertEdge,
  differenceOf,
  globalIdOf,
  hold,
  holdersOf,
  markDirty,
  share,
} from "./facts.ts";
import { meetDemand } from "./generation.ts";
import {
  AWAITED,
  DEMANDS,
  EDGES,
  type ElementId,
  FATE,
  GLOBAL_ID,
  HAS_ABSORBED,
  HOME,
  INTEREST,
  Interest,
  KEY_SIZE,
  LABEL,
  MERGE_DEPS,
  NONE,
  PARENT,
  PLAN_DEPS,
  PROXY_FOR,
  PRUNED,
  RANK,
  TAGS,
} from "./layout.ts";
import { gatherForComparison } from "./mirrors.ts";
import type { Run } from "./run.ts";
import { isChild } from "./tree.ts";

/** Makes two elements of one domain the same. The home of the one that gives way does so, and tells its holders. */
export function identify(run: Run, first: ElementId, second: ElementId, deps: Deps): void {
  if (first === second) return;
  const [kept, merged] = outranks(run, first, second) ? [first, second] : [second, first];
  if (run.graph.get(merged, HOME) !== run.node) {
    requestMerge(run, merged, kept, deps);
    return;
  }
  for (const peer of holdersOf(run, merged)) reportMerge(run, merged, kept, peer, deps);
  mergeInto(run, merged, kept, deps);
}

/**
 * A nominal stays, or else the older one. Members must agree without knowing each other's ranks, or merges could go
 * round in a circle: so among them an individual stays, and then the element of the earlier member.
 */
function outranks(run: Run, first: ElementId, second: ElementId): boolean {
  const { graph } = run;
  if (run.isShared && run.isNominal(first) && run.isNominal(second)) {
    const [one, other] = [first, second].map((each) => graph.get(each, GLOBAL_ID) < 0);
    if (one !== other) return one;
    if (graph.get(first, HOME) !== graph.get(second, HOME)) return graph.get(first, HOME) < graph.get(second, HOME);
  }
  return seniorityOf(run, first) < seniorityOf(run, second);
}

function requestMerge(run: Run, merged: ElementId, kept: ElementId, deps: Deps): void {
  const { graph } = run;
  if (run.isMirror(merged)) {
    const difference = differenceOf(run, merged, kept);
    if (difference !== undefined) {
      run.fail(run.union(deps, difference));
      return;
    }
  }
  run.outbox.send(graph.get(merged, HOME), Message.Merge, globalIdOf(run, merged), globalIdOf(run, kept), 0, deps);
  graph.set(merged, AWAITED, run.round);
  // An individual is sure to outlast a blockable element, so the many others that count it need not wait.
  if (graph.get(kept, GLOBAL_ID) >= 0 || run.isNominal(merged)) graph.set(kept, AWAITED, run.round);
}

/** Lower is older, and every nominal is older than every blockable element. */
export function seniorityOf({ graph }: Run, element: ElementId): number {
  return graph.get(element, RANK) || 2 ** 31 + element;
}

export function reportMerge(run: Run, merged: ElementId, kept: ElementId, peer: number, deps: Deps): void {
  if (run.topology.domainOf(peer) !== run.self) share(run, kept, peer);
  run.outbox.send(peer, Message.Merged, globalIdOf(run, merged), globalIdOf(run, kept), 0, deps);
}

/**
 * Moves what is known of one element to another, and prunes its subtree, without which merging and generating
 * can alternate for ever. The holder of a stub does the same when the owner tells it. Both ends of a link edge
 * move it, since either may be merging its own end at the same time.
 */
export function mergeInto(run: Run, merged: ElementId, kept: ElementId, deps: Deps): void {
  const { graph } = run;
  refuseProxy(run, merged);
  graph.set(merged, FATE, kept);
  graph.set(merged, MERGE_DEPS, deps);
  graph.set(kept, HAS_ABSORBED, 1);
  markDirty(run, merged);
  touch(run, kept);
  if (run.isShared) passInterest(run, merged, kept);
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
  if (graph.get(merged, HOME) !== run.node) recheckLimitsAround(run, merged);
}

/** What would have been read off the merged element is now read off the kept one, wherever its home is. */
function passInterest(run: Run, merged: ElementId, kept: ElementId): void {
  const { graph, program } = run;
  const interest = graph.get(merged, INTEREST) as Interest;
  if (interest < Interest.Classes || interest <= graph.get(kept, INTEREST)) return;
  hold(run, kept, interest);
  if (interest < Interest.Values || !run.isMirror(kept)) return;
  for (let fact = graph.get(kept, DEMANDS); fact !== NONE; fact = graph.nextInList(fact)) {
    if (run.roles.table[program.rule(graph.conceptOf(fact)).role].target === DATA) meetDemand(run, fact);
  }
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
      run.outbox.send(graph.get(element, HOME), Message.Promote, globalIdOf(run, element));
    graph.set(element, AWAITED, run.round);
    return;
  }
  for (const peer of holdersOf(run, element)) run.outbox.send(peer, Message.Promoted, globalIdOf(run, element));
  becomeNominal(run, element);
  anchorFeatures(run, element);
  for (let edge = graph.get(element, EDGES); run.isShared && edge !== NONE; edge = graph.nextEdge(edge)) {
    const other = graph.targetOf(edge);
    if (run.isMirror(other) && graph.isAlive(other))
      gatherForComparison(run, other, run.roles.inverse(graph.roleOf(edge)), element, graph.edgeDepsOf(edge));
  }
  // Its parent can no longer be its witness, and is now a predecessor that its own limits may count.
  reschedule(run, element);
}

export function becomeNominal(run: Run, element: ElementId): void {
  const { graph } = run;
  refuseProxy(run, element);
  graph.set(element, RANK, ++run.serial);
  graph.set(element, KEY_SIZE, -1);
  markDirty(run, element);
  recheckLimitsAround(run, element);
}

/** What holds of one element only cannot hold of all that a proxy stands for, so its plan must be made again. */
function refuseProxy(run: Run, element: ElementId): void {
  if (run.graph.get(element, PROXY_FOR) > 0) run.fail(run.graph.get(element, PLAN_DEPS));
}
