// Sends the rows of a SELECT a page at a time, so that the first need not wait for the last.
import type { Query } from "../../core/formats/sparql/algebra.ts";
import { termKey } from "../../core/formats/sparql/evaluation/literals.ts";
import { scopeOf } from "../../core/formats/sparql/structure.ts";
import type { Solutions } from "../../core/logic/questions.ts";
import type { Evaluator } from "./evaluator.ts";
import type { ValueRow } from "./modifiers.ts";
import type { RowStream } from "./row-stream.ts";
import { limitRows, project } from "./table.ts";

/** DISTINCT compares revealed rows here, so with a slice it would reveal some that are not in the answer. */
export function canStream({ form, order, groups, aggregates, distinct, offset, limit }: Query): boolean {
  const isSliced = offset > 0 || limit !== undefined;
  return form === "select" && order.length + groups.length + aggregates.length === 0 && !(distinct && isSliced);
}

/** Gives the variables, with no rows. A slice has the rows that it would have in a sorted answer. */
export async function streamRows(
  query: Query,
  evaluator: Evaluator,
  stream: RowStream,
  signal: AbortSignal,
): Promise<Solutions> {
  const { terms } = evaluator.tools;
  const { distinct, offset, limit = Number.POSITIVE_INFINITY } = query;
  const variables = query.selected ?? scopeOf(query);
  const seen = new Set<string>();
  const isNew = (row: ValueRow): boolean => seen.size < seen.add(JSON.stringify(row.map(termKey))).size;
  let found = 0;
  for await (const page of limit > 0 ? evaluator.inPages(query, new Map()) : []) {
    const kept = page.rows.slice(Math.max(0, offset - found), offset + limit - found);
    found += page.rows.length;
    const { rows } = project({ ...page, rows: kept }, variables);
    await terms.reveal(rows.flat());
    const revealed = rows.map((row) => row.map((term) => (term === null ? null : terms.valueOf(term))));
    await stream.write({ variables, rows: distinct ? revealed.filter(isNew) : revealed }, signal);
    limitRows(seen.size);
    if (found >= offset + limit) break;
  }
  return { variables, rows: [] };
}
