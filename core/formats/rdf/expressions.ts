import { type ClassExpression, type DataRange, type Facet, THING } from "../../logic/expressions.ts";
import { type Iri, invert, type ObjectProperty, RDF, XSD } from "../../logic/terms.ts";
import { ANY_LITERAL, DATA_COUNTS, dataEnumeration, dataJunction, enumeration, junction } from "../constructors.ts";
import { COUNT_TOO_LARGE, LIMITS } from "../limits.ts";
import { Name } from "../name-table.ts";
import { localName } from "../names.ts";
import { isLiteral, keywordOf, type Term, type Triple } from "./graph.ts";
import { type Constructor, isConstructor } from "./keywords.ts";
import { isDataRange } from "./kinds.ts";
import { Matcher } from "./matcher.ts";
import { UNREADABLE } from "./weaken.ts";

/** Reads class expressions, data ranges and property expressions from their triples. */
export class ExpressionMatcher extends Matcher {
  /** A node with several constructors, such as a minimum and a maximum, is an OWL 1 habit for their intersection. */
  class(term: Term): ClassExpression {
    if (term instanceof Name) return isOnly(term, "datatype") ? this.mismatch() : term.asClass();
    const parts: ClassExpression[] = [];
    for (const triple of this.enter(term)) {
      if (triple.keyword === "type") this.takeType(triple);
      else if (isConstructor(triple.keyword)) parts.push(this.constructClass(triple, triple.keyword));
    }
    this.leave();
    return parts.length > 0 ? junction("and", parts) : this.mismatch();
  }

  range(term: Term): DataRange {
    if (term instanceof Name) return isOnly(term, "class") ? this.mismatch() : { kind: "datatype", iri: term.iri };
    const parts: DataRange[] = [];
    for (const triple of this.enter(term)) {
      if (triple.keyword === "type") this.takeType(triple);
      else if (isConstructor(triple.keyword)) parts.push(this.constructRange(triple, triple.keyword));
    }
    // Drafts of OWL 2 named the restricted datatype with owl:onDataRange.
    const restricted = parts.length === 0 ? this.optional(term, "onDataRange") : undefined;
    if (restricted) parts.push(this.restriction(term, restricted));
    this.leave();
    return parts.length > 0 ? dataJunction("dataAnd", parts) : this.mismatch();
  }

  property(term: Term): ObjectProperty {
    if (term instanceof Name) return isOnly(term, "dataProperty") ? this.mismatch() : term.asProperty();
    const triples = this.enter(term);
    for (const triple of triples) if (triple.keyword === "type") this.takeType(triple);
    const inverse = triples.find(({ keyword }) => keyword === "inverseOf") ?? this.mismatch();
    const property = invert(this.property(this.take(inverse)));
    this.leave();
    return property;
  }

  dataProperty(term: Term): Iri {
    return term instanceof Name && !isOnly(term, "objectProperty") ? term.iri : this.mismatch();
  }

  /** Declarations decide. For a name that is both kinds of property, or neither, the filler does. */
  isDataProperty(term: Term, filler?: Term): boolean {
    if (!(term instanceof Name)) return false;
    if (term.is("dataProperty") !== term.is("objectProperty")) return term.is("dataProperty");
    return filler !== undefined && (isLiteral(filler) || isDataRange(this.graph, filler));
  }

  operands(terms: readonly Term[]): ClassExpression[] {
    return terms.map((term) => this.tolerate(term, (operand) => this.class(operand)) ?? UNREADABLE);
  }

  /** Whether a restriction's filler is for the other kind of property. The filler then decides, as in the OWL API. */
  private isAtOdds(property: Name, filler: Term): boolean {
    if (isOnly(property, "objectProperty") && isDataRange(this.graph, filler)) {
      this.warn("an object property is restricted to a datatype; there it is read as a data property", property);
    } else if (isOnly(property, "dataProperty") && filler instanceof Name && isOnly(filler, "class")) {
      this.warn("a data property is restricted to a class; there it is read as an object property", property);
    } else return false;
    return true;
  }

