import { negate } from "../../core/logic/ids.ts";
import { Message } from "../../core/protocol/messages.ts";
import { Op, type Rule } from "../compile/program.ts";
import { postpone, schedule } from "./agenda.ts";
import { sortDisjuncts } from "./branching.ts";
import { hasAmpleRoom, type Neighbour, reasonOf, takeCensus, weightOf } from "./census.ts";
import { choose } from "./choices.ts";
import type { Deps } from "./dependencies.ts";
import { differenceOf, globalIdOf, sendEdgeToMember } from "./facts.ts";
import {
  AWAITED,
  EDGES,
  type ElementId,
  type FactId,
  GATHERED,
  HOME,
  NONE,
  PARENT,
  PLAN_DEPS,
  TAGGED,
  TAGS,
} from "./layout.ts";
import { decideIdentity, isNewNominal, newNominalAndRival, pairToMerge } from "./merge-choice.ts";
import { identify, promote } from "./merging.ts";
import { watch } from "./mirrors.ts";
import { findTooManyDifferent } from "./pigeonholes.ts";
import type { Run } from "./run.ts";

/**
 * The rules of `x: ≤n R.C`, in the order in which they apply: new nominals, the clash, merging, and deciding
 * C at the neighbours. With `mayChoose` off, whatever needs a choice is queued.
 */
export function enforceLimit(run: Run, fact: FactId, mayChoose: boolean): void {
  const { graph } = run;
  const element = graph.elementOf(fact);
  if (!graph.isAlive(element)) return;
  const rule = run.program.rule(graph.conceptOf(fact));
  if (!run.isMirror(element) && hasAmpleRoom(run, element, rule)) return;
  if (run.isShared && awaitsMarkers(run, element, rule)) postpone(run, fact);
  else if (run.isMirror(element)) gatherCounted(run, fact, rule, mayChoose);
  else count(run, fact, rule, mayChoose);
}

/** Asks the homes of the neighbours that are mirrors whether they count. Says whether a choice should wait to hear. */
function awaitsMarkers(run: Run, element: ElementId, { parts }: Rule): boolean {
  const { graph, roles } = run;
  let waits = false;
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const other = graph.targetOf(edge);
    if (!run.isMirror(other) || !graph.isAlive(other)) continue;
    for (const { role, marker, choose } of parts)
      if (roles.isBelow(graph.roleOf(edge), role) && watch(run, other, marker) && choose) waits = true;
  }
  return waits;
}

/**
 * Only an element's home can count all its neighbours, so a mirror sends it the edges that may count. A blockable
 * neighbour is a predecessor of a nominal, and first becomes a nominal, as it would in `count`.
 */
function gatherCounted(run: Run, fact: FactId, rule: Rule, mayChoose: boolean): void {
  const { graph } = run;
  const mirror = graph.elementOf(fact);
  const { counted, unknown } = takeCensus(run, mirror, rule);
  const isStray = ({ element }: Neighbour): boolean => isBlockablePredecessor(run, element, mirror);
  if (!mayChoose && isNewNominal(run, mirror) && counted.some(isStray)) {
    schedule(run, fact, Op.Limit);
    return;
  }
  for (const stray of counted.filter(isStray)) promote(run, stray.element);
  let awaitsMerge = false;
  for (const { element, edge } of [...counted, ...unknown]) {
    if (!run.isNominal(element) || !graph.addFlag(mirror, GATHERED, edge)) continue;
    sendEdgeToMember(run, mirror, graph.roleOf(edge), element, graph.edgeDepsOf(edge));
    // They spare the home from trying merges that this node would refute.
    for (let note = graph.get(element, TAGS); note !== NONE; note = graph.nextInList(note)) {
      if (graph.hasFlag(element, TAGGED, graph.noteOf(note)))
        run.outbox.send(graph.get(mirror, HOME), Message.Distinct, globalIdOf(run, element), graph.noteOf(note));
    }
    awaitsMerge ||= isNewNominal(run, element);
  }
  const undecided = unknown.find(isStray);
  if (awaitsMerge) postpone(run, fact);
  else if (undecided) decideFiller(run, fact, undecided, mayChoose);
}

