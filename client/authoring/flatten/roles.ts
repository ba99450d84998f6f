import { forward } from "../../../core/federation/inclusions.ts";
import type { ComponentIndex, Manifest, Pair } from "../../../core/federation/model.ts";
import { orient } from "../../../core/federation/pairs.ts";
import { type Iri, type ObjectProperty, TOP_OBJECT_PROPERTY } from "../../../core/logic/terms.ts";
import { helperName, type Output, topOf } from "./building.ts";

/** The edges of a property, in one direction, on one of its pairs. */
export interface Slice {
  readonly property: ObjectProperty;
  readonly pair: Pair;
}

/** The same for a slice and for its reverse. */
export function sliceKey({ property, pair }: Slice): string {
  const { from, to } = orient(pair, property.inverse);
  return `${from} ${to} ${property.iri}`;
}

/**
 * Names the slices of split properties, and writes the axioms of each helper when it is first asked for.
 * A split property remains as the common parent of its helpers; any other property stands for all its slices.
 */
export class Roles {
  /** Keys of the slices that chosen-pair transitivity adds edges to. Only these have two helpers. */
  readonly derived = new Set<string>();
  private readonly manifest: Manifest;
  private readonly split: ReadonlySet<Iri>;
  private readonly output: Output;
  private readonly introduced = new Set<Iri>();

  constructor(manifest: Manifest, split: ReadonlySet<Iri>, output: Output) {
    this.manifest = manifest;
    this.split = split;
    this.output = output;
  }

  isSplit(iri: Iri): boolean {
    return this.split.has(iri);
  }

  /** Every edge of the slice. */
  all(slice: Slice): ObjectProperty {
    const { iri } = slice.property;
    if (!this.isSplit(iri)) return slice.property;
    return this.helper("all", slice, (role, { from, to }) => {
      this.output.add({ kind: "domain", property: role, class: topOf(this.manifest, from) });
      this.output.add({ kind: "range", property: role, class: topOf(this.manifest, to) });
      if (iri !== TOP_OBJECT_PROPERTY) this.output.include([role], forward(iri));
      else this.output.include([this.identity(from), forward(iri), this.identity(to)], role);
    });
  }

  /** Where a new edge goes. Chains read this helper and write to `all`, as a loop between the two is irregular. */
  stated(slice: Slice): ObjectProperty {
    if (!this.derived.has(sliceKey(slice))) return this.all(slice);
    return this.helper("stated", slice, (role, pair) => {
      this.output.include([role], this.all({ property: forward(slice.property.iri), pair }));
    });
  }

  /** Relates each element of a component to itself. In a chain it tests for that component. */
  identity(index: ComponentIndex): ObjectProperty {
    const property = forward(helperName("identity", [this.manifest.components[index].name]));
    this.output.subClassOf(topOf(this.manifest, index), { kind: "self", property });
    return property;
  }

  data(iri: Iri, index: ComponentIndex): Iri {
    if (!this.isSplit(iri)) return iri;
    const property = helperName("all", [this.manifest.components[index].name], iri);
    if (this.isNew(property)) {
      this.output.add({ kind: "dataDomain", property, class: topOf(this.manifest, index) });
      this.output.add({ kind: "subDataPropertyOf", sub: property, super: iri });
    }
    return property;
  }

  private helper(purpose: string, slice: Slice, introduce: (role: ObjectProperty, pair: Pair) => void): ObjectProperty {
    const { iri: original, inverse } = slice.property;
    const pair = orient(slice.pair, inverse);
    const ends = [...new Set([pair.from, pair.to])].map((index) => this.manifest.components[index].name);
    const iri = helperName(purpose, ends, original);
    if (this.isNew(iri)) introduce(forward(iri), pair);
    return { iri, inverse };
  }

  private isNew(iri: Iri): boolean {
    return this.introduced.size < this.introduced.add(iri).size;
  }
}
