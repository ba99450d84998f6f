import type { Origin } from "../errors.ts";
import type { Axiom } from "../logic/axioms.ts";
import { BOTTOM_OBJECT_PROPERTY, type Iri, type ObjectProperty, TOP_OBJECT_PROPERTY } from "../logic/terms.ts";
import { abbreviate } from "./curies.ts";
import { allDomains } from "./domains.ts";
import { forward, type Inclusion, inclusionsOf } from "./inclusions.ts";
import type { Manifest, Pair } from "./model.ts";
import { chainEnds, compose, loopsAt, orient, PairSet } from "./pairs.ts";

/** A pair that `links` has to list for a property, and does not. */
export interface MissingPair extends Origin, Pair {
  readonly property: Iri;
  readonly reason: string;
  /** The property as a restriction uses it, if any other pair from the same component would do as well. */
  readonly open?: ObjectProperty;
}

interface Rule {
  readonly origin: Origin;
  readonly implies: ObjectProperty;
  pairs(): readonly Pair[];
  reason(): string;
}

/**
 * Closes the listed pairs under the public axioms and the manifest's entries, and returns the unlisted ones.
 * A local property starts with no edges, but for those in `inUse`.
 */
export function impliedPairs(
  manifest: Manifest,
  publicAxioms: readonly Axiom[],
  inUse: ReadonlyMap<Iri, readonly Pair[]> = new Map(),
): MissingPair[] {
  const loops = loopsAt(allDomains(manifest));
  const given = new Map([...manifest.links, ...inUse]).set(TOP_OBJECT_PROPERTY, loops);
  const known = new Map([...given].map(([iri, pairs]) => [iri, new PairSet(pairs)]));
  const name = ({ iri, inverse }: ObjectProperty): string =>
    (inverse ? "inverse " : "") + abbreviate(iri, manifest.prefixes);
  const edgesOf = ({ iri, inverse }: ObjectProperty): Pair[] =>
    (known.get(iri)?.pairs ?? []).map((pair) => orient(pair, inverse));
  const isLocal = ({ iri }: ObjectProperty): boolean => !manifest.links.has(iri) && iri !== BOTTOM_OBJECT_PROPERTY;

  function inclusionRule({ chain, super: implies }: Inclusion, origin: Origin): Rule {
    // No single node knows whether local steps on both sides of a link are in use, so they are taken to be.
    const inner = chain.slice(chain.findIndex(isLocal), chain.findLastIndex(isLocal) + 1);
    const straddles = chain.some(isLocal) && !inner.every(isLocal);
    const stepsOf = (step: ObjectProperty): Pair[] => [...edgesOf(step), ...(straddles && isLocal(step) ? loops : [])];
    return {
      origin,
      implies,
      pairs: () => chain.map(stepsOf).reduce(compose, loops),
      reason: () => `${chain.map(name).join(" o ")} implies ${name(implies)}`,
    };
  }

  const rules: Rule[] = [
    ...publicAxioms.flatMap((axiom): Rule[] =>
      axiom.kind === "reflexive"
        ? [{ origin: axiom, implies: axiom.property, pairs: () => loops, reason: () => "it is reflexive" }]
        : inclusionsOf(axiom).map((inclusion) => inclusionRule(inclusion, axiom)),
    ),
    ...manifest.transitive.map((entry): Rule => {
      const ends = chainEnds(entry.along);
      const reason = (): string => "a chain along this transitive entry implies such an edge";
      return { origin: entry, implies: forward(entry.property), pairs: () => ends, reason };
    }),
    ...manifest.subProperties.map((entry): Rule => {
      const reason = (): string => `${name(forward(entry.sub))} is its sub-property along this pair`;
      return { origin: entry, implies: forward(entry.super), pairs: () => entry.along, reason };
    }),
  ];

  const missing: MissingPair[] = [];
  for (let changed = true; changed; ) {
    changed = false;
    for (const { origin, implies, pairs, reason } of rules) {
      if (implies.iri === BOTTOM_OBJECT_PROPERTY) continue;
      const edges = known.get(implies.iri) ?? new PairSet();
      known.set(implies.iri, edges);
      for (const pair of pairs()) {
        const { from, to } = orient(pair, implies.inverse);
        if (!edges.add(from, to)) continue;
        changed = true;
        if (from === to && isLocal(implies)) continue;
        missing.push({ file: origin.file, line: origin.line, property: implies.iri, from, to, reason: reason() });
      }
    }
  }
  return missing;
}
