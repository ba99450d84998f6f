import type { Ontology } from "../../core/logic/ontology.ts";
import type { Entity, EntityKind } from "../../core/logic/terms.ts";
import type { NameFinder } from "../revision.ts";

/** The classes, properties, datatypes and prefixes of all the members of a domain. */
export interface DomainVocabulary extends Pick<Ontology, "prefixes"> {
  readonly entities: readonly Entity[];
}

export function vocabularyOf({ signature, prefixes }: Ontology): DomainVocabulary {
  const kinds = (Object.keys(signature) as EntityKind[]).filter((kind) => kind !== "individual");
  return { prefixes, entities: kinds.flatMap((kind) => [...signature[kind].keys()].map((iri) => ({ kind, iri }))) };
}

/** Finds the names of a version that is being served. */
export interface KnownNames {
  readonly names: NameFinder;
  /** It has the same classes, properties and prefixes. */
  readonly schema: Pick<Ontology, "signature" | "prefixes">;
}
