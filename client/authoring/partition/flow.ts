// Finds the pairs that a cut needs, and the axioms that it cannot keep. A cut without conflicts is safe both ways.
//
// Each axiom is stated in every part of which it says anything, so a model of the federation is one of the ontology.
// Conversely, take a model of the ontology and give each part a copy of its domain. An owned name holds in its own
// copy, a common class in all, and an edge joins the copies on its property's pairs. `require` makes sure that an
// expression stays true of an element's copy, so this is a model of the federation with the same answers.

import { forward } from "../../../core/federation/inclusions.ts";
import { fillerOf, isObjectRestriction, type ObjectRestriction } from "../../../core/federation/placement.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import { forEachName } from "../../../core/logic/names.ts";
import { type Iri, invert, type ObjectProperty } from "../../../core/logic/terms.ts";
import { senseOf } from "../draft/senses.ts";
import { Edges } from "./edges.ts";
import { Extents, type PartOf } from "./extents.ts";
import { firstOf, isSeveral, membersOf, narrow, only, type Parts } from "./masks.ts";
import { type Anchor, propertyOf, type Rule, type Theory } from "./theory.ts";

/** Parts that must be one for an axiom to be kept. */
export interface Conflict {
  readonly parts: Parts;
  readonly rule: Rule;
  /** There would be no conflict if these were common. Empty if that would not help. */
  readonly names: readonly Iri[];
}

/** A choice waits until all that is forced is known, since that may make it needless. */
const LATITUDE = { none: 0, target: 1, place: 2 } as const;

export class Flow {
  readonly edges: Edges;
  readonly conflicts: Conflict[] = [];
  private readonly theory: Theory;
  private readonly all: Parts;
  private readonly partOf: PartOf;
  private readonly byOwnership: Extents;
  private readonly byPairs: Extents;
  /** Where the rules are stated that say nothing of any part. */
  private readonly lodgings = new Map<Rule, Parts>();
  private latitude: number = LATITUDE.none;
  /** Whether new pairs could change what the current rule needs. */
  private isProvisional = false;

  constructor(theory: Theory, count: number, partOf: PartOf) {
    this.theory = theory;
    this.all = only(count) - 1;
    this.partOf = partOf;
    this.edges = new Edges(this.all, theory.inclusions);
    this.byOwnership = new Extents(this.all, partOf);
    this.byPairs = new Extents(this.all, partOf, this.edges);
    if (count > 1) this.run();
  }

  /** The parts that must state a rule that has exclusions. */
  placesOf(rule: Rule): Parts {
    return this.homeOf(rule) || this.byPairs.affectedBy(rule.exclusions) || (this.lodgings.get(rule) ?? 0);
  }

  private run(): void {
    const { rules, probes, pinned } = this.theory;
    let open = [...rules.filter(({ exclusions }) => exclusions.length > 0), ...probes];
    while (this.latitude <= LATITUDE.place && this.conflicts.length === 0) {
      const before = this.edges.count;
      open = open.filter((rule) => this.visit(rule));
      for (const [iri, rule] of pinned) {
        this.unite(this.edges.sourcesOf(forward(iri)) | this.edges.sourcesOf({ iri, inverse: true }), rule);
      }
      this.latitude = this.edges.count > before ? LATITUDE.none : this.latitude + 1;
    }
  }

  /** Returns whether it must be visited again. */
  private visit(rule: Rule): boolean {
    const home = this.homeOf(rule);
    this.isProvisional = home === 0 || (this.byOwnership.affectedBy(rule.exclusions) & ~home) !== 0;
    // A rule with an owned name can be stated only by its owner.
    if (home !== 0 && this.isProvisional) this.unite(home | this.byPairs.affectedBy(rule.exclusions), rule, rule.own);
    if (this.latitude === LATITUDE.place && this.placesOf(rule) === 0) this.lodgings.set(rule, this.lodgingOf(rule));
    const places = home || this.placesOf(rule);
    // A key compares individuals, and cannot do that across parts.
    if (rule.axiom.kind === "hasKey") this.unite(places, rule);
    for (const here of membersOf(places)) {
      for (const members of rule.exclusions) for (const member of members) this.require(member, false, here, rule);
    }
    return this.isProvisional;
  }

