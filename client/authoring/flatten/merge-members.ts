import { allDomains, domainName, hasSharedDomain, membersOf } from "../../../core/federation/domains.ts";
import type { Manifest, Pair } from "../../../core/federation/model.ts";

/** What shared domains mean: the manifest in which each is one component, with the files of all its members. */
export function mergeMembers(manifest: Manifest): Manifest {
  const domains = allDomains(manifest);
  const components = domains.map((domain) => ({
    name: domainName(manifest, domain),
    files: [...new Set(membersOf(manifest, domain).flatMap((member) => manifest.components[member].files))],
  }));
  if (!hasSharedDomain(manifest)) return { ...manifest, components };
  const renumber = (pairs: readonly Pair[]): Pair[] =>
    pairs.map(({ from, to }) => ({ from: domains.indexOf(from), to: domains.indexOf(to) }));
  return {
    ...manifest,
    components,
    lines: undefined,
    links: new Map([...manifest.links].map(([property, pairs]) => [property, renumber(pairs)])),
    transitive: manifest.transitive.map((entry) => ({ ...entry, along: renumber(entry.along) })),
    subProperties: manifest.subProperties.map((entry) => ({ ...entry, along: renumber(entry.along) })),
    ownerOf(iri): number | undefined {
      const owner = manifest.ownerOf(iri);
      return owner === undefined ? undefined : domains.indexOf(owner);
    },
  };
}
