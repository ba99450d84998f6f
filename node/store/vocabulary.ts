import type { Ontology } from "../../core/logic/ontology.ts";
import type { Entity, EntityKind } from "../../core/logic/terms.ts";

/** The classes, properties, datatypes and prefixes of all the members of a domain. */
export interface DomainVocabulary extends Pick<Ontology, "prefixes"> {
  readonly entities: readonly Entity[];
}

export function vocabularyOf({ signature, prefixes }: Ontology): DomainVocabulary {
  const kinds = (Object.keys(signature) as EntityKind[]).filter((kind) => kind !== "individual");
  return { prefixes, entities: kinds.flatMap((kind) => [...signature[kind].keys()].map((iri) => ({ kind, iri }))) };
}
