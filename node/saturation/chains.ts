import { enlargedUncounted, type IntList } from "../compile/int-list.ts";

/** The place of a list's newest cell. */
export type Chain = number;

export const EMPTY: Chain = 0;

/** Many short lists of integers in one array, out of the garbage collector's sight. A cell is an item and the one before. */
export class Chains {
  private cells: Int32Array = new Int32Array(1024);
  private end = 2;
  private free = EMPTY;

  /** Returns the chain to use from now on. */
  add(chain: Chain, item: number): Chain {
    let cell = this.free;
    if (cell !== EMPTY) this.free = this.cells[cell + 1];
    else {
      cell = this.end;
      this.end += 2;
      if (this.end > this.cells.length) this.cells = enlargedUncounted(this.cells);
    }
    this.cells[cell] = item;
    this.cells[cell + 1] = chain;
    return cell;
  }

  newest(chain: Chain): number {
    return this.cells[chain];
  }

  /** The chain without its newest item. */
  rest(chain: Chain): Chain {
    return this.cells[chain + 1];
  }

  /** Replaces what `list` held with the items, the newest first. The chain must not be used again. */
  drain(chain: Chain, list: IntList): void {
    const { cells } = this;
    list.length = 0;
    if (chain === EMPTY) return;
    let last = chain;
    for (let cell = chain; cell !== EMPTY; cell = cells[cell + 1]) {
      list.push(cells[cell]);
      last = cell;
    }
    cells[last + 1] = this.free;
    this.free = chain;
  }
}
