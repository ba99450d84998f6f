// What the members of one domain tell each other.
import type { ComponentIndex } from "../../core/federation/model.ts";
import { type Code, type GlobalId, Message } from "../../core/protocol/messages.ts";
import type { Formula } from "../compile/formulas.ts";
import { receiveConstraint } from "./constraints.ts";
import type { Deps } from "./dependencies.ts";
import { elementWithId, follow, type Located } from "./elements.ts";
import { addConcept, addTag, assertConcept, assertEdge, globalIdOf } from "./facts.ts";
import { type ElementId, type Interest, TAGGED } from "./layout.ts";
import { identify, mergeInto } from "./merging.ts";
import { admitMirror, admitWatch } from "./mirrors.ts";
import { receiveOpaqueValues } from "./opaque-values.ts";
import type { Run } from "./run.ts";
import { receiveKey } from "./shared-keys.ts";

export interface Received {
  readonly kind: Message;
  readonly subject: GlobalId;
  readonly first: number;
  readonly second: Code;
  readonly deps: Deps;
}

export function receiveFromMember(run: Run, peer: ComponentIndex, fact: Received): void {
  const { kind, subject, first, second, deps } = fact;
  // These are about elements of which this node needs no mirror.
  if (kind === Message.Key) receiveKey(run, subject, second as string, deps);
  else if (kind === Message.Room) run.keyRooms.push(first);
  else if (kind === Message.Constrain) receiveConstraint(run, peer, subject, first, second as string, deps);
  else if (kind === Message.OpaqueValues) receiveOpaqueValues(run, peer, second as string, deps);
  else receiveAbout(run, peer, elementWithId(run, subject, run.self), fact);
}

/** `named` is the element as the sender knows it. It may have merged since, even into a third member's. */
function receiveAbout(
  run: Run,
  peer: ComponentIndex,
  named: ElementId,
  { kind, first, second, deps: sent }: Received,
): void {
  const { graph, translator } = run;
  const { element, deps: merges } = follow(run, named);
  const deps = run.union(sent, merges);
  const other = (domain = run.self): Located => follow(run, elementWithId(run, first, domain));
  switch (kind) {
    case Message.Concept:
    case Message.Chain:
      assertConcept(run, element, translator.accept(peer, second), deps);
      return;
    case Message.Mark:
      if (element === named) addConcept(run, element, translator.accept(peer, second), deps);
      return;
    case Message.Hold:
      if (element === named) admitMirror(run, element, peer, first as Interest);
      else run.outbox.send(peer, Message.Merged, globalIdOf(run, named), globalIdOf(run, element), 0, merges);
      return;
    case Message.Watch:
      if (element === named) admitWatch(run, element, peer, translator.decode(peer, second));
      return;
    case Message.Gather: {
      const { property, target } = run.program.formulas.of(translator.decode(peer, second)) as Formula & {
        kind: "step";
      };
      const end = other(target);
      if (graph.isAlive(end.element))
        assertEdge(run, element, run.roles.of(property, target), end.element, run.union(deps, end.deps));
      return;
    }
    case Message.Distinct:
      // Hearing twice of one element's tag is not two elements that have it.
      if (graph.addFlag(named, TAGGED, first)) addTag(run, element, first, deps);
      return;
    case Message.Merge:
    case Message.Merged: {
      const kept = other();
      const both = run.union(deps, kept.deps);
      if (kind === Message.Merge) identify(run, element, kept.element, both);
      else if (element === named) mergeInto(run, named, kept.element, both);
      return;
    }
    default:
      throw new Error(`a member sent message ${kind}, which is for links`);
  }
}
