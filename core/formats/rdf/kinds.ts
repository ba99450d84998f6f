import { FED, OWL, XSD } from "../../logic/terms.ts";
import { KIND_BITS, Name } from "../name-table.ts";
import type { Evidence } from "../source.ts";
import { Blank, type Graph, isLiteral, keywordOf, type Resource, type Term, type Triple } from "./graph.ts";
import { CHARACTERISTIC_TYPES } from "./keywords.ts";

const { objectProperty: OBJECT, dataProperty: DATA, annotationProperty: ANNOTATION } = KIND_BITS;
const PROPERTY = OBJECT | DATA | ANNOTATION;

/** Vocabularies that files use for annotations without declaring or importing them. */
const ANNOTATION_NAMESPACES = [
  FED,
  "http://purl.org/dc/",
  "http://purl.org/vocab/vann/",
  "http://creativecommons.org/ns#",
  "http://www.w3.org/2004/02/skos/core#",
  "http://www.w3.org/2003/06/sw-vocab-status/ns#",
  "http://www.geneontology.org/formats/oboInOwl#",
];

/** Whether the term is plainly a data range. Its parts are looked at only a few levels down. */
export function isDataRange(graph: Graph, term: Term, depth = 0): boolean {
  if (term instanceof Name) return (term.is("datatype") && !term.is("class")) || term.iri.startsWith(XSD);
  for (const { keyword, object } of graph.about(term)) {
    if (keyword === "onDatatype" || keyword === "datatypeComplementOf" || keyword === "facet") return true;
    if (keyword === "type" && ["Datatype", "DataRange"].includes(keywordOf(object))) return true;
    if (keyword === "oneOf" || keyword === "unionOf" || keyword === "intersectionOf") {
      const first = graph.find(object, "first")?.object;
      if (first) return isLiteral(first) || (keyword !== "oneOf" && depth < 8 && isDataRange(graph, first, depth + 1));
    }
  }
  return false;
}

/** RDF spells object, data and annotation properties alike, so undeclared ones are told apart by their use. */
export class KindInference {
  private readonly graph: Graph;
  private readonly annotated: ReadonlySet<Resource>;
  /** The triples that use an undeclared property. A clean file has none. */
  private open: Triple[] | undefined;
  /** Properties that an axiom makes of one kind. */
  private readonly peers = new Map<Name, Name[]>();
  private readonly individuals = new Set<Term>();
  private readonly classes = new Set<Term>();
  /** For each blank node, a property of which it is the value. */
  private readonly holders = new Map<Term, Name>();
  private learnt = false;

  constructor(graph: Graph, annotated: ReadonlySet<Resource>) {
    this.graph = graph;
    this.annotated = annotated;
  }

  infer(evidence: Evidence): boolean {
    this.open ??= this.survey();
    this.learnt = false;
    for (const name of this.peers.keys()) if (!isUntyped(name)) this.spread(name);
    for (const triple of this.open) {
      const kind = this.kindFrom(triple, evidence);
      if (kind !== 0) for (const property of this.propertiesIn(triple)) this.assign(property, kind);
    }
    return this.learnt;
  }

  hasUndeclared(): boolean {
    this.open ??= this.survey();
    return this.open.some((triple) => this.propertiesIn(triple).some(isUntyped));
  }

  private survey(): Triple[] {
    const open = this.graph.triples.filter((triple) =>
      triple.keyword === "" ? !triple.used && isUntyped(triple.predicate) : this.propertiesIn(triple).some(isUntyped),
    );
    if (open.length === 0) return open;
    for (const { subject, predicate, keyword, object } of this.graph.triples) {
      if (keyword === "" && object instanceof Blank) this.holders.set(object, predicate);
      if (keyword === "type" && keywordOf(object) === "") {
        this.individuals.add(subject);
        this.classes.add(object);
      } else if (keyword === "subClassOf" || keyword === "equivalentClass" || keyword === "disjointWith") {
        this.classes.add(subject).add(object);
      }
    }
    for (const triple of open) {
      if (triple.keyword === "hasKey") continue;
      const [first, ...others] = this.propertiesIn(triple).filter((term) => term instanceof Name);
      for (const other of others) {
        this.peersOf(first).push(other);
        this.peersOf(other).push(first);
      }
    }
    return open;
  }

