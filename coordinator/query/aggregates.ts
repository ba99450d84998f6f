import { plainLiteral } from "../../core/formats/literals.ts";
import type { Aggregate, Selection } from "../../core/formats/sparql/algebra.ts";
import { isWritten } from "../../core/formats/sparql/algebra.ts";
import { compareSortKeys, sortKeyOf } from "../../core/formats/sparql/evaluation/literals.ts";
import { calculate, integerLiteral } from "../../core/formats/sparql/evaluation/numbers.ts";
import type { Value } from "../../core/logic/questions.ts";
import { isAnonymous, type Literal } from "../../core/logic/terms.ts";
import type { Key, Term, Terms } from "../retrieval/terms.ts";
import type { RowExpressions } from "./row-expressions.ts";
import { project, type Table, type Tables } from "./table.ts";

export interface Tools {
  readonly terms: Terms;
  readonly tables: Tables;
  readonly expressions: RowExpressions;
}

/** A row for each group, with its keys and aggregates. Without GROUP BY there is one group, even of no rows. */
export async function aggregate(tools: Tools, input: Table, { groups, aggregates }: Selection): Promise<Table> {
  if (groups.length + aggregates.length === 0) return input;
  let table = input;
  for (const { variable, expression } of groups) table = await tools.expressions.extend(table, variable, expression);
  const names = [...new Set(groups.map(({ variable }) => variable))];
  const found = new Map<Key, number[]>();
  for (const [at, key] of (await tools.tables.keysOf(table, names, true)).entries())
    if (!found.get(key)?.push(at)) found.set(key, [at]);
  const members = groups.length === 0 ? [[...table.rows.keys()]] : [...found.values()];
  const keys = project({ ...table, rows: members.map(([first]) => table.rows[first] ?? []) }, names).rows;
  const results: (Term | null)[][] = [];
  for (const each of aggregates) results.push(await summarise(tools, table, members, each));
  return {
    columns: [...names, ...aggregates.map(({ as }) => as)],
    rows: keys.map((key, at) => [...key, ...results.map((column) => column[at])]),
  };
}

async function summarise(
  { terms, tables, expressions }: Tools,
  table: Table,
  groups: readonly number[][],
  { name, of, distinct, separator }: Aggregate,
): Promise<(Term | null)[]> {
  const column = of === undefined ? undefined : await expressions.evaluate(table, of);
  let members = groups;
  if (distinct) {
    const keys =
      column?.map(await terms.keysFor(column, true)) ??
      (await tables.keysOf(table, table.columns.filter(isWritten), true));
    members = groups.map((places) => [...new Map(places.map((at) => [keys[at], at])).values()]);
  }
  if (!column) return members.map((places) => integerLiteral(places.length));
  const lists = members.map((places) => places.map((at) => column[at]));
  if (name === "count") return lists.map((list) => integerLiteral(list.filter((term) => term !== null).length));
  if (name === "sample") return lists.map((list) => list.find((term) => term !== null) ?? null);
  await terms.reveal(column);
  return tables.map(
    lists,
    (list) =>
      fold(
        name,
        list.map((term) => (term === null ? null : terms.valueOf(term))),
        separator,
      ) ?? null,
  );
}

/** An error spoils a sum or an average. The others pass over it. */
function fold(name: string, list: readonly (Value | null)[], separator: string): Value | undefined {
  if (name === "sum" || name === "avg") {
    const sum = list.reduce<Literal | undefined>(
      (total, value) =>
        total && value !== null && typeof value === "object" ? calculate("+", total, value) : undefined,
      integerLiteral(0),
    );
    return name === "sum" || !sum || list.length === 0 ? sum : calculate("/", sum, integerLiteral(list.length));
  }
  const values = list.filter((value) => value !== null);
  if (name !== "group_concat") {
    const sorted = values
      .map((value) => ({ value, key: sortKeyOf(value) }))
      .sort((one, other) => compareSortKeys(one.key, other.key));
    return sorted.at(name === "min" ? 0 : -1)?.value;
  }
  if (values.some((value) => typeof value === "string" && isAnonymous(value))) return undefined;
  return plainLiteral(values.map((value) => (typeof value === "string" ? value : value.text)).join(separator));
}
