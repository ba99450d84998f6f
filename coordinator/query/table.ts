import { setImmediate as pause } from "node:timers/promises";
import { noAnswer } from "../../core/errors.ts";
import { isVariable, type QueryTerm } from "../../core/formats/sparql/algebra.ts";
import type { Value } from "../../core/logic/questions.ts";
import { throwIfAborted } from "../rounds/waiting.ts";
import { valueKey } from "./literals.ts";

/** `null` is unbound. */
export type Row = readonly (Value | null)[];

/** A multiset of solutions. */
export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
}

export const UNIT: Table = { columns: [], rows: [[]] };

const MOST_ROWS = 5_000_000;
const PAUSE_EVERY_MS = 20;

export function limitRows(count: number): void {
  if (count > MOST_ROWS) throw noAnswer(`the query needs more than ${MOST_ROWS} rows at once; narrow its patterns`);
}

/** The solutions of an atom whose terms stand for the tuples' places. */
export function matching(terms: readonly QueryTerm[], tuples: readonly (readonly Value[])[]): Table {
  const names = terms.map((term) => (isVariable(term) ? term.variable : undefined));
  const columns = [...new Set(names)].filter((name) => name !== undefined);
  if (columns.length === terms.length) return { columns, rows: tuples };
  const fits = (tuple: readonly Value[]): boolean =>
    terms.every(
      (term, at) => valueKey(isVariable(term) ? tuple[names.indexOf(term.variable)] : term) === valueKey(tuple[at]),
    );
  return project({ columns: names.map((name) => name ?? ""), rows: tuples.filter(fits) }, columns);
}

export function project(table: Table, columns: readonly string[]): Table {
  const places = columns.map((name) => table.columns.indexOf(name));
  return { columns, rows: table.rows.map((row) => places.map((place) => row[place] ?? null)) };
}

export function union(tables: readonly Table[]): Table {
  limitRows(tables.reduce((sum, { rows }) => sum + rows.length, 0));
  const columns = [...new Set(tables.flatMap((table) => table.columns))];
  return { columns, rows: tables.flatMap((table) => project(table, columns).rows) };
}

export async function filter(
  { columns, rows }: Table,
  holds: (row: Row) => boolean,
  signal: AbortSignal,
): Promise<Table> {
  const kept: Row[] = [];
  let pauseAt = 0;
  for (const row of rows) {
    if (performance.now() >= pauseAt) pauseAt = await breathe(signal);
    if (holds(row)) kept.push(row);
  }
  return { columns, rows: kept };
}

/** With `optional` it is a left join: a row that has no partner which passes that test is kept alone. */
export async function join(
  left: Table,
  right: Table,
  signal: AbortSignal,
  optional?: (columns: readonly string[]) => (row: Row) => boolean,
): Promise<Table> {
  const columns = [...new Set([...left.columns, ...right.columns])];
  const places = columns.map((name) => right.columns.indexOf(name));
  const shared = left.columns.map((_, column) => column).filter((column) => places[column] >= 0);
  const isFull = ({ rows }: Table, column: number): boolean => rows.every((row) => row[column] !== null);
  const keyed = shared.filter((column) => isFull(left, column) && isFull(right, places[column]));
  const loose = shared.filter((column) => !keyed.includes(column));
  const index = indexBy(
    right.rows,
    keyed.map((column) => places[column]),
  );
  const holds = optional?.(columns);
  const rows: Row[] = [];
  let pauseAt = 0;
  for (const row of left.rows) {
    const before = rows.length;
    for (const other of index.get(keyOf(row, keyed)) ?? []) {
      if (performance.now() >= pauseAt) pauseAt = await breathe(signal);
      if (!loose.every((column) => areCompatible(row[column], other[places[column]]))) continue;
      const joined = places.map((place, column) => row[column] ?? other[place] ?? null);
      if (!holds || holds(joined)) rows.push(joined);
    }
    if (optional && rows.length === before) rows.push(columns.map((_, column) => row[column] ?? null));
    limitRows(rows.length);
  }
  return { columns, rows };
}

/** Takes next the table that is likely to add the fewest rows, so a product is formed only if nothing else is left. */
export async function joinAll(tables: readonly Table[], signal: AbortSignal): Promise<Table> {
  const waiting = new Set(tables);
  let joined = UNIT;
  while (waiting.size > 0) {
    const growths = [...waiting].map((table) => ({ table, growth: growthBy(table, joined.columns) }));
    const { table } = growths.reduce((best, next) => (next.growth < best.growth ? next : best));
    waiting.delete(table);
    joined = await join(joined, table, signal);
  }
  return joined;
}

/** How many of its rows there are for each value of the columns that are bound already. */
function growthBy({ columns, rows }: Table, bound: readonly string[]): number {
  const shared = columns.flatMap((name, column) => (bound.includes(name) ? [column] : []));
  if (rows.length === 0 || shared.length === columns.length) return 0;
  return shared.length === 0 ? rows.length : rows.length / indexBy(rows, shared).size;
}

function indexBy(rows: readonly Row[], columns: readonly number[]): Map<string, Row[]> {
  const index = new Map<string, Row[]>();
  for (const row of rows) {
    const key = keyOf(row, columns);
    if (!index.get(key)?.push(row)) index.set(key, [row]);
  }
  return index;
}

function keyOf(row: Row, columns: readonly number[]): string {
  if (columns.length === 1) return valueKey(row[columns[0]] as Value);
  return JSON.stringify(columns.map((column) => valueKey(row[column] as Value)));
}

function areCompatible(first: Value | null, second: Value | null): boolean {
  return first === null || second === null || valueKey(first) === valueKey(second);
}

/** Lets a deadline, a cancellation or another question have its turn. Says when to do so again. */
async function breathe(signal: AbortSignal): Promise<number> {
  await pause();
  throwIfAborted(signal);
  return performance.now() + PAUSE_EVERY_MS;
}
