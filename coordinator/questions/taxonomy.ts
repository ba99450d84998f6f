import type { HierarchyEntry } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";

/** The hierarchy of classes or properties of a whole federation: what holds in every component that reports a name. */
export class Taxonomy {
  readonly names: readonly Iri[];
  private readonly supers = new Map<Iri, readonly Iri[]>();
  private readonly empty: Iri[];
  private subs: Map<Iri, Iri[]> | undefined;

  /** The entries list all that is above each name. `universal` are those that are equivalent to the top. */
  constructor(entries: readonly HierarchyEntry[], ends?: { top: Iri; bottom: Iri; universal: readonly Iri[] }) {
    const top = ends ? [ends.top] : [];
    if (ends) this.supers.set(ends.top, [ends.top, ...ends.universal]);
    for (const { iri, empty, equivalents, parents } of entries) {
      if (empty) continue;
      const above = [iri, ...equivalents, ...parents, ...top];
      const known = this.supers.has(iri) ? new Set(this.supers.get(iri)) : undefined;
      this.supers.set(iri, known ? above.filter((other) => known.has(other)) : above);
    }
    this.names = [...new Set([...(ends ? [ends.top, ends.bottom] : []), ...entries.map(({ iri }) => iri)])];
    this.empty = this.names.filter((iri) => !this.supers.has(iri));
  }

  has(iri: Iri): boolean {
    return this.supers.has(iri) || this.empty.includes(iri);
  }

  isEmpty(iri: Iri): boolean {
    return !this.supers.has(iri);
  }

  /** The name itself is among them. */
  above(iri: Iri): readonly Iri[] {
    return this.supers.get(iri) ?? this.names;
  }

  below(iri: Iri): readonly Iri[] {
    if (!this.subs) {
      const subs = new Map<Iri, Iri[]>();
      for (const [sub, above] of this.supers)
        for (const other of above) if (!subs.get(other)?.push(sub)) subs.set(other, [sub]);
      this.subs = subs;
    }
    return [...(this.subs.get(iri) ?? []), ...this.empty];
  }

  /** Those of the names that have none of the others strictly on that side. */
  outermost(names: readonly Iri[], side: "above" | "below"): Iri[] {
    const among = new Set(names);
    const inner = new Set<Iri>();
    const sizeOf = (iri: Iri): number => (this.isEmpty(iri) ? Number.POSITIVE_INFINITY : this.above(iri).length);
    for (const sub of names) {
      for (const other of this.above(sub))
        if (among.has(other) && sizeOf(other) < sizeOf(sub)) inner.add(side === "above" ? sub : other);
    }
    return names.filter((iri) => !inner.has(iri));
  }
}
