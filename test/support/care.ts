import { folderOf } from "./sources.ts";

const PREFIXES = { care: "urn:care#", geo: "urn:geo#", p: "urn:people#", north: "urn:north#" };
const prefixes = (write: (prefix: string, iri: string) => string) =>
  Object.entries(PREFIXES)
    .map(([prefix, iri]) => write(prefix, iri))
    .join(" ");

export const functional = (axioms: string) =>
  `${prefixes((p, iri) => `Prefix(${p}:=<${iri}>)`)}\nOntology(\n${axioms}\n)\n`;
export const turtle = (triples: string) => `${prefixes((p, iri) => `@prefix ${p}: <${iri}> .`)}\n${triples}\n`;

export const CARE_MANIFEST = `
prefixes: ${JSON.stringify(PREFIXES)}
components:
  vocabulary: { domain: care, files: [care.ofn], owns: ["care:*", "p:*", "north:*"] }
  north: { domain: care, files: [north.ttl, extension.omn] }
  south: { domain: care, files: [south.ttl] }
  places: { files: [places.ofn], owns: ["geo:*"] }
links:
  "care:livesIn": [care -> places]
`;

/**
 * `ann` is a smoker in the north and, by her number, a diabetic in the south. The functional property makes the two
 * doctors of `bob` one. Only the vocabulary says what kind each property is of.
 */
export const CARE_FILES = {
  "care.ofn": functional(`
Declaration(Class(care:Patient)) Declaration(Class(care:Diabetic)) Declaration(Class(care:Smoker))
Declaration(Class(care:AtRisk)) Declaration(Class(care:Doctor)) Declaration(Class(care:Surgeon))
Declaration(DataProperty(care:number)) Declaration(DataProperty(care:note)) Declaration(ObjectProperty(care:doctor))
SubClassOf(ObjectUnionOf(care:Diabetic care:Smoker) care:Patient)
SubClassOf(ObjectIntersectionOf(care:Diabetic care:Smoker) care:AtRisk)
HasKey(care:Patient () (care:number))
FunctionalObjectProperty(care:doctor)
ObjectPropertyRange(care:doctor care:Doctor)`),
  "extension.omn": `Prefix: care: <urn:care#>
Prefix: north: <urn:north#>
Ontology: <urn:north>
Class: north:Volunteer
  SubClassOf: care:Smoker, care:Doctor, care:note some xsd:string
`,
  "north.ttl": turtle(`
p:ann a care:Smoker ; care:number "match-17" ; care:livesIn geo:leeds .
p:bob care:doctor p:secretGrey .
p:secretCarl a care:Smoker ; care:number "secret-18" ; care:note "secret-cough" ; care:livesIn geo:leeds .`),
  "south.ttl": turtle(`
p:anna a care:Diabetic ; care:number "match-17" .
p:bob care:doctor p:secretHouse .
p:secretHouse a care:Surgeon .
p:secretDora a care:Diabetic ; care:number "secret-19" ; care:note "secret-diet" .`),
  "places.ofn": functional("ClassAssertion(geo:City geo:leeds)"),
};

/** One vocabulary, two holders of records about overlapping people, and a link to a separate domain. */
export function careFederation(changed: Record<string, string> = {}) {
  return folderOf({ "federation.yaml": CARE_MANIFEST, ...CARE_FILES, ...changed });
}

/** The text of a file with more axioms at its end. */
export function extended(file: string, axioms: string) {
  return file.replace(/\)\n$/, `${axioms}\n)\n`);
}
