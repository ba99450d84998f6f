import type { Statement } from "../../logic/axioms.ts";
import { OWL } from "../../logic/terms.ts";
import { Name } from "../name-table.ts";
import { ExpressionMatcher } from "./expressions.ts";
import { Blank, isLiteral, keywordOf, type Resource, type Term, type Triple } from "./graph.ts";
import { CHARACTERISTIC_TYPES, type Constructor, isConstructor, type Keyword } from "./keywords.ts";
import { isDataRange } from "./kinds.ts";

/** The OWL 2 mapping from triples to axioms. */
export class AxiomMatcher extends ExpressionMatcher {
  /** The axiom whose main triple this is. Annotation axioms give nothing. */
  statement(triple: Triple): Statement | undefined {
    const { subject, keyword, object } = triple;
    switch (keyword) {
      case "":
        return this.assertion(triple);
      case "type":
        return this.typing(subject, object);
      case "subClassOf":
        return { kind: "subClassOf", sub: this.class(subject), super: this.class(object) };
      case "equivalentClass":
        if (isDataRange(this.graph, subject) || isDataRange(this.graph, object)) {
          const [datatype, range] = subject instanceof Name ? [subject, object] : [object, subject];
          return { kind: "datatypeDefinition", datatype: this.iri(datatype), range: this.range(range) };
        }
        return { kind: "equivalentClasses", classes: [this.class(subject), this.class(object)] };
      case "disjointWith":
        return { kind: "disjointClasses", classes: [this.class(subject), this.class(object)] };
      case "disjointUnionOf":
        return { kind: "disjointUnion", union: this.iri(subject), classes: this.operands(this.list(object)) };
      case "hasKey": {
        const properties = this.list(object);
        return {
          kind: "hasKey",
          class: this.class(subject),
          objectProperties: properties.filter((term) => !this.isDataProperty(term)).map(this.property, this),
          dataProperties: properties.filter((term) => this.isDataProperty(term)).map(this.iri, this),
        };
      }
      case "subPropertyOf":
        return this.subProperty(subject, object);
      case "propertyChainAxiom":
        return this.chain(object, subject);
      case "equivalentProperty":
        return this.comparison("equivalent", [subject, object]);
      case "propertyDisjointWith":
        return this.comparison("disjoint", [subject, object]);
      case "inverseOf":
        return { kind: "inverseProperties", first: this.property(subject), second: this.property(object) };
      case "domain":
        if (isAnnotationProperty(subject)) return undefined;
        return this.isDataProperty(subject)
          ? { kind: "dataDomain", property: this.iri(subject), class: this.class(object) }
          : { kind: "domain", property: this.property(subject), class: this.class(object) };
      case "range":
        if (isAnnotationProperty(subject)) return undefined;
        return this.isDataProperty(subject, object)
          ? { kind: "dataRange", property: this.iri(subject), range: this.range(object) }
          : { kind: "range", property: this.property(subject), class: this.class(object) };
      case "sameAs":
        return { kind: "sameIndividual", individuals: [this.individual(subject), this.individual(object)] };
      case "differentFrom":
        return { kind: "differentIndividuals", individuals: [this.individual(subject), this.individual(object)] };
      default:
        return isConstructor(keyword) ? this.definition(triple, keyword) : this.mismatch();
    }
  }

  /** OWL 1 puts a class's definition on the class itself. */
  private definition(triple: Triple, keyword: Constructor): Statement {
    const { subject } = triple;
    if (isDataRange(this.graph, subject) || keyword === "onDatatype" || keyword === "datatypeComplementOf") {
      return { kind: "datatypeDefinition", datatype: this.iri(subject), range: this.constructRange(triple, keyword) };
    }
    return { kind: "equivalentClasses", classes: [this.class(subject), this.constructClass(triple, keyword)] };
  }

  private assertion({ subject, predicate, object }: Triple): Statement {
    if (isLiteral(object)) {
      if (!predicate.is("dataProperty")) this.mismatch();
      return { kind: "dataAssertion", property: predicate.iri, subject: this.individual(subject), value: object };
    }
    if (!predicate.is("objectProperty")) this.mismatch();
    const property = predicate.asProperty();
    return { kind: "propertyAssertion", property, subject: this.individual(subject), object: this.individual(object) };
  }

