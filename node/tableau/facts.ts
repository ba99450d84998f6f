import type { ComponentIndex } from "../../core/federation/model.ts";
import { CONTRADICTION, type ConceptId, EVERYTHING, isNegative, negate } from "../../core/logic/ids.ts";
import type { GlobalId } from "../../core/protocol/messages.ts";
import { Message } from "../../core/protocol/messages.ts";
import { MOST_COMPONENTS } from "../../core/protocol/rounds.ts";
import { Op } from "../compile/program.ts";
import { DATA } from "../compile/properties.ts";
import type { RoleId } from "../compile/roles.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import { FACT_CONTENT, FACT_WIDTH } from "./graph.ts";
import {
  ANNOUNCEMENTS,
  DEGREE,
  DEMANDS,
  DIRTY,
  EDGES,
  ELEMENT_WIDTH,
  type ElementId,
  ENUMERATIONS,
  FEATURES,
  GLOBAL_ID,
  HAS_EXCLUSIONS,
  HOLDERS,
  HOME,
  INTEREST,
  Interest,
  LIMITS,
  NONE,
  OWNER,
  RELATIONS,
  TAGS,
  UNIVERSALS,
} from "./layout.ts";
import type { Run } from "./run.ts";

/** An individual gets the tags of all that merge into it, and matching each group again would be quadratic. */
const MOST_REMATCHED = 64;
const MOST_COMPARED = 128;
const NO_TAG = -1;

const LIST_OF_OP = new Int32Array(16);
LIST_OF_OP[Op.All] = UNIVERSALS;
LIST_OF_OP[Op.Limit] = LIMITS;
LIST_OF_OP[Op.Demand] = DEMANDS;
LIST_OF_OP[Op.Announce] = ANNOUNCEMENTS;
LIST_OF_OP[Op.Feature] = FEATURES;
LIST_OF_OP[Op.Relate] = RELATIONS;

/** Puts a concept in a label, and says whether it was new. It tells no other node. */
export function addConcept(run: Run, element: ElementId, concept: ConceptId, deps: Deps): boolean {
  const { graph } = run;
  const known = graph.findEither(element, concept);
  // Every label has EVERYTHING, so CONTRADICTION clashes like any other complement.
  if (known !== NONE) {
    if (graph.facts[known * FACT_WIDTH + FACT_CONTENT] !== concept)
      run.fail(concept === CONTRADICTION ? deps : run.union(deps, graph.depsOf(known)));
    return false;
  }
  const { cells } = graph;
  const row = element * ELEMENT_WIDTH;
  const exclusion = cells[row + HAS_EXCLUSIONS] === 0 ? NONE : graph.findExclusion(element, concept);
  if (exclusion !== NONE) {
    run.fail(run.union(deps, graph.depsOf(exclusion)));
    return false;
  }
  const { op, isEnumeration } = run.program.rule(concept);
  // A relation can name a fact, whose number is used again after backtracking.
  graph.addConcept(
    element,
    concept,
    deps === CERTAIN || op === Op.Relate ? deps : traced(run, element, deps),
    isEnumeration ? ENUMERATIONS : LIST_OF_OP[op],
  );
  if (cells[row + DIRTY] === 0) markDirty(run, element);
  return true;
}

/** Gives the next fact a node in the implication graph, if it is assumed or rests on a choice. */
function traced(run: Run, element: ElementId, deps: Deps): Deps {
  const { dependencies } = run;
  const isTraced = deps !== CERTAIN && run.learns && (deps === run.assumed || dependencies.needsChoice(deps));
  return isTraced && !run.isValue(element) ? dependencies.through(run.graph.factCount, deps) : deps;
}

/** Records that an element cannot have a concept, as a consequence that no rule needs for completeness. */
export function exclude(run: Run, element: ElementId, concept: ConceptId, deps: Deps): void {
  const { graph, program } = run;
  run.noteSearch();
  const complement = negate(concept);
  const claim = graph.findClaim(element, concept);
  if (claim !== NONE) run.fail(run.union(deps, graph.depsOf(claim)));
  if (claim !== NONE || graph.findClaim(element, complement) !== NONE) return;
  const { kind } = program.formulas.of(concept);
  const isName = kind === "atom" || kind === "nominal";
  const isHome = run.isOwn(element) && !run.isMirror(element);
  // Another node's element, unless it is an individual, exists only by choices that `deps` may lack.
  const isStated = program.rule(complement).asserted
    ? (isHome || graph.get(element, GLOBAL_ID) < 0) && (isName || program.rule(concept).narrows.length > 0)
    : isHome && isName && isNegative(complement);
  if (isStated) assertConcept(run, element, complement, deps);
  else graph.addExclusion(element, concept, traced(run, element, deps));
}

