// Multisets of solutions, and SPARQL's operations on them. None of these reveals a term.

import { setImmediate as pause } from "node:timers/promises";
import { noAnswer } from "../../core/errors.ts";
import { isVariable, type QueryTerm } from "../../core/formats/sparql/algebra.ts";
import { termKey } from "../../core/formats/sparql/evaluation/literals.ts";
import type { Key, Term, Terms } from "../retrieval/terms.ts";
import { requireRoomForRows } from "../rounds/room.ts";
import { throwIfAborted } from "../rounds/waiting.ts";

/** `null` is unbound. */
export type Row = readonly (Term | null)[];

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
}

/** For some variables, the only terms that matter. A pattern need not find its other solutions, but it may. */
export type Candidates = ReadonlyMap<string, readonly Term[]>;

export const UNIT: Table = { columns: [], rows: [[]] };
export const NO_ROWS: Table = { columns: [], rows: [] };

const MOST_ROWS = 5_000_000;
const PAUSE_EVERY_MS = 20;

export function limitRows(count: number, columns = 3): void {
  if (count > MOST_ROWS) throw noAnswer(`the query needs more than ${MOST_ROWS} rows at once; narrow its patterns`);
  requireRoomForRows(count, columns);
}

export function project(table: Table, columns: readonly string[]): Table {
  const places = columns.map((name) => table.columns.indexOf(name));
  return { columns, rows: table.rows.map((row) => places.map((place) => row[place] ?? null)) };
}

export function union(tables: readonly Table[]): Table {
  if (tables.length === 1) return tables[0];
  const columns = [...new Set(tables.flatMap((table) => table.columns))];
  limitRows(
    tables.reduce((sum, { rows }) => sum + rows.length, 0),
    columns.length,
  );
  return { columns, rows: tables.flatMap((table) => project(table, columns).rows) };
}

export function columnOf({ columns, rows }: Table, name: string): (Term | null)[] {
  const place = columns.indexOf(name);
  return rows.map((row) => row[place] ?? null);
}

/** Equal only for one and the same term. Two terms with different identities may still have one value. */
export function identityOf(term: Term): Key {
  return typeof term === "object" ? termKey(term) : term;
}

export function distinctTerms(terms: readonly Term[]): Term[] {
  return [...new Map(terms.map((term) => [identityOf(term), term])).values()];
}

/** What the table's rows leave of some variables, besides what was given. */
export function candidatesIn(table: Table, variables: Iterable<string>, given: Candidates = new Map()): Candidates {
  const candidates = new Map(given);
  for (const name of variables) {
    const terms = table.columns.includes(name) ? columnOf(table, name) : [null];
    if (!terms.includes(null)) candidates.set(name, distinctTerms(terms as Term[]));
  }
  return candidates;
}

/** The operations that compare terms, or that take long enough to have to pause. */
export class Tables {
  private readonly terms: Terms;
  private readonly signal: AbortSignal;
  private pauseAt = Date.now() + PAUSE_EVERY_MS;

  constructor(terms: Terms, signal: AbortSignal) {
    this.terms = terms;
    this.signal = signal;
  }

  /** The solutions of an atom whose terms stand for the tuples' places. */
  async matching(terms: readonly QueryTerm[], tuples: readonly (readonly Term[])[]): Promise<Table> {
    limitRows(tuples.length);
    const names = terms.map((term) => (isVariable(term) ? term.variable : ""));
    let rows = tuples;
    for (const [at, term] of terms.entries()) {
      const first = names.indexOf(names[at]);
      if (isVariable(term) && first === at) continue;
      const expected = (row: readonly Term[]): Term => (isVariable(term) ? row[first] : term);
      if (rows.every((row) => row[at] === expected(row))) continue;
      const keyOf = await this.terms.keysFor(
        rows.flatMap((row) => [row[at], expected(row)]),
        false,
      );
      rows = rows.filter((row) => keyOf(row[at]) === keyOf(expected(row)));
    }
    const columns = [...new Set(names)].filter(Boolean);
    return columns.length === terms.length ? { columns, rows } : project({ columns: names, rows }, columns);
  }

  /** A key for each row, which is equal where the rows agree in these columns. */
  async keysOf(table: Table, columns: readonly string[], exact: boolean): Promise<Key[]> {
    const parts = await Promise.all(
      columns.map(async (name) => {
        const terms = columnOf(table, name);
        return terms.map(await this.terms.keysFor(terms, exact));
      }),
    );
    return table.rows.map((_, at) => combined(parts, at));
  }

