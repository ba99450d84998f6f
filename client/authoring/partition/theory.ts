import { constraintsIn } from "../../../core/federation/constraint-checks.ts";
import { namesAboutOwnDomain, outerNames } from "../../../core/federation/foreign-names.ts";
import { forward, type Inclusion } from "../../../core/federation/inclusions.ts";
import { classesOf, type Restriction } from "../../../core/federation/placement.ts";
import type { Axiom } from "../../../core/logic/axioms.ts";
import { some } from "../../../core/logic/build.ts";
import { type ClassExpression, THING } from "../../../core/logic/expressions.ts";
import { forEachName } from "../../../core/logic/names.ts";
import type { Ontology } from "../../../core/logic/ontology.ts";
import { type Iri, isAnonymous, type ObjectProperty, OWL, TOP_OBJECT_PROPERTY } from "../../../core/logic/terms.ts";
import { allInclusionsOf, append, Bounds } from "../draft/bounds.ts";
import { type Exclusion, exclusionsOf, someValue } from "../draft/exclusions.ts";

/** An axiom as the split sees it. */
export interface Rule {
  readonly axiom: Axiom;
  readonly exclusions: readonly Exclusion[];
  /** The names that must be common, or belong to the component that states it. */
  readonly own: readonly Iri[];
}

/** A name in a domain or range, and the axiom that puts it there. */
export interface Anchor {
  readonly name: Iri;
  readonly bound: Axiom;
}

/** All that the split needs to know of an ontology, whichever way it is cut. */
export class Theory {
  readonly ontology: Ontology;
  readonly bounds: Bounds;
  /** One for each axiom, in their order. */
  readonly rules: readonly Rule[];
  /** Each says that a property can have an edge, so that it keeps some pair. */
  readonly probes: Rule[] = [];
  /** The inclusions in whose chain each property is a step. */
  readonly inclusions = new Map<Iri, Inclusion[]>();
  /** The properties that cannot be links: those in the paths of constraints, and those that are data properties too. */
  readonly pinned = new Map<Iri, Rule>();
  /** The classes and individuals that some axiom mentions. */
  readonly used = new Set<Iri>();
  /** An axiom that relates every element to every other, which no split can keep. */
  readonly universal: Axiom | undefined;

  constructor(ontology: Ontology) {
    this.ontology = ontology;
    this.bounds = new Bounds(ontology.axioms);
    const { signature } = ontology;
    const probed = new Set<Iri>();
    let universal: Axiom | undefined;
    this.rules = ontology.axioms.map((axiom) => {
      // An anonymous individual cannot be named from another file.
      const own = [...namesAboutOwnDomain(axiom, () => true)];
      let universals = "super" in axiom && typeof axiom.super !== "string" && isUniversal(axiom.super) ? -1 : 0;
      forEachName(axiom, (kind, iri) => {
        if (iri === TOP_OBJECT_PROPERTY) universals++;
        if (iri.startsWith(OWL)) return;
        if (kind === "class" || kind === "individual") this.used.add(iri);
        if (isAnonymous(iri)) own.push(iri);
        if ((kind !== "objectProperty" && kind !== "dataProperty") || probed.has(iri)) return;
        probed.add(iri);
        const edge = kind === "dataProperty" ? someValue(iri) : some(forward(iri), THING);
        const probe = { axiom, exclusions: [[edge, THING]], own: [] };
        this.probes.push(probe);
        if (signature.objectProperty.has(iri) && signature.dataProperty.has(iri)) this.pinned.set(iri, probe);
      });
      if (universals > 0) universal ??= axiom;
      const rule = { axiom, exclusions: exclusionsOf(axiom), own };
      this.index(rule);
      return rule;
    });
    this.universal = universal;
  }

  /** The names in the domains of a property. */
  startsOf(property: ObjectProperty): Anchor[] {
    return this.bounds.domainsOf(property).flatMap((bound) => outerNames(bound.class).map((name) => ({ name, bound })));
  }

  /** The names in the domains of an expression's outermost restrictions. */
  anchorsOf(expression: ClassExpression): Anchor[] {
    return outerRestrictions(expression).flatMap((restriction) => this.startsOf(propertyOf(restriction)));
  }

  private index(rule: Rule): void {
    for (const inclusion of allInclusionsOf(rule.axiom)) {
      if (inclusion.super.iri.startsWith(OWL)) continue;
      for (const iri of new Set(inclusion.chain.map((step) => step.iri))) append(this.inclusions, iri, inclusion);
    }
    if (this.ontology.signature.feature.size === 0) return;
    for (const { paths } of classesOf(rule.axiom).flatMap(constraintsIn)) {
      for (const { iri } of paths.flatMap(({ properties }) => properties)) this.pinned.set(iri, rule);
    }
  }
}

function isUniversal(above: ClassExpression | ObjectProperty): boolean {
  return "inverse" in above && above.iri === TOP_OBJECT_PROPERTY;
}

/** A data property counts as an object property whose edges stay within a part. */
export function propertyOf({ property }: Restriction): ObjectProperty {
  return typeof property === "string" ? forward(property) : property;
}

/** The restrictions that stand in no filler. */
export function outerRestrictions(expression: ClassExpression): Restriction[] {
  if ("property" in expression) return [expression];
  if ("operands" in expression) return expression.operands.flatMap(outerRestrictions);
  return "operand" in expression ? outerRestrictions(expression.operand) : [];
}
