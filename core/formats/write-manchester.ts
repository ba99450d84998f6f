import type { Statement } from "../logic/axioms.ts";
import type { ClassExpression, DataRange, Facet } from "../logic/expressions.ts";
import { isMotionIri, motionAtomOf } from "../logic/motion.ts";
import {
  type Individual,
  type Iri,
  isAnonymous,
  type Literal,
  type ObjectProperty,
  OWL_NOTHING,
  OWL_THING,
  RDF,
  RDFS_LITERAL,
  XSD,
} from "../logic/terms.ts";
import { dataEnumeration, dataJunction, junction } from "./constructors.ts";
import { spellAtom } from "./motion/atoms.ts";
import { STANDARD_PREFIXES, XSD_STRING } from "./vocabulary.ts";
import { spellConstraint } from "./write-constraints.ts";

/**
 * One line, in the form that Protégé shows and that `--axiom` reads. `nameOf` is not asked about anonymous
 * individuals, motion queries, or the names of OWL, RDF and XSD. A line break in a literal is shown as `\n`.
 */
export function writeManchesterAxiom(axiom: Statement, nameOf: (iri: Iri) => string): string {
  return new ManchesterWriter(nameOf).axiom(axiom);
}

export function writeManchesterClass(expression: ClassExpression, nameOf: (iri: Iri) => string): string {
  return new ManchesterWriter(nameOf).class(expression);
}

export function writeManchesterRange(range: DataRange, nameOf: (iri: Iri) => string): string {
  return new ManchesterWriter(nameOf).range(range);
}

export function writeManchesterLiteral(literal: Literal, nameOf: (iri: Iri) => string): string {
  return new ManchesterWriter(nameOf).literal(literal);
}

/** Where an expression stands. It needs parentheses there if it binds no tighter than its surroundings. */
type Place = "alone" | "or" | "and" | "filler" | "not";

const BINDING: Readonly<Record<Place, number>> = { alone: 0, or: 1, and: 2, filler: 2, not: 3 };

function enclose(text: string, operator: Place, place: Place): string {
  return BINDING[operator] <= BINDING[place] ? `(${text})` : text;
}

const QUANTIFIERS = {
  dataSome: "some",
  dataOnly: "only",
  dataMin: "min",
  dataMax: "max",
  dataExactly: "exactly",
} as const;

/** The word between two members, and the heading over any other number. */
const GROUPS = {
  equivalentClasses: ["EquivalentTo", "EquivalentClasses"],
  disjointClasses: ["DisjointWith", "DisjointClasses"],
  equivalentProperties: ["EquivalentTo", "EquivalentProperties"],
  disjointProperties: ["DisjointWith", "DisjointProperties"],
  equivalentDataProperties: ["EquivalentTo", "EquivalentProperties"],
  disjointDataProperties: ["DisjointWith", "DisjointProperties"],
  sameIndividual: ["SameAs", "SameIndividual"],
  differentIndividuals: ["DifferentFrom", "DifferentIndividuals"],
} as const;

function group(kind: keyof typeof GROUPS, members: readonly string[]): string {
  const [word, heading] = GROUPS[kind];
  return members.length === 2 ? members.join(` ${word} `) : `${heading}: ${members.join(", ")}`;
}

const FACETS: ReadonlyMap<Iri, string> = new Map([
  [`${XSD}minInclusive`, ">="],
  [`${XSD}minExclusive`, ">"],
  [`${XSD}maxInclusive`, "<="],
  [`${XSD}maxExclusive`, "<"],
  [`${RDF}langRange`, "langRange"],
]);

/** The spellings that are read back with their datatype, and so need no quotes. */
const BARE_LITERALS: ReadonlyMap<Iri, RegExp> = new Map([
  [`${XSD}integer`, /^[+-]?\d+$/],
  [`${XSD}decimal`, /^[+-]?\d+\.\d+$/],
  [`${XSD}boolean`, /^(true|false)$/],
]);

/** A bare bound of these is read as one of their own values. */
const FRACTIONAL: readonly Iri[] = [`${XSD}float`, `${XSD}double`, `${XSD}decimal`];

