import type { ComponentIndex } from "../../core/federation/model.ts";
import type { ConstraintSystem } from "../../core/logic/constraints.ts";
import { systemNamed } from "../../core/logic/constraints.ts";
import type { ConceptId } from "../../core/logic/ids.ts";
import type { Code, GlobalId } from "../../core/protocol/messages.ts";
import { Message } from "../../core/protocol/messages.ts";
import type { Relation } from "../compile/program.ts";
import { ANCHORED, NO_ROLE } from "../compile/relations.ts";
import { anchor } from "./anchors.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import { globalIdOf } from "./facts.ts";
import { EDGES, type EdgeId, type ElementId, type FactId, NONE, RELATIONS } from "./layout.ts";
import type { Run } from "./run.ts";
import { isInTree } from "./tree.ts";

// After a merge the kept element has all the features, relations and edges of the other, so these rules
// constrain its values anew. The constraints on the old values stay: they are still true.

/** A feature has become defined, so every relation that was waiting for its value applies. */
export function defineFeature(run: Run, fact: FactId, system: ConstraintSystem): void {
  const { graph } = run;
  const element = graph.elementOf(fact);
  const feature = graph.conceptOf(fact);
  if (!run.isShared) run.networks.addVariable(system, fact);
  forEachRelation(run, element, (relationFact, relation) => {
    if (relation.feature === feature || (relation.role === NO_ROLE && relation.other === feature))
      applyRelation(run, relationFact);
  });
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const neighbour = graph.targetOf(edge);
    if (!run.isOwn(neighbour) || !graph.isAlive(neighbour)) continue;
    const back = run.roles.inverse(graph.roleOf(edge));
    forEachRelation(run, neighbour, (relationFact, { role, other }) => {
      if (role >= 0 && other === feature && run.roles.isBelow(back, role))
        relate(run, relationFact, element, graph.edgeDepsOf(edge));
    });
  }
}

/**
 *  x: [g, R/h] only r    R(x, y)    g(x) and h(y) are defined
 *  ──────────────────────────────────────────────────────────
 *                      g(x) r h(y)
 */
export function applyRelation(run: Run, fact: FactId): void {
  const { graph } = run;
  const element = graph.elementOf(fact);
  const { role, feature } = relationOf(run, fact);
  if (definition(run, element, feature) === NONE) return;
  if (role < 0) {
    relate(run, fact, element, CERTAIN);
    return;
  }
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    // An edge that is still queued will come to us.
    if (edge < run.nextEdge && run.roles.isBelow(graph.roleOf(edge), role))
      relate(run, fact, graph.targetOf(edge), graph.edgeDepsOf(edge));
  }
}

export function relateAcross(run: Run, edge: EdgeId): void {
  const { graph } = run;
  forEachRelation(run, graph.sourceOf(edge), (fact, { role }) => {
    if (role >= 0 && run.roles.isBelow(graph.roleOf(edge), role))
      relate(run, fact, graph.targetOf(edge), graph.edgeDepsOf(edge));
  });
}

/** A network can run through several members. Each checks its own part, and the lead the whole. */
function constrainShared(
  run: Run,
  system: ConstraintSystem,
  ends: readonly FactId[],
  relations: number,
  deps: Deps,
): void {
  const { graph, self: lead } = run;
  const ids = ends.map((fact) => globalIdOf(run, graph.elementOf(fact)));
  const features = ends.map((fact) => graph.conceptOf(fact));
  const [first, second] = ids.map((id, end) => variableOf(run, system, id, features[end]));
  run.networks.constrain(system, first, second, relations, deps);
  if (run.node === lead || relations === system.all) return;
  const text = JSON.stringify([system.name, relations, ...features.map((each) => run.translator.encode(lead, each))]);
  run.outbox.send(lead, Message.Constrain, ids[0], ids[1], text, deps);
}

export function receiveConstraint(
  run: Run,
  peer: ComponentIndex,
  near: GlobalId,
  far: GlobalId,
  text: string,
  deps: Deps,
): void {
  const [name, relations, ...codes]: [string, number, Code, Code] = JSON.parse(text);
  const system = systemNamed(name);
  const [first, second] = [near, far].map((id, end) =>
    variableOf(run, system, id, run.translator.decode(peer, codes[end])),
  );
  run.networks.constrain(system, first, second, relations, deps);
}

/** The same for an element and its mirrors. */
export function variableOf(
  { sent, networks }: Run,
  system: ConstraintSystem,
  id: GlobalId,
  feature: ConceptId,
): number {
  const key = `variable ${id} ${feature}`;
  if (sent.add(key, sent.size)) networks.addVariable(system, sent.get(key) as number);
  return sent.get(key) as number;
}

export function forEachRelation(run: Run, element: ElementId, visit: (fact: FactId, relation: Relation) => void): void {
  for (let fact = run.graph.get(element, RELATIONS); fact !== NONE; fact = run.graph.nextInList(fact))
    visit(fact, relationOf(run, fact));
}

function relationOf({ graph, program }: Run, fact: FactId): Relation {
  return program.rule(graph.conceptOf(fact)).relation as Relation;
}

/** The fact that a feature is defined, once it has been given its variable. */
function definition({ graph, nextFact }: Run, element: ElementId, feature: ConceptId): FactId {
  const fact = graph.find(element, feature);
  return fact < nextFact && graph.isAlive(element) ? fact : NONE;
}

function relate(run: Run, fact: FactId, far: ElementId, edgeDeps: Deps): void {
  const { graph } = run;
  const near = graph.elementOf(fact);
  const { system, feature, role, other, relations } = relationOf(run, fact);
  const first = definition(run, near, feature);
  const second = role === ANCHORED ? other : definition(run, far, other);
  if (first === NONE || second === NONE) return;
  const deps = run.union(run.union(graph.depsOf(fact), edgeDeps), run.union(graph.depsOf(first), graph.depsOf(second)));
  if (run.isShared) constrainShared(run, system, [first, second], relations, deps);
  else run.networks.constrain(system, first, second, relations, deps);
  if (run.isNominal(far) && isInTree(run, near)) anchor(run, second);
  if (run.isNominal(near) && isInTree(run, far)) anchor(run, first);
}
