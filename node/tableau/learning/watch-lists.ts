import { enlarged } from "../../compile/int-list.ts";
import type { Literal } from "./literals.ts";

export const START = 0;
export const END = 1;
const LIMIT = 2;
export const BOUNDS_WIDTH = 3;
const LEAST_ROOM = 8;

/**
 * For each literal, the clauses that watch it, as pairs: the clause's place, and a literal that satisfies it. While that
 * one holds, the clause need not be read. A list that outgrows its room moves to the end of the pool.
 */
export class WatchLists {
  pool: Int32Array = new Int32Array(LEAST_ROOM);
  bounds: Int32Array = new Int32Array(2 * BOUNDS_WIDTH);
  private used = 0;

  reserve(literals: number): void {
    while (this.bounds.length < literals * BOUNDS_WIDTH) this.bounds = enlarged(this.bounds);
  }

  add(literal: Literal, clause: number, satisfier: Literal): void {
    const { bounds } = this;
    const row = literal * BOUNDS_WIDTH;
    if (bounds[row + END] === bounds[row + LIMIT]) this.move(row);
    this.pool[bounds[row + END]++] = clause;
    this.pool[bounds[row + END]++] = satisfier;
  }

  /** The last pair fills the gap. */
  removeAt(literal: Literal, at: number): void {
    const { bounds, pool } = this;
    pool[at + 1] = pool[--bounds[literal * BOUNDS_WIDTH + END]];
    pool[at] = pool[--bounds[literal * BOUNDS_WIDTH + END]];
  }

  remove(literal: Literal, clause: number): void {
    let at = this.bounds[literal * BOUNDS_WIDTH + END] - 2;
    while (this.pool[at] !== clause) at -= 2;
    this.removeAt(literal, at);
  }

  clear(): void {
    this.bounds.fill(0);
    this.used = 0;
  }

  private move(row: number): void {
    const { bounds, used } = this;
    const length = bounds[row + END] - bounds[row + START];
    this.used += Math.max(LEAST_ROOM, 2 * length);
    while (this.pool.length < this.used) this.pool = enlarged(this.pool);
    this.pool.copyWithin(used, bounds[row + START], bounds[row + END]);
    bounds[row + START] = used;
    bounds[row + END] = used + length;
    bounds[row + LIMIT] = this.used;
  }
}
