import { isMotionIri } from "../logic/motion.ts";
import type { ObjectProperty } from "../logic/terms.ts";
import { allDomains, domainName } from "./domains.ts";
import type { ComponentIndex, Manifest, Pair } from "./model.ts";

export function hasPair(pairs: readonly Pair[], from: ComponentIndex, to: ComponentIndex): boolean {
  return pairs.some((pair) => pair.from === from && pair.to === to);
}

/** Distinct pairs, in the order in which they came. Among 30 domains a list has 900, too many to search each time. */
export class PairSet {
  readonly pairs: Pair[] = [];
  private readonly rows: boolean[][] = [];

  constructor(pairs: readonly Pair[] = []) {
    for (const { from, to } of pairs) this.add(from, to);
  }

  /** Whether the pair is new. */
  add(from: ComponentIndex, to: ComponentIndex): boolean {
    this.rows[from] ??= [];
    if (this.rows[from][to]) return false;
    this.rows[from][to] = true;
    this.pairs.push({ from, to });
    return true;
  }
}

export function orient(pair: Pair, inverse: boolean): Pair {
  return inverse ? { from: pair.to, to: pair.from } : pair;
}

export function loopsAt(components: readonly ComponentIndex[]): Pair[] {
  return components.map((index) => ({ from: index, to: index }));
}

/** The pairs that a property may connect, in the direction in which it is used. */
export function pairsOf(manifest: Manifest, { iri, inverse }: ObjectProperty): readonly Pair[] {
  const components = allDomains(manifest);
  if (isMotionIri(iri)) return components.flatMap((from) => components.map((to) => ({ from, to })));
  const pairs = manifest.links.get(iri) ?? loopsAt(components);
  return inverse ? pairs.map((pair) => orient(pair, true)) : pairs;
}

/** The ends of a step in `first` followed by a step in `second`. */
export function compose(first: readonly Pair[], second: readonly Pair[]): Pair[] {
  const targets: ComponentIndex[][] = [];
  for (const { from, to } of second) if (!targets[from]?.push(to)) targets[from] = [to];
  const ends = new PairSet();
  for (const { from, to: middle } of first) for (const to of targets[middle] ?? []) ends.add(from, to);
  return ends.pairs;
}

/** The ends of all chains of two or more steps. */
export function chainEnds(steps: readonly Pair[]): Pair[] {
  const ends = compose(steps, steps);
  for (const end of ends) {
    for (const longer of compose([end], steps)) if (!hasPair(ends, longer.from, longer.to)) ends.push(longer);
  }
  return ends;
}

export function describePair(manifest: Manifest, { from, to }: Pair): string {
  return `${domainName(manifest, from)} -> ${domainName(manifest, to)}`;
}
