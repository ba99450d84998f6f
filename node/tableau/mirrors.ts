// An edge between two members of a domain stays on the member that has it, which keeps a *mirror* of the far end.
// The element's home makes its choices and successors. A mirror sends its home whatever is put in its label, and
// applies to its own edges the universals, limits and constraints that the home sends back. Only nominals have mirrors.
import type { ComponentIndex } from "../../core/federation/model.ts";
import { type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import { Message } from "../../core/protocol/messages.ts";
import { Op, type Rule } from "../compile/program.ts";
import { DATA } from "../compile/properties.ts";
import type { RoleId } from "../compile/roles.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import { globalIdOf, noteOfHolder, sendEdgeToMember } from "./facts.ts";
import { type ElementId, type FactId, HOLDERS, HOME, INTEREST, Interest, LABEL, NONE, WATCHED } from "./layout.ts";
import type { Run } from "./run.ts";

/** The least interest that a mirror must have to be told of a concept, or none if no mirror needs it. */
export function interestIn({ roles, self }: Run, rule: Rule): Interest {
  switch (rule.op) {
    case Op.Feature:
    case Op.Relate:
      return Interest.Edges;
    case Op.Limit:
      return rule.parts.some(({ role }) => roles.table[role].target === self) ? Interest.Edges : Interest.None;
    case Op.All:
    case Op.Demand: {
      const { target } = roles.table[rule.role];
      if (target === DATA) return Interest.Values;
      return rule.op === Op.All && target === self ? Interest.Edges : Interest.None;
    }
    default:
      return rule.reported >= 0 ? Interest.Classes : Interest.None;
  }
}

export function appliesAtMirror(run: Run, mirror: ElementId, rule: Rule): boolean {
  const interest = interestIn(run, rule);
  return interest === Interest.Edges || (interest === Interest.Values && run.graph.get(mirror, INTEREST) === interest);
}

/** Tells the mirrors of an element of a concept that has entered its label. */
export function publish(run: Run, fact: FactId, rule: Rule): void {
  const { graph } = run;
  const element = graph.elementOf(fact);
  const isWatched = rule.counted && graph.hasFlag(element, WATCHED, graph.conceptOf(fact));
  const interest = isWatched ? Interest.Edges : interestIn(run, rule);
  if (interest === Interest.None) return;
  for (const member of run.topology.members) {
    if (graph.findNote(element, HOLDERS, noteOfHolder(member, interest)) !== NONE) sendFact(run, member, fact);
  }
}

/** Notes that a member has a mirror of an element, and tells it what it has missed. */
export function admitMirror(run: Run, element: ElementId, member: ComponentIndex, interest: Interest): void {
  const { graph, program } = run;
  for (let level: number = Interest.Edges; level <= interest; level++) {
    if (!graph.addNote(element, HOLDERS, noteOfHolder(member, level as Interest), CERTAIN)) continue;
    for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
      if (fact < run.nextFact && interestIn(run, program.rule(graph.conceptOf(fact))) === level)
        sendFact(run, member, fact);
    }
  }
}

/** Asks a mirror's home whether it has a concept, now or later. Says whether that was still to be asked. */
export function watch(run: Run, mirror: ElementId, concept: ConceptId): boolean {
  const { graph } = run;
  if (concept === EVERYTHING || graph.has(mirror, concept) || !graph.addFlag(mirror, WATCHED, concept)) return false;
  const home = graph.get(mirror, HOME);
  run.outbox.send(home, Message.Watch, globalIdOf(run, mirror), 0, run.translator.encode(home, concept));
  return true;
}

export function admitWatch(run: Run, element: ElementId, member: ComponentIndex, concept: ConceptId): void {
  run.program.edit(concept).counted = true;
  run.graph.addFlag(element, WATCHED, concept);
  const fact = run.graph.find(element, concept);
  if (fact !== NONE) sendFact(run, member, fact);
}

/**
 * Disjoint properties and keys compare an element's edges, so those must meet on one node: for a key the element's
 * home, and for disjointness the later of the two ends' homes. All the edges of a blockable element are here anyway.
 */
export function gatherForComparison(run: Run, mirror: ElementId, role: RoleId, other: ElementId, deps: Deps): void {
  const { graph, roles, program } = run;
  if (!run.isNominal(other) || !run.isOwn(other)) return;
  const isCompared =
    (roles.effectsOf(role).disjoint.length > 0 && graph.get(mirror, HOME) > graph.get(other, HOME)) ||
    program.keys.some(({ properties }) =>
      properties.some((each) => "parts" in each && each.parts.some((part) => roles.isBelow(role, part.role))),
    );
  if (isCompared) sendEdgeToMember(run, mirror, role, other, deps);
}

function sendFact(run: Run, member: ComponentIndex, fact: FactId): void {
  const { graph, translator } = run;
  const concept = graph.conceptOf(fact);
  if (!translator.canSend(concept)) return;
  const id = globalIdOf(run, graph.elementOf(fact));
  run.outbox.send(member, Message.Mark, id, 0, translator.encode(member, concept), graph.depsOf(fact));
}
