import type { EntityKind } from "../../logic/terms.ts";
import { Name } from "../name-table.ts";
import type { ParsedFile } from "../source.ts";
import { Blank, type Graph, isLiteral, isSame, keywordOf, type Resource, type Term, type Triple } from "./graph.ts";
import type { Keyword } from "./keywords.ts";

const DECLARING_TYPES: ReadonlyMap<Keyword, EntityKind> = new Map([
  ["Class", "class"],
  ["DeprecatedClass", "class"],
  ["Restriction", "class"],
  ["Datatype", "datatype"],
  ["DataRange", "datatype"],
  ["ObjectProperty", "objectProperty"],
  ["DatatypeProperty", "dataProperty"],
  ["AnnotationProperty", "annotationProperty"],
  ["OntologyProperty", "annotationProperty"],
  ["NamedIndividual", "individual"],
]);

export interface Header extends ParsedFile {
  /** Ontologies, reified axioms and the like: whatever else is said of them is an annotation. */
  readonly annotated: Set<Resource>;
}

/** Reads the ontology's IRIs, its imports and its declarations. */
export function readHeader(graph: Graph): Header {
  restoreReifiedTriples(graph);
  const header: Header = { iris: [], imports: [], annotated: new Set() };
  const ontologies: Resource[] = [];
  const versions: Triple[] = [];
  for (const triple of graph.triples) {
    const { subject, keyword, object, line } = triple;
    if (keyword === "type") {
      if (keywordOf(object) === "Ontology") ontologies.push(subject);
      readType(triple, graph, header);
    } else if ((keyword === "imports" || keyword === "versionIRI") && !(object instanceof Blank)) {
      if (keyword === "versionIRI") versions.push(triple);
      else header.imports.push({ iri: textOf(object), line });
      header.annotated.add(subject);
      triple.used = true;
    }
  }
  for (const own of ownOntologies(graph, ontologies)) {
    if (own instanceof Name) header.iris.push(own.iri);
    for (const { subject, object } of versions) {
      if (subject === own && !(object instanceof Blank)) header.iris.push(textOf(object));
    }
  }
  return header;
}

function textOf(term: Exclude<Term, Blank>): string {
  return isLiteral(term) ? term.text.trim() : term.iri;
}

function readType(triple: Triple, graph: Graph, header: Header): void {
  const { subject, object, line } = triple;
  const type = keywordOf(object);
  const kind = DECLARING_TYPES.get(type);
  if (kind) {
    if (subject instanceof Blank) {
      subject.structural ||= kind !== "individual";
      triple.used = kind === "individual";
    } else {
      // Files that spell out the RDFS or OWL vocabulary declare its terms too.
      const reserved = subject.keyword !== "" || (kind === "class" && subject.is("datatype"));
      if (!reserved) graph.builder.declare(kind, subject.iri, line);
      triple.used = true;
    }
  } else if (type === "List" || type === "DeprecatedProperty") triple.used = true;
  else if (["Ontology", "Axiom", "Annotation"].includes(type)) {
    header.annotated.add(subject);
    triple.used = true;
  } else if (type.startsWith("All") || type === "NegativePropertyAssertion") header.annotated.add(subject);
}

/** A file may have several headers. OWL 1 files also type the ontologies that they import or replace, and say no more. */
function ownOntologies(graph: Graph, ontologies: readonly Resource[]): Resource[] {
  if (ontologies.length < 2) return [...ontologies];
  const all = new Set<Term>(ontologies);
  const [described, mentioned, imported] = [new Set<Term>(), new Set<Term>(), new Set<Term>()];
  for (const { subject, keyword, object } of graph.triples) {
    if (subject === object || !all.has(subject) || keyword === "type") continue;
    described.add(subject);
    (keyword === "imports" ? imported : mentioned).add(object);
  }
  const free = [...new Set(ontologies)].filter((each) => !imported.has(each));
  const main = free.find((each) => !mentioned.has(each)) ?? free[0] ?? ontologies[0];
  return [main, ...free.filter((each) => each !== main && described.has(each))];
}

/** An annotated axiom should also be there as a plain triple. Some writers leave that out, and it still counts. */
function restoreReifiedTriples(graph: Graph): void {
  const wanted = new Map<Resource, Map<Term | string, Triple[]>>();
  const keyOf = (term: Term): Term | string => (isLiteral(term) ? term.text : term);
  for (const source of graph.triples) {
    if (source.keyword !== "annotatedSource") continue;
    const property = graph.find(source.subject, "annotatedProperty");
    const target = graph.find(source.subject, "annotatedTarget");
    if (!target || !(property?.object instanceof Name) || isLiteral(source.object)) continue;
    source.used = property.used = target.used = true;
    const [subject, predicate, object] = [source.object, property.object, target.object];
    const byObject = wanted.get(subject) ?? new Map<Term | string, Triple[]>();
    const same = byObject.get(keyOf(object)) ?? [];
    if (!same.some((other) => other.predicate === predicate && isSame(other.object, object))) {
      same.push({ subject, predicate, keyword: keywordOf(predicate), object, line: target.line, used: false });
    }
    wanted.set(subject, byObject.set(keyOf(object), same));
  }
  if (wanted.size === 0) return;
  for (const { subject, predicate, object } of graph.triples) {
    for (const reified of wanted.get(subject)?.get(keyOf(object)) ?? [])
      reified.used ||= reified.predicate === predicate;
  }
  for (const byObject of wanted.values()) {
    for (const { subject, predicate, object, line, used } of [...byObject.values()].flat()) {
      if (!used) graph.add(subject, predicate, object, line);
    }
  }
}
