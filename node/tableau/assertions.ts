import type { ConceptId } from "../../core/logic/ids.ts";
import { Message } from "../../core/protocol/messages.ts";
import type { Amendment } from "../compile/amendments.ts";
import type { Assertions } from "../compile/program.ts";
import { CERTAIN } from "./dependencies.ts";
import { elementNamed } from "./elements.ts";
import { addTag, assertConcept, assertEdge, globalIdOf, newTag } from "./facts.ts";
import { type ElementId, HOME, PARKED, TAGGED } from "./layout.ts";
import type { Run } from "./run.ts";

/** Starts a graph with every individual whose home is this node, and with what this node asserts. */
export function addIndividuals(run: Run): void {
  const { graph, individuals } = run;
  for (const nominal of individuals.atHome) {
    const { element } = elementNamed(run, nominal);
    graph.initialise(element, PARKED, 1);
    run.parked.push(element);
  }
  for (const { edges, different, facts, isLate } of individuals.assertions) {
    for (const { subject, role, object } of edges)
      assertEdge(run, elementNamed(run, subject).element, role, elementNamed(run, object).element, CERTAIN);
    for (const group of different) addDifference(run, group, isLate);
    for (let at = 0; at < facts.length; at += 3) {
      const premise = facts.items[at + 2];
      const deps = premise === 0 ? CERTAIN : run.dependencies.with(premise, CERTAIN);
      assertConcept(run, elementNamed(run, facts.items[at]).element, facts.items[at + 1], deps);
    }
  }
}

/** Adds to a finished graph what a version asserts beyond the one before. Its individuals may have merged. */
export function addAmendment(run: Run, { gained, added }: Amendment): void {
  for (const nominal of gained) elementNamed(run, nominal);
  addAssertions(run, added);
}

export function addAssertions(run: Run, added: Assertions): void {
  for (const { subject, role, object } of added.edges) {
    const [from, to] = [elementNamed(run, subject), elementNamed(run, object)];
    assertEdge(run, from.element, role, to.element, run.dependencies.unionOf([from.deps, to.deps], run.assumed));
  }
  for (let at = 0; at < added.facts.length; at += 3) {
    const { element, deps } = elementNamed(run, added.facts.items[at]);
    assertConcept(run, element, added.facts.items[at + 1], run.union(deps, run.assumed));
  }
}

export function addAssertedTag(run: Run, element: ElementId, tag: number): void {
  addTag(run, element, tag, CERTAIN);
  run.graph.addFlag(element, TAGGED, tag);
}

function addDifference(run: Run, group: readonly ConceptId[], tellsOtherDomains: boolean): void {
  const { graph } = run;
  const tag = newTag(run);
  const elements = group.map((nominal) => elementNamed(run, nominal).element);
  const home = graph.get(elements[0], HOME);
  // One home that has them all sees every clash by itself.
  const isElsewhere =
    elements.every((each) => run.isMirror(each) && graph.get(each, HOME) === home) &&
    new Set(elements).size === elements.length;
  for (const element of elements) {
    if (!isElsewhere) addAssertedTag(run, element, tag);
    if (run.isMirror(element) || (tellsOtherDomains && run.isStub(element)))
      run.outbox.send(graph.get(element, HOME), Message.Distinct, globalIdOf(run, element), tag);
  }
}
