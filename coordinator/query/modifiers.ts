import type { Selection } from "../../core/formats/sparql/algebra.ts";
import {
  compareCodePoints,
  compareSortKeys,
  type SortKey,
  sortKeyOf,
  termKey,
} from "../../core/formats/sparql/evaluation/literals.ts";
import type { Value } from "../../core/logic/questions.ts";
import type { Term, Terms } from "../retrieval/terms.ts";
import type { Tools } from "./aggregates.ts";
import { project, type Row, type Table } from "./table.ts";

export type ValueRow = readonly (Value | null)[];

interface Entry {
  readonly row: Row;
  readonly keys: readonly SortKey[];
}

/**
 * Orders, selects and slices. In the `final` answer the selected columns break the ties of ORDER BY, and sort the rows
 * of a query that has none. Which rows its LIMIT keeps is then left to the plan, so that no others need be revealed.
 */
export async function arrange(
  tools: Tools,
  table: Table,
  selection: Selection,
  selected: readonly string[],
  final: boolean,
): Promise<Table> {
  const { terms, tables, expressions } = tools;
  const { order, distinct, offset, limit = Number.POSITIVE_INFINITY } = selection;
  const criteria: SortKey[][] = [];
  for (const { by } of order) {
    const column = await expressions.evaluate(table, by);
    await terms.reveal(column);
    criteria.push(column.map((term) => sortKeyOf(revealedValue(terms, term))));
  }
  const compare = (first: Entry, second: Entry): number => {
    for (const [at, { descending }] of order.entries()) {
      const sign = compareSortKeys(first.keys[at], second.keys[at]);
      if (sign !== 0) return descending ? -sign : sign;
    }
    return 0;
  };
  let entries = project(table, selected).rows.map(
    (row, at): Entry => ({ row, keys: criteria.map((keys) => keys[at]) }),
  );
  if (order.length > 0) entries.sort(compare);
  if (distinct) {
    const kept = new Set(
      (await tables.distinct({ columns: selected, rows: entries.map(({ row }) => row) }, true)).rows,
    );
    entries = entries.filter(({ row }) => kept.has(row));
  }
  let [start, end] = [offset, Math.min(entries.length, offset + limit)];
  if (!final || start >= end) return { columns: selected, rows: entries.slice(start, end).map(({ row }) => row) };
  while (order.length > 0 && start > 0 && compare(entries[start - 1], entries[start]) === 0) start--;
  while (order.length > 0 && end < entries.length && compare(entries[end - 1], entries[end]) === 0) end++;
  const window = entries.slice(start, end);
  await terms.reveal(window.flatMap(({ row }) => row));
  const byRow = rowOrder();
  const revealed = window.map(({ row, keys }) => ({ row: row.map((term) => revealedValue(terms, term)), keys }));
  revealed.sort((first, second) => compare(first, second) || byRow(first.row, second.row));
  return { columns: selected, rows: revealed.slice(offset - start, offset - start + limit).map(({ row }) => row) };
}

function revealedValue(terms: Terms, term: Term | null): Value | null {
  return term === null ? null : terms.valueOf(term);
}

/** Column by column, as ORDER BY would. Each value's key is worked out once. */
export function rowOrder(): (first: ValueRow, second: ValueRow) => number {
  const keys = new Map<Value | null, SortKey>();
  const keyOf = (value: Value | null): SortKey => {
    if (!keys.has(value)) keys.set(value, sortKeyOf(value));
    return keys.get(value) as SortKey;
  };
  return (first, second) => {
    for (let at = 0; at < first.length; at++) {
      if (first[at] === second[at]) continue;
      const sign =
        compareSortKeys(keyOf(first[at]), keyOf(second[at])) ||
        compareCodePoints(termKey(first[at]), termKey(second[at]));
      if (sign !== 0) return sign;
    }
    return 0;
  };
}
