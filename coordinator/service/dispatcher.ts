import { randomUUID } from "node:crypto";
import { Counter, Gauge, Histogram } from "prom-client";
import { noAnswer, type OntofedError } from "../../core/errors.ts";
import type { Manifest } from "../../core/federation/model.ts";
import type { Parameters } from "../../core/logic/motion.ts";
import { emptyStatistics, type Progress, type QuestionContext } from "../../core/logic/questions.ts";
import { Admission } from "../../core/transport/admission.ts";
import type { Bus } from "../../core/transport/bus.ts";
import { afterWait, deadlinePassed, firstLineOf, onAbort, THE_BUS } from "../../core/transport/failures.ts";
import type { Greeter } from "../../core/transport/nats/greeter.ts";
import type { Loss } from "../../core/transport/nats/patience.ts";
import { outcomeOf } from "../../core/transport/refusal.ts";
import type { ServerContext } from "../../core/transport/server-context.ts";
import type { Report, StatusResponse } from "../../proto/generated/ontofed/v1/coordinator.ts";
import type { Coordinator } from "../coordinator.ts";
import { CoordinatorPool } from "./coordinator-pool.ts";
import { Discovery, type ServingNode, type Setback, type Snapshot } from "./discovery.ts";
import type { InForce } from "./effects.ts";
import { type Depth, Health } from "./health.ts";
import { limitMemory } from "./memory.ts";
import { Retries } from "./retries.ts";

const WATCH_EVERY_MS = 250;

export interface Limits {
  readonly maxRuns: number;
  readonly maxQueue: number;
  readonly maxSeconds: number;
  /** Megabytes. */
  readonly maxMemory: number;
}

export interface RunOptions {
  /** The kind of question, for the log and the metrics. It must be one of a fixed few. */
  readonly question: string;
  readonly caller: string;
  readonly signal: AbortSignal;
  readonly seconds?: number;
  readonly strict?: boolean;
  readonly parameters?: Parameters;
  /** Given if the run belongs to something that another server has named. */
  readonly id?: string;
  /** Changes the versions that the run uses. */
  amend?(snapshot: Snapshot): Snapshot;
  progress?(progress: Progress): void;
  /** The run is waiting for this node, which is lost or silent. */
  onWait?(component: string): void;
}

/**
 * The bus reaches the same nodes as the coordinator does, for what needs no session.
 * `inForce` reaches the versions as they were before `amend`.
 */
type Task<T> = (coordinator: Coordinator, context: QuestionContext, bus: Bus, inForce: InForce) => Promise<T>;

export interface Run {
  /** All that `task` asks is answered from one set of versions. It starts again if a node is lost. Call it once. */
  ask<T>(task: Task<T>): Promise<T>;
  report(): Report;
}

/** Where every question comes in, by whatever protocol: it is admitted, limited, retried, logged and counted here. */
export class Dispatcher {
  private readonly site: ServerContext;
  private readonly limits: Limits;
  private readonly admission: Admission;
  private readonly retries = new Retries();
  private readonly running = new Set<AbortController>();
  private readonly seconds: Histogram;
  private readonly losses: Counter;
  private current: Manifest;
  private pool: CoordinatorPool | undefined;
  private health: Health | undefined;