  async distinct(table: Table, exact: boolean, columns = table.columns): Promise<Table> {
    const keys = table.rows.length < 2 ? [] : await this.keysOf(table, columns, exact);
    const seen = new Set<Key>();
    return { ...table, rows: table.rows.filter((_, at) => seen.size < seen.add(keys[at]).size) };
  }

  async join(left: Table, right: Table): Promise<Table> {
    return left === UNIT ? right : (await this.pairs(left, right)).joined;
  }

  /** The join, and for each of its rows the place of the left row that it extends. */
  async pairs(left: Table, right: Table): Promise<{ joined: Table; origins: number[] }> {
    const columns = [...new Set([...left.columns, ...right.columns])];
    const places = columns.map((name) => right.columns.indexOf(name));
    const rows: Row[] = [];
    const origins: number[] = [];
    await this.meet(left, right, (at, other) => {
      const row = left.rows[at];
      limitRows(rows.push(places.map((place, column) => row[column] ?? other[place] ?? null)), places.length);
      origins.push(at);
      return true;
    });
    return { joined: { columns, rows }, origins };
  }

  /** The `fixed` columns stand for constants, so two rows that share only those have no variable in common. */
  async minus(left: Table, right: Table, fixed: readonly string[]): Promise<Table> {
    const shared = left.columns.flatMap((name, column) =>
      right.columns.includes(name) && !fixed.includes(name) ? [[column, right.columns.indexOf(name)]] : [],
    );
    if (shared.length === 0) return left;
    const removed = new Set<number>();
    await this.meet(left, right, (at, other) => {
      if (shared.some(([column, place]) => left.rows[at][column] !== null && other[place] !== null)) removed.add(at);
      return !removed.has(at);
    });
    return { ...left, rows: left.rows.filter((_, at) => !removed.has(at)) };
  }

  async map<Item, Result>(items: readonly Item[], work: (item: Item, at: number) => Result): Promise<Result[]> {
    const results: Result[] = [];
    for (const item of items) {
      if (Date.now() >= this.pauseAt) await this.breathe();
      results.push(work(item, results.length));
    }
    return results;
  }

  /** Shows each left row its compatible rows, until `visit` returns false. */
  private async meet(left: Table, right: Table, visit: (at: number, other: Row) => boolean): Promise<void> {
    if (left.rows.length === 0 || right.rows.length === 0) return;
    const shared = await Promise.all(
      left.columns
        .filter((name) => right.columns.includes(name))
        .map(async (name) => {
          const [ours, theirs] = [columnOf(left, name), columnOf(right, name)];
          const keyOf = await this.terms.keysFor(ours.concat(theirs), false);
          return {
            ours: ours.map(keyOf),
            theirs: theirs.map(keyOf),
            isFull: !ours.includes(null) && !theirs.includes(null),
          };
        }),
    );
    const [full, loose] = [shared.filter(({ isFull }) => isFull), shared.filter(({ isFull }) => !isFull)];
    const [ourKeys, theirKeys] = [full.map(({ ours }) => ours), full.map(({ theirs }) => theirs)];
    const index = new Map<Key, number[]>();
    for (let place = 0; place < right.rows.length; place++) {
      const key = combined(theirKeys, place);
      if (!index.get(key)?.push(place)) index.set(key, [place]);
    }
    for (let at = 0; at < left.rows.length; at++) {
      const places = index.get(combined(ourKeys, at)) ?? [];
      if ((places.length > 64 || at % 64 === 0) && Date.now() >= this.pauseAt) await this.breathe();
      for (const place of places) {
        const fits = loose.every(
          ({ ours, theirs }) => ours[at] === "" || theirs[place] === "" || ours[at] === theirs[place],
        );
        if (fits && !visit(at, right.rows[place])) break;
      }
    }
  }

  /** Lets a deadline, a cancellation or another question have its turn. */
  async breathe(): Promise<void> {
    if (Date.now() < this.pauseAt) return;
    await pause();
    throwIfAborted(this.signal);
    this.pauseAt = Date.now() + PAUSE_EVERY_MS;
  }
}

function combined(parts: readonly (readonly Key[])[], at: number): Key {
  return parts.length === 1 ? parts[0][at] : JSON.stringify(parts.map((keys) => keys[at]));
}
