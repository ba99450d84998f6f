import type { ClassExpression } from "../logic/expressions.ts";
import type { EntityKind, Iri, ObjectProperty } from "../logic/terms.ts";
import type { MemoryGuard } from "./limits.ts";
import { detach } from "./text.ts";
import { BUILT_INS } from "./vocabulary.ts";

export const KIND_BITS: Readonly<Record<EntityKind, number>> = {
  class: 1,
  objectProperty: 2,
  dataProperty: 4,
  annotationProperty: 8,
  individual: 16,
  datatype: 32,
  feature: 64,
};

/** One IRI, with the objects that all its occurrences share. */
export class Name {
  readonly iri: Iri;
  /** The `KIND_BITS` of what it is known to be. */
  kinds = 0;
  /** The `KIND_BITS` under which the signature has it, or has no place for it. */
  listed = 0;
  /** Its short name, if it is one of the terms that encode OWL in RDF. */
  keyword = "";
  private expression: ClassExpression | undefined = undefined;
  private property: ObjectProperty | undefined = undefined;

  constructor(iri: Iri) {
    this.iri = iri;
  }

  is(kind: EntityKind): boolean {
    return (this.kinds & KIND_BITS[kind]) !== 0;
  }

  asClass(): ClassExpression {
    this.expression ??= { kind: "class", iri: this.iri };
    return this.expression;
  }

  asProperty(): ObjectProperty {
    this.property ??= { iri: this.iri, inverse: false };
    return this.property;
  }
}

/** Interns IRIs, so that equal ones are one flat string. */
export class NameTable {
  private readonly names = new Map<Iri, Name>();
  private readonly guard: MemoryGuard;

  constructor(guard: MemoryGuard) {
    this.guard = guard;
    for (const [iri, kind] of BUILT_INS) this.get(iri).kinds = KIND_BITS[kind];
  }

  find(iri: Iri): Name | undefined {
    return this.names.get(iri);
  }

  get(iri: Iri): Name {
    return this.names.get(iri) ?? this.create(iri);
  }

  /** For an IRI that `find` did not find. */
  create(iri: Iri): Name {
    this.guard.spend(150 + iri.length);
    const name = new Name(detach(iri));
    this.names.set(name.iri, name);
    return name;
  }

  all(): Iterable<Name> {
    return this.names.values();
  }
}
