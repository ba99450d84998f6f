// Work that is about to fill the heap asks here first, since nothing can interrupt it once it has begun. The heap belongs
// to the process, and so does this guard: a server sets one, and an embedded reasoner has none.
import type { Solutions } from "../../core/logic/questions.ts";

/** An estimate of what ordering, projecting and copying a table take beside it, for each row and each of its cells. */
const BYTES_PER_ROW = 300;
const BYTES_PER_CELL = 50;
/** In the wordiest result format, for a cell's markup and for each of its characters. */
const MARKUP_BYTES = 100;
const BYTES_PER_CHARACTER = 2;
const LOOK_EVERY_ROWS = 2048;

let guard: ((bytes: number) => void) | undefined;
let rowsSeen = 0;

/** The function throws if there is no room for so many more bytes. */
export function guardRoom(requireRoom: (bytes: number) => void): void {
  guard = requireRoom;
}

/** Cheap enough to be called for every row of a growing table. */
export function requireRoomForRows(count: number, columns: number): void {
  if (!guard || Math.abs(count - rowsSeen) < LOOK_EVERY_ROWS) return;
  rowsSeen = count;
  guard(count * (BYTES_PER_ROW + columns * BYTES_PER_CELL));
}

/** Rows share their values, but the text of an answer spells each one out. */
export function requireRoomForText({ rows }: Solutions): void {
  let bytes = 0;
  for (const row of rows) {
    for (const value of row) {
      const length = typeof value === "string" ? value.length : value ? value.text.length + value.datatype.length : 0;
      bytes += MARKUP_BYTES + BYTES_PER_CHARACTER * length;
    }
  }
  guard?.(bytes);
}
