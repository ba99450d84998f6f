import { enlargedUncounted, uncounted } from "./int-list.ts";

export const ABSENT = -1;

// A row is the hash, the value, the length and then the integers.
const HEADER = 3;

/** A map from lists of integers to integers. String keys would cost more than the work that they index. */
export class Tuples {
  private rows: Int32Array = new Int32Array(256);
  private end = 1;
  private slots: Int32Array = new Int32Array(64);
  private count = 0;

  copy(): Tuples {
    const copyOf = (array: Int32Array, length: number): Int32Array => {
      const copy = uncounted(array.length);
      copy.set(array.subarray(0, length));
      return copy;
    };
    const { rows, end, slots, count } = this;
    return Object.assign(new Tuples(), { rows: copyOf(rows, end), end, slots: copyOf(slots, slots.length), count });
  }

  get(key: readonly number[]): number {
    const row = this.slots[this.slotOf(key, hashOf(key))];
    return row === 0 ? ABSENT : this.rows[row + 1];
  }

  /** The key must be new. */
  add(key: readonly number[], value: number): void {
    while (this.end + HEADER + key.length > this.rows.length) this.rows = enlargedUncounted(this.rows);
    const { rows, end } = this;
    rows[end] = hashOf(key);
    rows[end + 1] = value;
    rows[end + 2] = key.length;
    for (let at = 0; at < key.length; at++) rows[end + HEADER + at] = key[at];
    this.end += HEADER + key.length;
    if (2 * ++this.count <= this.slots.length) this.place(end);
    else {
      this.slots = uncounted(4 * this.slots.length);
      for (let row = 1; row < this.end; row += HEADER + rows[row + 2]) this.place(row);
    }
  }

  private place(row: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = this.rows[row] & mask;
    while (slots[slot] !== 0) slot = (slot + 1) & mask;
    slots[slot] = row;
  }

  private slotOf(key: readonly number[], hash: number): number {
    const { rows, slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const row = slots[slot];
      if (row === 0) return slot;
      if (rows[row] !== hash || rows[row + 2] !== key.length) continue;
      let at = 0;
      while (at < key.length && rows[row + HEADER + at] === key[at]) at++;
      if (at === key.length) return slot;
    }
  }
}

function hashOf(key: readonly number[]): number {
  let hash = 0;
  for (let at = 0; at < key.length; at++) {
    hash = Math.imul(hash ^ key[at], 0x9e3779b1) + 1;
    hash ^= hash >>> 15;
  }
  return hash;
}
