/** Pages that are never written cost nothing, and every copy touches fresh ones, so arrays grow in long strides. */
export const GROWTH = 4;

/** From this length to that, an array is mapped page by page, and the stride is longer still. */
const LONG_STRIDES = { from: 2 ** 15, to: 2 ** 23 };

export function enlarged(array: Int32Array): Int32Array<ArrayBuffer> {
  const { length } = array;
  const isLong = length >= LONG_STRIDES.from && length < LONG_STRIDES.to;
  const larger = new Int32Array((isLong ? GROWTH * GROWTH : GROWTH) * length);
  larger.set(array);
  return larger;
}

/** The rows that are in use, with room for some more. */
export function copyOfRows<Rows extends Int32Array | Float64Array>(array: Rows, rows: number, width = 1): Rows {
  return array.slice(0, (rows + (rows >> 2) + 16) * width) as Rows;
}

/**
 * For the large arrays of compiling and saturation. V8 marks its whole heap for every 64 MB of ordinary arrays, written
 * or not, which beside a large program was a fifth of all the work. It does not count shared ones.
 */
export function uncounted(length: number): Int32Array {
  return length < LONG_STRIDES.from ? new Int32Array(length) : new Int32Array(new SharedArrayBuffer(4 * length));
}

export function enlargedUncounted(array: Int32Array): Int32Array {
  const larger = uncounted(GROWTH * array.length);
  larger.set(array);
  return larger;
}

/** A list of integers that is also a queue. Restoring `length` and `head` undoes whatever was done to it. */
export class IntList {
  items: Int32Array = new Int32Array(16);
  length = 0;
  head = 0;

  get hasNext(): boolean {
    return this.head < this.length;
  }

  push(item: number): void {
    if (this.length === this.items.length) this.items = enlarged(this.items);
    this.items[this.length++] = item;
  }

  copyFrom({ items, length, head }: IntList): void {
    if (length > 0) this.items = copyOfRows(items, length);
    this.length = length;
    this.head = head;
  }

  next(): number {
    return this.items[this.head++];
  }
}