  private homeOf({ own }: Rule): Parts {
    for (const name of own) {
      const part = this.partOf(name);
      if (part !== undefined) return only(part);
    }
    return 0;
  }

  /** Beside one of its names, or where its properties start. */
  private lodgingOf({ axiom, exclusions }: Rule): Parts {
    let parts = this.all;
    const visit = (kind: string, iri: Iri): void => {
      if (!kind.endsWith("Property")) parts = narrow(parts, this.byOwnership.ofName(iri));
      else
        for (const above of this.theory.bounds.supersOf(forward(iri)))
          parts = narrow(parts, this.edges.sourcesOf(above));
    };
    forEachName({ ...axiom, kind: "disjointClasses", classes: exclusions.flat() }, visit);
    return only(firstOf(parts));
  }

  /** Makes sure that the expression, or its complement, can hold of the copy in this part wherever it held before. */
  private require(expression: ClassExpression, holds: boolean, here: number, rule: Rule): void {
    if ((this.byOwnership.of(expression, !holds) & only(here)) === 0) return;
    if (expression.kind === "class" || expression.kind === "oneOf") {
      for (const name of holds ? ("iri" in expression ? [expression.iri] : expression.individuals) : []) {
        const part = this.partOf(name);
        if (part !== undefined) this.unite(only(here) | only(part), rule, [name]);
      }
    } else if (expression.kind === "not") this.require(expression.operand, !holds, here, rule);
    else if ("operands" in expression)
      for (const operand of expression.operands) this.require(operand, holds, here, rule);
    else if ("paths" in expression) {
      for (const step of expression.paths.flatMap(({ properties }) => properties)) this.edges.add(step, here, here);
    } else if (isObjectRestriction(expression) && expression.kind !== "self")
      this.restrict(expression, holds, here, rule);
    else this.edges.add(propertyOf(expression), here, here);
  }

  private restrict(restriction: ObjectRestriction, holds: boolean, here: number, rule: Rule): void {
    const { property } = restriction;
    const filler = fillerOf(restriction);
    const { witness, every, counted } = senseOf(restriction, holds);
    const inFiller = this.byOwnership.of(filler, true);
    // Loading asks for a pair to the filler in either sense.
    let witnesses = inFiller !== 0 || witness ? this.reach(property, here, inFiller, this.theory.anchorsOf(filler)) : 0;
    if (witness === false) witnesses = this.reach(property, here, this.byOwnership.of(filler, false), []);
    if (witness !== undefined) for (const there of membersOf(witnesses)) this.require(filler, witness, there, rule);
    if (every === undefined) return;
    this.isProvisional = true;
    const targets = this.edges.targetsOf(property, here);
    for (const there of membersOf(targets)) this.require(filler, every, there, rule);
    // A successor has a copy in each target, and must not be counted twice.
    if (counted) this.unite(targets & inFiller, rule);
  }

  /** The targets that serve for a filler with this extent. If there is none, it adds one or puts that off. */
  private reach(property: ObjectProperty, here: number, extent: Parts, anchors: readonly Anchor[]): Parts {
    let wanted = extent || this.all;
    if (isSeveral(wanted)) {
      for (const { name } of [...this.theory.startsOf(invert(property)), ...anchors])
        wanted = narrow(wanted, this.byOwnership.ofName(name));
    }
    if (!isSeveral(wanted)) this.edges.add(property, here, firstOf(wanted));
    else {
      this.isProvisional = true;
      if (this.latitude >= LATITUDE.target && (this.edges.targetsOf(property, here) & wanted) === 0) {
        const known = this.theory.bounds.supersOf(property).map((above) => this.edges.targetsOf(above, here));
        this.edges.add(property, here, firstOf([...known, only(here)].reduce(narrow, wanted)));
      }
    }
    return this.edges.targetsOf(property, here) & wanted;
  }

  private unite(parts: Parts, rule: Rule, names: readonly Iri[] = []): void {
    if (isSeveral(parts)) this.conflicts.push({ parts, rule, names });
  }
}