  /** The terms that stand where the triple needs a property. */
  private propertiesIn({ subject, predicate, keyword, object }: Triple): Term[] {
    switch (keyword) {
      case "":
        return [predicate];
      case "subPropertyOf":
      case "equivalentProperty":
      case "propertyDisjointWith":
      case "inverseOf":
        return [subject, object];
      case "domain":
      case "range":
        return [subject];
      case "onProperty":
      case "assertionProperty":
        return [object];
      case "propertyChainAxiom":
        return [subject, ...this.graph.members(object)];
      case "hasKey":
        return this.graph.members(object);
      case "type":
        if (keywordOf(object) !== "AllDisjointProperties")
          return CHARACTERISTIC_TYPES.has(keywordOf(object)) ? [subject] : [];
        return this.graph.members(this.graph.find(subject, "members")?.object);
      default:
        return [];
    }
  }

  private kindFrom(triple: Triple, evidence: Evidence): number {
    const { subject, predicate, keyword, object } = triple;
    switch (evidence) {
      case "axioms":
        return this.kindFromAxiom(triple);
      case "annotations":
        return keyword === "" && this.isNoIndividual(subject) ? ANNOTATION : 0;
      case "ranges":
        if (keyword !== "range") return 0;
        return isDataRange(this.graph, object) ? DATA : OBJECT;
      case "values":
        // A misspelt OWL term is no property of the user's, and is reported.
        if (keyword !== "" || predicate.iri.startsWith(OWL)) return 0;
        if (ANNOTATION_NAMESPACES.some((namespace) => predicate.iri.startsWith(namespace))) return ANNOTATION;
        return isLiteral(object) ? DATA : OBJECT;
      case "none":
        return keyword === "" ? 0 : OBJECT;
    }
  }

  private kindFromAxiom(triple: Triple): number {
    const { subject, keyword, object } = triple;
    if (keyword === "inverseOf" || keyword === "propertyChainAxiom") return OBJECT;
    if (keyword === "assertionProperty") return this.graph.find(subject, "targetValue") ? DATA : OBJECT;
    if (keyword === "type")
      return ["FunctionalProperty", "AllDisjointProperties"].includes(keywordOf(object)) ? 0 : OBJECT;
    if (keyword !== "onProperty") {
      return keyword !== "hasKey" && this.propertiesIn(triple).some((term) => term instanceof Blank) ? OBJECT : 0;
    }
    for (const { keyword: part, object: filler } of this.graph.about(subject)) {
      if (part === "onClass" || part === "hasSelf") return OBJECT;
      if (part === "onDataRange") return DATA;
      if (part === "hasValue") return isLiteral(filler) ? DATA : OBJECT;
      if (part === "someValuesFrom" || part === "allValuesFrom") return isDataRange(this.graph, filler) ? DATA : OBJECT;
    }
    return 0;
  }

  private isNoIndividual(subject: Resource): boolean {
    if (this.annotated.has(subject)) return true;
    if (subject instanceof Blank) return subject.structural || this.holders.get(subject)?.kinds === ANNOTATION;
    if (subject.is("individual") || this.individuals.has(subject)) return false;
    return subject.kinds !== 0 || this.classes.has(subject);
  }

  private assign(property: Term, kind: number): void {
    if (!isUntyped(property) || (property as Name).iri.startsWith(OWL)) return;
    (property as Name).kinds |= kind;
    this.learnt = true;
    this.spread(property as Name);
  }

  private spread(typed: Name): void {
    const queue = [typed];
    for (const name of queue) {
      for (const peer of this.peers.get(name) ?? []) {
        if (!isUntyped(peer)) continue;
        peer.kinds |= name.kinds & PROPERTY;
        this.learnt = true;
        queue.push(peer);
      }
    }
  }

  private peersOf(name: Name): Name[] {
    const peers = this.peers.get(name) ?? [];
    this.peers.set(name, peers);
    return peers;
  }
}

function isUntyped(term: Term): boolean {
  return term instanceof Name && (term.kinds & PROPERTY) === 0;
}
