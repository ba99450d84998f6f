import type { Branded } from "../logic/ids.ts";

/** Raised whenever the messages of round.proto, or what they pack, change. */
export const PROTOCOL = 5;

/** The subject of an assumption about a new element. */
export const ROOT = -1;
/** The subject of an assumption about every named individual. */
export const EVERY_INDIVIDUAL = -2;

/**
 * Not a subject: its number is that of the premise on which the next assumptions rest. The test then goes on past
 * every clash that rests on premises alone, and reports those that are refuted singly.
 */
export const DOUBTED = -3;

/** Not a subject: the node adds the assertions that came with so many of its latest sessions. */
export const AMENDMENTS = -4;
/** Not a subject: the nodes work out what must go with the assertions that those sessions withdrew. AMENDMENTS then removes it. */
export const WITHDRAWALS = -5;

/** What saturation says of a class. */
export const SETTLED = 0;
export const UNSETTLED = 1;
/** Unsettled, and every test of it will meet a nominal. */
export const NOMINAL = 2;
export const UNSATISFIABLE = 3;

/** How a node names an axiom between two or three names, for leaving it out of a listing of what is new. */
export function statedKey(relation: "below" | "type" | "property" | "value", ...names: readonly string[]): string {
  return `${relation} ${names.join(" ")}`;
}

/** A choice is (round, node, index), packed into one double so that comparing numbers compares choices. */
export type ChoiceKey = Branded<"choice">;

export const MOST_CHOICES = 2 ** 22;
export const MOST_COMPONENTS = 2 ** 9;
export const MOST_ROUNDS = 2 ** 22;
/** The least key of round 1. */
export const FIRST_CHOICE: ChoiceKey = MOST_COMPONENTS * MOST_CHOICES;

export function choiceKey(round: number, node: number, index: number): ChoiceKey {
  return (round * MOST_COMPONENTS + node) * MOST_CHOICES + index;
}

export function roundOf(key: ChoiceKey): number {
  return Math.floor(key / (MOST_CHOICES * MOST_COMPONENTS));
}

export function nodeOf(key: ChoiceKey): number {
  return Math.floor(key / MOST_CHOICES) % MOST_COMPONENTS;
}

export function indexOf(key: ChoiceKey): number {
  return key % MOST_CHOICES;
}

/** Integers travel little-endian, which is the byte order of every platform that we support. */
export function pack(numbers: ArrayLike<number>): Uint8Array {
  return new Uint8Array(new Int32Array(numbers).buffer);
}

export function unpack(bytes: Uint8Array): Int32Array {
  // Copied, because a field of a message can start at any offset.
  return new Int32Array(new Uint8Array(bytes).buffer);
}
