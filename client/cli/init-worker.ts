import { parentPort, workerData } from "node:worker_threads";
import { checkAgainstUnion } from "../authoring/init/union-check.ts";

// A failure is left unhandled, which the thread's owner hears of as an error.
void checkAgainstUnion(workerData).then((verdict) => parentPort?.postMessage(verdict));
