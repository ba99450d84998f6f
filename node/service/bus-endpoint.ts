import { setTimeout as delay } from "node:timers/promises";
import type { NatsConnection } from "@nats-io/transport-node";
import { badInput, type OntofedError } from "../../core/errors.ts";
import { THIS_PROCESS } from "../../core/protocol/release.ts";
import { endOf } from "../../core/transport/nats/connection.ts";
import { Greeter } from "../../core/transport/nats/greeter.ts";
import { Loss } from "../../core/transport/nats/patience.ts";
import { respondOnNats } from "../../core/transport/nats/responder.ts";
import { type Line, lineOf, type TOPICS } from "../../core/transport/nats/subjects.ts";
import type { BusGreeting } from "../../proto/generated/ontofed/v1/bus.ts";
import type { NodeState } from "./node-state.ts";
import type { ReasoningThread } from "./reasoning-thread.ts";

/** A run that has sent nothing for this long is taken to be over. If it is not, it starts again elsewhere. */
const QUIET_MS = 500;
const POLL_MS = 50;

/** A node's end of the bus: it answers greetings, and hands requests to the reasoning thread. */
export class BusEndpoint {
  readonly thread: ReasoningThread;
  readonly greeter: Greeter;
  readonly component: string;
  readonly slot: number;
  /** What it offers. Once an update is acknowledged, this has it. */
  state: NodeState;
  instance = "";
  address = "";
  /** Why nobody should rely on it, though it holds a version. */
  problem = "";
  updating = false;
  requests = 0;
  private draining = false;
  private working = 0;
  private workedAt = Number.NEGATIVE_INFINITY;

  constructor(nats: NatsConnection, thread: ReasoningThread, component: string, slot: number, state: NodeState) {
    this.greeter = new Greeter(nats);
    this.thread = thread;
    this.component = component;
    this.slot = slot;
    this.state = state;
  }

  line(topic: keyof typeof TOPICS): Line {
    return lineOf(this.state.scope, this.component, topic);
  }

  /** Otherwise a node with another's credentials would seem ready, and never be heard. */
  async requirePermission(): Promise<void> {
    const { nats } = this.greeter;
    let isDenied = false;
    const probe = nats.subscribe(`${this.line("ask").requests}.probe`, {
      callback(error): void {
        isDenied ||= error !== null;
      },
    });
    await nats.flush().catch(() => undefined);
    // The client reports a denial a turn after it hears of it.
    await delay(0);
    probe.unsubscribe();
    if (isDenied) throw badInput(`NATS does not let these credentials serve ${this.component} of this federation`);
  }

  /** Two processes in one slot could hold different axioms, and answers would depend on which was heard. */
  async requireVacancy(): Promise<void> {
    for (;;) {
      const other = await this.greeter.greet(this.line("ask"), this.slot, "", 1);
      if (other instanceof Loss) return;
      if (!other.draining) {
        throw badInput(
          `${this.slot > 0 ? `replica ${this.slot} of ` : ""}node ${this.component} is already running` +
            `${other.address && ` at ${other.address}`}. Start a replica with --replica, ` +
            'or give another federation a "name" of its own in its manifest.',
        );
      }
      await delay(POLL_MS);
    }
  }

  async join(): Promise<void> {
    const { nats } = this.greeter;
    this.instance = respondOnNats(nats, {
      line: this.line("ask"),
      slot: this.slot,
      greet: ({ manifestDigest }) => this.greeting(manifestDigest),
      handler: (request, { edition }) => this.handle(edition, request),
    }).instance;
    // It fails if the connection drops, and the subscriptions are then made again with the next one.
    await nats.flush().catch(() => undefined);
  }

  greeting(asked: string, state = this.state): BusGreeting {
    const { instance, address, draining, updating } = this;
    const problem = this.problem || state.problem;
    const { editions, history, version, stamp } = state;
    const counts = this.thread.countsOf(state);
    const edition = Object.hasOwn(editions, asked) ? editions[asked] : "";
    const manifestDigest = edition ? asked : state.manifestDigest;
    const size = counts.privateAxioms + counts.publicAxioms + counts.legs;
    const held = { history, version, stamp, size, replicas: state.copiedFor };
    return { instance, address, manifestDigest, edition, draining, updating, problem, ...held, ...THIS_PROCESS };
  }

  /** Resolves if NATS will have no more of it. */
  cutOff(): Promise<OntofedError> {
    return endOf(this.greeter.nats, `node ${this.component}`);
  }

  /** Takes no new runs, and resolves when the others have gone quiet. */
  async drain(): Promise<void> {
    this.draining = true;
    while (this.working > 0 || performance.now() - this.workedAt < QUIET_MS) await delay(POLL_MS);
  }

  private async handle(edition: string, request: Uint8Array): Promise<Uint8Array> {
    this.requests++;
    this.working++;
    try {
      return await this.thread.call("handle", edition, request);
    } finally {
      this.working--;
      this.workedAt = performance.now();
    }
  }
}
