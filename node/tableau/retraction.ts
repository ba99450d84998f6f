// Delete and rederive: takes withdrawn assertions out of a finished graph, at a cost that follows what they affected.
//
// A graph only grows, and earlier sessions still read it. So no fact is deleted. An individual whose label is in doubt
// is retracted with its tree, as if pruned, and a new element takes its name and its remaining assertions.
//
// In a graph that has never clashed, a fact can have come from another element in just two ways: along an edge, or by
// a merge. So the doubt spreads only by what a retracted element gave a neighbour, and stops at one whose own
// assertions give it the same. Wherever that argument fails the node reports a clash, and the graph is built afresh.
//
// In a shared domain any member may have asserted something of an individual, and its home does not know which did.
// So all hear of each individual that is retracted. They drop their mirrors, and assert again what they still hold.
import type { ComponentIndex } from "../../core/federation/model.ts";
import { type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import { type Code, type GlobalId, Message } from "../../core/protocol/messages.ts";
import type { Amendment } from "../compile/amendments.ts";
import type { AssertionFinder, Individuals } from "../compile/individuals.ts";
import { Op } from "../compile/program.ts";
import { inverseOf } from "../compile/properties.ts";
import type { RoleId } from "../compile/roles.ts";
import { reschedule } from "./agenda.ts";
import { addAssertedTag, addAssertions } from "./assertions.ts";
import { CERTAIN } from "./dependencies.ts";
import { elementWithId, follow } from "./elements.ts";
import { globalIdOf, holdersOf, markDirty } from "./facts.ts";
import {
  EDGES,
  type ElementId,
  FATE,
  type FactId,
  GLOBAL_ID,
  HAS_ABSORBED,
  HOME,
  LABEL,
  MET,
  NONE,
  OWNER,
  PARENT,
  RETRACTED,
  TAGGED,
  TAGS,
  UNIVERSALS,
} from "./layout.ts";
import { processFact } from "./propagation.ts";
import { NO_CLASH, type Run } from "./run.ts";

/** Retracted elements stay in memory. Past so many, and this share of all, a new graph is the better buy. */
const LEAST_ROOM = 4096;
const MOST_SHARE = 1 / 4;

/** One node's part in it. The nodes first agree what goes, in rounds that change nothing, and then all `apply` that. */
export class Retraction {
  /** Those of the session that it is for. */
  readonly individuals: Individuals;
  /** With those of the retractions before it. */
  private count: number;
  private readonly run: Run;
  private readonly assertionsAbout: AssertionFinder;
  private readonly lost: ReadonlySet<ConceptId>;
  private readonly doomed = new Set<ElementId>();
  private readonly pending: ElementId[] = [];
  /** Individuals that lose a neighbour. */
  private readonly bereft = new Set<ElementId>();
  /** Those of which another member has told the whole domain. */
  private readonly announced = new Set<ElementId>();
  private readonly supported = new Map<ElementId, ReadonlySet<ConceptId>>();

  constructor(run: Run, { withdrawn, lost }: Amendment, earlier: Retraction | undefined) {
    this.run = run;
    this.individuals = run.individuals;
    this.count = earlier?.count ?? 0;
    this.assertionsAbout = run.individuals.finder();
    this.lost = new Set(lost);
    if (run.firstSearch < Number.POSITIVE_INFINITY || run.program.features.size > 0) this.giveUp();
    for (const nominal of lost) this.doom(this.named(nominal));
    for (let at = 0; at < withdrawn.facts.length; at += 3) this.doom(this.named(withdrawn.facts.items[at]));
    for (const { subject, role, object } of withdrawn.edges) {
      this.doom(this.named(subject));
      this.doubtEdge(role, object);
    }
    this.spread();
  }

  hear(peer: ComponentIndex, kind: Message, id: GlobalId, code: Code): void {
    const { roles, translator, topology, self } = this.run;
    const element = this.withId(id);
    const domain = topology.domainOf(peer);
    if (kind === Message.Retract && domain === self) this.announced.add(element);
    if (kind === Message.Retract) this.doom(element);
    else if (kind === Message.Doubt) this.doubt(element, [translator.accept(peer, code)]);
    else this.doubt(element, roles.effectsOf(roles.of(inverseOf(code as number), domain)).onSource);
    this.spread();
  }

  /** It can be done again after a rollback. */
  apply(): void {
    const { run, doomed } = this;
    const { graph, byGlobalId } = run;
    const individuals = [...doomed].filter((element) => graph.get(element, GLOBAL_ID) < 0);
    for (const element of doomed) {
      graph.set(element, FATE, RETRACTED);
      markDirty(run, element);
    }
    for (const element of individuals) {
      const id = graph.get(element, GLOBAL_ID);
      const tags = graph.listOf(element, TAGS);
      byGlobalId.delete(id);
      if (run.isMirror(element)) run.retractedMirrors.set(id, [...(run.retractedMirrors.get(id) ?? []), element]);
      if (this.isHome(element) ? this.lost.has(run.individuals.nominalWithId(id)) : tags.length === 0) continue;
      const successor = elementWithId(run, id, graph.get(element, OWNER));
      for (const note of tags) addAssertedTag(run, successor, graph.noteOf(note));
    }
    addAssertions(run, this.assertionsAbout(individuals.map((element) => graph.get(element, GLOBAL_ID))));
    for (const element of this.bereft) {
      if (doomed.has(element)) continue;
      for (const fact of this.valuesOf(element)) processFact(run, fact);
      reschedule(run, element);
    }
  }

  private doom(element: ElementId): void {
    if (element === NONE || this.doomed.has(element) || this.run.graph.get(element, FATE) === RETRACTED) return;
    this.doomed.add(element);
    this.pending.push(element);
    if (++this.count > Math.max(LEAST_ROOM, MOST_SHARE * this.run.graph.elementCount)) this.giveUp();
  }

  private spread(): void {
    while (this.pending.length > 0 && this.run.clash === NO_CLASH) this.retract(this.pending.pop() as ElementId);
  }

  /** Elements that have merged or were pruned count too, since what they gave others is still there. */
  private retract(element: ElementId): void {
    const { run } = this;
    const { graph, program, roles } = run;
    if (run.isNominal(element) && !this.isReplaceable(element)) this.giveUp();
    this.doom(graph.get(element, PARENT));
    this.doom(Math.max(NONE, graph.get(element, FATE)));
    // The digests of keys, and the lead's copies of opaque values, cannot be taken back.
    if (run.isShared && program.keys.length + run.opaqueValues.size > 0) this.giveUp();
    const isAnnounced = graph.get(element, GLOBAL_ID) >= 0 || this.announced.has(element);
    const others = run.isStub(element) ? [graph.get(element, HOME)] : holdersOf(run, element);
    for (const peer of new Set([...others, ...(isAnnounced ? [] : run.topology.members)]))
      if (peer !== run.node) run.outbox.send(peer, Message.Retract, globalIdOf(run, element));
    const ruleOf = (fact: FactId): ReturnType<typeof program.rule> => program.rule(graph.conceptOf(fact));
    const universals = graph.listOf(element, UNIVERSALS).map(ruleOf);
    for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
      const other = graph.targetOf(edge);
      const given = universals.filter(({ role }) => roles.isBelow(graph.roleOf(edge), role));
      this.doubt(
        other,
        given.map(({ filler }) => filler),
      );
    }
    for (const { role, filler } of this.valuesOf(element).map(ruleOf)) this.doubtEdge(role, filler);
  }

  /** An individual that is only itself, and differs from others only by assertion. */
  private isReplaceable(element: ElementId): boolean {
    const { graph } = this.run;
    const isAsserted = (note: FactId): boolean => graph.hasFlag(element, TAGGED, graph.noteOf(note));
    return (
      this.isIndividual(element) &&
      graph.get(element, HAS_ABSORBED) === 0 &&
      graph.listOf(element, TAGS).every(isAsserted)
    );
  }

  private isIndividual(element: ElementId): boolean {
    const { graph } = this.run;
    return graph.get(element, GLOBAL_ID) < 0 && graph.isAlive(element) && !this.run.isValue(element);
  }

  /** An edge to an individual may be gone, and with it the domains and ranges that it gave that end. */
  private doubtEdge(role: RoleId, nominal: ConceptId): void {
    const { run } = this;
    const { roles } = run;
    const start = this.named(nominal);
    if (start === NONE) return;
    const { element } = follow(run, start);
    const { onTarget } = roles.effectsOf(role);
    const given = run.isOwn(element) ? [...onTarget, ...roles.effectsOf(roles.inverse(role)).onSource] : onTarget;
    // The edge may have been passed on to the subject's home, and then this node's copy of the label lacks them.
    this.doubt(element, given, !this.isHome(element));
    if (run.isStub(element))
      run.outbox.send(
        run.graph.get(element, HOME),
        Message.Unlink,
        globalIdOf(run, element),
        0,
        roles.table[role].property,
      );
  }

  /** The element is losing a neighbour, which may be what gave it the concepts. */
  private doubt(element: ElementId, concepts: readonly ConceptId[], mayLack = false): void {
    const { run } = this;
    const { graph } = run;
    if (element === NONE || this.doomed.has(element)) return;
    // A demand for several successors is not met a second time.
    if (!this.isIndividual(element) || graph.get(element, MET) !== NONE) {
      this.doom(element);
      return;
    }
    const held = concepts.filter((concept) => mayLack || graph.has(element, concept));
    const open = held.filter((concept) => !run.isOwn(element) || !this.supportOf(element).has(concept));
    if (this.isHome(element)) {
      this.bereft.add(element);
      if (open.length > 0) this.doom(element);
      return;
    }
    const home = graph.get(element, HOME);
    const wasSent = (concept: ConceptId): boolean =>
      run.isOwn(element) ? run.translator.canSend(concept) : run.program.rule(concept).asserted;
    for (const concept of open.filter(wasSent))
      run.outbox.send(home, Message.Doubt, globalIdOf(run, element), 0, run.translator.encode(home, concept));
  }

  private isHome(element: ElementId): boolean {
    return this.run.isOwn(element) && !this.run.isMirror(element);
  }

  /** What follows for an individual from this node's assertions about it, with no look at any other label. */
  private supportOf(element: ElementId): ReadonlySet<ConceptId> {
    const known = this.supported.get(element);
    if (known) return known;
    const { graph, program, roles, individuals } = this.run;
    const id = graph.get(element, GLOBAL_ID);
    const { edges, facts } = this.assertionsAbout([id]);
    const concepts = new Set(this.isHome(element) ? [EVERYTHING, individuals.nominalWithId(id)] : [EVERYTHING]);
    const add = (more: readonly ConceptId[]): void => {
      for (const concept of more) concepts.add(concept);
    };
    for (let at = 0; at < facts.length; at += 3) concepts.add(facts.items[at + 1]);
    for (const { subject, role } of edges)
      add(roles.effectsOf(individuals.idOf(subject) === id ? role : roles.inverse(role)).onSource);
    // The iterator also visits the concepts that the loop adds.
    for (const concept of concepts) {
      const { implied, joins, op, role } = program.rule(concept);
      add(implied);
      if (op === Op.Demand) add(roles.effectsOf(role).onSource);
      for (let at = 0; at < joins.length; at += 2) if (concepts.has(joins[at])) concepts.add(joins[at + 1]);
    }
    this.supported.set(element, concepts);
    return concepts;
  }

  /** The facts that give it an edge to an individual. */
  private valuesOf(element: ElementId): FactId[] {
    const { graph, program } = this.run;
    const facts: FactId[] = [];
    for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact))
      if (program.rule(graph.conceptOf(fact)).op === Op.Value) facts.push(fact);
    return facts;
  }

  /** NONE if it came after the graph was built. */
  private named(nominal: ConceptId): ElementId {
    return this.withId(this.run.individuals.idOf(nominal));
  }

  private withId(id: GlobalId): ElementId {
    return this.run.topology.madeHere(id) || (this.run.byGlobalId.get(id) ?? NONE);
  }

  private giveUp(): void {
    this.run.fail(CERTAIN);
  }
}