class ManchesterWriter {
  private readonly nameOf: (iri: Iri) => string;

  constructor(nameOf: (iri: Iri) => string) {
    this.nameOf = nameOf;
  }

  axiom(axiom: Statement): string {
    switch (axiom.kind) {
      case "subClassOf":
        return `${this.class(axiom.sub)} SubClassOf ${this.class(axiom.super)}`;
      case "equivalentClasses":
      case "disjointClasses":
        return group(axiom.kind, this.classes(axiom.classes));
      case "disjointUnion":
        return `${this.name(axiom.union)} DisjointUnionOf ${this.classes(axiom.classes).join(", ")}`;
      case "hasKey": {
        const key = [...axiom.objectProperties.map(this.property, this), ...axiom.dataProperties.map(this.name, this)];
        return `${this.class(axiom.class)} HasKey ${key.join(", ")}`;
      }
      case "subPropertyOf":
        return `${this.property(axiom.sub)} SubPropertyOf ${this.property(axiom.super)}`;
      case "propertyChain":
        return `${axiom.chain.map(this.property, this).join(" o ")} SubPropertyOf ${this.property(axiom.super)}`;
      case "equivalentProperties":
      case "disjointProperties":
        return group(axiom.kind, axiom.properties.map(this.property, this));
      case "inverseProperties":
        return `${this.property(axiom.first)} InverseOf ${this.property(axiom.second)}`;
      case "domain":
        return `${this.property(axiom.property)} Domain ${this.class(axiom.class)}`;
      case "range":
        return `${this.property(axiom.property)} Range ${this.class(axiom.class)}`;
      case "functional":
      case "inverseFunctional":
      case "reflexive":
      case "irreflexive":
      case "symmetric":
      case "asymmetric":
      case "transitive":
        return `${axiom.kind[0].toUpperCase()}${axiom.kind.slice(1)}: ${this.property(axiom.property)}`;
      case "subDataPropertyOf":
        return `${this.name(axiom.sub)} SubPropertyOf ${this.name(axiom.super)}`;
      case "equivalentDataProperties":
      case "disjointDataProperties":
        return group(axiom.kind, axiom.properties.map(this.name, this));
      case "dataDomain":
        return `${this.name(axiom.property)} Domain ${this.class(axiom.class)}`;
      case "dataRange":
        return `${this.name(axiom.property)} Range ${this.range(axiom.range)}`;
      case "functionalData":
        return `Functional: ${this.name(axiom.property)}`;
      case "datatypeDefinition":
        return `${this.name(axiom.datatype)} EquivalentTo ${this.range(axiom.range)}`;
      case "classAssertion":
        return `${this.name(axiom.individual)} Type ${this.class(axiom.class)}`;
      case "sameIndividual":
      case "differentIndividuals":
        return group(axiom.kind, axiom.individuals.map(this.name, this));
      case "propertyAssertion":
        return `${this.name(axiom.subject)} ${this.property(axiom.property)} ${this.name(axiom.object)}`;
      case "negativePropertyAssertion":
        return `not ${this.axiom({ ...axiom, kind: "propertyAssertion" })}`;
      case "dataAssertion":
        return `${this.name(axiom.subject)} ${this.name(axiom.property)} ${this.literal(axiom.value)}`;
      case "negativeDataAssertion":
        return `not ${this.axiom({ ...axiom, kind: "dataAssertion" })}`;
    }
  }

