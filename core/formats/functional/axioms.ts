import type { Characteristic, Statement } from "../../logic/axioms.ts";
import type { EntityKind, Individual, Literal } from "../../logic/terms.ts";
import type { OntologyBuilder } from "../builder.ts";
import { excerpt } from "../text.ts";
import { readClass, readDataProperty, readIndividual, readProperty, readRange } from "./expressions.ts";
import type { Tokens } from "./tokens.ts";

type Arguments = (tokens: Tokens) => Statement;

export const DECLARED_KINDS: ReadonlyMap<string, EntityKind> = new Map([
  ["Class", "class"],
  ["ObjectProperty", "objectProperty"],
  ["DataProperty", "dataProperty"],
  ["AnnotationProperty", "annotationProperty"],
  ["NamedIndividual", "individual"],
  ["Datatype", "datatype"],
]);

const LOGICAL_AXIOMS = new Map<string, Arguments>([
  ["SubClassOf", (tokens) => ({ kind: "subClassOf", sub: readClass(tokens), super: readClass(tokens) })],
  ["EquivalentClasses", (tokens) => ({ kind: "equivalentClasses", classes: several(tokens, readClass) })],
  ["DisjointClasses", (tokens) => ({ kind: "disjointClasses", classes: several(tokens, readClass) })],
  [
    "DisjointUnion",
    (tokens) => ({ kind: "disjointUnion", union: tokens.takeName("a class").iri, classes: several(tokens, readClass) }),
  ],
  [
    "HasKey",
    (tokens) => ({
      kind: "hasKey",
      class: readClass(tokens),
      objectProperties: group(tokens, readProperty),
      dataProperties: group(tokens, readDataProperty),
    }),
  ],
  ["SubObjectPropertyOf", readSubProperty],
  [
    "EquivalentObjectProperties",
    (tokens) => ({ kind: "equivalentProperties", properties: several(tokens, readProperty) }),
  ],
  ["DisjointObjectProperties", (tokens) => ({ kind: "disjointProperties", properties: several(tokens, readProperty) })],
  [
    "InverseObjectProperties",
    (tokens) => ({ kind: "inverseProperties", first: readProperty(tokens), second: readProperty(tokens) }),
  ],
  ["ObjectPropertyDomain", (tokens) => ({ kind: "domain", property: readProperty(tokens), class: readClass(tokens) })],
  ["ObjectPropertyRange", (tokens) => ({ kind: "range", property: readProperty(tokens), class: readClass(tokens) })],
  ["FunctionalObjectProperty", characteristic("functional")],
  ["InverseFunctionalObjectProperty", characteristic("inverseFunctional")],
  ["ReflexiveObjectProperty", characteristic("reflexive")],
  ["IrreflexiveObjectProperty", characteristic("irreflexive")],
  ["SymmetricObjectProperty", characteristic("symmetric")],
  ["AsymmetricObjectProperty", characteristic("asymmetric")],
  ["TransitiveObjectProperty", characteristic("transitive")],
  [
    "SubDataPropertyOf",
    (tokens) => ({ kind: "subDataPropertyOf", sub: readDataProperty(tokens), super: readDataProperty(tokens) }),
  ],
  [
    "EquivalentDataProperties",
    (tokens) => ({ kind: "equivalentDataProperties", properties: several(tokens, readDataProperty) }),
  ],
  [
    "DisjointDataProperties",
    (tokens) => ({ kind: "disjointDataProperties", properties: several(tokens, readDataProperty) }),
  ],
  [
    "DataPropertyDomain",
    (tokens) => ({ kind: "dataDomain", property: readDataProperty(tokens), class: readClass(tokens) }),
  ],
  [
    "DataPropertyRange",
    (tokens) => ({ kind: "dataRange", property: readDataProperty(tokens), range: readRange(tokens) }),
  ],
  ["FunctionalDataProperty", (tokens) => ({ kind: "functionalData", property: readDataProperty(tokens) })],
  [
    "DatatypeDefinition",
    (tokens) => ({ kind: "datatypeDefinition", datatype: tokens.takeName("a datatype").iri, range: readRange(tokens) }),
  ],
  [
    "ClassAssertion",
    (tokens) => ({ kind: "classAssertion", class: readClass(tokens), individual: readIndividual(tokens) }),
  ],
  ["SameIndividual", (tokens) => ({ kind: "sameIndividual", individuals: several(tokens, readIndividual) })],
  [
    "DifferentIndividuals",
    (tokens) => ({ kind: "differentIndividuals", individuals: several(tokens, readIndividual) }),
  ],
  ["ObjectPropertyAssertion", propertyAssertion("propertyAssertion")],
  ["NegativeObjectPropertyAssertion", propertyAssertion("negativePropertyAssertion")],
  ["DataPropertyAssertion", dataAssertion("dataAssertion")],
  ["NegativeDataPropertyAssertion", dataAssertion("negativeDataAssertion")],
]);

