// The parser takes about 12 KB of stack for each pair of brackets, so a deeply nested query gets a thread with more.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { badInput } from "../../errors.ts";
import type { Iri } from "../../logic/terms.ts";
import type { Query } from "./algebra.ts";

const STACK_MEGABYTES = 12;

export async function parseDeepQuery(
  text: string,
  prefixes: ReadonlyMap<string, Iri>,
  signal: AbortSignal,
): Promise<Query> {
  const worker = new Worker(new URL("../query-worker.js", import.meta.url), {
    workerData: { text, prefixes },
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  });
  try {
    const [{ query, complaint }] = await once(worker, "message", { signal });
    if (!query) throw badInput(complaint);
    return query;
  } finally {
    await worker.terminate();
  }
}
