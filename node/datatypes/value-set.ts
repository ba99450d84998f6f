import { noAnswer } from "../../core/errors.ts";
import {
  complementKnown,
  countKnown,
  EVERY_VALUE,
  holds,
  intersectKnown,
  type KnownSet,
  keysOfKnown,
  NO_VALUE,
  ofValues,
} from "./known-set.ts";
import type { Value } from "./region.ts";

/** One literal. It is by far the commonest set, so it has a form that needs no maps. */
interface Single {
  readonly kind: "single";
  readonly value: Value;
}

/** A set that depends on something unknown: whether a value is in an opaque datatype, or is an opaque literal. */
export interface Branch {
  readonly kind: "branch";
  /** Ascends along every path. */
  readonly unknown: string;
  readonly isLiteral: boolean;
  readonly ifSo: ValueSet;
  readonly ifNot: ValueSet;
}

/** An immutable set of data values. Use it only through the functions of this module. */
export type ValueSet = Single | KnownSet | Branch;

export const ALL_VALUES: ValueSet = EVERY_VALUE;

const MOST_BRANCHES = 200_000;
const DEEPEST_BRANCH = 2000;

export function single(value: Value): ValueSet {
  return { kind: "single", value };
}

export function opaque(unknown: string, isLiteral: boolean): ValueSet {
  return { kind: "branch", unknown, isLiteral, ifSo: EVERY_VALUE, ifNot: NO_VALUE };
}

export function intersect(a: ValueSet, b: ValueSet): ValueSet {
  if (a === b || b === EVERY_VALUE || a === NO_VALUE) return a;
  if (a === EVERY_VALUE || b === NO_VALUE) return b;
  if (a.kind === "branch" || b.kind === "branch") return intersectBranches(a, b, { left: MOST_BRANCHES }, 0);
  if (a.kind === "single")
    return (b.kind === "single" ? a.value.key === b.value.key : holds(b, a.value)) ? a : NO_VALUE;
  if (b.kind === "single") return holds(a, b.value) ? b : NO_VALUE;
  return intersectKnown(a, b);
}

export function complement(a: ValueSet): ValueSet {
  if (a.kind === "branch") return { ...a, ifSo: complement(a.ifSo), ifNot: complement(a.ifNot) };
  return complementKnown(possibleValues(a));
}

/** Halving keeps a long enumeration from being copied once for each member. */
export function unionOf(sets: readonly ValueSet[]): ValueSet {
  if (sets.length <= 1) return sets[0] ?? NO_VALUE;
  if (sets.every((set) => set.kind === "single")) return ofValues(sets.map(({ value }) => value));
  const half = sets.length >> 1;
  return complement(intersect(complement(unionOf(sets.slice(0, half))), complement(unionOf(sets.slice(half)))));
}

export function isEmpty(a: ValueSet): boolean {
  if (a.kind === "branch") return isEmpty(a.ifSo) && isEmpty(a.ifNot);
  return a.kind === "known" && countKnown(a, 1) === 0;
}

export function isEverything(a: ValueSet): boolean {
  return isEmpty(complement(a));
}

/** With opaque datatypes: whether it can have so many values. */
export function hasAtLeast(a: ValueSet, n: number): boolean {
  if (n <= 1) return n <= 0 || !isEmpty(a);
  return a.kind !== "single" && opaqueLiteralsOf(a).length === 0 && countUpTo(a, n) === n;
}

/** The key of the set's value, if it has exactly one. */
export function onlyValue(a: ValueSet): string | undefined {
  const count = countUpTo(a, 2);
  return count === 0 ? undefined : count === 1 ? keysOf(a)[0] : opaqueLiteralsOf(a)[0];
}

/** How many values may be in the set, or `cap` if more may. */
export function countUpTo(a: ValueSet, cap: number): number {
  return a.kind === "single" ? Math.min(1, cap) : countKnown(possibleValues(a), cap);
}

/** The values that `countUpTo` counts. There must be few. */
export function keysOf(a: ValueSet): string[] {
  return a.kind === "single" ? [a.value.key] : keysOfKnown(possibleValues(a));
}

/** The keys of the opaque literals that any member of the set must be. */
export function opaqueLiteralsOf(a: ValueSet): string[] {
  if (a.kind !== "branch") return [];
  if (isEmpty(a.ifSo)) return opaqueLiteralsOf(a.ifNot);
  const ifSo = opaqueLiteralsOf(a.ifSo);
  if (isEmpty(a.ifNot)) return a.isLiteral ? [a.unknown, ...ifSo] : ifSo;
  return ifSo.length === 0 ? [] : opaqueLiteralsOf(a.ifNot).filter((key) => ifSo.includes(key));
}

export function possibleValues(a: ValueSet): KnownSet {
  switch (a.kind) {
    case "known":
      return a;
    case "single":
      return ofValues([a.value]);
    case "branch":
      if (a.ifSo === EVERY_VALUE || a.ifNot === EVERY_VALUE) return EVERY_VALUE;
      return possibleValues(unionOf([possibleValues(a.ifSo), possibleValues(a.ifNot)]));
  }
}

function intersectBranches(a: ValueSet, b: ValueSet, budget: { left: number }, depth: number): ValueSet {
  const first = a.kind === "branch" && (b.kind !== "branch" || a.unknown <= b.unknown) ? a : b;
  if (a === NO_VALUE || b === NO_VALUE) return NO_VALUE;
  if (first.kind !== "branch") return intersect(a, b);
  if (--budget.left < 0 || depth > DEEPEST_BRANCH) {
    throw noAnswer("a data range combines too many unknown datatypes and literals of them");
  }
  const [ifSo, ifNot] = (["ifSo", "ifNot"] as const).map((side) => {
    const [left, right] = [a, b].map((set) =>
      set.kind === "branch" && set.unknown === first.unknown ? set[side] : set,
    );
    return intersectBranches(left, right, budget, depth + 1);
  });
  return ifSo === ifNot ? ifSo : { ...first, ifSo, ifNot };
}
