import { workerData } from "node:worker_threads";
import { help } from "../node/saturation/helper.ts";
import type { Assignment } from "./threads.ts";

const { job, port, ended } = workerData as Assignment;
port.postMessage(help(job));
Atomics.add(ended, 0, 1);
Atomics.notify(ended, 0);
