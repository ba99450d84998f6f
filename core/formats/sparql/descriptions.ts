import { badInput } from "../../errors.ts";
import type { Statement } from "../../logic/axioms.ts";
import { type ClassExpression, type DataRange, type Facet, THING } from "../../logic/expressions.ts";
import {
  type EntityKind,
  type Iri,
  invert,
  type Literal,
  type ObjectProperty,
  OWL,
  RDF,
  RDFS,
  RDFS_LITERAL,
} from "../../logic/terms.ts";
import { describeTerm, isBlank, isLiteral, isVariable, type QueryTerm, type Triple, unsupported } from "./algebra.ts";

export const RDF_TYPE = `${RDF}type`;

/** The predicates that relate classes or properties, and the axioms that they stand for. */
export const SCHEMA_PREDICATES: ReadonlyMap<Iri, Statement["kind"]> = new Map([
  [`${RDFS}subClassOf`, "subClassOf"],
  [`${OWL}equivalentClass`, "equivalentClasses"],
  [`${OWL}disjointWith`, "disjointClasses"],
  [`${RDFS}domain`, "domain"],
  [`${RDFS}range`, "range"],
  [`${RDFS}subPropertyOf`, "subPropertyOf"],
  [`${OWL}equivalentProperty`, "equivalentProperties"],
  [`${OWL}inverseOf`, "inverseProperties"],
  [`${OWL}propertyDisjointWith`, "disjointProperties"],
]);

const DECLARED_TYPES = [`${OWL}Class`, `${OWL}Restriction`, `${RDFS}Datatype`, `${RDF}List`];
const BOUNDS = [
  ["min", "minCardinality", "minQualifiedCardinality"],
  ["max", "maxCardinality", "maxQualifiedCardinality"],
  ["exactly", "cardinality", "qualifiedCardinality"],
] as const;
const DATA_BOUNDS = { min: "dataMin", max: "dataMax", exactly: "dataExactly" } as const;
const DEEPEST = 200;

export interface Vocabulary {
  is(kind: EntityKind, iri: Iri): boolean;
  /** Returns the name, or fails if it is of no such entity. */
  require(kind: EntityKind, iri: Iri): Iri;
}

/** Reads the lists and OWL class expressions that a basic pattern spells with blank nodes. */
export class Descriptions {
  /** The triples that have been read as part of one. */
  readonly used = new Set<Triple>();
  private readonly bySubject = new Map<string, Triple[]>();
  private readonly vocabulary: Vocabulary;

  constructor(triples: readonly Triple[], vocabulary: Vocabulary) {
    this.vocabulary = vocabulary;
    for (const triple of triples) {
      if (!isBlank(triple.subject)) continue;
      const key = keyOf(triple.subject);
      if (!this.bySubject.get(key)?.push(triple)) this.bySubject.set(key, [triple]);
    }
  }

  list(head: QueryTerm): QueryTerm[] {
    const items: QueryTerm[] = [];
    for (let cell = head; cell !== `${RDF}nil`; ) {
      const [first, rest] = [this.take(cell, `${RDF}first`), this.take(cell, `${RDF}rest`)];
      if (first === undefined || rest === undefined || items.length > this.bySubject.size)
        throw badInput(`expected a list in round brackets, but found ${describeTerm(head)}`);
      items.push(first);
      cell = rest;
    }
    return items;
  }

  /** Whether it is a blank node that spells a class expression. */
  spellsClass(term: QueryTerm): boolean {
    return this.bySubject.get(keyOf(term))?.some(({ predicate }) => CONSTRUCTOR.test(String(predicate))) ?? false;
  }

  classOf(term: QueryTerm, depth = 0): ClassExpression {
    if (!isBlank(term)) return { kind: "class", iri: this.name("class", term) };
    const part = this.partsOf(term, depth);
    const inner = (operand: QueryTerm): ClassExpression => this.classOf(operand, depth + 1);
    const [and, or, not, oneOf, property] = ["intersectionOf", "unionOf", "complementOf", "oneOf", "onProperty"].map(
      part,
    );
    if (and) return { kind: "and", operands: this.list(and).map(inner) };
    if (or) return { kind: "or", operands: this.list(or).map(inner) };
    if (not) return { kind: "not", operand: inner(not) };
    if (oneOf) return { kind: "oneOf", individuals: this.list(oneOf).map((each) => this.name("individual", each)) };
    if (!property) throw badInput("a blank node stands where a class is expected, but is no OWL class expression");
    return typeof property === "string" && this.vocabulary.is("dataProperty", property)
      ? this.dataRestriction(property, part, depth)
      : this.objectRestriction(this.propertyOf(property), part, inner);
  }

  private objectRestriction(
    property: ObjectProperty,
    part: Parts,
    inner: (term: QueryTerm) => ClassExpression,
  ): ClassExpression {
    const [some, only, value, self, filler] = ["someValuesFrom", "allValuesFrom", "hasValue", "hasSelf", "onClass"].map(
      part,
    );
    if (some) return { kind: "some", property, filler: inner(some) };
    if (only) return { kind: "only", property, filler: inner(only) };
    if (value) return { kind: "value", property, individual: this.name("individual", value) };
    if (self && literalOf(self).text === "true") return { kind: "self", property };
    return { ...boundOf(part), property, filler: filler ? inner(filler) : THING };
  }

