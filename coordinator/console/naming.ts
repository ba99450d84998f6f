import { allDomains, domainName } from "../../core/federation/domains.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { localName } from "../../core/formats/names.ts";
import type { Iri } from "../../core/logic/terms.ts";

export const NO_LABELS: ReadonlyMap<Iri, string> = new Map();

/** For reading, and so not always unique. */
export function displayName(iri: Iri, labels: ReadonlyMap<Iri, string>): string {
  return labels.get(iri) ?? (localName(iri) || iri);
}

/** The component that claims a name, or nothing if none does. */
export function ownerName(manifest: Manifest, iri: Iri): string {
  const owner = allDomains(manifest).length === 1 ? 0 : manifest.ownerOf(iri);
  return owner === undefined ? "" : domainName(manifest, owner);
}
