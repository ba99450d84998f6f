import type { Manifest, Pair, SubPropertyEntry, TransitiveEntry } from "./model.ts";
import { describePair } from "./pairs.ts";

/** A line of the manifest that says something of links, as an axiom would. */
export type Entry = TransitiveEntry | SubPropertyEntry;

/** In an order that every process agrees on, however its copy of the manifest is laid out. */
export function entriesOf(manifest: Manifest): Entry[] {
  const keyed = [...manifest.transitive, ...manifest.subProperties].map((entry) => ({
    entry,
    key: describeEntry(manifest, entry, (iri) => iri),
  }));
  return keyed.sort((first, second) => (first.key < second.key ? -1 : 1)).map(({ entry }) => entry);
}

/** The same manifest with its lists in an order that every process agrees on. */
export function inCanonicalOrder(manifest: Manifest): Manifest {
  const sorted = (pairs: readonly Pair[]): Pair[] => pairs.toSorted((a, b) => a.from - b.from || a.to - b.to);
  return {
    ...manifest,
    links: new Map([...manifest.links].map(([property, pairs]) => [property, sorted(pairs)])),
    subProperties: entriesOf(manifest).filter((entry) => "sub" in entry),
  };
}

export function describeEntry(manifest: Manifest, entry: Entry, nameOf: (iri: string) => string): string {
  const claim =
    "property" in entry
      ? `transitive ${nameOf(entry.property)}`
      : `${nameOf(entry.sub)} SubPropertyOf ${nameOf(entry.super)}`;
  return `${claim} along [${describePairs(manifest, entry.along)}]`;
}

export function describePairs(manifest: Manifest, pairs: readonly Pair[]): string {
  return pairs
    .map((pair) => describePair(manifest, pair))
    .sort()
    .join(", ");
}
