import { randomUUID } from "node:crypto";
import type { Msg, NatsConnection } from "@nats-io/transport-node";
import { BusGreeting, BusHello } from "../../../proto/generated/ontofed/v1/bus.ts";
import { mismatch, THIS_PROCESS } from "../../protocol/release.ts";
import { THE_BUS } from "../failures.ts";
import { decode, isCutOff, nobodyListens } from "./connection.ts";
import { Loss, PATIENCE, type Patience, silenceOf } from "./patience.ts";
import { helloSubject, type Line } from "./subjects.ts";
import { keepSubscribed } from "./subscriptions.ts";

/** Finds the process in a slot, and learns what it holds. Every question starts here, so it is kept lean. */
export class Greeter {
  readonly nats: NatsConnection;
  readonly patience: Patience;
  private readonly name = randomUUID();
  private readonly inboxes = new Set<string>();
  /** By the subject of the reply. None is used twice, so a late greeting never passes for a fresh one. */
  private readonly waiting = new Map<string, (reply: Msg) => void>();
  /** By the same subjects, the components whose primary has let a greeting go unanswered. */
  private readonly overdue = new Map<string, string>();
  private count = 0;

  constructor(nats: NatsConnection, patience = PATIENCE) {
    this.nats = nats;
    this.patience = patience;
  }

  get silent(): string | undefined {
    return isCutOff(this.nats) ? THE_BUS : this.overdue.values().next().value;
  }

  greet(
    toAny: Line,
    slot: number,
    manifestDigest = "",
    pings = this.patience.missedPings,
  ): Promise<BusGreeting | Loss> {
    const line = slot > 0 ? { ...toAny, peer: `replica ${slot} of ${toAny.peer}` } : toAny;
    const { nats, patience, waiting } = this;
    const hello = BusHello.encode({ manifestDigest, ...THIS_PROCESS }).finish();
    return new Promise((resolve) => {
      const reply = `${line.replies}.${this.name}.${this.count++}`;
      let sent = 0;
      const settle = (outcome: BusGreeting | Loss): void => {
        clearInterval(timer);
        waiting.delete(reply);
        this.overdue.delete(reply);
        resolve(outcome);
      };
      const send = (): void => {
        if (nats.isClosed() || sent++ === pings) settle(silenceOf(nats, line, { ...patience, missedPings: pings }));
        else {
          if (sent > 1 && slot === 0) this.overdue.set(reply, line.component);
          this.listen(line);
          nats.publish(helloSubject(line, slot), hello, { reply });
        }
      };
      const timer = setInterval(send, patience.pingEveryMs);
      waiting.set(reply, (message) => {
        const outcome = nobodyListens(message)
          ? new Loss(line, "is not running: nobody is listening for it")
          : decode(BusGreeting, message);
        if (outcome)
          settle(outcome instanceof Loss ? outcome : barred(outcome, mismatch(outcome, THIS_PROCESS), manifestDigest));
      });
      send();
    });
  }

  private listen({ replies }: Line): void {
    if (this.inboxes.has(replies)) return;
    this.inboxes.add(replies);
    keepSubscribed(this.nats, `${replies}.${this.name}.*`, (message) => this.waiting.get(message.subject)?.(message));
  }
}

/**
 * A greeting between processes that cannot work together offers nothing, and says why. It names the manifest that was
 * asked for, or a difference there would be reported instead.
 */
export function barred(greeting: BusGreeting, problem: string, asked: string): BusGreeting {
  return problem ? { ...greeting, problem, edition: "", manifestDigest: asked || greeting.manifestDigest } : greeting;
}
