import type { HierarchyEntry } from "../../../core/logic/questions.ts";
import type { Iri } from "../../../core/logic/terms.ts";

/** The whole ontology's inferred hierarchy. It guides the split, whose safety does not rest on it. */
export class Hierarchy {
  private readonly entries: ReadonlyMap<Iri, HierarchyEntry>;
  private readonly sizes = new Map<Iri, number>();

  /** Takes the closure, not only the direct parents. */
  constructor(entries: readonly HierarchyEntry[]) {
    this.entries = new Map(entries.map((entry) => [entry.iri, entry]));
    for (const { parents } of entries) for (const iri of parents) this.sizes.set(iri, this.sizeOf(iri) + 1);
  }

  /** The classes strictly above it. */
  above(iri: Iri): readonly Iri[] {
    return this.entries.get(iri)?.parents ?? [];
  }

  /** How many classes are strictly below it. */
  sizeOf(iri: Iri): number {
    return this.sizes.get(iri) ?? 0;
  }

  isEmpty(iri: Iri): boolean {
    return this.entries.get(iri)?.empty ?? false;
  }

  /** Those of the classes that can have members and are below no other of them, the largest first. */
  topsOf(classes: readonly Iri[]): Iri[] {
    const among = new Set(classes);
    return classes
      .filter((iri) => !this.isEmpty(iri) && !this.above(iri).some((parent) => among.has(parent)))
      .sort((a, b) => this.sizeOf(b) - this.sizeOf(a));
  }
}
