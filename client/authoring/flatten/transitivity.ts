import type { Origin } from "../../../core/errors.ts";
import { forward } from "../../../core/federation/inclusions.ts";
import type { Pair } from "../../../core/federation/model.ts";
import { chainEnds, hasPair, orient } from "../../../core/federation/pairs.ts";
import type { Iri, ObjectProperty } from "../../../core/logic/terms.ts";
import { helperName, type Output } from "./building.ts";
import { type Roles, type Slice, sliceKey } from "./roles.ts";

/** Transitivity of a split property along some of its pairs. */
export interface Closure {
  readonly property: Iri;
  readonly along: readonly Pair[];
  readonly origin: Origin;
}

/**
 * A closure that crosses components gets a transitive helper, which collects the stated edges of its steps:
 *
 *   stated(P, i, j) ⊑ T  for each step      identity(i) ∘ T ∘ identity(k) ⊑ all(P, i, k)  for each implied pair
 */
export class Transitivity {
  private readonly roles: Roles;
  private readonly closures: readonly Closure[];
  private readonly crossing: Closure[] = [];
  private readonly parents = new Map<string, ObjectProperty[]>();

  /** Marks the derived slices in `roles`, so it must come before any helper is asked for. */
  constructor(roles: Roles, closures: readonly Closure[], hierarchy: readonly (readonly [Slice, Slice])[]) {
    this.roles = roles;
    this.closures = closures;
    for (const [sub, { property }] of hierarchy) {
      const parent = { iri: property.iri, inverse: property.inverse !== sub.property.inverse };
      this.parents.set(sliceKey(sub), [...(this.parents.get(sliceKey(sub)) ?? []), parent]);
    }
    const needsHelper = (closure: Closure): boolean =>
      !this.crossing.includes(closure) &&
      stepsOf(closure).some((step) => step.pair.from !== step.pair.to || roles.derived.has(sliceKey(step)));
    for (let next = closures.find(needsHelper); next; next = closures.find(needsHelper)) {
      this.crossing.push(next);
      for (const pair of chainEnds(next.along)) {
        for (const property of this.above(next.property, pair)) roles.derived.add(sliceKey({ property, pair }));
      }
    }
  }

  /** Whether a new edge in this slice can be a step of a crossing closure. */
  reads({ property: { iri, inverse }, pair }: Slice): boolean {
    const stored = orient(pair, inverse);
    return this.above(iri, stored).some((parent) => this.crossing.some((closure) => isStep(closure, parent, stored)));
  }

  write(output: Output): void {
    for (const closure of this.closures) {
      output.origin = closure.origin;
      if (this.crossing.includes(closure)) this.writeCrossing(closure, output);
      else for (const step of stepsOf(closure)) output.add({ kind: "transitive", property: this.roles.all(step) });
    }
  }

  private writeCrossing(closure: Closure, output: Output): void {
    const helper = this.helperOf(closure);
    output.add({ kind: "transitive", property: helper });
    for (const step of stepsOf(closure)) output.include([this.roles.stated(step)], helper);
    for (const pair of chainEnds(closure.along)) {
      const chain = [this.roles.identity(pair.from), helper, this.roles.identity(pair.to)];
      output.include(chain, this.roles.all({ property: forward(closure.property), pair }));
      for (const parent of this.above(closure.property, pair)) {
        for (const reader of this.crossing) {
          if (!isStep(reader, parent, pair) || this.canFollow(reader, parent, closure, pair)) continue;
          output.include(chain, { iri: this.helperOf(reader).iri, inverse: parent.inverse });
        }
      }
    }
  }

  /** Whether `reader`, seeing edges as `parent`, can itself take every chain of `closure` between these ends. */
  private canFollow(reader: Closure, parent: ObjectProperty, closure: Closure, ends: Pair): boolean {
    const paths = [...closure.along, ...chainEnds(closure.along)];
    const reaches = (from: number, to: number): boolean => from === to || hasPair(paths, from, to);
    return closure.along
      .filter((step) => reaches(ends.from, step.from) && reaches(step.to, ends.to))
      .every((step) => isStep(reader, parent, step) && this.above(closure.property, step).some(equalTo(parent)));
  }

  /** The properties, with their directions, that hold every edge which `iri` has on `pair`. */
  private above(iri: Iri, pair: Pair): ObjectProperty[] {
    const found = [forward(iri)];
    for (const property of found) {
      for (const parent of this.parents.get(sliceKey({ property, pair })) ?? []) {
        const oriented = { iri: parent.iri, inverse: parent.inverse !== property.inverse };
        if (!found.some(equalTo(oriented))) found.push(oriented);
      }
    }
    return found;
  }

  private helperOf(closure: Closure): ObjectProperty {
    return forward(helperName("chain", [String(this.crossing.indexOf(closure) + 1)], closure.property));
  }
}

function stepsOf({ property, along }: Closure): Slice[] {
  return along.map((pair) => ({ property: forward(property), pair }));
}

function isStep(closure: Closure, { iri, inverse }: ObjectProperty, pair: Pair): boolean {
  const { from, to } = orient(pair, inverse);
  return closure.property === iri && hasPair(closure.along, from, to);
}

function equalTo(a: ObjectProperty): (b: ObjectProperty) => boolean {
  return (b) => a.iri === b.iri && a.inverse === b.inverse;
}
