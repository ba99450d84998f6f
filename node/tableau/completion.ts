import type { ConstraintSystem } from "../../core/logic/constraints.ts";
import type { Relation } from "../compile/program.ts";
import { ANCHORED, chosenRelation, NO_ROLE } from "../compile/relations.ts";
import { featuresOf } from "./anchors.ts";
import { choose } from "./choices.ts";
import { forEachRelation } from "./constraints.ts";
import { CERTAIN } from "./dependencies.ts";
import { markDirty } from "./facts.ts";
import { type ElementId, type FactId, FEATURES, NONE } from "./layout.ts";
import type { Run } from "./run.ts";

// A copy of a blocker's subtree fits under the blocked element only if the two networks agree, down to base
// relations, on the values that they share. Those are all the element's features, and the *anchors*: values of
// nominals that a subtree constrains. Each base relation is a concept in the label, so blocking compares them.

interface OpenPair {
  readonly element: ElementId;
  readonly pair: Omit<Relation, "relations">;
}

export function isComplete(run: Run, element: ElementId): boolean {
  return (
    (run.anchors.length === 0 && run.graph.get(element, FEATURES) === NONE) || findOpenPair(run, element) === undefined
  );
}

/** Asks for two elements that would block each other to be completed, the blocker first. */
export function requestCompletion({ incomplete }: Run, element: ElementId, blocker: ElementId): void {
  for (const item of [blocker, element, element, blocker]) incomplete.push(item);
}

/** Chooses a base relation for one more pair, like the twin's if that has chosen. */
export function completeNext(run: Run): void {
  const { graph, incomplete, program } = run;
  const subject = incomplete.items[incomplete.head];
  const twin = incomplete.items[incomplete.head + 1];
  const open = graph.isAlive(subject) ? findOpenPair(run, subject) : undefined;
  if (!open) {
    incomplete.head += 2;
    markDirty(run, subject);
    return;
  }
  const { element, pair } = open;
  const concepts = pair.system.relations.map((_, bit) => chosenRelation(program, { ...pair, relations: 1 << bit }));
  concepts.sort((first, second) => Number(graph.has(twin, second)) - Number(graph.has(twin, first)));
  // A pair that is not both defined has every relation, so the choice rests on nothing.
  choose(
    run,
    concepts.map((concept) => ({ kind: "concept", element, concept })),
    CERTAIN,
  );
}

function findOpenPair(run: Run, element: ElementId): OpenPair | undefined {
  const { graph } = run;
  const anchors = [...run.anchors.items.subarray(0, run.anchors.length)].filter((fact) =>
    graph.isAlive(graph.elementOf(fact)),
  );
  const features = featuresOf(run, element);
  const partners = (facts: readonly FactId[], role: number): (readonly [FactId, number])[] =>
    facts.map((fact) => [fact, role]);
  const rows = [
    ...anchors.map((fact, index) => ({ fact, others: partners(anchors.slice(0, index), ANCHORED) })),
    ...features.map((fact, index) => ({
      fact,
      others: [...partners(features.slice(0, index), NO_ROLE), ...partners(anchors, ANCHORED)],
    })),
  ];
  for (const { fact, others } of rows) {
    const system = systemOf(run, fact);
    for (const [partner, role] of others) {
      if (systemOf(run, partner) !== system) continue;
      const other = role === ANCHORED ? partner : graph.conceptOf(partner);
      const open = { element: graph.elementOf(fact), pair: { system, feature: graph.conceptOf(fact), role, other } };
      if (!isDecided(run, open)) return open;
    }
  }
  return undefined;
}

function systemOf({ graph, program }: Run, fact: FactId): ConstraintSystem {
  return program.rule(graph.conceptOf(fact)).system as ConstraintSystem;
}

function isDecided(run: Run, { element, pair }: OpenPair): boolean {
  let decided = false;
  forEachRelation(run, element, (_, { feature, role, other, relations }) => {
    const isForward = feature === pair.feature && other === pair.other;
    const isBackward = role === NO_ROLE && feature === pair.other && other === pair.feature;
    decided ||= role === pair.role && (isForward || isBackward) && (relations & (relations - 1)) === 0;
  });
  return decided;
}
