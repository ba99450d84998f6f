import type { Characteristic } from "../../logic/axioms.ts";
import { type Iri, OWL, RDF, RDFS, XSD } from "../../logic/terms.ts";

/** The predicates that define a class expression or a data range on their subject. */
export const CONSTRUCTORS = [
  "intersectionOf",
  "unionOf",
  "complementOf",
  "oneOf",
  "someValuesFrom",
  "allValuesFrom",
  "hasValue",
  "hasSelf",
  "cardinality",
  "minCardinality",
  "maxCardinality",
  "qualifiedCardinality",
  "minQualifiedCardinality",
  "maxQualifiedCardinality",
  "datatypeComplementOf",
  "onDatatype",
] as const;

/** The predicates that mean something only together with others on the same subject. */
export const PARTS = [
  "onProperty",
  "onProperties",
  "onClass",
  "onDataRange",
  "withRestrictions",
  "members",
  "distinctMembers",
  "sourceIndividual",
  "assertionProperty",
  "targetIndividual",
  "targetValue",
  "annotatedSource",
  "annotatedProperty",
  "annotatedTarget",
] as const;

const OTHER_OWL_TERMS = [
  "equivalentClass",
  "disjointWith",
  "disjointUnionOf",
  "hasKey",
  "equivalentProperty",
  "propertyDisjointWith",
  "inverseOf",
  "propertyChainAxiom",
  "sameAs",
  "differentFrom",
  "imports",
  "versionIRI",
  "Ontology",
  "Class",
  "Restriction",
  "DataRange",
  "ObjectProperty",
  "DatatypeProperty",
  "AnnotationProperty",
  "OntologyProperty",
  "NamedIndividual",
  "DeprecatedClass",
  "DeprecatedProperty",
  "FunctionalProperty",
  "InverseFunctionalProperty",
  "ReflexiveProperty",
  "IrreflexiveProperty",
  "SymmetricProperty",
  "AsymmetricProperty",
  "TransitiveProperty",
  "AllDifferent",
  "AllDisjointClasses",
  "AllDisjointProperties",
  "NegativePropertyAssertion",
  "Axiom",
  "Annotation",
] as const;

const OWL_TERMS = [...CONSTRUCTORS, ...PARTS, ...OTHER_OWL_TERMS] as const;
const RDF_TERMS = ["type", "first", "rest", "nil", "List", "Property"] as const;
const FACETS =
  "length minLength maxLength pattern minInclusive maxInclusive minExclusive maxExclusive totalDigits fractionDigits";
const DRAFTS = ["http://www.w3.org/2006/12/owl11#", "http://www.w3.org/2006/12/owl2#"];
const DRAFT_TERMS = [
  "onClass",
  "onDataRange",
  "disjointUnionOf",
  "ReflexiveProperty",
  "IrreflexiveProperty",
  "AsymmetricProperty",
] as const;
const RDFS_TERMS = ["subClassOf", "subPropertyOf", "domain", "range", "Datatype"] as const;

/** A term of the OWL 2 mapping to RDF graphs, or `""` for any other IRI. */
export type Keyword = "" | "facet" | (typeof OWL_TERMS | typeof RDF_TERMS | typeof RDFS_TERMS)[number];
export type Constructor = (typeof CONSTRUCTORS)[number];

export const KEYWORDS: readonly (readonly [Iri, Keyword])[] = [
  ...OWL_TERMS.map((term) => [OWL + term, term] as const),
  ...RDF_TERMS.map((term) => [RDF + term, term] as const),
  ...RDFS_TERMS.map((term) => [RDFS + term, term] as const),
  ...[XSD, OWL, ...DRAFTS].flatMap((namespace) =>
    FACETS.split(" ").map((facet) => [namespace + facet, "facet"] as const),
  ),
  [`${RDF}langRange`, "facet"],
  // Spellings from RDFS and from drafts of OWL 2 that tools still read.
  ...DRAFTS.flatMap((namespace) => DRAFT_TERMS.map((term) => [namespace + term, term] as const)),
  [`${RDFS}Class`, "Class"],
  [`${OWL}DataProperty`, "DatatypeProperty"],
  [`${OWL}AntisymmetricProperty`, "AsymmetricProperty"],
  [`${OWL}propertyChain`, "propertyChainAxiom"],
];

const CONSTRUCTOR_SET: ReadonlySet<Keyword> = new Set(CONSTRUCTORS);

export function isConstructor(keyword: Keyword): keyword is Constructor {
  return CONSTRUCTOR_SET.has(keyword);
}

export const STRUCTURAL: ReadonlySet<Keyword> = new Set([...CONSTRUCTORS, ...PARTS, "first", "rest", "facet"]);

export const CHARACTERISTIC_TYPES: ReadonlyMap<Keyword, Characteristic> = new Map([
  ["FunctionalProperty", "functional"],
  ["InverseFunctionalProperty", "inverseFunctional"],
  ["ReflexiveProperty", "reflexive"],
  ["IrreflexiveProperty", "irreflexive"],
  ["SymmetricProperty", "symmetric"],
  ["AsymmetricProperty", "asymmetric"],
  ["TransitiveProperty", "transitive"],
]);
