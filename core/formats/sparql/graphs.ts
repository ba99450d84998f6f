// Writes the answer of CONSTRUCT or DESCRIBE.
import { badInput } from "../../errors.ts";
import type { Solutions, Value } from "../../logic/questions.ts";
import { type Iri, isAnonymous, RDF } from "../../logic/terms.ts";
import { STANDARD_PREFIXES, XSD_STRING } from "../vocabulary.ts";
import { escapeXml, turtleTerm } from "./results.ts";

/** In the order of the server's preference. */
export const GRAPH_TYPES = {
  ttl: "text/turtle",
  nt: "application/n-triples",
  xml: "application/rdf+xml",
  json: "application/ld+json",
} as const;

export type GraphFormat = keyof typeof GRAPH_TYPES;

type Triple = readonly [Iri, Iri, Value];
/** A subject, and for each of its predicates the objects. */
type Description = readonly [Iri, ReadonlyMap<Iri, readonly Value[]>];

export function writeGraph(format: GraphFormat, { rows }: Solutions, prefixes: ReadonlyMap<string, Iri>): string[] {
  if (format === "nt") return rows.map((triple) => `${triple.map(turtleTerm).join(" ")} .\n`);
  const subjects = new Map<Iri, Map<Iri, Value[]>>();
  for (const [subject, predicate, object] of rows as readonly Triple[]) {
    const own = subjects.get(subject) ?? new Map<Iri, Value[]>();
    subjects.set(subject, own);
    if (!own.get(predicate)?.push(object)) own.set(predicate, [object]);
  }
  if (format === "ttl") return writeTurtle([...subjects], new Map([...STANDARD_PREFIXES, ...prefixes]));
  return format === "xml" ? writeRdfXml([...subjects]) : writeJsonLd([...subjects]);
}

function writeTurtle(descriptions: readonly Description[], prefixes: ReadonlyMap<string, Iri>): string[] {
  const byNamespace = new Map(
    [...prefixes].filter(([prefix]) => /^([a-z]\w*)?$/i.test(prefix)).map(([prefix, iri]) => [iri, prefix]),
  );
  const used = new Set<Iri>();
  const write = (value: Value): string => {
    if (typeof value !== "string") return turtleTerm(value);
    const [namespace, local] = split(value);
    if (local === "" || !byNamespace.has(namespace)) return turtleTerm(value);
    used.add(namespace);
    return `${byNamespace.get(namespace)}:${local}`;
  };
  const blocks = descriptions.map(([subject, own]) => {
    const lines = [...own].map(
      ([predicate, objects]) =>
        `${predicate === `${RDF}type` ? "a" : write(predicate)} ${objects.map(write).join(", ")}`,
    );
    return `${write(subject)} ${lines.join(" ;\n  ")} .\n`;
  });
  return [...[...used].map((iri) => `@prefix ${byNamespace.get(iri)}: ${turtleTerm(iri)} .\n`).sort(), ...blocks];
}

/** A namespace, and the longest ending that Turtle and XML both take for a local name. */
function split(iri: Iri): [Iri, string] {
  let start = iri.length;
  while (start > 0 && /[\w-]/.test(iri[start - 1])) start--;
  while (/[\d-]/.test(iri[start] ?? "")) start++;
  return [iri.slice(0, start), iri.slice(start)];
}

function writeRdfXml(descriptions: readonly Description[]): string[] {
  const node = (iri: Iri, attribute: string): string =>
    isAnonymous(iri) ? `rdf:nodeID="${escapeXml(iri.slice(2))}"` : `rdf:${attribute}="${escapeXml(iri)}"`;
  const element = (predicate: Iri, object: Value): string => {
    const [namespace, local] = split(predicate);
    if (local === "" || namespace === "")
      throw badInput(`RDF/XML cannot hold the property <${predicate}>; ask for Turtle`);
    const start = `<${local} xmlns="${escapeXml(namespace)}"`;
    if (typeof object === "string") return `  ${start} ${node(object, "resource")}/>\n`;
    const { text, datatype, language } = object;
    const attribute = language
      ? ` xml:lang="${escapeXml(language)}"`
      : datatype === XSD_STRING
        ? ""
        : ` rdf:datatype="${escapeXml(datatype)}"`;
    return `  ${start}${attribute}>${escapeXml(text)}</${local}>\n`;
  };
  const blocks = descriptions.map(([subject, own]) => {
    const elements = [...own].flatMap(([predicate, objects]) => objects.map((object) => element(predicate, object)));
    return `<rdf:Description ${node(subject, "about")}>\n${elements.join("")}</rdf:Description>\n`;
  });
  return [`<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="${RDF}">\n`, ...blocks, "</rdf:RDF>\n"];
}

function writeJsonLd(descriptions: readonly Description[]): string[] {
  const expanded = (value: Value): Record<string, string> => {
    if (typeof value === "string") return { "@id": value };
    const { text, datatype, language } = value;
    if (language) return { "@value": text, "@language": language };
    return datatype === XSD_STRING ? { "@value": text } : { "@value": text, "@type": datatype };
  };
  const nodes = descriptions.map(([subject, own], at) => {
    const entries = [...own].map(([predicate, objects]) => [predicate, objects.map(expanded)]);
    return `${at === 0 ? "" : ","}\n${JSON.stringify(Object.fromEntries([["@id", subject], ...entries]))}`;
  });
  return ["[", ...nodes, "\n]\n"];
}
