import { badInput } from "../../core/errors.ts";
import { allDomains, domainName, domainOf } from "../../core/federation/domains.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { systemNamed } from "../../core/logic/constraints.ts";
import type { ClassExpression, DataRange } from "../../core/logic/expressions.ts";
import { CONTRADICTION, type ConceptId, EVERYTHING, negate, UNKNOWN_VALUE } from "../../core/logic/ids.ts";
import { isMotionIri, refuseMotion } from "../../core/logic/motion.ts";
import {
  type Individual,
  type Iri,
  isAnonymous,
  type ObjectProperty,
  OWL_NOTHING,
  OWL_THING,
  RDFS_LITERAL,
  TOP,
  TOP_DATA_PROPERTY,
} from "../../core/logic/terms.ts";
import type { Formulas } from "./formulas.ts";
import { DATA, type Properties, type PropertyId } from "./properties.ts";

export type Owners = Readonly<Record<Individual, ComponentIndex>>;

/** Reads class expressions as they hold in one component: another's class is empty there. */
export class Projection {
  /** Owners of individuals that no pattern claims. One that is not here is this component's own. */
  owners: Owners;
  private readonly manifest: Manifest;
  private readonly formulas: Formulas;
  private readonly properties: Properties;
  private readonly definitions: ReadonlyMap<Iri, DataRange>;

  constructor(
    manifest: Manifest,
    formulas: Formulas,
    properties: Properties,
    owners: Owners,
    definitions: ReadonlyMap<Iri, DataRange>,
  ) {
    this.manifest = manifest;
    this.formulas = formulas;
    this.properties = properties;
    this.owners = owners;
    this.definitions = definitions;
  }

  copy(formulas: Formulas): Projection {
    return new Projection(this.manifest, formulas, this.properties, this.owners, this.definitions);
  }

  homeOf(individual: Individual): ComponentIndex {
    if (this.manifest.standalone) return this.properties.self;
    const claimed = isAnonymous(individual) ? undefined : this.manifest.ownerOf(individual);
    if (claimed !== undefined) return claimed;
    return Object.hasOwn(this.owners, individual)
      ? domainOf(this.manifest, this.owners[individual])
      : this.properties.self;
  }

  concept(expression: ClassExpression, at: ComponentIndex): ConceptId {
    const { formulas } = this;
    switch (expression.kind) {
      case "class":
        return this.namedClass(expression.iri, at);
      case "and":
        return formulas.and(expression.operands.map((operand) => this.concept(operand, at)));
      case "or":
        return formulas.or(expression.operands.map((operand) => this.concept(operand, at)));
      case "not":
        return negate(this.concept(expression.operand, at));
      case "oneOf":
        return formulas.or(expression.individuals.map((individual) => this.nominal(individual, at)));
      case "some":
        return this.atLeast(1, expression.property, expression.filler, at);
      case "only":
        return negate(this.atLeast(1, expression.property, { kind: "not", operand: expression.filler }, at));
      case "value":
        return this.atLeast(1, expression.property, { kind: "oneOf", individuals: [expression.individual] }, at);
      case "self": {
        const property = this.properties.object(expression.property);
        return this.properties.connects(property, at, at) ? formulas.self(at, property) : CONTRADICTION;
      }
      case "min":
      case "max":
      case "exactly":
        return this.bounded(expression, (count) => this.atLeast(count, expression.property, expression.filler, at));
      case "constraintOnly":
        return formulas.constraint(at, expression);
      case "constraintSome":
        return negate(
          formulas.constraint(at, {
            ...expression,
            relations: systemNamed(expression.system).all & ~expression.relations,
          }),
        );
      case "dataSome":
        return this.dataAtLeast(1, expression.property, expression.range, at);
      case "dataOnly":
        return negate(this.dataAtLeast(1, expression.property, { kind: "dataNot", operand: expression.range }, at));
      case "dataValue":
        return this.dataAtLeast(1, expression.property, { kind: "dataOneOf", literals: [expression.literal] }, at);
      case "dataMin":
      case "dataMax":
      case "dataExactly":
        return this.bounded(expression, (count) => this.dataAtLeast(count, expression.property, expression.range, at));
    }
  }

