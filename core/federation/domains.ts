// Several components, its members, may share one domain. A domain goes by the index of its first member, its lead, so
// wherever nothing is shared a domain's index is its component's.
import type { ComponentEntry, ComponentIndex, Manifest } from "./model.ts";

/** The index of a domain's lead. */
export type DomainIndex = ComponentIndex;

type Listing = Pick<Manifest, "components">;

interface Grouping {
  readonly domains: readonly DomainIndex[];
  /** For each component, all the members of its domain. */
  readonly members: readonly (readonly ComponentIndex[])[];
}

const groupings = new WeakMap<readonly ComponentEntry[], Grouping>();

function groupingOf({ components }: Listing): Grouping {
  const known = groupings.get(components);
  if (known?.members.length === components.length) return known;
  const byName = new Map<string, ComponentIndex[]>();
  const members = components.map(({ name, domain = name }, index) => {
    if (!byName.get(domain)?.push(index)) byName.set(domain, [index]);
    return byName.get(domain) as ComponentIndex[];
  });
  const grouping = { domains: [...byName.values()].map(([lead]) => lead), members };
  groupings.set(components, grouping);
  return grouping;
}

export function allDomains(manifest: Listing): readonly DomainIndex[] {
  return groupingOf(manifest).domains;
}

/** The components in the same domain as this one, itself among them, in the manifest's order. */
export function membersOf(manifest: Listing, component: ComponentIndex): readonly ComponentIndex[] {
  return groupingOf(manifest).members[component];
}

export function domainOf(manifest: Listing, component: ComponentIndex): DomainIndex {
  return membersOf(manifest, component)[0];
}

export function domainName({ components }: Listing, component: ComponentIndex): string {
  return components[component].domain ?? components[component].name;
}

export function domainNames(manifest: Listing): string[] {
  return allDomains(manifest).map((domain) => domainName(manifest, domain));
}

export function isMember(manifest: Listing, component: ComponentIndex): boolean {
  return membersOf(manifest, component).length > 1;
}

export function hasSharedDomain(manifest: Listing): boolean {
  return allDomains(manifest).length < manifest.components.length;
}
