import { badInput } from "../../core/errors.ts";
import { bindAtom } from "../../core/formats/motion/atoms.ts";
import {
  basicPatternsOf,
  type Expression,
  isBlank,
  isVariable,
  type Pattern,
  type Query,
} from "../../core/formats/sparql/algebra.ts";
import { parseQuery } from "../../core/formats/sparql/parse.ts";
import type { Solutions, Strategy } from "../../core/logic/questions.ts";
import { type Suppose, warnOfMissingPairs } from "../questions/satisfiability.ts";
import type { Prover } from "../session/prover.ts";
import { type Atom, readAtoms } from "./atoms.ts";
import { solveBasicPattern } from "./basic-pattern.ts";
import { compileConditions } from "./expressions.ts";
import { arrange, countGroups } from "./modifiers.ts";
import { requireOracle } from "./motion-part.ts";
import { Retrieval } from "./retrieval.ts";
import { filter, join, joinAll, type Table, union } from "./table.ts";
import { rollUpAtoms, termsOf } from "./trees.ts";
import { QueryVocabulary } from "./vocabulary.ts";

/** The entailment regime: basic patterns are matched by reasoning, and the rest is SPARQL's algebra on their rows. */
export async function answerQuery(
  prover: Prover,
  suppose: Suppose,
  text: string,
  strategy: Strategy | undefined,
): Promise<Solutions> {
  const { session, context } = prover;
  const { signal } = context;
  const query = parseQuery(text, session.manifest.prefixes);
  // All that can be refused is refused before any reasoning.
  compileConditions(expressionsOf(query), []);
  const vocabulary = await QueryVocabulary.of(prover, query);
  const basics = basicPatternsOf(query.pattern);
  const warn = (complaint: string): void => context.warn(`a triple matches nothing: ${complaint}`);
  const atoms = basics.map(({ triples }) => readAtoms(triples, vocabulary, warn));
  const variables = variablesOf(query, new Map(basics.map((basic, at) => [basic, atoms[at]])));
  checkVariables(query, atoms, variables);
  const parts = atoms.map((each) => rollUpAtoms(each));
  warnOfMissingPairs(
    prover,
    parts.flatMap(({ members }) => members.map((member) => member.class)),
    vocabulary.owners,
  );
  const retrieval = new Retrieval(prover, suppose, vocabulary.owners);
  for (const { atom } of parts.flatMap(({ motions }) => motions)) {
    bindAtom(atom, context.parameters ?? {});
    if ((await requireOracle(session.oracle).describe(context)).conflict) await retrieval.requireConsistent();
  }

  const tables = await Promise.all(
    atoms.map(async (each) => joinAll(await solveBasicPattern(prover, retrieval, each, strategy), signal)),
  );
  await retrieval.requireConsistent();
  const matched = await evaluate(query.pattern, new Map(basics.map((basic, at) => [basic, tables[at]])), signal);
  const counted = countGroups(matched, query);
  const table = query.values ? await join(counted, await evaluate(query.values, new Map(), signal), signal) : counted;
  const selected = query.selected ?? variables;
  const rows = arrange(table, query, selected);
  return query.form === "ask" ? { variables: [], rows: [], holds: rows.length > 0 } : { variables: selected, rows };
}

async function evaluate(pattern: Pattern, basics: ReadonlyMap<Pattern, Table>, signal: AbortSignal): Promise<Table> {
  if (pattern.kind === "basic") return basics.get(pattern) as Table;
  if (pattern.kind === "values") return { columns: pattern.variables, rows: pattern.rows };
  if (pattern.kind === "filter") {
    const table = await evaluate(pattern.pattern, basics, signal);
    return filter(table, compileConditions(pattern.conditions, table.columns), signal);
  }
  const [left, right] = [await evaluate(pattern.left, basics, signal), await evaluate(pattern.right, basics, signal)];
  if (pattern.kind === "optional")
    return join(left, right, signal, (columns) => compileConditions(pattern.conditions, columns));
  return pattern.kind === "union" ? union([left, right]) : join(left, right, signal);
}

function partsOf(pattern: Pattern): Pattern[] {
  if (pattern.kind === "basic" || pattern.kind === "values") return [pattern];
  return [pattern, ...(pattern.kind === "filter" ? [pattern.pattern] : [pattern.left, pattern.right]).flatMap(partsOf)];
}

function expressionsOf({ pattern, counts, order }: Query): Expression[] {
  return [
    ...partsOf(pattern).flatMap((part) => ("conditions" in part ? part.conditions : [])),
    ...counts.flatMap(({ of }) => of ?? []),
    ...order.map(({ by }) => by),
  ];
}

/** What `SELECT *` selects. */
function variablesOf({ pattern, values }: Query, atoms: ReadonlyMap<Pattern, readonly Atom[]>): string[] {
  const names = [...partsOf(pattern), ...(values ? [values] : [])].flatMap((part) => {
    if (part.kind !== "basic") return part.kind === "values" ? part.variables : [];
    const parameters = parametersOf(atoms.get(part) ?? []);
    const used = new Set(namesIn(atoms.get(part) ?? []));
    return part.triples
      .flatMap(({ subject, predicate, object }) => [subject, predicate, object])
      .flatMap((term) => (isVariable(term) && !isBlank(term) ? [term.variable] : []))
      .filter((name) => used.has(name) || !parameters.includes(name));
  });
  return [...new Set(names)];
}

function namesIn(atoms: readonly Atom[]): string[] {
  return atoms.flatMap(termsOf).flatMap((term) => (isVariable(term) ? [term.variable] : []));
}

function parametersOf(atoms: readonly Atom[]): string[] {
  const values = atoms.flatMap((atom) => (atom.kind === "motion" ? atom.atom.arguments : []));
  return values.filter((value) => value.startsWith("$")).map((value) => value.slice(1));
}

function checkVariables({ pattern, counts }: Query, atoms: readonly Atom[][], variables: readonly string[]): void {
  const parameter = parametersOf(atoms.flat()).find((name) => variables.includes(name));
  if (parameter)
    throw badInput(`$${parameter} is a value in a motion atom, so it is a parameter and cannot also be a variable`);
  const reused = counts.find(({ as }) => variables.includes(as));
  if (reused) throw badInput(`?${reused.as} is used in the pattern, so it cannot also name a COUNT`);
  const blanks = basicPatternsOf(pattern).flatMap(({ triples }) => [
    ...new Set(
      triples
        .flatMap(({ subject, object }) => [subject, object])
        .flatMap((term) => (isVariable(term) && isBlank(term) ? [term.variable] : [])),
    ),
  ]);
  if (new Set(blanks).size < blanks.length)
    throw badInput("a blank node label is used in two basic patterns; make it a variable");
}
