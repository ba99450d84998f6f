import { parentPort, workerData } from "node:worker_threads";
import { parseQuery } from "./parse.ts";

try {
  parentPort?.postMessage({ query: parseQuery(workerData.text, workerData.prefixes) });
} catch (error) {
  parentPort?.postMessage({ complaint: (error as Error).message });
}
