import { noAnswer } from "../errors.ts";
import type { Bus, NodeHandler } from "./bus.ts";
import { abortReason, untilAborted } from "./failures.ts";

/** Promises alone never let a timer or a signal fire, and a turn of the event loop for each request costs too much. */
const PAUSE_EVERY_MS = 10;

/** Carries the same bytes as the NATS bus, to nodes in this process. */
export class InProcessBus implements Bus {
  readonly isLocal = true;
  private readonly handlers: ReadonlyMap<string, NodeHandler>;
  private lastPause = Date.now();
  private pause: Promise<void> | undefined;
  private closed = false;

  constructor(handlers: ReadonlyMap<string, NodeHandler>) {
    this.handlers = handlers;
  }

  async request(component: string, payload: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
    // The clock may be set back.
    if (this.pause || Math.abs(Date.now() - this.lastPause) >= PAUSE_EVERY_MS) await this.letEventsFire();
    if (signal.aborted) throw abortReason(signal);
    const handler = this.closed ? undefined : this.handlers.get(component);
    if (!handler) throw noAnswer(`node ${component} is not running`);
    const reply = handler(payload);
    return reply instanceof Promise ? untilAborted(reply, signal) : reply;
  }

  async close(): Promise<void> {
    this.closed = true;
  }

  /** Concurrent requests share one pause, which keeps them in order. */
  private letEventsFire(): Promise<void> {
    this.pause ??= new Promise((resolve) => {
      setImmediate(() => {
        this.pause = undefined;
        this.lastPause = Date.now();
        resolve();
      });
    });
    return this.pause;
  }
}