  private dataRestriction(property: Iri, part: Parts, depth: number): ClassExpression {
    const [some, only, value, range] = ["someValuesFrom", "allValuesFrom", "hasValue", "onDataRange"].map(part);
    if (some) return { kind: "dataSome", property, range: this.rangeOf(some, depth + 1) };
    if (only) return { kind: "dataOnly", property, range: this.rangeOf(only, depth + 1) };
    if (value) return { kind: "dataValue", property, literal: literalOf(value) };
    const { kind, count } = boundOf(part);
    return { kind: DATA_BOUNDS[kind], count, property, range: this.rangeOf(range ?? RDFS_LITERAL, depth + 1) };
  }

  private rangeOf(term: QueryTerm, depth: number): DataRange {
    if (!isBlank(term)) return { kind: "datatype", iri: this.name("datatype", term) };
    const part = this.partsOf(term, depth);
    const inner = (operand: QueryTerm): DataRange => this.rangeOf(operand, depth + 1);
    const [and, or, not, oneOf] = ["intersectionOf", "unionOf", "datatypeComplementOf", "oneOf"].map(part);
    if (and) return { kind: "dataAnd", operands: this.list(and).map(inner) };
    if (or) return { kind: "dataOr", operands: this.list(or).map(inner) };
    if (not) return { kind: "dataNot", operand: inner(not) };
    if (oneOf) return { kind: "dataOneOf", literals: this.list(oneOf).map(literalOf) };
    const [datatype, facets] = ["onDatatype", "withRestrictions"].map(part);
    if (!datatype || !facets)
      throw badInput("a blank node stands where a datatype is expected, but is no OWL data range");
    return {
      kind: "restriction",
      datatype: this.name("datatype", datatype),
      facets: this.list(facets).map((facet) => this.facetOf(facet)),
    };
  }

  private facetOf(term: QueryTerm): Facet {
    const [triple] = this.bySubject.get(keyOf(term)) ?? [];
    if (typeof triple?.predicate !== "string") throw badInput("expected a facet such as [ xsd:minInclusive 18 ]");
    this.used.add(triple);
    return { facet: triple.predicate, value: literalOf(triple.object) };
  }

  private propertyOf(term: QueryTerm): ObjectProperty {
    const inverted = this.take(term, `${OWL}inverseOf`);
    const property = { iri: this.name("objectProperty", inverted ?? term), inverse: false };
    return inverted ? invert(property) : property;
  }

  private partsOf(term: QueryTerm, depth: number): Parts {
    if (depth > DEEPEST) throw badInput(`a class expression contains itself, or is more than ${DEEPEST} deep`);
    const triples = this.bySubject.get(keyOf(term)) ?? [];
    for (const triple of triples)
      if (triple.predicate === RDF_TYPE && DECLARED_TYPES.includes(triple.object as Iri)) this.used.add(triple);
    const constructors = triples.filter(
      ({ predicate }) =>
        predicate !== RDF_TYPE && !SCHEMA_PREDICATES.has(predicate as Iri) && !SECONDARY.test(String(predicate)),
    );
    if (constructors.length > 1)
      throw badInput("a blank node spells more than one class expression; give each its own");
    return (keyword) => this.take(term, OWL + keyword);
  }

  private take(subject: QueryTerm, predicate: Iri): QueryTerm | undefined {
    const triple = this.bySubject.get(keyOf(subject))?.find((each) => each.predicate === predicate);
    if (triple) this.used.add(triple);
    return triple?.object;
  }

  private name(kind: EntityKind, term: QueryTerm): Iri {
    if (isLiteral(term)) throw badInput(`expected a name in a class expression, but found ${describeTerm(term)}`);
    if (isVariable(term)) throw unsupported(`the variable ${describeTerm(term)} inside a class expression`);
    return this.vocabulary.require(kind, term);
  }
}

type Parts = (keyword: string) => QueryTerm | undefined;

const CONSTRUCTOR = /owl#(intersectionOf|unionOf|complementOf|oneOf|onProperty)$/;
/** The triples of a restriction besides the one that says what kind it is. */
const SECONDARY = /#on(Property|Class|DataRange|Datatype)$/;

function keyOf(term: QueryTerm): string {
  return isVariable(term) ? term.variable : "";
}

function literalOf(term: QueryTerm): Literal {
  if (isVariable(term)) throw unsupported(`the variable ${describeTerm(term)} inside a class expression`);
  if (!isLiteral(term)) throw badInput(`expected a literal in a class expression, but found ${describeTerm(term)}`);
  return term;
}

function boundOf(part: Parts): { kind: "min" | "max" | "exactly"; count: number } {
  for (const [kind, plain, qualified] of BOUNDS) {
    const bound = part(plain) ?? part(qualified);
    if (!bound) continue;
    const { text } = literalOf(bound);
    if (!/^\+?\d{1,9}$/.test(text))
      throw badInput(`a cardinality must be a whole number below a billion, not "${text}"`);
    return { kind, count: Number(text) };
  }
  throw badInput(
    "a restriction needs owl:someValuesFrom, owl:allValuesFrom, owl:hasValue, owl:hasSelf or a cardinality",
  );
}
