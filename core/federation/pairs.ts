import { isMotionIri } from "../logic/motion.ts";
import type { ObjectProperty } from "../logic/terms.ts";
import { allDomains, domainName } from "./domains.ts";
import type { ComponentIndex, Manifest, Pair } from "./model.ts";

export function hasPair(pairs: readonly Pair[], from: ComponentIndex, to: ComponentIndex): boolean {
  return pairs.some((pair) => pair.from === from && pair.to === to);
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
  const ends: Pair[] = [];
  for (const { from, to: middle } of first) {
    for (const { from: start, to } of second) if (start === middle && !hasPair(ends, from, to)) ends.push({ from, to });
  }
  return ends;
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
