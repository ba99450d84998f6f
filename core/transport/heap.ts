import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** Garbage counts until it is collected, and collecting at every look would stall work that is near the limit. */
const SLACK = 0.1;

let collectsSooner = false;

/** Compares the memory of this thread with a limit. All amounts are in megabytes. */
export class HeapLimit {
  readonly megabytes: number;
  private threshold: number;
  private collect: (() => void) | undefined;

  constructor(megabytes: number) {
    this.megabytes = megabytes;
    this.threshold = megabytes;
  }

  /** Whether there is room for so much more. It is cheap unless the answer is in doubt. */
  fits(more = 0): boolean {
    return used() + more <= this.threshold || this.fitsOnceCollected(more);
  }

  fitsOnceCollected(more = 0): boolean {
    if (!this.collect) {
      setFlagsFromString("--expose-gc");
      this.collect = runInNewContext("gc") as () => void;
    }
    // The second collection waits for the first to free its array buffers.
    this.collect();
    this.collect();
    const { megabytes } = this;
    const needed = used() + more;
    this.threshold = Math.max(megabytes, Math.min(needed, megabytes) + SLACK * megabytes);
    return needed <= megabytes;
  }
}

/**
 * V8 lets a heap reach four times what is in use before it collects. Each update leaves the version before it as
 * garbage, so a node that takes many would swell to that. The setting holds for the whole process.
 */
export function collectSooner(): void {
  if (!collectsSooner) setFlagsFromString("--heap-growing-percent=30");
  collectsSooner = true;
}

/** Where V8 ends the process. */
export function heapSize(): number {
  return getHeapStatistics().heap_size_limit / 2 ** 20;
}

function used(): number {
  const { used_heap_size: heap, external_memory: buffers } = getHeapStatistics();
  return (heap + buffers) / 2 ** 20;
}