  nominal(individual: Individual, at: ComponentIndex): ConceptId {
    return this.homeOf(individual) === at ? this.formulas.nominal(at, individual) : CONTRADICTION;
  }

  dataProperty(iri: Iri): PropertyId {
    if (iri === TOP_DATA_PROPERTY)
      throw badInput(
        "OWL 2 DL allows owl:topDataProperty only as a super-property. In a file, --lenient leaves it out.",
      );
    return this.properties.data(iri);
  }

  private namedClass(iri: Iri, at: ComponentIndex): ConceptId {
    const known = this.formulas.findAtom(at, iri);
    if (known !== undefined) return known;
    if (iri === OWL_THING) return EVERYTHING;
    if (iri === OWL_NOTHING) return CONTRADICTION;
    if (iri.startsWith(TOP)) {
      const domain = allDomains(this.manifest).find((each) => TOP + domainName(this.manifest, each) === iri);
      if (domain !== undefined) return domain === at ? EVERYTHING : CONTRADICTION;
    }
    if (isMotionIri(iri) && !this.manifest.motion) refuseMotion(iri);
    // Motion regions, and the classes that a question makes up, are common whatever the patterns say.
    const owner = iri.startsWith("_:") || isMotionIri(iri) ? at : (this.manifest.ownerOf(iri) ?? at);
    return owner === at ? this.formulas.atom(at, iri) : CONTRADICTION;
  }

  private bounded({ kind, count }: { kind: string; count: number }, atLeast: (count: number) => ConceptId): ConceptId {
    const lower = kind === "max" || kind === "dataMax" ? EVERYTHING : atLeast(count);
    const upper = kind === "min" || kind === "dataMin" ? EVERYTHING : negate(atLeast(count + 1));
    return this.formulas.and([lower, upper]);
  }

  private atLeast(count: number, name: ObjectProperty, filler: ClassExpression, at: ComponentIndex): ConceptId {
    const property = this.properties.object(name);
    const targets = this.properties.targetsOf(property, at);
    if (count === 1 && targets.length === 1)
      return this.formulas.some(at, property, targets[0], this.concept(filler, targets[0]));
    const parts = targets.map((target) => ({ target, filler: this.concept(filler, target) }));
    return this.formulas.atLeast(at, property, count, parts);
  }

  private dataAtLeast(count: number, iri: Iri, range: DataRange, at: ComponentIndex): ConceptId {
    const filler = this.values(at === this.properties.self ? range : this.unfold(range));
    const property = this.dataProperty(iri);
    if (count === 1) return this.formulas.some(at, property, DATA, filler);
    return this.formulas.atLeast(at, property, count, [{ target: DATA, filler }]);
  }

  private values(range: DataRange): ConceptId {
    if (range.kind === "dataNot") return negate(this.values(range.operand));
    if (range.kind === "datatype" && range.iri === RDFS_LITERAL) return EVERYTHING;
    if (range.kind === "datatype" && range.iri.startsWith(UNKNOWN_VALUE)) return this.formulas.nominal(DATA, range.iri);
    return this.formulas.values(range);
  }

  /** Another node does not know our datatype definitions. Cyclic ones were refused before. */
  private unfold(range: DataRange): DataRange {
    switch (range.kind) {
      case "datatype": {
        const definition = this.definitions.get(range.iri);
        return definition ? this.unfold(definition) : range;
      }
      case "dataAnd":
      case "dataOr":
        return { kind: range.kind, operands: range.operands.map((operand) => this.unfold(operand)) };
      case "dataNot":
        return { kind: "dataNot", operand: this.unfold(range.operand) };
      case "dataOneOf":
      case "restriction":
        return range;
    }
  }
}
