import { forward, type Inclusion } from "../../../core/federation/inclusions.ts";
import type { Pair } from "../../../core/federation/model.ts";
import {
  BOTTOM_DATA_PROPERTY,
  BOTTOM_OBJECT_PROPERTY,
  type Iri,
  invert,
  type ObjectProperty,
  TOP_DATA_PROPERTY,
} from "../../../core/logic/terms.ts";
import { membersOf, only, type Parts } from "./masks.ts";

/** The pairs of parts on which each property may have edges, kept closed under the property axioms. */
export class Edges {
  /** Grows with each new pair. */
  count = 0;
  private readonly parts: readonly number[];
  private readonly inclusions: ReadonlyMap<Iri, readonly Inclusion[]>;
  /** For each property, each part's targets and then each part's sources. */
  private readonly rows = new Map<Iri, Int32Array>();

  constructor(all: Parts, inclusions: ReadonlyMap<Iri, readonly Inclusion[]>) {
    this.parts = membersOf(all);
    this.inclusions = inclusions;
    for (const part of this.parts) this.add(forward(TOP_DATA_PROPERTY), part, part);
  }

  targetsOf({ iri, inverse }: ObjectProperty, from: number): Parts {
    return this.rows.get(iri)?.[inverse ? this.parts.length + from : from] ?? 0;
  }

  /** The parts from which the property leads into one of these. */
  sourcesOf(property: ObjectProperty, targets: Parts = -1): Parts {
    return this.image(invert(property), targets);
  }

  pairsOf(iri: Iri): Pair[] {
    return this.parts.flatMap((from) => membersOf(this.targetsOf(forward(iri), from)).map((to) => ({ from, to })));
  }

  add(property: ObjectProperty, from: number, to: number): void {
    if (!this.insert(property, from, to)) return;
    const grown = new Set([property.iri]);
    for (const iri of grown) {
      grown.delete(iri);
      for (const { chain, super: above } of this.inclusions.get(iri) ?? []) {
        for (const start of this.parts) {
          const ends = chain.reduce((reached, step) => this.image(step, reached), only(start));
          for (const end of membersOf(ends)) if (this.insert(above, start, end)) grown.add(above.iri);
        }
      }
    }
  }

  private image(property: ObjectProperty, sources: Parts): Parts {
    let targets = 0;
    for (const from of this.parts) if (sources & only(from)) targets |= this.targetsOf(property, from);
    return targets;
  }

  private insert(property: ObjectProperty, from: number, to: number): boolean {
    const { iri, inverse } = property;
    if (iri === BOTTOM_OBJECT_PROPERTY || iri === BOTTOM_DATA_PROPERTY) return false;
    if (this.targetsOf(property, from) & only(to)) return false;
    const row = this.rows.get(iri) ?? new Int32Array(2 * this.parts.length);
    const [start, end] = inverse ? [to, from] : [from, to];
    row[start] |= only(end);
    row[this.parts.length + end] |= only(start);
    this.rows.set(iri, row);
    this.count++;
    return true;
  }
}
