import { noAnswer, type OntofedError } from "../../core/errors.ts";
import { HeapLimit, heapSize } from "../../core/transport/heap.ts";
import { guardRoom } from "../rounds/room.ts";

/** The rest is for garbage, and for what the estimates miss. */
const SHARE_OF_HEAP = 0.6;
const LOOK_EVERY_MS = 100;

/**
 * Holds the process to a limit. A query asks before it builds a table. Other work is looked at between its steps, and
 * the question that has run longest gives way, since those that hold little are soon over.
 */
export function limitMemory(megabytes: number, running: ReadonlySet<AbortController>): void {
  const limit = new HeapLimit(Math.min(megabytes, Math.floor(SHARE_OF_HEAP * heapSize())));
  const remedy = limit.megabytes < megabytes ? "NODE_OPTIONS=--max-old-space-size" : "--max-memory";
  const exceeded = (): OntofedError =>
    noAnswer(
      `the coordinator would pass its limit of ${limit.megabytes} MB; ask for less, or its operator can raise ${remedy}`,
    );
  guardRoom((bytes) => {
    if (!limit.fits(bytes / 2 ** 20)) throw exceeded();
  });
  const look = (): void => {
    const [oldest] = running;
    if (oldest && !oldest.signal.aborted && !limit.fits()) oldest.abort(exceeded());
  };
  setInterval(look, LOOK_EVERY_MS).unref();
}
