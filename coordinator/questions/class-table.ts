import { domainOf } from "../../core/federation/domains.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import { type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import type { Prover } from "../session/prover.ts";

/** A node's reported classes by index, and after them EVERYTHING, with what saturation found. */
export interface ClassTable {
  readonly node: ComponentIndex;
  readonly concepts: readonly ConceptId[];
  readonly verdicts: readonly number[];
  /** The classes known to be above each, itself perhaps among them. */
  readonly above: ArrayLike<number>[];
}

/** Each node's numbers of one kind. */
export function fetchNumbers({ session, context }: Prover, topic: Topic): Promise<Int32Array[]> {
  return Promise.all(session.nodes.map((node) => node.numbers(topic, context.statistics)));
}

export async function fetchClassTable({ session, context }: Prover, node: ComponentIndex): Promise<ClassTable> {
  // The members of a domain have the same concepts for its classes.
  const link = session.nodes[domainOf(session.manifest, node)];
  const concepts = [...(await link.numbers(Topic.TOPIC_CLASS_CONCEPTS, context.statistics)), EVERYTHING];
  const subsumers = await link.numbers(Topic.TOPIC_SUBSUMERS, context.statistics);
  const verdicts: number[] = [];
  const above: ArrayLike<number>[] = [];
  for (let at = 0; at < subsumers.length; at += 2 + subsumers[at + 1]) {
    verdicts.push(subsumers[at]);
    above.push(subsumers.subarray(at + 2, at + 2 + subsumers[at + 1]));
  }
  return { node, concepts, verdicts, above };
}

/** The classes that a model gives one element. */
export interface Label {
  /** No choice led to these, so every model has them. */
  readonly certain: number[];
  readonly possible: number[];
}

export function readLabels(numbers: ArrayLike<number>): Label[] {
  const labels: Label[] = [];
  for (let at = 0; at < numbers.length; ) {
    const label: Label = { certain: [], possible: [] };
    for (let left = numbers[at++]; left > 0; left--, at++)
      (numbers[at] & 1 ? label.certain : label.possible).push(numbers[at] >> 1);
    labels.push(label);
  }
  return labels;
}

export function hasClass({ certain, possible }: Label, index: number): boolean {
  return possible.includes(index) || certain.includes(index);
}

/** Adds a class, with all that is known to be above it. */
export function addWithSupers(known: Set<number>, index: number, { above }: ClassTable): void {
  known.add(index);
  const supers = above[index];
  for (let at = 0; at < supers.length; at++) known.add(supers[at]);
}
