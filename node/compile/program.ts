import type { ComponentIndex } from "../../core/federation/model.ts";
import type { ConstraintSystem } from "../../core/logic/constraints.ts";
import { type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import type { Optimisations } from "../../core/logic/optimisations.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { ValueSet } from "../datatypes/index.ts";
import type { Formulas } from "./formulas.ts";
import { IntList } from "./int-list.ts";
import { append, NOTHING } from "./lists.ts";
import type { PropertyId } from "./properties.ts";

import type { RoleId, Roles } from "./roles.ts";

/** What a concept in a label asks for, beyond the concepts that it implies. */
export const Op = {
  None: 0,
  Or: 1,
  /** At least `count` neighbours in `filler`. */
  Demand: 2,
  /** An edge to the individual `filler`. */
  Value: 3,
  All: 4,
  /** At most `count` neighbours in all of `parts` together. */
  Limit: 5,
  Nominal: 6,
  Self: 7,
  /** On a data value: it lies in `values`. */
  Values: 8,
  /** On a data value: it is not the unknown value that the complement names. */
  Apart: 9,
  /** Node `count` wants its mark `filler` on its stub. */
  Announce: 10,
  /** A feature of `system` is defined. */
  Feature: 11,
  /** Its `relation` holds. */
  Relate: 12,
  /** What it implies rests on the axiom with the number `count`. */
  Cite: 13,
  /** It is not an individual that only a question names, and which must therefore be some other element. */
  Exclude: 14,
} as const;

export type Op = (typeof Op)[keyof typeof Op];

export interface CountedPart {
  readonly role: RoleId;
  /** A neighbour counts if it has this concept. */
  readonly marker: ConceptId;
  /** The marker does not appear by itself, so a neighbour has to choose it or its complement. */
  readonly choose: boolean;
}

/** Everything that happens when one concept enters a label. Lists are shared until they are first added to. */
export class Rule {
  op: Op = Op.None;
  /** It has been compiled for standing in a label. */
  asserted = false;
  /** Some limit counts the elements that have it. */
  counted = false;
  implied: ConceptId[] = NOTHING;
  /** Pairs: with the first also in the label, add the second. */
  joins: ConceptId[] = NOTHING;
  private byPartner: Map<ConceptId, ConceptId[]> | undefined = undefined;
  /** Disjunctions that have its complement as a disjunct. */
  narrows: ConceptId[] = NOTHING;
  disjuncts: readonly ConceptId[] = NOTHING;
  /** A choice among individuals: see enumerations.ts. */
  isEnumeration = false;
  /** On a demand: a data value meets it, or an individual that its filler names. */
  isPrompt = false;
  /** For a demand whose filler lists individuals: the same as a choice among edges. */
  cases: ConceptId = EVERYTHING;
  parts: readonly CountedPart[] = NOTHING;
  role: RoleId = -1;
  filler: ConceptId = EVERYTHING;
  count = 0;
  values: ValueSet | undefined = undefined;
  system: ConstraintSystem | undefined = undefined;
  relation: Relation | undefined = undefined;
  /** Its place among the classes that the component reports, or -1. */
  reported = -1;
  /** Some refuted label is filed under it, or once was. */
  filesRefutedLabels = false;
  /** How often it was chosen and led to a clash. */
  failures = 0;

  copy(): Rule {
    const copy: Rule = Object.assign(new Rule(), this);
    // These three are added to in place.
    if (this.implied !== NOTHING) copy.implied = this.implied.slice();
    if (this.narrows !== NOTHING) copy.narrows = this.narrows.slice();
    if (this.joins !== NOTHING) copy.joins = this.joins.slice();
    copy.byPartner = undefined;
    return copy;
  }

  /** The joins by partner, for where they outnumber a label. */
  indexJoins(): ReadonlyMap<ConceptId, readonly ConceptId[]> {
    if (this.byPartner) return this.byPartner;
    const { joins } = this;
    this.byPartner = new Map();
    for (let at = 0; at < joins.length; at += 2) addUnder(this.byPartner, joins[at], joins[at + 1]);
    return this.byPartner;
  }

  addJoin(partner: ConceptId, conclusion: ConceptId): void {
    const { joins } = this;
    if (joins.length === 0) this.joins = [partner, conclusion];
    else if (joins.length === 2) this.joins = [joins[0], joins[1], partner, conclusion];
    else joins.push(partner, conclusion);
    if (this.byPartner) addUnder(this.byPartner, partner, conclusion);
  }
}

export interface Key {
  readonly marker: ConceptId;
  readonly properties: readonly KeyProperty[];
}

export type KeyProperty =
  /** A simple property: its role into each target, with the marker of the values that count there. */
  | { readonly parts: readonly CountedPart[] }
  /** One that chains imply has no edges to look at, but a marker for each value that an element has. */
  | { readonly property: PropertyId; readonly markerPrefix: string };

export interface AssertedEdge {
  readonly subject: ConceptId;
  readonly role: RoleId;
  readonly object: ConceptId;
}

/** What a graph of the individuals starts with, beside what their nominals imply. */
export class Assertions {
  readonly edges: AssertedEdge[] = [];
  readonly different: (readonly ConceptId[])[] = [];
  /** Triples of a nominal, a concept that it has, and the premise that says so or 0. */
  readonly facts = new IntList();
  /** They are one member's, compiled after the seal, so no rule holds them and no other domain has been told. */
  readonly isLate: boolean;

  constructor(isLate: boolean) {
    this.isLate = isLate;
  }

  addAll({ edges, different, facts }: Assertions): void {
    for (const edge of edges) this.edges.push(edge);
    for (const group of different) this.different.push(group);
    for (let at = 0; at < facts.length; at++) this.facts.push(facts.items[at]);
  }
}

/** How this node and its peers name the concepts that cross between them. */
export interface Vocabulary {
  /** The number under which a peer knows one of the concepts that we ask of it. */
  outgoing(peer: ComponentIndex, concept: ConceptId): number;
  incoming(peer: ComponentIndex, code: number): ConceptId;
}

const INERT = new Rule();

/** A domain's axioms, compiled: all that saturation and the tableau read. */
export class Program {
  readonly self: ComponentIndex;
  readonly componentCount: number;
  readonly formulas: Formulas;
  readonly roles: Roles;
  readonly optimisations: Optimisations;
  readonly assertions = new Assertions(false);
  readonly keys: Key[] = [];
  readonly features = new Map<Iri, ConstraintSystem>();
  /** Lazily unfolded classes, each with a concept that all its members have. */
  readonly lazyClasses: { readonly atom: ConceptId; readonly guard: ConceptId }[] = [];
  /** The nominals of all the individuals that it had when it was sealed. */
  individuals: readonly ConceptId[] = [];

  /** The marker of named individuals, if some key needs it. */
  namedMarker: ConceptId | undefined;
  reportedClasses: readonly ConceptId[] = [];
  private rules: Rule[] = [];
  /** Those of the program that this is a copy of. Each is copied when it is first edited. */
  private inherited: readonly Rule[] = NOTHING;

  constructor(self: number, componentCount: number, formulas: Formulas, roles: Roles, optimisations: Optimisations) {
    this.self = self;
    this.componentCount = componentCount;
    this.formulas = formulas;
    this.roles = roles;
    this.optimisations = optimisations;
  }

  /** This one must not be edited afterwards. */
  copy(formulas: Formulas): Program {
    const copy = new Program(this.self, this.componentCount, formulas, this.roles.copy(), this.optimisations);
    copy.assertions.addAll(this.assertions);
    for (const key of this.keys) copy.keys.push(key);
    for (const [feature, system] of this.features) copy.features.set(feature, system);
    for (const lazyClass of this.lazyClasses) copy.lazyClasses.push(lazyClass);
    copy.individuals = this.individuals;
    copy.namedMarker = this.namedMarker;
    copy.reportedClasses = this.reportedClasses;
    copy.rules = this.rules.slice();
    copy.inherited = this.rules;
    return copy;
  }

  rule(concept: ConceptId): Rule {
    return concept < this.rules.length ? this.rules[concept] : INERT;
  }

  edit(concept: ConceptId): Rule {
    while (this.rules.length <= concept) this.rules.push(INERT);
    const rule = this.rules[concept];
    if (rule === INERT) this.rules[concept] = new Rule();
    else if (concept < this.inherited.length && rule === this.inherited[concept]) this.rules[concept] = rule.copy();
    return this.rules[concept];
  }

  imply(premise: ConceptId, conclusion: ConceptId): void {
    if (conclusion === EVERYTHING || conclusion === premise) return;
    const rule = this.edit(premise);
    rule.implied = append(rule.implied, conclusion);
  }

  implyAll(premise: ConceptId, concepts: Int32Array, from: number, count: number): void {
    if (count === 0) return;
    const rule = this.edit(premise);
    const added: ConceptId[] = [];
    for (let at = from; at < from + count; at++) added.push(concepts[at]);
    rule.implied = rule.implied.concat(added);
  }

  join(first: ConceptId, second: ConceptId, conclusion: ConceptId): void {
    this.edit(first).addJoin(second, conclusion);
    this.edit(second).addJoin(first, conclusion);
  }

  narrow(refuter: ConceptId, disjunction: ConceptId): void {
    const rule = this.edit(refuter);
    rule.narrows = append(rule.narrows, disjunction);
  }
}

function addUnder(index: Map<ConceptId, ConceptId[]>, partner: ConceptId, conclusion: ConceptId): void {
  index.set(partner, append(index.get(partner) ?? NOTHING, conclusion));
}

/**
 * The one kind of constraint that the tableau knows. Where the element has `feature`, and it or a neighbour
 * by `role` has `other`, the two values stand in one of the relations. A feature goes by the concept that
 * says that it is defined.
 */
export interface Relation {
  readonly system: ConstraintSystem;
  readonly feature: ConceptId;
  readonly role: RoleId;
  /** A feature, or for an anchored relation a fact. */
  readonly other: number;
  readonly relations: number;
}
