import { availableParallelism } from "node:os";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { badInput } from "../core/errors.ts";
import type { Crew, Helpers, Job, Report } from "../node/saturation/threads.ts";

/** By then a node can tell how much is left. */
const LEAST_TAKEN = 1_500_000;
/** A thread must start and warm up, and the rules must be made ready for it. On less than this, that is not won back. */
const LEAST_EXPECTED = 6_000_000;
/** Each thread has its own copy of the contexts that many classes need, so more than this rarely pay for their memory. */
const MOST_BY_DEFAULT = 8;
const MOST_THREADS = 256;
const WAIT_MILLISECONDS = 10;

export interface Assignment {
  readonly job: Job;
  readonly port: MessagePort;
  /** Shared: how many helpers have sent their reports. */
  readonly ended: Int32Array;
}

/** The worker threads of one embedded run. They start when a node asks for them, and end with their job. */
export class Threads implements Helpers {
  private readonly count: number | undefined;
  private readonly running = new Set<Worker>();

  /** The count includes the caller's own thread. */
  constructor(count: number | undefined) {
    if (count !== undefined && !(Number.isInteger(count) && count >= 1 && count <= MOST_THREADS))
      throw badInput(`the number of threads must be a whole number from 1 to ${MOST_THREADS}`);
    this.count = count;
  }

  areWorthwhile(taken: number, expected: number): boolean {
    return taken >= LEAST_TAKEN && expected >= LEAST_EXPECTED && this.spare() > 0;
  }

  start(job: Job): Crew {
    const { running } = this;
    const ended = new Int32Array(new SharedArrayBuffer(4));
    const awaited = new Set<MessagePort>();
    const reports: Report[] = [];
    const receive = (port: MessagePort): void => {
      const received = receiveMessageOnPort(port);
      if (received?.message) reports.push(received.message);
      if (received) awaited.delete(port);
    };
    while (this.spare() > 0) {
      const { port1, port2 } = new MessageChannel();
      const worker = startWorker({ job, port: port2, ended });
      if (!worker) break;
      running.add(worker);
      awaited.add(port1);
      worker.on("exit", () => {
        running.delete(worker);
        receive(port1);
        awaited.delete(port1);
      });
    }
    return {
      collect(): readonly Report[] | undefined {
        const known = Atomics.load(ended, 0);
        for (const port of awaited) receive(port);
        if (awaited.size === 0) return reports;
        Atomics.wait(ended, 0, known, WAIT_MILLISECONDS);
        return undefined;
      },
    };
  }

  async stop(): Promise<void> {
    if (this.running.size > 0) await Promise.all([...this.running].map((worker) => worker.terminate()));
  }

  /** Several nodes may ask at once, and they share the count. */
  private spare(): number {
    // V8 keeps a core busy with collecting and optimising, and a helper that competes for it wins nothing.
    const count = this.count ?? Math.max(1, Math.min(availableParallelism() - 1, MOST_BY_DEFAULT));
    return count - 1 - this.running.size;
  }
}

/** A helper that cannot start, or runs out of memory, costs only time: its node does what no report covers. */
function startWorker(assignment: Assignment): Worker | undefined {
  try {
    const options = { workerData: assignment, transferList: [assignment.port] };
    const worker = new Worker(new URL("../saturation-worker.js", import.meta.url), options);
    worker.on("error", () => undefined).unref();
    return worker;
  } catch {
    return undefined;
  }
}