  class(expression: ClassExpression, place: Place = "alone"): string {
    switch (expression.kind) {
      case "class":
        return this.name(expression.iri);
      case "and":
      case "or": {
        const { kind, operands } = expression;
        if (operands.length < 2) return this.class(junction(kind, operands), place);
        return enclose(operands.map((operand) => this.class(operand, kind)).join(` ${kind} `), kind, place);
      }
      case "not":
        return enclose(`not ${this.class(expression.operand, "not")}`, "not", place);
      case "oneOf":
        if (expression.individuals.length === 0) return this.name(OWL_NOTHING);
        return `{${expression.individuals.map(this.name, this).join(", ")}}`;
      case "some":
      case "only":
        return `${this.property(expression.property)} ${expression.kind} ${this.class(expression.filler, "filler")}`;
      case "value":
        return `${this.property(expression.property)} value ${this.name(expression.individual)}`;
      case "self":
        return `${this.property(expression.property)} Self`;
      case "min":
      case "max":
      case "exactly": {
        const { kind, count, property, filler } = expression;
        const qualifier = filler.kind === "class" && filler.iri === OWL_THING ? "" : ` ${this.class(filler, "filler")}`;
        return `${this.property(property)} ${kind} ${count}${qualifier}`;
      }
      case "dataSome":
      case "dataOnly":
        return `${this.name(expression.property)} ${QUANTIFIERS[expression.kind]} ${this.range(expression.range, "filler")}`;
      case "dataValue":
        return `${this.name(expression.property)} value ${this.literal(expression.literal)}`;
      case "dataMin":
      case "dataMax":
      case "dataExactly": {
        const { kind, count, property, range } = expression;
        const qualifier =
          range.kind === "datatype" && range.iri === RDFS_LITERAL ? "" : ` ${this.range(range, "filler")}`;
        return `${this.name(property)} ${QUANTIFIERS[kind]} ${count}${qualifier}`;
      }
      case "constraintSome":
      case "constraintOnly":
        return spellConstraint(expression, (iri) => this.name(iri));
    }
  }

  private classes(expressions: readonly ClassExpression[]): string[] {
    return expressions.map((expression) => this.class(expression));
  }

  range(range: DataRange, place: Place = "alone"): string {
    switch (range.kind) {
      case "datatype":
        return this.name(range.iri);
      case "dataAnd":
      case "dataOr": {
        if (range.operands.length < 2) return this.range(dataJunction(range.kind, range.operands), place);
        const word = range.kind === "dataAnd" ? "and" : "or";
        return enclose(range.operands.map((operand) => this.range(operand, word)).join(` ${word} `), word, place);
      }
      case "dataNot":
        return enclose(`not ${this.range(range.operand, "not")}`, "not", place);
      case "dataOneOf":
        if (range.literals.length === 0) return this.range(dataEnumeration([]), place);
        return `{${range.literals.map(this.literal, this).join(", ")}}`;
      case "restriction": {
        const facets = range.facets.map((facet) => this.facet(facet, range.datatype));
        return this.name(range.datatype) + (facets.length === 0 ? "" : `[${facets.join(", ")}]`);
      }
    }
  }

  private facet({ facet, value }: Facet, datatype: Iri): string {
    const word = FACETS.get(facet) ?? (facet.startsWith(XSD) ? facet.slice(XSD.length) : this.name(facet));
    if (!FRACTIONAL.includes(datatype) || !facet.endsWith("clusive")) return `${word} ${this.literal(value)}`;
    const bare = value.datatype === datatype && /^[+-]?\d+(\.\d+)?$/.test(value.text);
    return `${word} ${bare ? value.text : this.quoted(value)}`;
  }

  literal(literal: Literal): string {
    return BARE_LITERALS.get(literal.datatype)?.test(literal.text) ? literal.text : this.quoted(literal);
  }

  private quoted({ text, datatype, language }: Literal): string {
    const quoted = `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r")}"`;
    if (language) return `${quoted}@${language}`;
    return datatype === XSD_STRING ? quoted : `${quoted}^^${this.name(datatype)}`;
  }

  private property({ iri, inverse }: ObjectProperty): string {
    return inverse ? `inverse ${this.name(iri)}` : this.name(iri);
  }

  private name(name: Iri | Individual): string {
    if (isAnonymous(name)) return name;
    if (isMotionIri(name)) return spellAtom(motionAtomOf(name));
    for (const prefix of ["owl", "rdf", "rdfs", "xsd"]) {
      const namespace = STANDARD_PREFIXES.get(prefix);
      if (namespace !== undefined && name.startsWith(namespace)) return `${prefix}:${name.slice(namespace.length)}`;
    }
    return this.nameOf(name);
  }
}
