import type { DomainIndex } from "../../core/federation/domains.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import { EVERYTHING } from "../../core/logic/ids.ts";
import { Message } from "../../core/protocol/messages.ts";
import type { Rule } from "../compile/program.ts";
import { DATA } from "../compile/properties.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import { createElement, follow } from "./elements.ts";
import { addEdge, areDifferent, assertConcept, assertDistinct, sendEdge } from "./facts.ts";
import { DEGREE, EDGES, type ElementId, type FactId, HOME, LIMITS, MET, NONE, OWNER, PARENT } from "./layout.ts";
import type { Run } from "./run.ts";
import { noteTwins } from "./twins.ts";

/** More successors than this for one restriction would not fit, so the run gives up. */
const MOST_SUCCESSORS = 2_000_000;
/** The successors of a larger demand must all differ, so few could be reused. */
const MOST_REUSED_TOGETHER = 4;
/** Each is compared with all the others. */
const MOST_WITNESSES_SOUGHT = 16;

/**
 *        x: ≥n R.C    x is not blocked
 *  ──────────────────────────────────────────
 *  R(x, yᵢ)    yᵢ: C    yᵢ ≠ yⱼ    y₁ … yₙ new
 */
export function meetDemand(run: Run, fact: FactId): void {
  const { graph } = run;
  const element = graph.elementOf(fact);
  const rule = run.program.rule(graph.conceptOf(fact));
  const deps = graph.depsOf(fact);
  if (rule.count === 1) {
    if (!hasWitness(run, element, rule)) addWitness(run, element, rule, deps);
    return;
  }
  if (hasWitnesses(run, element, rule) || !noteMet(run, fact) || exceedsLimit(run, element, rule, deps)) return;
  if (rule.count > MOST_SUCCESSORS) {
    run.tooLarge = true;
    return;
  }
  const successors = Array.from({ length: rule.count }, () => addWitness(run, element, rule, deps));
  noteTwins(run, successors[0], rule.count);
  assertDistinct(run, successors, deps);
}

export function isMet(run: Run, fact: FactId): boolean {
  const { graph } = run;
  const [element, rule] = [graph.elementOf(fact), run.program.rule(graph.conceptOf(fact))];
  if (rule.count === 1) return hasWitness(run, element, rule);
  return graph.findNote(element, MET, noteOf(run, fact)) !== NONE || hasWitnesses(run, element, rule);
}

/** For a demand of several successors. Says whether it was unmet. */
export function noteMet(run: Run, fact: FactId): boolean {
  return run.graph.addNote(run.graph.elementOf(fact), MET, noteOf(run, fact), CERTAIN);
}

/** A demand is met anew if one of its successors may have merged into a parent that is gone. */
function noteOf(run: Run, fact: FactId): number {
  const parent = run.graph.get(run.graph.elementOf(fact), PARENT);
  const isOrphan = parent !== NONE && !run.graph.isAlive(follow(run, parent).element);
  return 2 * run.graph.conceptOf(fact) + (isOrphan ? 1 : 0);
}

/** `≥n R.C` against `≤m S.C` with m < n needs no successors to be seen. */
function exceedsLimit(run: Run, element: ElementId, demand: Rule, deps: Deps): boolean {
  const { graph, program, roles } = run;
  for (let fact = graph.get(element, LIMITS); fact !== NONE; fact = graph.nextInList(fact)) {
    const { count, parts } = program.rule(graph.conceptOf(fact));
    const covers = parts.some(
      ({ role, marker }) => roles.isBelow(demand.role, role) && (marker === EVERYTHING || marker === demand.filler),
    );
    if (!covers || count >= demand.count) continue;
    run.fail(run.union(deps, graph.depsOf(fact)));
    return true;
  }
  return false;
}

/** A witness must last as long as the element. A nominal's blockable predecessor can be blocked or pruned. */
function hasWitness(run: Run, element: ElementId, { role, filler }: Rule): boolean {
  const { graph } = run;
  const parent = run.isNominal(element) ? NONE : graph.get(element, PARENT);
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const other = graph.targetOf(edge);
    if (!run.roles.isBelow(graph.roleOf(edge), role) || !graph.isAlive(other) || !graph.has(other, filler)) continue;
    if (other === parent || other === element || run.isNominal(other) || graph.get(other, PARENT) === element)
      return true;
  }
  return false;
}

/** Enough children and nominals that are known to differ, if a greedy search finds them. */
function hasWitnesses(run: Run, element: ElementId, { role, filler, count }: Rule): boolean {
  const { graph } = run;
  if (count > MOST_WITNESSES_SOUGHT || graph.get(element, DEGREE) < count) return false;
  const witnesses: ElementId[] = [];
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const other = graph.targetOf(edge);
    if (!run.roles.isBelow(graph.roleOf(edge), role) || !graph.isAlive(other) || !graph.has(other, filler)) continue;
    if (!run.isNominal(other) && graph.get(other, PARENT) !== element) continue;
    const isApart = witnesses.every((each) => each !== other && areDifferent(run, each, other));
    if (isApart && witnesses.push(other) === count) return true;
  }
  return false;
}

/** Across a link it goes to the lead, or to where the parent is: a limit may have to merge the two. */
function homeOfSuccessor(run: Run, element: ElementId, domain: DomainIndex): ComponentIndex {
  if (domain === run.self || domain === DATA) return run.node;
  const parent = run.graph.get(element, PARENT);
  return parent !== NONE && run.graph.get(parent, OWNER) === domain ? run.graph.get(parent, HOME) : domain;
}

function addWitness(run: Run, element: ElementId, rule: Rule, deps: Deps): ElementId {
  const successor = addSuccessor(run, element, rule, deps);
  if (
    run.attempts.reuses &&
    run.program.optimisations.reuse &&
    rule.count <= MOST_REUSED_TOGETHER &&
    run.isOwn(successor)
  ) {
    run.reusable.push(successor);
    run.reusable.push(rule.filler);
  }
  return successor;
}

export function addSuccessor(run: Run, element: ElementId, { role, filler }: Rule, deps: Deps): ElementId {
  const { target } = run.roles.table[role];
  const successor = createElement(run, target, element, deps, NONE, homeOfSuccessor(run, element, target));
  addEdge(run, element, role, successor, deps);
  if (run.isStub(successor)) sendEdge(run, Message.Successor, element, role, successor, deps);
  assertConcept(run, successor, filler, deps);
  return successor;
}