export function existenceOf({ graph }: Run, element: ElementId): Deps {
  return graph.depsOf(graph.find(element, EVERYTHING));
}

/** The same for an element that may be another node's. */
export function assertConcept(run: Run, element: ElementId, concept: ConceptId, deps: Deps): void {
  const home = run.graph.cells[element * ELEMENT_WIDTH + HOME];
  if (!addConcept(run, element, concept, deps) || home === run.node) return;
  // A mark is the owner's news to us, and was never registered.
  if (run.isOwn(element) ? !run.translator.canSend(concept) : !run.program.rule(concept).asserted) return;
  const kind = run.program.formulas.of(concept).kind === "path" ? Message.Chain : Message.Concept;
  run.outbox.send(home, kind, globalIdOf(run, element), 0, run.translator.encode(home, concept), deps);
}

/** Makes sure that this node hears of an element's merges, and of so much of its label. */
export function hold(run: Run, element: ElementId, interest: Interest): void {
  const { graph } = run;
  if (graph.get(element, INTEREST) >= interest) return;
  graph.set(element, INTEREST, interest);
  if (run.isMirror(element))
    run.outbox.send(graph.get(element, HOME), Message.Hold, globalIdOf(run, element), interest);
}

export function markDirty(run: Run, element: ElementId): void {
  if (run.graph.get(element, DIRTY) !== 0) return;
  run.graph.set(element, DIRTY, 1);
  run.dirty.push(element);
}

/** Adds an edge from an element of this node, and says whether it was new. It tells no other node. */
export function addEdge(run: Run, from: ElementId, role: RoleId, to: ElementId, deps: Deps): boolean {
  const { graph } = run;
  const back = run.isOwn(to) ? run.roles.inverse(role) : role;
  const known =
    graph.get(from, DEGREE) <= graph.get(to, DEGREE) ? hasEdge(run, from, role, to) : hasEdge(run, to, back, from);
  if (known) return false;
  graph.addEdge(from, role, to, deps);
  graph.addEdge(to, back, from, deps);
  markDirty(run, from);
  markDirty(run, to);
  if (run.isMirror(from)) hold(run, from, Interest.Edges);
  if (run.isMirror(to)) hold(run, to, Interest.Edges);
  return true;
}

/** The same, and a link edge is sent to its other end. One that belongs with a mirror's home goes there instead. */
export function assertEdge(run: Run, from: ElementId, role: RoleId, to: ElementId, deps: Deps): void {
  const { graph } = run;
  if (run.isMirror(from) && (run.isStub(to) || graph.get(to, HOME) === graph.get(from, HOME)))
    sendEdgeToMember(run, from, role, to, deps);
  else if (addEdge(run, from, role, to, deps) && run.isStub(to)) sendEdge(run, Message.Edge, from, role, to, deps);
}

export function sendEdgeToMember(run: Run, mirror: ElementId, role: RoleId, to: ElementId, deps: Deps): void {
  const home = run.graph.get(mirror, HOME);
  const { property, target } = run.roles.table[role];
  // Members number their properties apart, so one travels inside a concept.
  const code = run.translator.encode(home, run.program.formulas.step(run.self, property, target, EVERYTHING));
  run.outbox.send(home, Message.Gather, globalIdOf(run, mirror), globalIdOf(run, to), code, deps);
}

export function sendEdge(run: Run, kind: Message, from: ElementId, role: RoleId, to: ElementId, deps: Deps): void {
  const home = run.graph.get(to, HOME);
  share(run, from, home);
  run.outbox.send(home, kind, globalIdOf(run, from), globalIdOf(run, to), run.roles.table[role].property, deps);
}

