import type { ConstraintSystem } from "../../core/logic/constraints.ts";
import { type ConceptId, EVERYTHING, negate } from "../../core/logic/ids.ts";
import { Message } from "../../core/protocol/messages.ts";
import { Op, type Rule } from "../compile/program.ts";
import type { RoleId } from "../compile/roles.ts";
import { recheckLimitsAround, schedule, touch } from "./agenda.ts";
import { hasAmpleRoom, isCountedBy } from "./census.ts";
import { applyRelation, defineFeature, relateAcross } from "./constraints.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import { narrowDisjunction } from "./disjunction.ts";
import { elementNamed } from "./elements.ts";
import { choosesEdges } from "./enumerations.ts";
import {
  addConcept,
  areDifferent,
  assertConcept,
  assertDistinct,
  assertEdge,
  globalIdOf,
  holdersOf,
  rematch,
} from "./facts.ts";
import { meetDemand } from "./generation.ts";
import { FACT_CONTENT, FACT_DEPS, FACT_ELEMENT, FACT_WIDTH } from "./graph.ts";
import {
  EDGES,
  type EdgeId,
  ELEMENT_WIDTH,
  type ElementId,
  ENUMERATIONS,
  FATE,
  type FactId,
  GLOBAL_ID,
  HOLDERS,
  LABEL,
  LABEL_SIZE,
  LIMITS,
  NONE,
  OWNER,
  PARKED,
  RELATIONS,
  UNIVERSALS,
} from "./layout.ts";
import { identify } from "./merging.ts";
import { appliesAtMirror, gatherForComparison, publish } from "./mirrors.ts";
import type { Run } from "./run.ts";

/** Applies the deterministic rules of a concept that has entered a label. */
export function processFact(run: Run, fact: FactId): void {
  const { graph } = run;
  const { facts, cells } = graph;
  const concept = facts[fact * FACT_WIDTH + FACT_CONTENT];
  const element = facts[fact * FACT_WIDTH + FACT_ELEMENT];
  const row = element * ELEMENT_WIDTH;
  if (cells[row + FATE] !== NONE) return;
  if (concept < 0) {
    if (graph.claimOf(fact) >= 0 && run.isOwn(element) && !run.isMirror(element))
      narrowAll(run, element, run.program.rule(graph.claimOf(fact)));
    return;
  }
  const rule = run.program.rule(concept);
  if (rule.filesRefutedLabels) run.labelsToCheck.add(fact);
  let deps = facts[fact * FACT_WIDTH + FACT_DEPS];
  if (rule.op === Op.Cite) deps = run.union(deps, run.dependencies.with(rule.count, CERTAIN));
  if (rule.counted) recheckLimitsAround(run, element);
  if (run.isShared && run.isMirror(element)) {
    if (!appliesAtMirror(run, element, rule)) return;
  } else if (cells[row + OWNER] === run.self) {
    if (run.isShared && graph.get(element, HOLDERS) !== NONE) publish(run, fact, rule);
    if (cells[row + PARKED] !== 0) touch(run, element);
    const { implied } = rule;
    for (let at = 0; at < implied.length; at++) addConcept(run, element, implied[at], deps);
    if (rule.joins.length > 0) applyJoins(run, element, rule, deps);
    if (rule.narrows.length > 0) narrowAll(run, element, rule);
  }
  if (rule.op !== Op.None) applyOp(run, fact, element, rule, deps);
}

function narrowAll(run: Run, element: ElementId, { narrows }: Rule): void {
  for (let at = 0; at < narrows.length; at++) {
    const narrowed = run.graph.find(element, narrows[at]);
    if (narrowed !== NONE && narrowDisjunction(run, narrowed) && run.program.rule(narrows[at]).isEnumeration)
      rematch(run, element);
  }
}

function applyOp(run: Run, fact: FactId, element: ElementId, rule: Rule, deps: Deps): void {
  const { graph } = run;
  switch (rule.op) {
    case Op.None:
    case Op.Cite:
      return;
    case Op.Or:
      if (rule.isEnumeration) rematch(run, element, graph.nextInList(fact) === NONE);
      if (narrowDisjunction(run, fact)) schedule(run, fact, Op.Or);
      return;
    case Op.Demand:
      // Known without waiting for the successor.
      addAll(run, element, run.roles.effectsOf(rule.role).onSource, deps);
      if (rule.cases !== EVERYTHING && graph.get(element, GLOBAL_ID) < 0) addConcept(run, element, rule.cases, deps);
      // A data value has no successors, and an individual has its own already, so neither need wait for blocking.
      if (rule.isPrompt) meetDemand(run, fact);
      else schedule(run, fact, Op.Demand);
      return;
    case Op.Value: {
      const named = elementNamed(run, rule.filler);
      assertEdge(run, element, rule.role, named.element, run.union(deps, named.deps));
      return;
    }
    case Op.All:
      propagateUniversal(run, element, rule, deps);
      return;
    case Op.Limit:
      if (run.isMirror(element) || !hasAmpleRoom(run, element, rule)) run.limitsToCheck.add(fact);
      return;
    case Op.Nominal: {
      const named = elementNamed(run, graph.conceptOf(fact));
      identify(run, element, named.element, run.union(deps, named.deps));
      return;
    }
    case Op.Self:
      assertEdge(run, element, rule.role, element, deps);
      return;
    case Op.Values:
      run.valuesToCheck.add(element);
      return;
    case Op.Apart: {
      const named = elementNamed(run, negate(graph.conceptOf(fact)));
      assertDistinct(run, [element, named.element], run.union(deps, named.deps));
      return;
    }
    case Op.Exclude: {
      const named = elementNamed(run, negate(graph.conceptOf(fact)));
      // A member may know another's individual under two nominals, by name and by id, so labels alone may not clash.
      if (run.isShared) assertDistinct(run, [element, named.element], run.union(deps, named.deps));
      return;
    }
    case Op.Feature:
      defineFeature(run, fact, rule.system as ConstraintSystem);
      return;
    case Op.Relate:
      applyRelation(run, fact);
      return;
    case Op.Announce:
      if (graph.get(element, HOLDERS) === NONE) return;
      for (const peer of holdersOf(run, element)) {
        if (run.topology.domainOf(peer) === rule.count)
          run.outbox.send(peer, Message.Mark, globalIdOf(run, element), 0, rule.filler, deps);
      }
      return;
  }
}

