// The two forms of query whose answer is a graph.
import { isBlank, isVariable, type Query, type QueryTerm } from "../../core/formats/sparql/algebra.ts";
import type { Solutions, Value } from "../../core/logic/questions.ts";
import { isAnonymous } from "../../core/logic/terms.ts";
import { Kind } from "../../core/protocol/retrieval.ts";
import type { Term } from "../retrieval/terms.ts";
import type { Tools } from "./aggregates.ts";
import type { Matchers } from "./matchers.ts";
import { rowOrder } from "./modifiers.ts";
import { distinctTerms, limitRows, type Row, type Table } from "./table.ts";
import { isTautology } from "./triples.ts";

const PARTS = ["subject", "predicate", "object"];

export function construct(tools: Tools, { template }: Query, { columns, rows }: Table): Promise<Solutions> {
  limitRows(rows.length * template.length);
  const triples = rows.flatMap((row) => {
    const blanks = new Map<string, Value>();
    const termOf = (term: QueryTerm): Term | null => {
      if (!isVariable(term)) return term;
      if (!isBlank(term)) return row[columns.indexOf(term.variable)] ?? null;
      if (!blanks.has(term.variable)) blanks.set(term.variable, tools.expressions.newBlank());
      return blanks.get(term.variable) as Value;
    };
    return template.map(({ subject, predicate, object }) => [subject, predicate, object].map(termOf));
  });
  return graphOf(tools, triples);
}

/** All that follows of each resource, and of the blank nodes that this leads to. */
export async function describe(
  tools: Tools,
  matchers: Matchers,
  { described }: Query,
  { rows }: Table,
): Promise<Solutions> {
  const { reader } = matchers.retrieval;
  const triples: Row[] = [];
  let subjects = distinctTerms([...described, ...rows.flat().filter((term) => term !== null)]).filter(
    (term) => !tools.terms.isLiteral(term),
  );
  const seen = new Set(subjects);
  while (subjects.length > 0) {
    const facts = await matchers.triples.match(undefined, { subjects, isAnchored: true });
    const keyOf = await tools.terms.keysFor([...subjects, ...facts.map(([subject]) => subject)], true);
    const wanted = new Set(subjects.map(keyOf));
    const own = facts.filter((fact) => wanted.has(keyOf(fact[0])) && !isTautology(fact));
    for (const fact of own) limitRows(triples.push(fact));
    subjects = own
      .map(([, , object]) => object)
      .filter(
        (object) =>
          typeof object === "number" && reader.kindOf(object) === Kind.Anonymous && seen.size < seen.add(object).size,
      );
  }
  return graphOf(tools, triples);
}

/** Leaves out what is no RDF triple. */
async function graphOf({ terms }: Tools, triples: readonly Row[]): Promise<Solutions> {
  const isName = (value: Value): boolean => typeof value === "string" && !isAnonymous(value);
  const sound = (triples.filter((triple) => !triple.includes(null)) as Term[][]).filter(
    ([subject, predicate]) => !terms.isLiteral(subject) && isName(terms.valueOf(predicate)),
  );
  await terms.reveal(sound.flat());
  const compare = rowOrder();
  const sorted = sound.map((triple) => triple.map((term) => terms.valueOf(term))).sort(compare);
  return {
    variables: PARTS,
    rows: sorted.filter((row, at) => at === 0 || compare(sorted[at - 1], row) !== 0),
    graph: true,
  };
}
