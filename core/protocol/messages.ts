import type { FactKind } from "../logic/questions.ts";

/** The facts that cross a link. Each has a subject, up to two more integers, and the choices that it rests on. */
export const Message = {
  /** The sender's element has a new successor at the receiver: its id, and the property. */
  Successor: 0,
  /** The sender's element has an edge to one of the receiver's: its id, and the property. */
  Edge: 1,
  /** A filler, or an automaton state, holds at the receiver's element: its code. */
  Concept: 2,
  Chain: 3,
  /** A tested filler holds at the sender's element: the receiver's mark for it. */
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
];

/** A parcel is a count of cells, the cells of the dependency lists, and then the facts. */
export const CELL_WIDTH = 4;
/** The message, its subject, its two integers, and the cell at which its dependencies start. */
export const FACT_WIDTH = 5;