  constructClass(triple: Triple, keyword: Constructor): ClassExpression {
    const object = this.take(triple);
    switch (keyword) {
      case "intersectionOf":
      case "unionOf":
        return junction(keyword === "unionOf" ? "or" : "and", this.operands(this.list(object)));
      case "complementOf":
        return { kind: "not", operand: this.class(object) };
      case "oneOf":
        return enumeration(this.list(object).map(this.individual, this));
      case "someValuesFrom":
      case "allValuesFrom": {
        const property = this.restricted(triple);
        const some = keyword === "someValuesFrom";
        if (property instanceof Name && this.isAtOdds(property, object)) {
          return isDataRange(this.graph, object)
            ? { kind: some ? "dataSome" : "dataOnly", property: property.iri, range: this.range(object) }
            : { kind: some ? "some" : "only", property: property.asProperty(), filler: this.class(object) };
        }
        return this.isDataProperty(property, object)
          ? { kind: some ? "dataSome" : "dataOnly", property: this.iri(property), range: this.range(object) }
          : { kind: some ? "some" : "only", property: this.property(property), filler: this.class(object) };
      }
      case "hasValue":
        return isLiteral(object)
          ? { kind: "dataValue", property: this.dataProperty(this.restricted(triple)), literal: object }
          : { kind: "value", property: this.property(this.restricted(triple)), individual: this.individual(object) };
      case "hasSelf":
        if (!/^(true|1)$/.test(this.literal(object).text.trim())) this.mismatch();
        return { kind: "self", property: this.property(this.restricted(triple)) };
      case "minCardinality":
      case "minQualifiedCardinality":
        return this.cardinality("min", triple);
      case "maxCardinality":
      case "maxQualifiedCardinality":
        return this.cardinality("max", triple);
      case "cardinality":
      case "qualifiedCardinality":
        return this.cardinality("exactly", triple);
      case "datatypeComplementOf":
      case "onDatatype":
        return this.mismatch();
    }
  }

  constructRange(triple: Triple, keyword: Constructor): DataRange {
    const object = this.take(triple);
    if (keyword === "intersectionOf" || keyword === "unionOf") {
      return dataJunction(keyword === "unionOf" ? "dataOr" : "dataAnd", this.list(object).map(this.range, this));
    }
    if (keyword === "datatypeComplementOf" || keyword === "complementOf")
      return { kind: "dataNot", operand: this.range(object) };
    if (keyword === "oneOf") return dataEnumeration(this.list(object).map(this.literal, this));
    if (keyword !== "onDatatype") this.mismatch();
    return this.restriction(triple.subject, object);
  }

  /** Drafts of OWL 2 put the facets on the range itself, and one range within another for a second facet. */
  private restriction(node: Term, restricted: Term): DataRange {
    const list = this.optional(node, "withRestrictions");
    const facets = list ? this.list(list).flatMap((each) => this.facets(each, true)) : this.facets(node, false);
    if (restricted instanceof Name) return { kind: "restriction", datatype: restricted.iri, facets };
    const inner = this.range(restricted);
    return inner.kind === "restriction" ? { ...inner, facets: [...inner.facets, ...facets] } : this.mismatch();
  }

  private facets(node: Term, hasNothingElse: boolean): Facet[] {
    const facets: Facet[] = [];
    for (const triple of this.graph.about(node)) {
      const { keyword, predicate } = triple;
      if (keyword === "type" || (keyword !== "facet" && !hasNothingElse)) continue;
      const isDraft = keyword === "facet" && !predicate.iri.startsWith(RDF);
      facets.push({
        facet: isDraft ? XSD + localName(predicate.iri) : predicate.iri,
        value: this.literal(this.take(triple)),
      });
    }
    return facets.length > 0 ? facets : this.mismatch();
  }

  private cardinality(kind: "min" | "max" | "exactly", triple: Triple): ClassExpression {
    const digits = this.literal(triple.object).text.trim();
    if (!/^\+?\d+(\.0*)?$/.test(digits)) this.mismatch();
    const count = Number(digits);
    if (count > LIMITS.cardinality) this.fail(COUNT_TOO_LARGE);
    const property = this.restricted(triple);
    // Drafts of OWL 2 qualified the plain cardinality predicates too.
    const filler = this.optional(triple.subject, "onClass") ?? this.optional(triple.subject, "onDataRange");
    return this.isDataProperty(property, filler)
      ? {
          kind: DATA_COUNTS[kind],
          count,
          property: this.iri(property),
          range: filler ? this.range(filler) : ANY_LITERAL,
        }
      : { kind, count, property: this.property(property), filler: filler ? this.class(filler) : THING };
  }

  private restricted({ subject }: Triple): Term {
    const property = this.optional(subject, "onProperty");
    if (property) return property;
    const properties = this.list(this.required(subject, "onProperties"));
    return properties.length === 1 ? properties[0] : this.mismatch();
  }

  private takeType(triple: Triple): void {
    if (EXPRESSION_TYPES.has(keywordOf(triple.object))) this.take(triple);
  }
}

const EXPRESSION_TYPES = new Set(["Class", "Restriction", "Datatype", "DataRange", "ObjectProperty", "Property"]);
const OPPOSITES = {
  class: "datatype",
  datatype: "class",
  objectProperty: "dataProperty",
  dataProperty: "objectProperty",
} as const;

/** Whether the name is of this kind and not also of the kind that RDF spells in the same way. */
function isOnly(name: Name, kind: keyof typeof OPPOSITES): boolean {
  return name.is(kind) && !name.is(OPPOSITES[kind]);
}
