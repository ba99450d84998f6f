import type { Branded } from "../logic/ids.ts";
import type { FactKind } from "../logic/questions.ts";

/** The facts that cross a link. Each has a subject, up to two more integers, and the choices that it rests on. */
export const Message = {
  /** The sender's element has a new successor at the receiver: its id, and the property. */
  Successor: 0,
  /** The sender's element has an edge to one of the receiver's: its id, and the property. */
  Edge: 1,
  /** A filler, or an automaton state, holds at the receiver's element: in the second integer, its code. */
  Concept: 2,
  Chain: 3,
  /** A concept holds at the sender's element: in the second integer the receiver's mark for it, or for a member its code. */
  Mark: 4,
  /** The receiver's element must become a nominal; the sender's has. */
  Promote: 5,
  Promoted: 6,
  /** The receiver's element must merge with another; the sender's has merged into another. */
  Merge: 7,
  Merged: 8,
  /** The receiver's element differs from all others with this tag. */
  Distinct: 9,
  Pruned: 10,
  /** The sender's element is now blocked (1) or free (0). */
  Blocking: 11,
  // Only the members of one domain send each other the next six.
  /** The sender has a mirror of the receiver's element: how much of its label it needs. */
  Hold: 12,
  /** The sender counts the receiver's element if it has this concept, and asks to be told. */
  Watch: 13,
  /** The receiver is to hold an edge from the subject: the other end, and the property. */
  Gather: 14,
  /** The subject has the values of a key: their salted digest. */
  Key: 15,
  /** For the lead's networks: the other element, and a constraint between a feature of each. */
  Constrain: 16,
  /** For the lead: a data value, and all that must differ from it, bear on an opaque datatype. */
  OpaqueValues: 17,
  /** The sender takes a key's value to differ from all others: how many it has to choose from. It has no subject. */
  Room: 18,
  // Any nodes send these, when assertions are withdrawn.
  /** An element that both know is to be retracted. */
  Retract: 19,
  /** A concept that the receiver's element was sent may no longer hold: in the second integer, its code. */
  Doubt: 20,
  /** The receiver's element may have lost an edge: in the second integer, the property. */
  Unlink: 21,
} as const;

export type Message = (typeof Message)[keyof typeof Message];

export const KIND_OF: readonly FactKind[] = [
  "linkEdge",
  "linkEdge",
  "concept",
  "transitivityChain",
  "concept",
  "nominalExport",
  "nominalExport",
  "merge",
  "merge",
  "distinct",
  "prune",
  "blocking",
  "nominalExport",
  "concept",
  "linkEdge",
  "merge",
  "concept",
  "concept",
  "distinct",
  "prune",
  "concept",
  "linkEdge",
];

/** A concept under the number that the receiver knows, or spelt out. */
export type Code = number | string;

/** `number` is what the individual's home calls it. */
export function idOfIndividual(number: number, home: number, nodeCount: number): GlobalId {
  return ~(number * nodeCount + home);
}

/** For the individual in a slot among those that a member mentions. Concepts are even, so slots take the odd numbers. */
export function idOfSlot(slot: number, home: number, nodeCount: number): GlobalId {
  return idOfIndividual(2 * slot + 1, home, nodeCount);
}

/** A parcel is a count of cells, the cells of the dependency lists, the facts, a list of texts, and its length in bytes. */
export const CELL_WIDTH = 4;
/** The message, its subject, its two integers, and the cell at which its dependencies start. */
export const FACT_WIDTH = 5;
/** Added to a message whose second integer is a place among the texts. */
export const HAS_TEXT = 64;

export function packTexts(texts: readonly string[]): number[] {
  if (texts.length === 0) return [0];
  const bytes = new TextEncoder().encode(JSON.stringify(texts));
  const words = new Int32Array(Math.ceil(bytes.length / 4) + 1);
  new Uint8Array(words.buffer).set(bytes);
  words[words.length - 1] = bytes.length;
  return Array.from(words);
}

/** `cell` is where the fact's dependencies start. */
export function forEachFact(
  parcel: ArrayLike<number>,
  visit: (kind: Message, subject: GlobalId, first: number, second: Code, cell: number) => void,
): void {
  const length = parcel[parcel.length - 1];
  const end = parcel.length - 1 - Math.ceil(length / 4);
  const bytes = length > 0 && new Uint8Array(new Int32Array(parcel).buffer, 4 * end, length);
  const texts: string[] = bytes ? JSON.parse(new TextDecoder().decode(bytes)) : [];
  for (let at = 1 + parcel[0] * CELL_WIDTH; at < end; at += FACT_WIDTH) {
    const second = parcel[at] < HAS_TEXT ? parcel[at + 3] : texts[parcel[at + 3]];
    visit((parcel[at] % HAS_TEXT) as Message, parcel[at + 1], parcel[at + 2], second, parcel[at + 4]);
  }
}

/** An element's name on every node: from the node that first wrote it down, or negative for an individual. */
export type GlobalId = Branded<"global">;
