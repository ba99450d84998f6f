// The hierarchy of object properties by their names alone. That decides which are simple, since an inverse is simple
// exactly if its property is.
import type { Axiom } from "./axioms.ts";
import type { Iri } from "./terms.ts";

/** The axiom that puts a property above `below`, or that makes it composite if there is nothing below. */
interface Step {
  readonly axiom: Axiom | undefined;
  readonly below: Iri | undefined;
}

export class PropertyHierarchy {
  private readonly above = new Map<Iri, { readonly iri: Iri; readonly axiom: Axiom }[]>();

  constructor(axioms: readonly Axiom[]) {
    for (const axiom of axioms) {
      for (const [sub, iri] of pairsIn(axiom))
        this.above.get(sub)?.push({ iri, axiom }) ?? this.above.set(sub, [{ iri, axiom }]);
    }
  }

  /** For each property at or above one of the seeds, a shortest way up to it: the seed's own axiom, and then the inclusions. */
  waysUp(seeds: Iterable<readonly [Iri, Axiom | undefined]>): (iri: Iri) => Axiom[] | undefined {
    const steps = new Map<Iri, Step>([...seeds].map(([iri, axiom]) => [iri, { axiom, below: undefined }]));
    // The iterator also visits the properties that the loop adds.
    for (const below of steps.keys()) {
      for (const { iri, axiom } of this.above.get(below) ?? []) if (!steps.has(iri)) steps.set(iri, { axiom, below });
    }
    return (iri) => {
      if (!steps.has(iri)) return undefined;
      const way: Axiom[] = [];
      for (let step = steps.get(iri); step; step = steps.get(step.below ?? "")) if (step.axiom) way.push(step.axiom);
      return way.reverse();
    };
  }
}

function pairsIn(axiom: Axiom): [sub: Iri, above: Iri][] {
  if (axiom.kind === "subPropertyOf") return [[axiom.sub.iri, axiom.super.iri]];
  const equal =
    axiom.kind === "inverseProperties"
      ? [axiom.first, axiom.second]
      : axiom.kind === "equivalentProperties"
        ? axiom.properties
        : [];
  return equal.map(({ iri }, index) => [iri, equal[(index + 1) % equal.length].iri]);
}
