import type { Branded } from "../../core/logic/ids.ts";

/** An element of this node, a data value, a mirror of another member's element, or a stub for another domain's. */
export type ElementId = Branded<"element">;
export type FactId = Branded<"fact">;
/** An edge as seen from one of its ends. */
export type EdgeId = Branded<"edge">;

/** No element, fact or edge. */
export const NONE = 0;

// An element's fields.
/** Its domain. */
export const OWNER = 0;
export const GLOBAL_ID = 1;
export const PARENT = 2;
/** 0 for a blockable element. Of two nominals that merge, the one of lower rank stays. */
export const RANK = 3;
/** NONE while it lives, then PRUNED, RETRACTED or the element that it was merged into. */
export const FATE = 4;
export const MERGE_DEPS = 5;
export const LABEL_SIZE = 6;
export const LABEL_HASH = 7;
export const EDGES = 8;
export const DEGREE = 9;
/** FREE, INDIRECTLY, BY_CACHE or the element that blocks it. */
export const BLOCKER = 10;
/** Labels only grow, so the blocking key has changed exactly if its size has. */
export const KEY_SIZE = 11;
export const DIRTY = 12;
/** Its choices and successors wait until it is woken, so that a search stays in one part of the data. */
export const PARKED = 13;
/** On a stub: the round in which its owner was last asked to merge it or to make it a nominal. */
export const AWAITED = 14;
/** The node that makes its choices and successors. */
export const HOME = 26;
/** How much of its label this node must be told, if it is a mirror or merges into one. */
export const INTEREST = 27;
// The heads of its lists of facts. Every concept is in LABEL, and may be in one of the next six.
export const LABEL = 15;
export const UNIVERSALS = 16;
export const LIMITS = 17;
export const DEMANDS = 18;
export const ANNOUNCEMENTS = 19;
export const FEATURES = 20;
export const RELATIONS = 21;
// The lists of notes: facts that are not concepts.
/** Two elements with a common tag are different. */
export const TAGS = 22;
/** The nodes that have a stub for it, or a mirror. */
export const HOLDERS = 23;
/** The elements that it blocks or once blocked. */
export const BLOCKED = 24;
/** The demands for several successors that have been met. */
export const MET = 25;
/** It has made a choice, in this branch or one that failed. */
export const SEARCHED = 28;
/** It has notes of the kind EXCLUDED. */
export const HAS_EXCLUSIONS = 29;
/** The number of like successors that it stands for, or 0 if it is only itself. */
export const PROXY_FOR = 30;
/** On a proxy: the choice of its plan's sizes. */
export const PLAN_DEPS = 31;
/** The head of the list of its choices among individuals. */
export const ENUMERATIONS = 32;
/** Another element has merged into it. */
export const HAS_ABSORBED = 33;
export const ELEMENT_WIDTH = 34;

// Flags: notes that are looked up, and never listed.
/** An edge of a mirror that its home has been sent. */
export const GATHERED = 4;
/** A concept that a mirror has asked for. */
export const WATCHED = 5;
/** A tag that an assertion gave this very element, and no merge. */
export const TAGGED = 6;
/** A concept that it cannot have, where the complement in its label would only make work. */
export const EXCLUDED = 7;

export const Interest = {
  None: 0,
  /** What bears on its edges. */
  Edges: 1,
  /** Also its classes, to be read. */
  Classes: 2,
  /** Also its data values. */
  Values: 3,
} as const;
export type Interest = (typeof Interest)[keyof typeof Interest];

export const PRUNED = -1;
export const RETRACTED = -2;
export const FREE = 0;
export const INDIRECTLY = -1;
export const BY_CACHE = -2;