/** Reads one axiom, rule or ontology annotation. */
export function readAxiom(tokens: Tokens, builder: OntologyBuilder): void {
  const line = tokens.line;
  const keyword = tokens.takeKeyword("an axiom or the end of the ontology");
  while (tokens.atKeyword("Annotation")) {
    tokens.advance();
    tokens.skipArguments();
    tokens.advance();
  }
  const readLogical = LOGICAL_AXIOMS.get(keyword);
  tokens.isFamiliar = true;
  if (readLogical) builder.add(readLogical(tokens), line, tokens.isFamiliar);
  else readOther(keyword, tokens, builder, line);
  tokens.close(keyword);
}

function readOther(keyword: string, tokens: Tokens, builder: OntologyBuilder, line: number): void {
  switch (keyword) {
    case "Declaration": {
      const kind = tokens.at("keyword") ? DECLARED_KINDS.get(tokens.keyword) : undefined;
      if (kind === undefined) tokens.expected("an entity such as Class(…)");
      tokens.advance();
      builder.declare(kind, tokens.takeName("a name").iri, line);
      tokens.close("the entity");
      return;
    }
    case "AnnotationAssertion": {
      const property = tokens.takeName("an annotation property").iri;
      const subject = readIndividual(tokens);
      builder.annotate(subject, property, readAnnotationValue(tokens), line);
      return;
    }
    case "Annotation":
    case "SubAnnotationPropertyOf":
    case "AnnotationPropertyDomain":
    case "AnnotationPropertyRange":
      tokens.takeName("an annotation property");
      readAnnotationValue(tokens);
      return;
    case "DLSafeRule":
    case "DescriptionGraphRule": {
      const parts = [`${keyword}(`];
      tokens.skipArguments((part) => parts.length < 100 && parts.push(part));
      builder.addUnused("rule", excerpt(`${parts.join(" ").replaceAll("( ", "(").replaceAll(" )", ")")})`, 300), line);
      return;
    }
    default:
      tokens.fail(`${excerpt(keyword)} is not an OWL 2 axiom`, line);
  }
}

function readAnnotationValue(tokens: Tokens): Literal | Individual {
  if (tokens.at("literal")) return tokens.takeLiteral();
  return tokens.at("anonymous") ? readIndividual(tokens) : tokens.takeName("an annotation value").iri;
}

function readSubProperty(tokens: Tokens): Statement {
  if (!tokens.atKeyword("ObjectPropertyChain")) {
    return { kind: "subPropertyOf", sub: readProperty(tokens), super: readProperty(tokens) };
  }
  tokens.advance();
  const chain = several(tokens, readProperty);
  tokens.advance();
  const implied = readProperty(tokens);
  return chain.length > 1
    ? { kind: "propertyChain", chain, super: implied }
    : { kind: "subPropertyOf", sub: chain[0], super: implied };
}

function several<Item>(tokens: Tokens, read: (tokens: Tokens) => Item): Item[] {
  if (tokens.at("close")) tokens.expected("at least one operand");
  return tokens.list(read);
}

function group<Item>(tokens: Tokens, read: (tokens: Tokens) => Item): Item[] {
  if (!tokens.at("open")) tokens.expected("a list of properties in parentheses");
  tokens.advance();
  const items = tokens.list(read);
  tokens.advance();
  return items;
}

function characteristic(kind: Characteristic): Arguments {
  return (tokens) => ({ kind, property: readProperty(tokens) });
}

function propertyAssertion(kind: "propertyAssertion" | "negativePropertyAssertion"): Arguments {
  return (tokens) => ({
    kind,
    property: readProperty(tokens),
    subject: readIndividual(tokens),
    object: readIndividual(tokens),
  });
}

function dataAssertion(kind: "dataAssertion" | "negativeDataAssertion"): Arguments {
  return (tokens) => ({
    kind,
    property: readDataProperty(tokens),
    subject: readIndividual(tokens),
    value: tokens.takeLiteral(),
  });
}
