import { cycleThrough, forward, type Inclusion, inclusionsOf } from "../../../core/federation/inclusions.ts";
import type { Axiom, Statement } from "../../../core/logic/axioms.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import { invert, type ObjectProperty } from "../../../core/logic/terms.ts";

/** A domain or range axiom. */
export type Bound = Axiom & { readonly class: ClassExpression };

export function keyOfProperty({ iri, inverse }: ObjectProperty): string {
  return inverse ? `^${iri}` : iri;
}

/** The inclusions of object properties, and those of data properties in the same shape. */
export function allInclusionsOf(statement: Statement): Inclusion[] {
  if (statement.kind === "equivalentDataProperties") return cycleThrough(statement.properties.map(forward));
  if (statement.kind !== "subDataPropertyOf") return inclusionsOf(statement);
  return [{ chain: [forward(statement.sub)], super: forward(statement.super) }];
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** What the stated hierarchy, domains and ranges say of where a property's edges start. */
export class Bounds {
  private readonly parents = new Map<string, ObjectProperty[]>();
  private readonly stated = new Map<string, Bound[]>();
  private readonly inherited = new Map<string, readonly Bound[]>();

  constructor(axioms: readonly Axiom[]) {
    for (const axiom of axioms) {
      if (axiom.kind === "domain") append(this.stated, keyOfProperty(axiom.property), axiom);
      else if (axiom.kind === "range") append(this.stated, keyOfProperty(invert(axiom.property)), axiom);
      else if (axiom.kind === "dataDomain") append(this.stated, axiom.property, axiom);
      for (const { chain, super: above } of allInclusionsOf(axiom)) {
        if (chain.length !== 1) continue;
        append(this.parents, keyOfProperty(chain[0]), above);
        append(this.parents, keyOfProperty(invert(chain[0])), invert(above));
      }
    }
  }

  /** The property, and then all above it. */
  supersOf(property: ObjectProperty): ObjectProperty[] {
    const supers = new Map([[keyOfProperty(property), property]]);
    for (const key of supers.keys()) {
      for (const above of this.parents.get(key) ?? []) supers.set(keyOfProperty(above), above);
    }
    return [...supers.values()];
  }

  /** Its own domains and those above it. A range is a domain of the inverse. */
  domainsOf(property: ObjectProperty): readonly Bound[] {
    const key = keyOfProperty(property);
    let bounds = this.inherited.get(key);
    if (!bounds) {
      bounds = this.supersOf(property).flatMap((above) => this.stated.get(keyOfProperty(above)) ?? []);
      this.inherited.set(key, bounds);
    }
    return bounds;
  }
}
