import { randomUUID } from "node:crypto";
import type { Msg, NatsConnection } from "@nats-io/transport-node";
import { BusGreeting, BusHello, BusQuery, BusReport } from "../../../proto/generated/ontofed/v1/bus.ts";
import { mismatch, THIS_PROCESS } from "../../protocol/release.ts";
import { decode, partSize } from "./connection.ts";
import { barred } from "./greeter.ts";
import { type Handler, Ledger } from "./ledger.ts";
import { helloSubject, instanceSubject, type Line } from "./subjects.ts";
import { keepSubscribed } from "./subscriptions.ts";

/** Far longer than a sender that still waits goes without a ping. */
const SWEEP_EVERY_MS = 60_000;
const REMEMBERED_SENDERS = 1000;
const SHORT_PROBLEM = 200;
/** The run starts again, and its replies are then cut to the new limit. */
const TOO_LARGE = BusReport.encode({
  state: { $case: "failure", value: "NATS has lowered its max_payload below the size of the reply" },
}).finish();

export interface ResponderOptions {
  readonly line: Line;
  readonly slot: number;
  /** What the greeting says, beside the instance. */
  greet(hello: BusHello): Partial<BusGreeting>;
  /** Pings are answered on this thread, so long work belongs on another. */
  readonly handler: Handler;
}

export interface Responder {
  readonly instance: string;
  stop(): void;
}

/** The answering end of a line. It serves until it is stopped, or the connection closes. */
export function respondOnNats(nats: NatsConnection, { line, slot, greet, handler }: ResponderOptions): Responder {
  const instance = randomUUID();
  const ledgers = new Map<string, Ledger>();
  const heard = new Set<string>();
  const blank = BusGreeting.decode(new Uint8Array());
  // Made here, since a closure made in `receive` would keep that message, and the buffer that it was read from.
  const currentPartSize = (): number => partSize(nats);

  /** Says whether it went out: the server's limit on a message can fall below what was prepared. */
  const respond = (message: Msg, bytes: Uint8Array): boolean => {
    try {
      // Any other subject would have this process publish where the sender itself may not.
      if (message.reply?.startsWith(`${line.replies}.`)) message.respond(bytes);
      return true;
    } catch {
      return false;
    }
  };
  const receive = (message: Msg): void => {
    const query = decode(BusQuery, message);
    if (!query) return;
    const ledger = ledgers.get(query.sender) ?? new Ledger(handler, currentPartSize);
    ledgers.set(query.sender, ledger);
    heard.add(query.sender);
    ledger.receive(
      query,
      (report) => respond(message, BusReport.encode(report).finish()) || respond(message, TOO_LARGE),
    );
  };
  const welcome = (message: Msg): void => {
    const hello = decode(BusHello, message);
    if (!hello) return;
    const own = { ...blank, ...greet(hello), instance, ...THIS_PROCESS };
    const greeting = barred(own, mismatch(THIS_PROCESS, hello), hello.manifestDigest);
    const send = (problem: string): boolean => respond(message, BusGreeting.encode({ ...greeting, problem }).finish());
    if (!send(greeting.problem)) send(greeting.problem.slice(0, SHORT_PROBLEM));
  };
  const sweep = (): void => {
    for (const [sender, ledger] of ledgers) {
      if (heard.has(sender)) continue;
      ledger.forgetAll();
      if (ledgers.size > REMEMBERED_SENDERS) ledgers.delete(sender);
    }
    heard.clear();
  };

  const endings = [
    keepSubscribed(nats, instanceSubject(line, instance), receive),
    keepSubscribed(nats, helloSubject(line, slot), welcome, "any"),
  ];
  const sweeper = setInterval(sweep, SWEEP_EVERY_MS).unref();
  return {
    instance,
    stop(): void {
      clearInterval(sweeper);
      for (const end of endings) end();
    },
  };
}
