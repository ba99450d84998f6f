import { Parser } from "@traqula/parser-sparql-1-1";
import type * as Tree from "@traqula/rules-sparql-1-1";
import { badInput, type OntofedError } from "../../errors.ts";
import { FED, type Iri, TOP } from "../../logic/terms.ts";
import { excerpt } from "../text.ts";
import { STANDARD_PREFIXES } from "../vocabulary.ts";
import { type Query, unsupported } from "./algebra.ts";
import { PatternReader } from "./patterns.ts";
import { TermReader } from "./terms.ts";

const LONGEST_QUERY = 1 << 22;
const TOO_DEEP = "the query is nested too deeply";

let parser: Parser | undefined;

/** As `parseQuery`, but with room for some hundreds of nested brackets. */
export async function readQuery(text: string, prefixes: ReadonlyMap<string, Iri>, signal: AbortSignal): Promise<Query> {
  try {
    return parseQuery(text, prefixes);
  } catch (error) {
    if ((error as Error).message !== TOO_DEEP) throw error;
    return (await import("./deep.ts")).parseDeepQuery(text, prefixes, signal);
  }
}

/** Reads a query into the SPARQL algebra. `prefixes` need no PREFIX line. */
export function parseQuery(text: string, prefixes: ReadonlyMap<string, Iri>): Query {
  const tree = parseTree(text);
  if (tree.type === "update")
    throw tree.updates.some(({ operation }) => operation)
      ? unsupported("SPARQL Update")
      : badInput("the query is empty");
  if (tree.datasets.clauses.length > 0) throw unsupported("FROM", "a query ranges over the whole federation");
  const terms = new TermReader(new Map([...STANDARD_PREFIXES, ["fed", FED], ["top", TOP], ...prefixes]), tree.context);
  const template = terms.basicPattern(tree.subType === "construct" ? tree.template.triples : []);
  const written = "variables" in tree ? [...tree.variables] : [];
  const selected =
    tree.subType === "construct"
      ? template.variables
      : written.flatMap((item) => (item.type === "term" && item.subType === "variable" ? [item.value] : []));
  return {
    ...new PatternReader(terms).selection(tree, written[0]?.type === "wildcard" ? undefined : [...new Set(selected)]),
    form: tree.subType,
    prefixes: terms.prefixes,
    base: terms.base,
    template: template.triples,
    described: written.flatMap((item) =>
      item.type === "term" && item.subType === "namedNode" ? [terms.iri(item)] : [],
    ),
  };
}

function parseTree(text: string): Tree.SparqlQuery {
  if (text.length > LONGEST_QUERY) throw badInput(`a query can have at most ${LONGEST_QUERY} characters`);
  parser ??= new Parser({ lexerConfig: { positionTracking: "onlyStart" } });
  try {
    return parser.parse(text.replace(/^\uFEFF/, ""), { skipValidation: true });
  } catch (error) {
    // It may be left in the middle of a rule.
    if (error instanceof RangeError) parser = undefined;
    throw syntaxError(error);
  }
}

/** The parser lists every token that could have come next, which helps nobody. */
function syntaxError(error: unknown): OntofedError {
  if (error instanceof RangeError) return badInput(TOO_DEEP);
  const message = error instanceof Error ? error.message : String(error);
  const line = /on line (\d+)/.exec(message)?.[1];
  const found = /but found:? (?:--> )?'(.*)'/s.exec(message)?.[1];
  const cause =
    found === undefined
      ? excerpt(message.trim().split("\n").at(-1) ?? "", 200)
      : `unexpected ${found === "" ? "end" : `"${excerpt(found)}"`}`;
  return badInput(`the query is not valid SPARQL${line ? ` on line ${line}` : ""}: ${cause}`);
}
