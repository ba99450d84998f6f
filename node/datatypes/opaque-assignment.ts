// Whether a value is in an opaque datatype, and which value an opaque literal is, must be the same wherever it is
// asked. So data values that could coincide are decided together, however far apart they stand.
import { noAnswer } from "../../core/errors.ts";
import { countKnown, EVERY_VALUE, intersectKnown, type KnownSet, keysOfKnown } from "./known-set.ts";
import { type Branch, isEmpty, possibleValues, type ValueSet } from "./value-set.ts";

/** One way to be in a set: a known value with these answers to the unknowns. */
interface Way {
  readonly answers: ReadonlyMap<string, boolean>;
  /** The opaque literals that the value is. */
  readonly literals: readonly string[];
  readonly values: KnownSet;
}

/** Variables that are one value, since they share an opaque literal or a known value. */
interface Bundle extends Way {
  readonly variables: readonly number[];
}

/** With so many values to choose from, one is always left that nothing else takes. */
const PLENTY = 2 ** 20;
const MOST_STEPS = 2_000_000;
const waysBySet = new WeakMap<ValueSet, readonly Way[]>();

/**
 * Whether being in the set says something of a particular value or opaque literal, which others could contradict.
 * An opaque literal in its own datatype says nothing, unless it must differ from another value.
 */
export function bearsOnUnknowns(set: ValueSet, mustDiffer: boolean): boolean {
  if (set.kind !== "branch") return false;
  return !waysOf(set).some(({ answers, literals, values }) => {
    if (literals.length === 0) return answers.size === 0 || countKnown(values, PLENTY) === PLENTY;
    const own = literals[0].replace(/^opaque literal (<[^>]*>).*/s, "opaque datatype $1");
    const isPlain = [...answers].every(([unknown, isSo]) => isSo && (unknown === literals[0] || unknown === own));
    return isPlain && !mustDiffer && values === EVERY_VALUE;
  });
}

/** Whether being in the set can make an opaque literal equal to another, or to one of a few known values. */
export function canEquateLiterals(set: ValueSet): boolean {
  return (
    set.kind === "branch" &&
    waysOf(set).some(
      ({ literals, values }) => literals.length > 1 || (literals.length === 1 && countKnown(values, PLENTY) < PLENTY),
    )
  );
}

/** Whether one meaning of the unknowns lets each variable take a value, so that those in each group differ. */
export function canAssignTogether(sets: readonly ValueSet[], distinct: readonly (readonly number[])[]): boolean {
  const groupsOf: number[][] = sets.map(() => []);
  for (const [group, variables] of distinct.entries()) for (const variable of variables) groupsOf[variable].push(group);
  let steps = MOST_STEPS + 10 * sets.length;
  const spend = (count: number): void => {
    steps -= count;
    if (steps < 0) throw noAnswer("the search for one meaning of the unknown datatypes passed its limit");
  };
  const merge = (first: Bundle, second: Bundle): Bundle | undefined => {
    // Only the variables that must differ from something are kept, so a bundle stays small.
    const groups = new Set(first.variables.flatMap((variable) => groupsOf[variable]));
    if (second.variables.some((variable) => groupsOf[variable].some((group) => groups.has(group)))) return undefined;
    if ([...second.answers].some(([unknown, isSo]) => first.answers.get(unknown) === !isSo)) return undefined;
    const values = intersectKnown(first.values, second.values);
    const answers = new Map([...first.answers, ...second.answers]);
    const literals = [...new Set([...first.literals, ...second.literals])];
    const variables = [...first.variables, ...second.variables];
    return countKnown(values, 1) === 0 ? undefined : { answers, literals, values, variables };
  };

  /** Gives a known value to each bundle that could run short of them. */
  const canPlace = (bundles: readonly Bundle[]): boolean => {
    spend(bundles.length);
    const scarce = bundles.filter(({ values }) => countKnown(values, bundles.length) < bundles.length);
    const choices = scarce.map((bundle) => keysOfKnown(bundle.values).map((key) => ({ bundle, keys: [key] })));
    return search(choices, merge, spend, () => true);
  };
  const choices = sets.map((set, variable) =>
    waysOf(set).map((way) => ({
      bundle: { ...way, variables: groupsOf[variable].length > 0 ? [variable] : [] },
      keys: way.literals.length > 0 ? way.literals : [`variable ${variable}`],
    })),
  );
  return search(choices, merge, spend, canPlace);
}

interface Choice {
  readonly bundle: Bundle;
  /** Bundles with a key in common are merged. */
  readonly keys: readonly string[];
}

/** Takes one from each list of choices, by backtracking, until all merges succeed and `isDone` accepts the bundles. */
function search(
  lists: readonly (readonly Choice[])[],
  merge: (first: Bundle, second: Bundle) => Bundle | undefined,
  spend: (count: number) => void,
  isDone: (bundles: readonly Bundle[]) => boolean,
): boolean {
  const ordered = lists.toSorted((a, b) => a.length - b.length);
  const holders = new Map<string, Choice>();
  const trail: { taken: number; keys: readonly string[]; replaced: ReadonlySet<Choice> }[] = [];
  for (let next = 0; ; ) {
    spend(1);
    if (trail.length === ordered.length && isDone([...new Set(holders.values())].map(({ bundle }) => bundle)))
      return true;
    const choice = ordered[trail.length]?.[next];
    if (!choice) {
      const last = trail.pop();
      if (!last) return false;
      for (const key of last.keys) holders.delete(key);
      for (const holder of last.replaced) for (const key of holder.keys) holders.set(key, holder);
      next = last.taken + 1;
      continue;
    }
    const replaced = new Set(choice.keys.flatMap((key) => holders.get(key) ?? []));
    let bundle: Bundle | undefined = choice.bundle;
    for (const holder of replaced) bundle &&= merge(holder.bundle, bundle);
    if (!bundle) {
      next++;
      continue;
    }
    const keys = [...new Set([...choice.keys, ...[...replaced].flatMap((holder) => holder.keys)])];
    const holder = { bundle, keys };
    for (const key of keys) holders.set(key, holder);
    trail.push({ taken: next, keys, replaced });
    next = 0;
  }
}

function waysOf(set: ValueSet): readonly Way[] {
  const ways = waysBySet.get(set) ?? listWays(set);
  waysBySet.set(set, ways);
  return ways;
}

function listWays(set: ValueSet, path: readonly (readonly [Branch, boolean])[] = []): Way[] {
  if (set.kind === "branch") {
    return [false, true].flatMap((isSo) => listWays(isSo ? set.ifSo : set.ifNot, [...path, [set, isSo]]));
  }
  if (isEmpty(set)) return [];
  const answers = new Map(path.map(([{ unknown }, isSo]) => [unknown, isSo]));
  const literals = path.flatMap(([{ unknown, isLiteral }, isSo]) => (isSo && isLiteral ? [unknown] : []));
  return [{ answers, literals, values: possibleValues(set) }];
}
