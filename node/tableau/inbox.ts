import type { ComponentIndex } from "../../core/federation/model.ts";
import type { GlobalId } from "../../core/protocol/messages.ts";
import { Message } from "../../core/protocol/messages.ts";
import type { Facts } from "../../core/protocol/steps.ts";
import { inverseOf } from "../compile/properties.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import { createElement, elementWithId, follow, type Located } from "./elements.ts";
import { addConcept, addEdge, addTag, assertConcept, assertEdge, globalIdOf, markDirty, share } from "./facts.ts";
import { BLOCKER, type ElementId, FATE, FREE, HOLDERS, HOME, INDIRECTLY, MERGE_DEPS, NONE, OWNER } from "./layout.ts";
import { receiveFromMember } from "./member-inbox.ts";
import { becomeNominal, identify, mergeInto, promote, prune, reportMerge } from "./merging.ts";
import { readParcel } from "./outbox.ts";
import type { Retraction } from "./retraction.ts";
import { NO_CLASH, type Run } from "./run.ts";

/** Applies a peer's facts in the order in which it sent them. */
export function receive(run: Run, { peer, payload }: Facts, retraction?: Retraction): void {
  const domain = run.topology.domainOf(peer);
  readParcel(payload, run.dependencies, run.assumed, (kind, subject, first, second, deps) => {
    if (run.clash !== NO_CLASH || run.needsIndividuals) return;
    if (kind === Message.Retract || kind === Message.Doubt || kind === Message.Unlink)
      return retraction?.hear(peer, kind, subject, second);
    if (domain === run.self) return receiveFromMember(run, peer, { kind, subject, first, second, deps });
    switch (kind) {
      case Message.Concept:
      case Message.Chain:
        return obey(run, peer, kind, locateOwn(run, peer, subject), run.translator.accept(peer, second), deps);
      case Message.Promote:
      case Message.Merge:
      case Message.Distinct:
        return obey(run, peer, kind, locateOwn(run, peer, subject), first, deps);
      case Message.Successor:
        return receiveSuccessor(run, peer, elementWithId(run, subject, domain), first, second as number, deps);
      case Message.Edge:
        return receiveEdge(run, peer, elementWithId(run, subject, domain), first, second as number, deps);
      case Message.Mark:
        return updateStub(run, peer, kind, elementWithId(run, subject, domain), second as number, deps);
      default:
        return updateStub(run, peer, kind, elementWithId(run, subject, domain), first, deps);
    }
  });
}

/** A late fact follows the merges of its element, and the sender hears of any that it has missed. */
function locateOwn(run: Run, peer: ComponentIndex, id: GlobalId): Located {
  const { graph } = run;
  const start = elementWithId(run, id, run.self);
  const located = follow(run, start);
  // A member may have passed on the edge that made the peer's stub, and then nobody has told it of the pruning.
  const isUnaware = !graph.isAlive(located.element) && graph.findNote(located.element, HOLDERS, peer) === NONE;
  for (
    let element = start;
    graph.get(element, FATE) > 0 && !run.isMirror(element);
    element = graph.get(element, FATE)
  ) {
    if (!graph.addNote(element, HOLDERS, peer, CERTAIN)) continue;
    const { element: kept, deps } = follow(run, graph.get(element, FATE));
    reportMerge(run, element, kept, peer, run.union(deps, graph.get(element, MERGE_DEPS)));
    break;
  }
  if (graph.isAlive(located.element)) share(run, located.element, peer);
  else if (isUnaware) run.outbox.send(peer, Message.Pruned, globalIdOf(run, located.element));
  return located;
}

function obey(run: Run, peer: ComponentIndex, kind: Message, subject: Located, argument: number, sent: Deps): void {
  const { element } = subject;
  const deps = run.union(sent, subject.deps);
  if (!run.graph.isAlive(element)) return;
  if (kind === Message.Promote) promote(run, element);
  else if (kind === Message.Distinct) addTag(run, element, argument, deps);
  else if (kind !== Message.Merge) assertConcept(run, element, argument, deps);
  else {
    const other = locateOwn(run, peer, argument);
    if (run.graph.isAlive(other.element)) identify(run, element, other.element, run.union(deps, other.deps));
  }
}

function receiveSuccessor(
  run: Run,
  peer: ComponentIndex,
  parent: ElementId,
  id: GlobalId,
  property: number,
  deps: Deps,
): void {
  const element = createElement(run, run.self, parent, deps, id);
  share(run, element, peer);
  addEdge(run, element, run.roles.of(inverseOf(property), run.topology.domainOf(peer)), parent, deps);
}

function receiveEdge(
  run: Run,
  peer: ComponentIndex,
  stub: ElementId,
  id: GlobalId,
  property: number,
  sent: Deps,
): void {
  const { element, deps: merges } = locateOwn(run, peer, id);
  if (!run.graph.isAlive(element)) return;
  const role = run.roles.of(inverseOf(property), run.topology.domainOf(peer));
  const deps = run.union(sent, merges);
  const wasMoved = globalIdOf(run, element) !== id;
  if (wasMoved) assertEdge(run, element, role, stub, deps);
  else addEdge(run, element, role, stub, deps);
}

function updateStub(
  run: Run,
  peer: ComponentIndex,
  kind: Message,
  stub: ElementId,
  argument: number,
  deps: Deps,
): void {
  const { graph } = run;
  if (!graph.isAlive(stub)) return;
  if (kind === Message.Mark) addConcept(run, stub, argument, deps);
  else if (kind === Message.Pruned) prune(run, stub);
  else if (kind === Message.Promoted) {
    if (!run.isNominal(stub)) becomeNominal(run, stub);
  } else if (kind === Message.Merged) {
    const named = elementWithId(run, argument, graph.get(stub, OWNER));
    // Only a nominal can take in another member's element, and its own home may not have said so yet.
    if (graph.get(named, HOME) !== peer && !run.isNominal(named)) becomeNominal(run, named);
    const kept = follow(run, named);
    mergeInto(run, stub, kept.element, run.union(deps, kept.deps));
  } else {
    graph.set(stub, BLOCKER, argument === 1 ? INDIRECTLY : FREE);
    markDirty(run, stub);
  }
}
