import { type EntityKind, type Iri, OWL, RDF, RDFS, XSD } from "../logic/terms.ts";

export const SWRL = "http://www.w3.org/2003/11/swrl#";
export const XML = "http://www.w3.org/XML/1998/namespace";
export const XSD_STRING = `${XSD}string`;
export const RDFS_LABEL = `${RDFS}label`;

export const STANDARD_PREFIXES: ReadonlyMap<string, Iri> = new Map([
  ["owl", OWL],
  ["rdf", RDF],
  ["rdfs", RDFS],
  ["xsd", XSD],
  ["xml", XML],
]);

function entries(kind: EntityKind, namespace: Iri, names: string): [Iri, EntityKind][] {
  return names.split(/\s+/).map((name) => [namespace + name, kind]);
}

/** The entities that every ontology has without declaring them. */
export const BUILT_INS: ReadonlyMap<Iri, EntityKind> = new Map([
  ...entries("class", OWL, "Thing Nothing"),
  ...entries("objectProperty", OWL, "topObjectProperty bottomObjectProperty"),
  ...entries("dataProperty", OWL, "topDataProperty bottomDataProperty"),
  ...entries("annotationProperty", RDFS, "label comment seeAlso isDefinedBy"),
  ...entries("annotationProperty", OWL, "deprecated versionInfo priorVersion backwardCompatibleWith incompatibleWith"),
  ...entries("datatype", OWL, "real rational"),
  ...entries("datatype", RDFS, "Literal"),
  ...entries("datatype", RDF, "PlainLiteral XMLLiteral langString HTML JSON"),
  ...entries(
    "datatype",
    XSD,
    `decimal integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger long int short byte
     unsignedLong unsignedInt unsignedShort unsignedByte double float string normalizedString token language Name
     NCName NMTOKEN boolean hexBinary base64Binary anyURI dateTime dateTimeStamp date time gYear gYearMonth gMonth
     gMonthDay gDay duration yearMonthDuration dayTimeDuration`,
  ),
]);

/** Whether reasoning knows the datatype's values. */
export function isStandardDatatype(iri: Iri): boolean {
  return BUILT_INS.get(iri) === "datatype" && iri !== `${RDF}HTML` && iri !== `${RDF}JSON`;
}

export function isReserved(iri: Iri): boolean {
  return iri.startsWith(OWL) || iri.startsWith(RDF) || iri.startsWith(RDFS) || iri.startsWith(XSD);
}

/** Whether an import names the OWL, RDF, RDFS, XSD or SWRL vocabulary, which hold no axioms to reason with. */
export function isBuiltInOntology(iri: Iri): boolean {
  const namespace = `${iri.replace(/^https:/, "http:").replace(/#$/, "")}#`;
  return [OWL, RDF, RDFS, XSD, SWRL, "http://www.w3.org/2003/11/swrlb#"].includes(namespace);
}
