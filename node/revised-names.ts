import { NameIndex } from "../core/formats/names.ts";
import type { Signature } from "../core/logic/ontology.ts";
import type { Entity, Iri } from "../core/logic/terms.ts";

/** The names of an index, with some more individuals and without some. It indexes only those that have come. */
export class RevisedNames extends NameIndex {
  private readonly base: NameIndex;
  private readonly lost: ReadonlySet<Iri>;

  constructor(base: NameIndex, gained: ReadonlySet<Iri>, lost: ReadonlySet<Iri>) {
    // An index asks only for the keys.
    super({ ...base.ontology, signature: { individual: gained } as unknown as Signature });
    this.base = base;
    this.lost = lost;
  }

  override *readings(token: string): Iterable<Iterable<Iri>> {
    const own = super.readings(token)[Symbol.iterator]();
    for (const iris of this.base.readings(token)) yield new Set([...iris, ...own.next().value]);
  }

  override entitiesOf(iri: Iri): Entity[] {
    const kept = this.base.entitiesOf(iri).filter(({ kind }) => kind !== "individual" || !this.lost.has(iri));
    return [...kept, ...super.entitiesOf(iri)];
  }

  override strangersLabelled(token: string): Iri[] {
    const lost = [...this.lost].filter((iri) => this.isLabelled(iri, token));
    return [...this.base.strangersLabelled(token), ...lost].filter((iri) => this.entitiesOf(iri).length === 0);
  }

  override nearest(token: string): string | undefined {
    return [this.base.nearest(token), super.nearest(token)].find((name) => name && this.lookup(name).length > 0);
  }
}