function count(run: Run, fact: FactId, rule: Rule, mayChoose: boolean): void {
  const { graph } = run;
  const element = graph.elementOf(fact);
  const { counted, unknown } = takeCensus(run, element, rule);
  const isStray = (neighbour: Neighbour): boolean => isBlockablePredecessor(run, neighbour.element, element);
  const neighbours = [...counted, ...unknown].map((neighbour) => neighbour.element);
  const hasRoom = neighbours.reduce((sum, other) => sum + weightOf(run, other, element), 0) <= rule.count;
  const proxy = hasRoom ? undefined : neighbours.find((other) => weightOf(run, other, element) > 1);
  if (proxy !== undefined) {
    run.fail(graph.get(proxy, PLAN_DEPS));
    return;
  }
  const rivals = counted.length <= rule.count && run.isNominal(element) ? newNominalAndRival(run, counted) : undefined;
  if (hasRoom && !rivals && !counted.some(isStray) && !unknown.some(isStray)) return;
  if (counted.length > rule.count && failsOnTag(run, fact, rule, counted)) return;

  // The model would have a copy of such a predecessor for each element that it blocks, and count them all.
  const strays = counted.filter(isStray).map((stray) => stray.element);
  if (strays.length > 0 && isNewNominal(run, element)) {
    // It may yet merge into an older nominal, which would leave these as nominals for nothing, without end.
    if (mayChoose) for (const stray of strays) promote(run, stray);
    if (mayChoose && strays.some((stray) => run.isStub(stray))) postpone(run, fact);
    else schedule(run, fact, Op.Limit);
    return;
  }
  for (const stray of strays) if (run.isStub(stray)) promote(run, stray);
  if (counted.some((neighbour) => graph.get(neighbour.element, AWAITED) === run.round)) {
    // Our own stay blockable meanwhile: as nominals that nothing merges, they would multiply within the round.
    const isNew = (neighbour: Neighbour): boolean => isNewNominal(run, neighbour.element);
    if (strays.length > 0 || isNewNominal(run, element) || counted.some(isNew)) postpone(run, fact);
    // No nominal can come of it, so the other individuals need not wait.
    else run.postponed.push(fact);
    return;
  }
  for (const stray of strays) promote(run, stray);
  if (counted.length > rule.count) {
    reduce(run, fact, rule, counted, mayChoose);
  } else if (rivals) {
    schedule(run, fact, Op.Limit);
    if (mayChoose) decideIdentity(run, rivals);
  } else {
    const undecided = unknown.find(isStray) ?? (hasRoom ? undefined : unknown[0]);
    if (undecided) decideFiller(run, fact, undecided, mayChoose);
  }
}

function isBlockablePredecessor(run: Run, neighbour: ElementId, element: ElementId): boolean {
  return (
    run.isNominal(element) &&
    !run.isNominal(neighbour) &&
    run.graph.get(neighbour, PARENT) !== element &&
    !run.isValue(neighbour)
  );
}

/** The quick clash: more than n neighbours that were made, or declared, different together. */
function failsOnTag(run: Run, fact: FactId, rule: Rule, counted: readonly Neighbour[]): boolean {
  const { graph } = run;
  const bearers = new Map<number, Neighbour[]>();
  for (const neighbour of counted) {
    for (let note = graph.get(neighbour.element, TAGS); note !== NONE; note = graph.nextInList(note)) {
      const tag = graph.noteOf(note);
      const group = bearers.get(tag) ?? [];
      bearers.set(tag, group);
      if (group.push(neighbour) <= rule.count) continue;
      const whyTagged = (member: Neighbour): Deps => graph.depsOf(graph.findNote(member.element, TAGS, tag));
      run.fail(
        group.reduce(
          (deps, member) => run.union(deps, run.union(reasonOf(run, member), whyTagged(member))),
          graph.depsOf(fact),
        ),
      );
      return true;
    }
  }
  return false;
}

/**
 *  x: ≤n R.C    more than n R-neighbours in C
 *  ──────────────────────────────────────────
 *        y = z  |  y ≠ z    for two of them
 */
function reduce(run: Run, fact: FactId, rule: Rule, counted: readonly Neighbour[], mayChoose: boolean): void {
  const { graph } = run;
  if (rule.count === 1) {
    mergeAll(run, fact, counted);
    return;
  }
  const different = findTooManyDifferent(run, counted, rule.count);
  if (different) {
    run.fail(reasonOfClash(run, graph.depsOf(fact), different));
    return;
  }
  schedule(run, fact, Op.Limit);
  if (mayChoose) decideIdentity(run, pairToMerge(run, counted));
}

function mergeAll(run: Run, fact: FactId, [first, ...others]: readonly Neighbour[]): void {
  const { graph } = run;
  const shared = run.union(graph.depsOf(fact), reasonOf(run, first));
  const reasons = others.map((other) => run.union(shared, reasonOf(run, other)));
  others.forEach(({ element }, index) => {
    // A merge can remove either, and then moves its edges, which brings us back here.
    if (!graph.isAlive(first.element) || !graph.isAlive(element)) return;
    const difference = differenceOf(run, first.element, element);
    if (difference !== undefined) run.fail(run.union(reasons[index], difference));
    else {
      identify(run, first.element, element, reasons[index]);
      run.limitsToCheck.add(fact);
    }
  });
}

function reasonOfClash(run: Run, limit: Deps, different: readonly Neighbour[]): Deps {
  let deps = limit;
  different.forEach((neighbour, index) => {
    deps = run.union(deps, reasonOf(run, neighbour));
    for (const other of different.slice(0, index))
      deps = run.union(deps, differenceOf(run, neighbour.element, other.element) as Deps);
  });
  return deps;
}

/**
 *  x: ≤n R.C    R(x, y)
 *  ────────────────────
 *     y: ¬C  |  y: C
 */
function decideFiller(run: Run, fact: FactId, { element, edge, marker }: Neighbour, mayChoose: boolean): void {
  schedule(run, fact, Op.Limit);
  if (!mayChoose) return;
  // Not counting is the safer guess, unless it means new successors.
  const sides = run.program.rule(negate(marker)).op === Op.Demand ? [marker, negate(marker)] : [negate(marker), marker];
  sortDisjuncts(run, element, sides);
  const alternatives = sides.map((concept) => ({ kind: "concept" as const, element, concept }));
  choose(run, alternatives, run.graph.edgeDepsOf(edge));
}
