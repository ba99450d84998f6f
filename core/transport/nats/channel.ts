import { randomUUID } from "node:crypto";
import type { Msg, NatsConnection, Subscription } from "@nats-io/transport-node";
import { BusQuery, BusReport } from "../../../proto/generated/ontofed/v1/bus.ts";
import type { OntofedError } from "../../errors.ts";
import { abortReason, firstLineOf, onAbort } from "../failures.ts";
import { nobodyListens, partSize } from "./connection.ts";
import { Exchange } from "./exchange.ts";
import { split } from "./parts.ts";
import { Loss, type Patience, silenceOf } from "./patience.ts";
import { instanceSubject, type Line } from "./subjects.ts";

interface Waiting {
  readonly exchange: Exchange;
  /** Ticks since the node last reported on this request. */
  quietTicks: number;
  resolve(reply: Uint8Array): void;
  reject(error: OntofedError): void;
}

export interface ChannelOptions {
  readonly line: Line;
  readonly instance: string;
  readonly edition: string;
  readonly patience: Patience;
}

/** The requests to one life of one node. Once that is lost, so is what it knew, and every request fails. */
export class Channel {
  ended: OntofedError | undefined;
  private readonly nats: NatsConnection;
  private readonly options: ChannelOptions;
  private readonly sender = randomUUID();
  private readonly inbox: string;
  private readonly subject: string;
  private readonly subscription: Subscription;
  private readonly ticker: NodeJS.Timeout;
  /** By number, and so oldest first. */
  private readonly waiting = new Map<number, Waiting>();
  private nextNumber = 0;

  constructor(nats: NatsConnection, options: ChannelOptions) {
    this.nats = nats;
    this.options = options;
    this.inbox = `${options.line.replies}.${this.sender}`;
    this.subject = instanceSubject(options.line, options.instance);
    this.subscription = nats.subscribe(`${this.inbox}.*`, {
      callback: (error, message) => this.guard(() => (error ? this.lose(error.message) : this.receive(message))),
    });
    this.ticker = setInterval(() => this.guard(() => this.tick()), options.patience.pingEveryMs);
  }

  /** A ping has gone unanswered. */
  get isSilent(): boolean {
    return [...this.waiting.values()].some(({ quietTicks }) => quietTicks > 2);
  }

  request(payload: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
    if (signal.aborted) return Promise.reject(abortReason(signal));
    if (this.ended) return Promise.reject(this.ended);
    const number = this.nextNumber++;
    const exchange = new Exchange(split(payload, partSize(this.nats)), (part, wanted) => {
      const [oldest] = this.waiting.keys();
      this.send({ number, oldest, part, wanted }, `${this.inbox}.${number}`);
    });
    return new Promise((resolve, reject) => {
      const settling =
        <T>(settle: (result: T) => void) =>
        (result: T): void => {
          this.waiting.delete(number);
          stopListening();
          settle(result);
        };
      const stopListening = onAbort(signal, settling(reject));
      this.waiting.set(number, { exchange, quietTicks: 0, resolve: settling(resolve), reject: settling(reject) });
      this.guard(() => exchange.start());
    });
  }

  end(reason: OntofedError): void {
    if (this.ended) return;
    this.ended = reason;
    clearInterval(this.ticker);
    this.subscription.unsubscribe();
    for (const waiting of this.waiting.values()) waiting.reject(reason);
    // The far end can then stop its work, and free the replies that it keeps.
    if (!this.nats.isClosed()) this.send({ number: 0, oldest: this.nextNumber, part: undefined, wanted: 0 });
  }

  private send(fields: Omit<BusQuery, "sender" | "edition">, reply?: string): void {
    const query = BusQuery.encode({ sender: this.sender, edition: this.options.edition, ...fields }).finish();
    this.nats.publish(this.subject, query, { reply });
  }

  private receive(message: Msg): void {
    const waiting = this.waiting.get(Number(message.subject.slice(this.inbox.length + 1)));
    if (!waiting) return;
    if (nobodyListens(message)) {
      this.lose("nobody is listening where it was");
      return;
    }
    waiting.quietTicks = 0;
    const report = BusReport.decode(message.data);
    if (report.state?.$case === "failure") this.lose(report.state.value);
    const reply = waiting.exchange.receive(report);
    if (reply) waiting.resolve(reply);
  }

  /** A busy node answers pings, and is waited for without limit. */
  private tick(): void {
    const { line, patience } = this.options;
    for (const waiting of this.waiting.values()) {
      if (waiting.quietTicks > patience.missedPings) this.end(silenceOf(this.nats, line, patience));
      else if (waiting.quietTicks++ > 0) waiting.exchange.ping();
    }
  }

  /** A closed connection or a garbled report must fail the requests, not the process. */
  private guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.lose(firstLineOf(error));
    }
  }

  private lose(why: string): void {
    this.end(new Loss(this.options.line, `is lost: ${why}`));
  }
}

/** A single request, on a channel of its own. */
export async function requestOnce(
  nats: NatsConnection,
  options: ChannelOptions,
  payload: Uint8Array,
  signal: AbortSignal,
): Promise<Uint8Array> {
  const channel = new Channel(nats, options);
  try {
    return await channel.request(payload, signal);
  } finally {
    channel.end(new Loss(options.line, "is no longer needed"));
  }
}