function hasEdge({ graph }: Run, from: ElementId, role: RoleId, to: ElementId): boolean {
  for (let edge = graph.get(from, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    if (graph.targetOf(edge) === to && graph.roleOf(edge) === role) return true;
  }
  return false;
}

export function globalIdOf(run: Run, element: ElementId): GlobalId {
  return run.graph.get(element, GLOBAL_ID) || run.topology.idOf(element, run.graph.get(element, HOME));
}

/** Notes that a peer has a stub for an element, and tells it what the stub must show. */
export function share(run: Run, element: ElementId, peer: ComponentIndex): void {
  const { graph, outbox } = run;
  if (run.isMirror(element) || !graph.addNote(element, HOLDERS, peer, CERTAIN)) return;
  const id = globalIdOf(run, element);
  if (id > 0 && run.isNominal(element)) outbox.send(peer, Message.Promoted, id);
  for (let fact = graph.get(element, ANNOUNCEMENTS); fact !== NONE; fact = graph.nextInList(fact)) {
    const rule = run.program.rule(graph.conceptOf(fact));
    if (rule.count === run.topology.domainOf(peer))
      outbox.send(peer, Message.Mark, id, 0, rule.filler, graph.depsOf(fact));
  }
}

/** A node with a stub has no interest. One with a mirror has a note for each interest up to its own. */
export function noteOfHolder(peer: ComponentIndex, interest: Interest): number {
  return interest * MOST_COMPONENTS + peer;
}

/** The nodes that have a stub or a mirror of it. */
export function holdersOf({ graph }: Run, element: ElementId): ComponentIndex[] {
  const holders: ComponentIndex[] = [];
  for (let fact = graph.get(element, HOLDERS); fact !== NONE; fact = graph.nextInList(fact)) {
    if (graph.noteOf(fact) < noteOfHolder(0, Interest.Classes)) holders.push(graph.noteOf(fact) % MOST_COMPONENTS);
  }
  return holders;
}

export function newTag(run: Run): number {
  return run.serial++ * run.topology.nodeCount + run.node;
}

/** One element that gets a tag twice is two that differ and have merged. */
export function addTag(run: Run, element: ElementId, tag: number, deps: Deps): void {
  const { graph } = run;
  const owner = graph.get(element, OWNER);
  if (!graph.addNote(element, TAGS, tag, deps)) {
    run.fail(run.union(deps, graph.depsOf(graph.findNote(element, TAGS, tag))));
  } else if (owner === DATA) {
    addBearer(run, element, tag);
    run.valuesToCheck.add(element);
  } else if (run.isMirror(element)) {
    // The tag stays here, so this node is the one that sees the clash if two that have it merge.
    hold(run, element, Interest.Edges);
  } else {
    if (graph.get(element, ENUMERATIONS) !== NONE) addBearer(run, element, tag);
    if (run.bearersByTag.get(tag)?.length) run.tagsToMatch.add(tag);
  }
}

function addBearer(run: Run, element: ElementId, tag: number): void {
  run.bearerLog.push(tag);
  run.bearerLog.push(element);
  if (!run.bearersByTag.get(tag)?.push(element)) run.bearersByTag.set(tag, [element]);
}

/** An element's choices among individuals have changed, or with `isFirst` it has got its first. */
export function rematch(run: Run, element: ElementId, isFirst = false): void {
  const { graph } = run;
  let left = MOST_REMATCHED;
  for (let note = graph.get(element, TAGS); note !== NONE && left-- > 0; note = graph.nextInList(note)) {
    if (isFirst) addBearer(run, element, graph.noteOf(note));
    run.tagsToMatch.add(graph.noteOf(note));
  }
}

/** Makes the elements, all of one component, pairwise different. */
export function assertDistinct(run: Run, elements: readonly ElementId[], deps: Deps): void {
  const tag = newTag(run);
  for (const element of elements) {
    addTag(run, element, tag, deps);
    if (run.isStub(element)) {
      run.outbox.send(run.graph.get(element, HOME), Message.Distinct, globalIdOf(run, element), tag, 0, deps);
    }
  }
}

/** Unlike `differenceOf`, it makes no set of dependencies, which only backtracking would free. */
export function areDifferent(run: Run, first: ElementId, second: ElementId): boolean {
  return run.graph.get(first, OWNER) !== run.graph.get(second, OWNER) || sharedTag(run, first, second, 0) !== NO_TAG;
}

/** What the difference of two elements rests on, if they are known to differ. */
export function differenceOf(run: Run, first: ElementId, second: ElementId): Deps | undefined {
  const { graph } = run;
  if (graph.get(first, OWNER) !== graph.get(second, OWNER)) return CERTAIN;
  const tag = sharedTag(run, first, second, MOST_COMPARED);
  if (tag === NO_TAG) return undefined;
  return run.union(graph.depsOf(graph.findNote(first, TAGS, tag)), graph.depsOf(graph.findNote(second, TAGS, tag)));
}

/**
 * Takes the two lists in turns, since an individual can have the tags of thousands that merged into it. Within so many
 * steps it prefers the tag that rests on the earliest choices: a later one would tie a clash to merges that it does not need.
 */
function sharedTag({ graph, dependencies }: Run, first: ElementId, second: ElementId, steps: number): number {
  let best = NO_TAG;
  let earliest = Number.POSITIVE_INFINITY;
  let note = graph.get(first, TAGS);
  let waiting = graph.get(second, TAGS);
  for (let step = 0; note !== NONE && waiting !== NONE && (best === NO_TAG || step < steps); step++) {
    const shared = graph.findNote(step % 2 === 0 ? second : first, TAGS, graph.noteOf(note));
    if (shared !== NONE) {
      const latest = Math.max(dependencies.latest(graph.depsOf(note)), dependencies.latest(graph.depsOf(shared)));
      if (latest <= earliest) best = graph.noteOf(note);
      earliest = Math.min(earliest, latest);
    }
    const next = graph.nextInList(note);
    note = waiting;
    waiting = next;
  }
  return best;
}
