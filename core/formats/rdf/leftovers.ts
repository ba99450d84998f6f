// Triples that went into no axiom. Some are a lost definition and others say nothing, and the user must see which.
import { Name } from "../name-table.ts";
import { excerpt } from "../text.ts";
import { STANDARD_PREFIXES } from "../vocabulary.ts";
import { Blank, type Graph, isLiteral, keywordOf, type Term, type Triple } from "./graph.ts";
import { STRUCTURAL } from "./keywords.ts";

export function reportLeftovers(graph: Graph): void {
  const { builder, triples } = graph;
  const lost = triples.filter((triple) => !triple.used && isAxiom(triple));
  for (const triple of lost) {
    if (triple.used) continue;
    const cause = triple.keyword === "" ? "the value does not suit the property" : "the triples fit no OWL construct";
    builder.addUnused("axiom", describeTriple(triple), triple.line, cause);
    triple.used = true;
    takeParts(triple.subject);
    takeParts(triple.object);
  }
  for (const triple of triples) {
    if (!triple.used) builder.addUnused("triple", describeTriple(triple), triple.line, harmlessCause(triple));
  }
}

/** Marks the triples that spell an expression or a list as used, so that they are not reported by themselves. */
export function takeParts(term: Term): void {
  const nodes = new Set([term]);
  for (const node of nodes) {
    if (!(node instanceof Blank) || !node.structural) continue;
    for (const triple of node.triples) {
      if (triple.used || !(STRUCTURAL.has(triple.keyword) || triple.keyword === "type")) continue;
      triple.used = true;
      nodes.add(triple.object);
    }
  }
}

export function describeTriple({ subject, predicate, object }: Triple): string {
  return `${describe(subject)} ${describe(predicate)} ${describe(object)}`;
}

function isAxiom({ subject, predicate, keyword, object }: Triple): boolean {
  if (keyword === "") return predicate.is("objectProperty") || predicate.is("dataProperty");
  if (keyword === "type") return /^(|All\w+|Negative\w+|\w+(al|ive|ic)Property)$/.test(keywordOf(object));
  return !STRUCTURAL.has(keyword) || (subject instanceof Name && keyword !== "first" && keyword !== "rest");
}

function harmlessCause({ keyword, object }: Triple): string | undefined {
  if (keyword === "type" && keywordOf(object) === "Property") return "harmless: a property that no axiom uses";
  return keyword === "first" || keyword === "rest" ? "harmless: the cells of a list that no axiom needs" : undefined;
}

function describe(term: Term): string {
  if (term instanceof Blank) return "[]";
  if (isLiteral(term)) return JSON.stringify(excerpt(term.text));
  for (const [prefix, namespace] of STANDARD_PREFIXES) {
    if (term.iri.startsWith(namespace)) return `${prefix}:${term.iri.slice(namespace.length)}`;
  }
  return `<${excerpt(term.iri, 300)}>`;
}
