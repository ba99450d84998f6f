import type { Origin } from "../../../core/errors.ts";
import { constraintsIn } from "../../../core/federation/constraint-checks.ts";
import { outerNames } from "../../../core/federation/foreign-names.ts";
import { forward } from "../../../core/federation/inclusions.ts";
import {
  type MissingPair,
  missingPairsOfSchema,
  neededByAxioms,
  withPairs,
} from "../../../core/federation/link-checks.ts";
import type { Component, ComponentIndex, Pair } from "../../../core/federation/model.ts";
import { hasPair, orient, pairsOf } from "../../../core/federation/pairs.ts";
import { classesOf, type Domains, Placement } from "../../../core/federation/placement.ts";
import { type Iri, invert, type ObjectProperty, OWL } from "../../../core/logic/terms.ts";
import type { Draft } from "../draft/draft.ts";
import { componentsOf, missingPairsOfFederation } from "../draft/missing.ts";
import type { Loan } from "./borrowed.ts";
import type { Survey } from "./survey.ts";
import { findDemands } from "./witnesses.ts";

export interface Linking {
  readonly draft: Draft;
  /** Each pair, with the first thing that called for it. Those of built-in properties cannot be listed. */
  readonly needs: readonly MissingPair[];
}

/** Lists the pairs that the files call for. A pair that is a guess is added only when no certain one is left. */
export function findLinks(survey: Survey, unlinked: Draft, loans: readonly Loan[]): Linking {
  return new LinkFinder(survey, unlinked, loans).run();
}

/** The components that a property's domains leave for its edges to start in. */
function startsOf({ bounds }: Survey, draft: Draft, property: ObjectProperty): Domains {
  const placement = new Placement(draft, draft.ownerOf, draft.ownerOf);
  return bounds
    .domainsOf(property)
    .reduce((left, bound) => placement.domainsOf(bound.class, left), placement.everywhere);
}

class LinkFinder {
  private readonly survey: Survey;
  private draft: Draft;
  private readonly needs: MissingPair[] = [];
  /** Properties that must be links whether or not anything asks for a pair, with the component that says so. */
  private readonly seeds = new Map<Iri, { origin: Origin; index: ComponentIndex }>();

  constructor(survey: Survey, draft: Draft, loans: readonly Loan[]) {
    this.survey = survey;
    const axioms = survey.ontologies.flatMap((ontology) => ontology.axioms);
    const paths = axioms
      .flatMap(classesOf)
      .flatMap(constraintsIn)
      .flatMap((constraint) => constraint.paths);
    const mustBeLocal = new Set(paths.flatMap(({ properties }) => properties.map(({ iri }) => iri)));
    for (const [index, ontology] of survey.ontologies.entries()) {
      for (const axiom of ontology.axioms) {
        if (axiom.kind !== "domain" && axiom.kind !== "range") continue;
        const isForeign = outerNames(axiom.class).some((iri) => (draft.ownerOf(iri) ?? index) !== index);
        if (isForeign) this.seeds.set(axiom.property.iri, { origin: axiom, index });
      }
    }
    for (const { property, axiom, lender } of loans) {
      const canLink =
        !mustBeLocal.has(property) && survey.ontologies.every(({ signature }) => !signature.dataProperty.has(property));
      if (canLink && !this.seeds.has(property)) this.seeds.set(property, { origin: axiom, index: lender });
    }
    for (const iri of this.seeds.keys()) if (iri.startsWith(OWL)) this.seeds.delete(iri);
    this.draft = { ...draft, links: new Map([...this.seeds.keys()].map((iri) => [iri, []])) };
  }

  run(): Linking {
    for (;;) {
      const components = componentsOf(this.draft, this.survey.ontologies);
      const needed = components.flatMap((component) => neededByAxioms(this.draft, component));
      const publicAxioms = components.flatMap((component) => component.publicAxioms);
      const grew =
        this.add(needed.filter(({ open }) => !open)) ||
        this.add(missingPairsOfSchema(this.draft, publicAxioms)) ||
        this.add(this.betweenBounds()) ||
        this.add(components.flatMap((component) => this.toWitnesses(component))) ||
        this.add(needed.flatMap((need) => this.intoRange(need))) ||
        this.add(this.forUnused()) ||
        this.add(missingPairsOfFederation(this.draft, components));
      if (!grew) return { draft: this.draft, needs: this.needs };
    }
  }

  private add(needs: readonly MissingPair[]): boolean {
    const before = this.needs.length;
    for (const need of needs) {
      const { property, from, to } = need;
      const listed: readonly Pair[] = property.startsWith(OWL)
        ? this.needs.filter((earlier) => earlier.property === property)
        : (this.draft.links.get(property) ?? []);
      if (hasPair(listed, from, to)) continue;
      this.needs.push(need);
      this.draft = withPairs(this.draft, [need]);
    }
    return this.needs.length > before;
  }

  /** Nothing if any component will do. */
  private confined(property: ObjectProperty): Domains | undefined {
    const starts = startsOf(this.survey, this.draft, property);
    return starts.length > 0 && starts.length < this.draft.components.length ? starts : undefined;
  }

  /** A link with both a domain and a range can join those, used or not. */
  private betweenBounds(): MissingPair[] {
    return [...this.draft.links.keys()].flatMap((iri) => {
      const property = forward(iri);
      const [origin] = this.survey.bounds.domainsOf(property);
      const [starts = [], ends = []] = [this.confined(property), this.confined(invert(property))];
      return product(iri, starts, ends, origin, "its domain and range lie there");
    });
  }

  /** Within the link's domain and range. */
  private toWitnesses({ index, ontology }: Component): MissingPair[] {
    const { draft, survey } = this;
    return findDemands(draft, index, ontology.axioms).flatMap(({ axiom, property, starts, ends }) => {
      const sources = startsOf(survey, draft, property).filter((start) => starts.includes(start));
      const targets = startsOf(survey, draft, invert(property)).filter((end) => ends.includes(end));
      const [froms, tos] = property.inverse ? [targets, sources] : [sources, targets];
      return product(property.iri, froms, tos, axiom, "a successor that an axiom demands may lie there");
    });
  }

  /** A restriction that any pair would satisfy gets one that its range allows. */
  private intoRange(need: MissingPair): MissingPair[] {
    const { open, from } = need;
    const ends = open && this.confined(invert(open));
    if (!open || !ends) return [{ ...need, reason: "a restriction uses it" }];
    return ends.map((to) => ({
      ...need,
      ...orient({ from, to }, open.inverse),
      reason: "a restriction uses it, and its range lies there",
    }));
  }

  /** A link needs at least one pair. */
  private forUnused(): MissingPair[] {
    return [...this.seeds].flatMap(([iri, { origin, index }]) => {
      const property = forward(iri);
      if (pairsOf(this.draft, property).length > 0) return [];
      const [starts = [index], ends = [index]] = [this.confined(property), this.confined(invert(property))];
      return product(iri, starts, ends, origin, "an axiom about it concerns another component");
    });
  }
}

function product(property: Iri, starts: Domains, ends: Domains, origin: Origin, reason: string): MissingPair[] {
  return starts.flatMap((from) =>
    ends.map((to) => ({ file: origin.file, line: origin.line, property, from, to, reason })),
  );
}
