import { badInput } from "../../../core/errors.ts";
import type { ComponentIndex } from "../../../core/federation/model.ts";
import { createOwnerLookup } from "../../../core/federation/ownership.ts";
import type { Iri } from "../../../core/logic/terms.ts";
import { append } from "./bounds.ts";
import { stemOf } from "./names.ts";

/** Who is to own what. */
export interface Holdings {
  readonly owners: ReadonlyMap<Iri, ComponentIndex>;
  readonly common: ReadonlySet<Iri>;
  /** The individuals that only their owner mentions, and that so need no claim. */
  readonly implicit: ReadonlySet<Iri>;
  /** Patterns to use if they claim no common class. */
  readonly preferred: ReadonlyMap<string, ComponentIndex>;
}

/** A namespace goes to the component that has this share of it. The rest is claimed by name, which is more specific. */
const MAJORITY = 0.9;

/** For each component, few patterns that give every name its owner and leave the common classes unclaimed. */
export function chooseClaims(components: readonly string[], holdings: Holdings): string[][] {
  const { owners, common, implicit, preferred } = holdings;
  const owns = components.map((): string[] => []);
  const commonClasses = [...common];
  const unclaimed = (): [Iri, ComponentIndex][] => {
    const ownerOf = lookupOf(components, owns);
    return [...owners].filter(([iri, owner]) => (ownerOf(iri) ?? (implicit.has(iri) ? owner : -1)) !== owner);
  };

  function claim(pattern: string, owner: ComponentIndex): void {
    const matches = lookupOf([""], [[pattern]]);
    if (commonClasses.every((iri) => matches(iri) === undefined)) owns[owner].push(pattern);
  }

  for (const [pattern, owner] of preferred) claim(pattern, owner);
  const byStem = new Map<Iri | undefined, ComponentIndex[]>();
  for (const [iri, owner] of owners) append(byStem, stemOf(iri), owner);
  for (const stem of new Set(unclaimed().map(([iri]) => stemOf(iri)))) {
    const members = byStem.get(stem) ?? [];
    // A name that is the bare stem would tie with the pattern.
    if (stem === undefined || members.length < 2 || owners.has(stem) || preferred.has(`${stem}*`)) continue;
    const owner = components.findIndex(
      (_, index) => members.filter((member) => member === index).length >= MAJORITY * members.length,
    );
    if (owner >= 0) claim(`${stem}*`, owner);
  }
  for (const [iri, owner] of unclaimed()) owns[owner].push(iri.replace(/[\s*]+/g, "*"));

  const [stray] = unclaimed();
  if (stray) throw badInput(`no pattern tells <${stray[0]}> from the names of other components. Rename it.`);
  return owns.map((patterns) => patterns.sort());
}

export function lookupOf(
  components: readonly string[],
  owns: readonly (readonly string[])[],
  file = "the manifest",
): (iri: Iri) => ComponentIndex | undefined {
  const claims = owns.flatMap((patterns, owner) => patterns.map((pattern) => ({ pattern, owner, file, line: 0 })));
  return createOwnerLookup(components, claims);
}
