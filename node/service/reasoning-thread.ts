import { Worker } from "node:worker_threads";
import { noAnswer, type OntofedError } from "../../core/errors.ts";
import { errorCodeOf, type Failure, fromFailure, toOntofedError } from "../../core/transport/failures.ts";
import type { Counts } from "./loaded.ts";
import type { NodeConfig, NodeState } from "./node-state.ts";
import type { VersionManager } from "./version-manager.ts";

export interface ThreadCall {
  readonly id: number;
  readonly method: keyof VersionManager;
  readonly args: readonly unknown[];
}

export interface ThreadReply {
  readonly id: number;
  readonly result?: unknown;
  readonly failure?: Failure;
  /** After a request to a member: the counts of its edition. */
  readonly counts?: Counts;
}

/** More than a node serves at once. */
const COUNTED_EDITIONS = 16;

/** Requests and replies are moved rather than copied. */
export function buffersIn(method: keyof VersionManager, bytes: unknown): ArrayBuffer[] {
  return method === "handle" ? [(bytes as Uint8Array).buffer as ArrayBuffer] : [];
}

/** Calls the `VersionManager` on its thread. */
export class ReasoningThread {
  /** Says why the thread died, and with it all that the node had in memory. */
  readonly died: Promise<OntofedError>;
  private readonly worker: Worker;
  private readonly waiting = new Map<number, (outcome: ThreadReply) => void>();
  private readonly counts = new Map<string, Counts>();
  private count = 0;

  constructor(config: NodeConfig) {
    const { maxMemory, component } = config;
    // Reading and compiling run to their end, so the heap needs room above the limit that slices are held to.
    const resourceLimits = maxMemory === undefined ? {} : { maxOldGenerationSizeMb: 1.5 * maxMemory + 256 };
    const worker = new Worker(new URL("../node-worker.js", import.meta.url), {
      workerData: config,
      resourceLimits,
    });
    this.worker = worker;
    this.died = new Promise((resolve) => {
      const die = (why: string): void => resolve(noAnswer(`node ${component} failed: ${why}`));
      worker.on("error", (error) => {
        const isCapped = maxMemory !== undefined && errorCodeOf(error) === "ERR_WORKER_OUT_OF_MEMORY";
        die(isCapped ? "out of memory; raise --max-memory" : toOntofedError(error).message);
      });
      worker.on("exit", () => die("its reasoning thread ended"));
    });
    worker.on("message", (outcome: ThreadReply) => this.waiting.get(outcome.id)?.(outcome));
    void this.died.then((failure) => {
      for (const [id, settle] of this.waiting) settle({ id, failure });
    });
  }

  countsOf({ editions, manifestDigest, counts }: NodeState): Counts {
    return this.counts.get(editions[manifestDigest]) ?? counts;
  }

  private noteCounts(edition: string, counts: Counts): void {
    this.counts.delete(edition);
    if (this.counts.set(edition, counts).size > COUNTED_EDITIONS)
      this.counts.delete(this.counts.keys().next().value as string);
  }

  call<Method extends keyof VersionManager>(
    method: Method,
    ...args: Parameters<VersionManager[Method]>
  ): Promise<Awaited<ReturnType<VersionManager[Method]>>> {
    const id = this.count++;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, ({ result, failure, counts }) => {
        if (counts) this.noteCounts(args[0] as string, counts);
        this.waiting.delete(id);
        if (failure) reject(fromFailure(failure));
        else resolve(result as Awaited<ReturnType<VersionManager[Method]>>);
      });
      this.worker.postMessage({ id, method, args } satisfies ThreadCall, buffersIn(method, args.at(-1)));
    });
  }
}