/**
 *  x: A    x: B    A ⊓ B ⊑ C
 *  ─────────────────────────
 *            x: C
 */
function applyJoins(run: Run, element: ElementId, rule: Rule, deps: Deps): void {
  const { graph } = run;
  const { joins } = rule;
  if (joins.length >= 64 && joins.length > 4 * graph.get(element, LABEL_SIZE)) {
    const joinIndex = rule.indexJoins();
    for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
      const conclusions = joinIndex.get(graph.conceptOf(fact));
      if (conclusions) addAll(run, element, conclusions, run.union(deps, graph.depsOf(fact)));
    }
    return;
  }
  for (let at = 0; at < joins.length; at += 2) {
    const partner = graph.find(element, joins[at]);
    if (partner !== NONE) addConcept(run, element, joins[at + 1], run.union(deps, graph.depsOf(partner)));
  }
}

function addAll(run: Run, element: ElementId, concepts: readonly ConceptId[], deps: Deps): void {
  for (let at = 0; at < concepts.length; at++) assertConcept(run, element, concepts[at], deps);
}

/**
 *  x: ∀R.C    R(x, y)
 *  ──────────────────
 *        y: C
 */
function propagateUniversal(run: Run, element: ElementId, { role, filler }: Rule, deps: Deps): void {
  const { graph, roles } = run;
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    if (!roles.isBelow(graph.roleOf(edge), role)) continue;
    const target = graph.targetOf(edge);
    if (graph.find(target, filler) !== NONE || !graph.isAlive(target)) continue;
    assertConcept(run, target, filler, run.union(deps, graph.edgeDepsOf(edge)));
  }
}

/** Applies to a new edge all that its role and its source's label ask for. The other end has its own half. */
export function processEdge(run: Run, edge: EdgeId): void {
  const { graph, roles, program } = run;
  const source = graph.sourceOf(edge);
  const target = graph.targetOf(edge);
  if (!run.isOwn(source) || !graph.isAlive(source) || !graph.isAlive(target)) return;
  const role = graph.roleOf(edge);
  const deps = graph.edgeDepsOf(edge);
  const { onSource, onTarget, disjoint } = roles.effectsOf(role);
  if (onSource.length > 0) addAll(run, source, onSource, deps);
  if (onTarget.length > 0) addAll(run, target, onTarget, deps);
  for (let fact = graph.get(source, UNIVERSALS); fact !== NONE; fact = graph.nextInList(fact)) {
    const universal = program.rule(graph.conceptOf(fact));
    if (roles.isBelow(role, universal.role))
      assertConcept(run, target, universal.filler, run.union(deps, graph.depsOf(fact)));
  }
  for (let fact = graph.get(source, LIMITS); fact !== NONE; fact = graph.nextInList(fact)) {
    if (isCountedBy(run, program.rule(graph.conceptOf(fact)), role)) run.limitsToCheck.add(fact);
  }
  if (graph.get(source, RELATIONS) !== NONE) relateAcross(run, edge);
  if (graph.get(source, ENUMERATIONS) !== NONE && choosesEdges(run, source, role)) rematch(run, source);
  if (disjoint.length > 0) keepRolesApart(run, edge, disjoint);
  if (run.isMirror(source)) gatherForComparison(run, source, role, target, deps);
  if (source !== target) return;
  for (const above of roles.table[role].supers) {
    addConcept(run, source, program.formulas.self(run.self, roles.table[above].property), deps);
  }
}

/** Disjoint roles may not lead to one element. Two elements differ unless merged, but two values need telling. */
function keepRolesApart(run: Run, edge: EdgeId, disjoint: readonly RoleId[]): void {
  const { graph, roles } = run;
  const target = graph.targetOf(edge);
  for (let other = graph.get(graph.sourceOf(edge), EDGES); other !== NONE; other = graph.nextEdge(other)) {
    const otherTarget = graph.targetOf(other);
    if (otherTarget !== target && !(run.isValue(target) && graph.isAlive(otherTarget))) continue;
    if (!disjoint.some((role) => roles.isBelow(graph.roleOf(other), role))) continue;
    const deps = run.union(graph.edgeDepsOf(edge), graph.edgeDepsOf(other));
    if (otherTarget === target) run.fail(deps);
    else if (!areDifferent(run, target, otherTarget)) assertDistinct(run, [target, otherTarget], deps);
  }
}
