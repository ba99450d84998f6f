import { EventEmitter } from "node:events";
import { destination, type Logger, pino, stdTimeFunctions } from "pino";
import { Counter, collectDefaultMetrics, Gauge, Registry } from "prom-client";
import { watchExpiry } from "./expiry.ts";
import { toOntofedError } from "./failures.ts";
import { Gate } from "./gate.ts";

export interface ServerOptions {
  /** The file of the server's credentials. Without one there is no TLS, and every caller has every right. */
  readonly credentials?: string;
  /** The least level that is written. */
  readonly log: string;
  /** Megabytes. */
  readonly maxRequest: number;
}

/** What the listeners of one server process share: who may call, the log, the metrics and the readiness. */
export class ServerContext {
  readonly gate: Gate;
  readonly log: Logger;
  readonly metrics = new Registry();
  readonly largestRequest: number;
  private readonly changes = new EventEmitter();
  /** In words, each reason why the server should not be sent work now. */
  private readonly unreadyReasons = new Set<string>();

  constructor(server: string, { credentials, log, maxRequest }: ServerOptions) {
    this.largestRequest = Math.floor(maxRequest * 2 ** 20);
    this.log = pino(
      {
        level: log,
        base: { server, pid: process.pid },
        timestamp: stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
      },
      destination({ fd: 2, sync: true }).on("error", () => undefined),
    );
    const registers = [this.metrics];
    const refused = new Counter({
      name: "ontofed_refused_calls_total",
      help: "Calls whose credentials were refused.",
      labelNames: ["reason"],
      registers,
    });
    this.gate = new Gate(credentials, ({ reason, message }) => {
      refused.inc({ reason });
      this.log.info({ outcome: reason, reason: message }, "refused a call");
    });
    const ready = new Gauge({ name: "ontofed_ready", help: "Whether the server takes work.", registers });
    this.onReadiness((isReady) => ready.set(Number(isReady)));
    watchExpiry(this.gate, this.log, this.metrics, (reason, holds) => this.setUnready(reason, holds));
    collectDefaultMetrics({ register: this.metrics, eventLoopMonitoringPrecision: 100 });
  }

  /** Why the server is not ready, or nothing if it is. */
  get whyUnready(): string {
    return [...this.unreadyReasons].join("; ");
  }

  setUnready(reason: string, holds = true): void {
    if (holds) this.unreadyReasons.add(reason);
    else this.unreadyReasons.delete(reason);
    this.changes.emit("change", this.unreadyReasons.size === 0);
  }

  /** Reads the credentials again, and does the server's own part. A mistake in a file must not stop a running server. */
  async reload(rest: () => Promise<void>): Promise<boolean> {
    try {
      this.gate.reload();
      await rest();
      this.log.info("reloaded");
      return true;
    } catch (error) {
      this.log.error({ reason: toOntofedError(error).message }, "cannot reload, and goes on as it was");
      return false;
    }
  }

  /** Calls the listener at once, too. */
  onReadiness(listener: (isReady: boolean) => void): void {
    this.changes.on("change", listener);
    listener(this.unreadyReasons.size === 0);
  }
}

export const STARTING = "it is starting";
export const STOPPING = "it is stopping";

/** How long a stopping server lets its work go on. With the farewell, it fits the 30 s that Kubernetes gives. */
export const DRAIN_MS = 20_000;
/** How long its clients then have to take their last responses. */
export const FAREWELL_MS = 5000;
