// Ordering and cancelling asynchronous work.
import { abortReason } from "../../core/transport/failures.ts";

export function throwIfAborted(signal: AbortSignal): void {
  if (signal.aborted) throw abortReason(signal);
}

/** Lets every run that the last reply has woken go as far as it can. */
export function afterOtherRuns(): Promise<void> {
  return new Promise((resolve) => process.nextTick(resolve));
}

/** If one fails it waits for the other too, so that no work outlives its question. */
export async function both<One, Other>(one: Promise<One>, other: Promise<Other>): Promise<[One, Other]> {
  await Promise.allSettled([one, other]);
  return [await one, await other];
}

/** Runs tasks one after another. */
export class SerialQueue {
  private last: Promise<unknown> = Promise.resolve();

  take<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(task);
    this.last = result.catch(() => undefined);
    return result;
  }
}

/** Enough runs at once to fill a batch, and few enough that later ones gain from the labels that earlier ones cached. */
export const RUNS_AT_ONCE = 48;

/** Works through the items, several at a time. After a failure it starts no more, and waits for those begun. */
export async function forEachAtOnce<Item>(
  items: readonly Item[],
  task: (item: Item) => Promise<void>,
  most = RUNS_AT_ONCE,
): Promise<void> {
  let next = 0;
  const work = async (): Promise<void> => {
    try {
      while (next < items.length) await task(items[next++]);
    } catch (error) {
      next = items.length;
      throw error;
    }
  };
  const outcomes = await Promise.allSettled(Array.from({ length: Math.min(most, items.length) }, work));
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
}
