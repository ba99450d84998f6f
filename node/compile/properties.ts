import { allDomains } from "../../core/federation/domains.ts";
import type { ComponentIndex, Manifest, Pair } from "../../core/federation/model.ts";
import type { Branded } from "../../core/logic/ids.ts";
import { isMotionIri, refuseMotion } from "../../core/logic/motion.ts";
import type { Iri, ObjectProperty } from "../../core/logic/terms.ts";

/** A property in one direction: the lowest bit inverts it. Links have the same ids on every node. */
export type PropertyId = Branded<"property">;

/** Stands where a component is expected, for the domain of data values. */
export const DATA: ComponentIndex = -1;

export function inverseOf(property: PropertyId): PropertyId {
  return property ^ 1;
}

interface Inclusion {
  readonly super: PropertyId;
  /** The only pair on which it holds, if it does not hold on all. */
  readonly pair: Pair | undefined;
}

/** The properties that this node knows, the pairs that they connect, and their hierarchy on each pair. */
export class Properties {
  readonly self: ComponentIndex;
  readonly componentCount: number;
  readonly linkCount: number;
  private readonly objectIds = new Map<Iri, PropertyId>();
  private readonly dataIds = new Map<Iri, PropertyId>();
  private readonly iris: Iri[] = [];
  private readonly linkTargets: ComponentIndex[][][] = [];
  private readonly inclusions: Inclusion[][] = [];
  private readonly closures = new Map<number, ReadonlySet<PropertyId>>();

  /** A motion relation is a link with every pair. */
  constructor(manifest: Manifest, self: ComponentIndex, motionRelations: readonly Iri[]) {
    this.self = self;
    this.componentCount = manifest.components.length;
    this.linkCount = manifest.links.size + motionRelations.length;
    const everyPair = (): Pair[] =>
      allDomains(manifest).flatMap((from) => allDomains(manifest).map((to) => ({ from, to })));
    for (const iri of [...manifest.links.keys(), ...motionRelations].sort()) {
      this.intern(this.objectIds, iri);
      const forward = manifest.components.map((): ComponentIndex[] => []);
      const backward = manifest.components.map((): ComponentIndex[] => []);
      for (const { from, to } of manifest.links.get(iri) ?? everyPair()) {
        if (forward[from].includes(to)) continue;
        forward[from].push(to);
        backward[to].push(from);
      }
      this.linkTargets.push(forward, backward);
    }
  }

  object({ iri, inverse }: ObjectProperty): PropertyId {
    if (!isMotionIri(iri)) return this.intern(this.objectIds, iri) + (inverse ? 1 : 0);
    // Every motion relation is symmetric.
    return this.objectIds.get(iri) ?? refuseMotion(iri);
  }

  data(iri: Iri): PropertyId {
    return this.intern(this.dataIds, iri);
  }

  nameOf(property: PropertyId): ObjectProperty {
    return { iri: this.iris[property >> 1], inverse: (property & 1) === 1 };
  }

  isLink(property: PropertyId): boolean {
    return property < 2 * this.linkCount;
  }

  /** Where an object property can lead from a component. */
  targetsOf(property: PropertyId, from: ComponentIndex): readonly ComponentIndex[] {
    return this.isLink(property) ? this.linkTargets[property][from] : [from];
  }

  connects(property: PropertyId, from: ComponentIndex, to: ComponentIndex): boolean {
    return this.isLink(property) ? this.linkTargets[property][from].includes(to) : from === to;
  }

  include(sub: PropertyId, superProperty: PropertyId, pair?: Pair): void {
    this.inclusions[sub].push({ super: superProperty, pair });
    this.inclusions[inverseOf(sub)].push({
      super: inverseOf(superProperty),
      pair: pair && { from: pair.to, to: pair.from },
    });
    this.closures.clear();
  }

  /** The same on every node. */
  spell(property: PropertyId): string {
    return `${property & 1 ? "^" : ""}<${this.iris[property >> 1]}>`;
  }

  /** A sub-property that no axiom mentions. `purpose` tells it from all others. */
  freshBelow(property: PropertyId, purpose: string): PropertyId {
    const fresh = this.intern(this.objectIds, `_: below ${purpose}`);
    this.include(fresh, property);
    return fresh;
  }

  /** The property and all above it on one pair. With `DATA` at both ends: those above it on every pair. */
  supersOf(property: PropertyId, from: ComponentIndex, to: ComponentIndex): ReadonlySet<PropertyId> {
    const width = this.componentCount + 1;
    const key = (property * width + from + 1) * width + to + 1;
    const known = this.closures.get(key);
    if (known) return known;
    const closure = new Set([property]);
    for (const member of closure) {
      for (const { super: above, pair } of this.inclusions[member]) {
        if (!pair || (pair.from === from && pair.to === to)) closure.add(above);
      }
    }
    this.closures.set(key, closure);
    return closure;
  }

  private intern(ids: Map<Iri, PropertyId>, iri: Iri): PropertyId {
    let id = ids.get(iri);
    if (id === undefined) {
      id = 2 * this.iris.length;
      ids.set(iri, id);
      this.iris.push(iri);
      this.inclusions.push([], []);
    }
    return id;
  }
}
