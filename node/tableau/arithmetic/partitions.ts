// Number restrictions as a system of inequalities, with a variable for each kind of neighbour.
//
// A kind is a set of traits, one bit for each restriction: to be a witness of a lower bound, or to escape an upper
// bound. More traits never do harm to the sums, so only the largest kinds that are not known to be empty need a variable.
import { type Budget, type Inequality, type Solved, solveInIntegers, TOO_HARD } from "./simplex.ts";

export type Kind = number;

export interface Bound {
  readonly isLower: boolean;
  readonly count: number;
}

/** At least one of these kinds has no member. */
export type Conflict = readonly Kind[];

export interface Partition {
  readonly kind: Kind;
  readonly size: number;
}

export const MOST_TRAITS = 30;
const MOST_KINDS = 2000;

export function isWithin(part: Kind, whole: Kind): boolean {
  return (part & ~whole) === 0;
}

export function traitsOf(kind: Kind): number[] {
  const traits: number[] = [];
  for (let trait = 0; kind >> trait !== 0; trait++) if (kind & (1 << trait)) traits.push(trait);
  return traits;
}

/** Partitions that meet the bounds whose traits are `inForce`, with no trait to spare, or nothing if there are none. */
export function findPartitions(
  bounds: readonly Bound[],
  conflicts: readonly Conflict[],
  inForce: Kind,
  budget: Budget,
): Solved<Partition[]> {
  let kinds = [inForce];
  for (const conflict of conflicts) {
    if (conflict.length === 1) kinds = without(kinds, conflict[0], budget);
    if (kinds.length > MOST_KINDS) return TOO_HARD;
  }
  const search = (allowed: readonly Kind[]): Solved<Partition[]> => {
    const partitions = allowed.length > MOST_KINDS ? TOO_HARD : solve(bounds, inForce, allowed, budget);
    if (!Array.isArray(partitions)) return partitions;
    const broken = conflicts.find((each) => each.every((part) => partitions.some(({ kind }) => isWithin(part, kind))));
    let outcome: Solved<Partition[]> = broken ? undefined : partitions;
    for (const empty of broken ?? []) {
      outcome = search(without(allowed, empty, budget)) ?? outcome;
      if (Array.isArray(outcome)) break;
    }
    return outcome;
  };
  return search(kinds);
}

/** Of bounds that cannot be met, some that cannot be met by themselves. */
export function findCore(bounds: readonly Bound[], conflicts: readonly Conflict[], budget: Budget): Kind {
  let core = 2 ** bounds.length - 1;
  for (let trait = bounds.length - 1; trait >= 0; trait--) {
    const rest = core & ~(1 << trait);
    if (findPartitions(bounds, conflicts, rest, budget) === undefined) core = rest;
  }
  return core;
}

/** The largest kinds within the given ones that do not have all of `empty`. */
function without(kinds: readonly Kind[], empty: Kind, budget: Budget): Kind[] {
  const kept = kinds.filter((kind) => !isWithin(empty, kind));
  const smaller = kinds.flatMap((kind) =>
    isWithin(empty, kind) ? traitsOf(empty).map((trait) => kind & ~(1 << trait)) : [],
  );
  budget.left -= (kinds.length + smaller.length * kept.length) >> 4;
  return [...kept, ...smaller.filter((kind) => !kept.some((other) => isWithin(kind, other)))];
}

function solve(bounds: readonly Bound[], inForce: Kind, kinds: readonly Kind[], budget: Budget): Solved<Partition[]> {
  const system = traitsOf(inForce).map((trait): Inequality => {
    const { isLower, count } = bounds[trait];
    const has = kinds.map((kind) => (kind >> trait) & 1);
    return isLower
      ? { coefficients: has.map((bit) => -bit), bound: -count }
      : { coefficients: has.map((bit) => 1 - bit), bound: count };
  });
  const sizes = solveInIntegers(system, kinds.length, budget);
  if (!Array.isArray(sizes)) return sizes;
  let partitions = kinds.map((kind, at) => ({ kind, size: sizes[at] }));
  const witnessing = bounds.reduce((all, { isLower }, trait) => (isLower ? all | (1 << trait) : all), 0);
  for (const trait of traitsOf(inForce)) {
    const { isLower, count } = bounds[trait];
    const total = partitions.reduce(
      (sum, { kind, size }) => sum + (((kind >> trait) & 1) === Number(isLower) ? size : 0),
      0,
    );
    partitions = withdraw(partitions, trait, isLower ? total - count : count - total).filter(
      ({ kind, size }) => size > 0 && kind & witnessing,
    );
  }
  return partitions;
}

/** Takes a trait from as many members as can spare it, since each trait is a chance of a clash. */
function withdraw(partitions: readonly Partition[], trait: number, spare: number): Partition[] {
  let left = spare;
  return partitions.flatMap(({ kind, size }) => {
    const moved = kind & (1 << trait) ? Math.min(left, size) : 0;
    left -= moved;
    return [
      { kind, size: size - moved },
      { kind: kind & ~(1 << trait), size: moved },
    ];
  });
}
