import type { NameIndex } from "../../core/formats/names.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import type { Entity, EntityKind } from "../../core/logic/terms.ts";

/** The classes, properties, datatypes and prefixes of all the members of a domain. */
export interface DomainVocabulary extends Pick<Ontology, "prefixes"> {
  readonly entities: readonly Entity[];
}

/** Every update of a member asks, and the classes may be many. */
const known = new WeakMap<KnownNames["schema"], DomainVocabulary>();

export function vocabularyOf(schema: KnownNames["schema"]): DomainVocabulary {
  const { signature, prefixes } = schema;
  const kinds = (Object.keys(signature) as EntityKind[]).filter((kind) => kind !== "individual");
  const entitiesOf = (kind: EntityKind): Entity[] => Array.from(signature[kind].keys(), (iri) => ({ kind, iri }));
  const vocabulary = known.get(schema) ?? { prefixes, entities: kinds.flatMap(entitiesOf) };
  known.set(schema, vocabulary);
  return vocabulary;
}

/** Finds the names of a version that is being served. */
export interface KnownNames {
  readonly names: NameIndex;
  /** It has the same classes, properties and prefixes. */
  readonly schema: Pick<Ontology, "signature" | "prefixes">;
}
