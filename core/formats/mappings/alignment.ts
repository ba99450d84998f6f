// The Alignment format is RDF, so its cells are taken out of a graph in any syntax before the rest is mapped to OWL.
import { badInput } from "../../errors.ts";
import { Name } from "../name-table.ts";
import { Blank, type Graph, isLiteral, type Resource, type Term, type Triple } from "../rdf/graph.ts";
import { excerpt } from "../text.ts";
import { type MappedKind, type Mapping, type Meaning, parseConfidence } from "./mappings.ts";

/** Files write it with and without a final `#`. */
const ALIGNMENT = "http://knowledgeweb.semanticweb.org/heterogeneity/alignment";
const EDOAL = "http://ns.inria.org/edoal/1.0/";

const SPELLINGS: readonly (readonly [string, Meaning])[] = [
  ["= ≡ equivalence equivalent equiv", { relation: "equal" }],
  ["< <= ⊑ ≤ subsumed subsumedby", { relation: "below" }],
  ["> >= ⊒ ≥ subsume subsumes", { relation: "below", reversed: true }],
  ["% ⊥ incompat incompatible disjoint", { relation: "disjoint" }],
  ["instanceof", { relation: "member" }],
  ["hasinstance", { relation: "member", reversed: true }],
];
const RELATIONS = new Map(SPELLINGS.flatMap(([words, meaning]) => words.split(" ").map((word) => [word, meaning])));

const EDOAL_KINDS = new Map<string, MappedKind>([
  ["Class", "class"],
  ["Relation", "objectProperty"],
  ["Property", "dataProperty"],
  ["Instance", "individual"],
]);

export function isAlignmentTerm({ iri }: Name, term: string): boolean {
  return iri === ALIGNMENT + term || iri === `${ALIGNMENT}#${term}`;
}

/** Marks the triples of an alignment as used, and gives its cells. Those with no meaning in OWL are reported. */
export function takeAlignment(graph: Graph, file: string): Mapping[] {
  const { builder } = graph;
  const terms = ["Alignment", "entity1", "entity2"].flatMap((term) => [ALIGNMENT + term, `${ALIGNMENT}#${term}`]);
  if (!terms.some((iri) => builder.names.find(iri))) return [];
  const mappings: Mapping[] = [];
  for (const parts of takeNodes(graph).values()) {
    const [first, second] = [parts.get("entity1"), parts.get("entity2")];
    const line = (parts.get("Cell") ?? first ?? second)?.line;
    if (line === undefined) continue;
    if (!first || !second) throw badInput(`the cell has no entity${first ? 2 : 1}`, { file, line });
    const relation = textOf(parts.get("relation")?.object) ?? "=";
    const measure = textOf(parts.get("measure")?.object) || undefined;
    const confidence = measure === undefined ? undefined : parseConfidence(measure);
    if (measure !== undefined && confidence === undefined) {
      throw badInput(`the measure "${excerpt(measure, 40)}" is not a number`, { file, line });
    }
    const [subject, object] = [entityOf(first.object, graph), entityOf(second.object, graph)];
    const text = `${subject?.iri ?? "[…]"} ${excerpt(relation, 40)} ${object?.iri ?? "[…]"}`;
    // The Alignment API also writes a relation as the name of its Java class.
    const meaning = RELATIONS.get(relation.toLowerCase().replace(/^.*[.#]|relation$/g, ""));
    if (!subject || !object) builder.addUnused("mapping", text, line, "an entity is an expression and not a name");
    else if (!meaning) builder.addUnused("mapping", text, line, `"${excerpt(relation, 40)}" has no logical meaning`);
    else mappings.push({ subject, object, predicate: "", meaning, confidence, text, line });
  }
  return mappings;
}

/** For each node of the alignment, its triples by the term that they use. */
function takeNodes(graph: Graph): Map<Resource, Map<string, Triple>> {
  const nodes = new Map<Resource, Map<string, Triple>>();
  const inner = new Set<Term>();
  for (const triple of graph.triples) {
    const { subject, object, line } = triple;
    const term = triple.keyword === "type" ? object : triple.predicate;
    if (!(term instanceof Name)) continue;
    if (term.iri.startsWith(ALIGNMENT)) {
      const role = term.iri.slice(ALIGNMENT.length).replace("#", "");
      nodes.set(subject, (nodes.get(subject) ?? new Map<string, Triple>()).set(role, triple));
      inner.add(subject);
    } else if (term.iri.startsWith(EDOAL)) {
      const kind = term === object ? EDOAL_KINDS.get(term.iri.slice(EDOAL.length).replace("#", "")) : undefined;
      if (kind && subject instanceof Name) graph.builder.declare(kind, subject.iri, line);
      triple.used = true;
    }
  }
  for (const { subject, object } of graph.triples) if (inner.has(subject) && object instanceof Blank) inner.add(object);
  // The iterator also visits the nodes that the loop adds.
  for (const node of inner) {
    if (node instanceof Blank) for (const { object } of node.triples) if (object instanceof Blank) inner.add(object);
  }
  for (const triple of graph.triples) if (inner.has(triple.subject)) triple.used = true;
  return nodes;
}

function entityOf(term: Term, graph: Graph): Name | undefined {
  if (!isLiteral(term)) return term instanceof Name ? term : undefined;
  return /^[A-Za-z][\w+.-]*:\S+$/.test(term.text.trim()) ? graph.name(term.text.trim()) : undefined;
}

function textOf(term: Term | undefined): string | undefined {
  if (term === undefined) return undefined;
  return isLiteral(term) ? term.text.trim() : term instanceof Name ? term.iri : "[…]";
}