  private typing(subject: Resource, type: Term): Statement | undefined {
    const keyword = keywordOf(type);
    if (keyword !== "") return this.builtInTyping(subject, keyword);
    if (type instanceof Name && !type.is("class") && type.iri.startsWith(OWL)) {
      this.warn("a type is not a term of OWL 2, and is read as an ordinary class", type);
    }
    return { kind: "classAssertion", class: this.class(type), individual: this.individual(subject) };
  }

  private builtInTyping(subject: Resource, type: Keyword): Statement | undefined {
    const kind = CHARACTERISTIC_TYPES.get(type);
    if (kind === "functional" && this.isDataProperty(subject))
      return { kind: "functionalData", property: this.iri(subject) };
    if (kind) return isAnnotationProperty(subject) ? this.mismatch() : { kind, property: this.property(subject) };
    switch (type) {
      case "AllDifferent":
        return { kind: "differentIndividuals", individuals: this.members(subject).map(this.individual, this) };
      case "AllDisjointClasses":
        return { kind: "disjointClasses", classes: this.operands(this.members(subject)) };
      case "AllDisjointProperties":
        return this.comparison("disjoint", this.members(subject));
      case "NegativePropertyAssertion":
        return this.negativeAssertion(subject);
      case "Property":
        return subject instanceof Name && isProperty(subject) ? undefined : this.mismatch();
      default:
        return this.mismatch();
    }
  }

  private members(node: Resource): Term[] {
    return this.list(this.optional(node, "members") ?? this.required(node, "distinctMembers"));
  }

  negativeAssertion(node: Resource): Statement {
    const subject = this.individual(this.required(node, "sourceIndividual"));
    const property = this.required(node, "assertionProperty");
    const target = this.optional(node, "targetValue") ?? this.required(node, "targetIndividual");
    return isLiteral(target)
      ? { kind: "negativeDataAssertion", property: this.dataProperty(property), subject, value: target }
      : {
          kind: "negativePropertyAssertion",
          property: this.property(property),
          subject,
          object: this.individual(target),
        };
  }

  private subProperty(sub: Resource, parent: Term): Statement | undefined {
    if (isAnnotationProperty(sub) || isAnnotationProperty(parent)) {
      const annotations = [sub, parent].every((term) => term instanceof Name && term.is("annotationProperty"));
      return annotations ? undefined : this.mismatch();
    }
    // Drafts of OWL 2 wrote a chain on a blank sub-property.
    const chain = sub instanceof Blank ? this.optional(sub, "propertyChainAxiom") : undefined;
    if (chain) return this.chain(chain, parent);
    return this.areDataProperties([sub, parent])
      ? { kind: "subDataPropertyOf", sub: this.dataProperty(sub), super: this.dataProperty(parent) }
      : { kind: "subPropertyOf", sub: this.property(sub), super: this.property(parent) };
  }

  private chain(list: Term, implied: Term): Statement {
    const chain = this.list(list).map(this.property, this);
    if (chain.length > 1) return { kind: "propertyChain", chain, super: this.property(implied) };
    return { kind: "subPropertyOf", sub: chain[0] ?? this.mismatch(), super: this.property(implied) };
  }

  private comparison(relation: "equivalent" | "disjoint", terms: readonly Term[]): Statement {
    if (terms.some(isAnnotationProperty)) this.mismatch();
    return this.areDataProperties(terms)
      ? { kind: `${relation}DataProperties`, properties: terms.map(this.dataProperty, this) }
      : { kind: `${relation}Properties`, properties: terms.map(this.property, this) };
  }

  private areDataProperties(terms: readonly Term[]): boolean {
    return terms.some((term) => this.isDataProperty(term));
  }
}

function isProperty(name: Name): boolean {
  return name.is("objectProperty") || name.is("dataProperty") || name.is("annotationProperty");
}

function isAnnotationProperty(term: Term): boolean {
  return (
    term instanceof Name && term.is("annotationProperty") && !term.is("objectProperty") && !term.is("dataProperty")
  );
}
