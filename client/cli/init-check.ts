import { Worker } from "node:worker_threads";
import { toOntofedError } from "../../core/transport/failures.ts";
import type { UnionCheck, Verdict } from "../authoring/init/union-check.ts";
import { millisecondsLeft } from "./request.ts";

const LONGEST_CHECK_MS = 20_000;

/**
 * No timer fires while files are read, drafted or compiled, so the check runs in a thread that this one can end.
 * It may take half of what is left of a timeout: the manifest has still to be loaded and written.
 */
export async function checkInThread(check: UnionCheck, timeout: number | undefined): Promise<Verdict> {
  const allowed = Math.min(LONGEST_CHECK_MS, timeout === undefined ? Infinity : millisecondsLeft(timeout) / 2);
  const worker = new Worker(new URL("../init-worker.js", import.meta.url), { workerData: check });
  let timer: NodeJS.Timeout | undefined;
  const verdict = await new Promise<Verdict>((resolve) => {
    const cause = `the check took more than ${Number((allowed / 1000).toFixed(1))} s`;
    timer = setTimeout(() => resolve({ kind: "unknown", cause }), allowed);
    worker.on("message", resolve);
    worker.on("error", (error) => resolve({ kind: "unknown", cause: toOntofedError(error).message }));
  });
  clearTimeout(timer);
  await worker.terminate();
  return verdict;
}