  constructor(manifest: Manifest, site: ServerContext, limits: Limits) {
    this.current = manifest;
    this.site = site;
    this.limits = limits;
    const admission = new Admission("questions", limits.maxRuns, limits.maxQueue);
    this.admission = admission;
    limitMemory(limits.maxMemory, this.running);
    const registers = [site.metrics];
    this.seconds = new Histogram({
      name: "ontofed_question_seconds",
      help: "Time from a question's arrival to its end.",
      labelNames: ["question", "outcome"],
      buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 300],
      registers,
    });
    this.losses = new Counter({
      name: "ontofed_retries_total",
      help: "Questions that lost a node and were tried again.",
      labelNames: ["component"],
      registers,
    });
    new Gauge({
      name: "ontofed_questions",
      help: "Questions in progress.",
      labelNames: ["state"],
      registers,
      collect(): void {
        for (const state of ["running", "waiting"] as const) this.set({ state }, admission[state]);
      },
    });
  }

  get manifest(): Manifest {
    return this.current;
  }

  /** Questions in progress keep the manifest that they began with. */
  serve(manifest: Manifest, greeter: Greeter): void {
    this.health?.close();
    void this.pool?.close();
    this.current = manifest;
    const warn = (setback: Setback): void =>
      this.site.log.warn(setback, "a component has gone back to an earlier version; its store may have been lost");
    this.pool = new CoordinatorPool(new Discovery(manifest, greeter, warn));
    this.health = new Health(this.pool);
  }

  /** If it has the nodes meet, it may take a few seconds. */
  async status(depth: Depth = "all"): Promise<StatusResponse> {
    this.connected();
    return (this.health as Health).status(depth);
  }

  differenceFrom(component: string, node: ServingNode): Promise<string> {
    return this.connected().discovery.differenceFrom(component, node);
  }

  open(options: RunOptions): Run {
    const report: Report = { run: options.id ?? randomUUID(), warnings: [], statistics: undefined, versions: {} };
    return { ask: (task) => this.run(options, report, task), report: () => report };
  }

  /** Takes no more questions. Those that outlast the grace end with no answer. */
  async drain(graceMs: number): Promise<void> {
    const timer = setTimeout(() => {
      for (const controller of this.running) controller.abort(noAnswer("the server is stopping"));
    }, graceMs);
    await this.admission.drain();
    clearTimeout(timer);
    this.health?.close();
    await this.pool?.close();
  }

  private connected(): CoordinatorPool {
    if (!this.pool) throw noAnswer("the coordinator has not reached NATS yet");
    return this.pool;
  }

  private async run<T>(options: RunOptions, report: Report, task: Task<T>): Promise<T> {
    const { question, caller, seconds = Number.POSITIVE_INFINITY } = options;
    const { maxSeconds } = this.limits;
    const began = performance.now();
    const controller = new AbortController();
    const stopListening = onAbort(options.signal, (reason) => controller.abort(reason));
    let missed: string | undefined;
    const onWait = (component: string | undefined): void => {
      if (component !== undefined && missed === undefined) options.onWait?.(component);
      missed = component ?? missed;
    };
    const watch = setInterval(() => onWait(this.pool?.silent), WATCH_EVERY_MS);
    const expire = (): void =>
      controller.abort(afterWait(seconds <= maxSeconds ? deadlinePassed() : tooLong(maxSeconds), missed));
    const timer = setTimeout(expire, 1000 * Math.min(seconds, maxSeconds));
    this.running.add(controller);
    const finish = (outcome: string, reason?: string): void => {
      const ms = performance.now() - began;
      const { run, versions } = report;
      this.seconds.observe({ question, outcome }, ms / 1000);
      this.site.log.info({ run, question, caller, outcome, reason, ms: Math.round(ms), versions }, "question");
    };
    try {
      const { signal } = controller;
      const result = await this.admission.run(signal, () => this.persist({ ...options, signal, onWait }, report, task));
      finish("answered");
      return result;
    } catch (error) {
      finish(options.signal.aborted ? "cancelled" : outcomeOf(error), firstLineOf(error));
      throw error;
    } finally {
      this.running.delete(controller);
      clearTimeout(timer);
      clearInterval(watch);
      stopListening();
    }
  }

  private persist<T>(
    { signal, strict = false, parameters, progress = () => undefined, amend, onWait }: RunOptions,
    report: Report,
    task: Task<T>,
  ): Promise<T> {
    const pool = this.connected();
    const statistics = emptyStatistics();
    report.statistics = statistics;
    const missed = new Set<string>();
    const noteLoss = ({ component, message }: Loss): void => {
      if (missed.has(component)) return;
      missed.add(component);
      this.losses.inc({ component });
      this.site.log.warn({ run: report.run, reason: message }, "retrying a question");
      onWait?.(pool.silent === THE_BUS ? THE_BUS : component);
    };
    return this.retries.persist(pool, signal, noteLoss, (surveyed) => {
      const snapshot = amend?.(surveyed) ?? surveyed;
      const warnings: string[] = [];
      const known = new Set<string>();
      const warn = (message: string): void => {
        if (known.size < known.add(message).size) warnings.push(message);
      };
      report.warnings = warnings;
      report.versions = Object.fromEntries([...snapshot].map(([component, { version }]) => [component, version]));
      const context = { signal, strict, parameters, statistics, progress, warn };
      const inForce: InForce = (other) => pool.use(surveyed, signal, other);
      return pool.use(snapshot, signal, (coordinator, bus) => task(coordinator, context, bus, inForce));
    });
  }
}

function tooLong(seconds: number): OntofedError {
  return noAnswer(`the question reached this server's limit of ${seconds} s`);
}
