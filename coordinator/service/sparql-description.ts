import type { Solutions } from "../../core/logic/questions.ts";
import { type Iri, RDF } from "../../core/logic/terms.ts";

const SD = "http://www.w3.org/ns/sparql-service-description#";
const FORMATS = [
  "SPARQL_Results_JSON",
  "SPARQL_Results_XML",
  "SPARQL_Results_TSV",
  "SPARQL_Results_CSV",
  "Turtle",
  "N-Triples",
  "RDF_XML",
  "JSON-LD",
];

/** In the vocabulary of SPARQL 1.1 Service Description. */
export function describeService(endpoint: Iri): Solutions {
  const facts = [
    [`${RDF}type`, `${SD}Service`],
    [`${SD}endpoint`, endpoint],
    [`${SD}supportedLanguage`, `${SD}SPARQL11Query`],
    [`${SD}defaultEntailmentRegime`, "http://www.w3.org/ns/entailment/OWL-Direct"],
    [`${SD}defaultSupportedEntailmentProfile`, "http://www.w3.org/ns/owl-profile/DL"],
    ...FORMATS.map((format) => [`${SD}resultFormat`, `http://www.w3.org/ns/formats/${format}`]),
  ];
  return { variables: [], rows: facts.map((fact) => ["_:service", ...fact]), graph: true };
}
