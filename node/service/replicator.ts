import { setTimeout as delay } from "node:timers/promises";
import { badInput, noAnswer } from "../../core/errors.ts";
import { readQuorum, writeQuorum } from "../../core/protocol/quorum.ts";
import { protocolOf, THIS_PROCESS } from "../../core/protocol/release.ts";
import { abortReason, firstLineOf } from "../../core/transport/failures.ts";
import { requestOnce } from "../../core/transport/nats/channel.ts";
import { Loss } from "../../core/transport/nats/patience.ts";
import type { ServerContext } from "../../core/transport/server-context.ts";
import type { BusGreeting } from "../../proto/generated/ontofed/v1/bus.ts";
import type { BusEndpoint } from "./bus-endpoint.ts";
import type { NodeState } from "./node-state.ts";

const CHECK_EVERY_MS = 500;
const PAUSE_MS = 100;
/** Long enough for a replica to be restarted. */
const PATIENCE_MS = 15_000;
const PINGS = 2;
const NEVER = new AbortController().signal;
const BEHIND = "a replica has updates that it lacks";

/** A primary's care of its replicas: it brings each to its own version, whenever that one is behind. */
export class Replicator {
  /** What is in the primary's store, which it offers only once enough replicas have it. */
  stored: NodeState;
  private readonly endpoint: BusEndpoint;
  private readonly site: ServerContext;
  private readonly copying = new Map<number, Promise<boolean>>();
  /** By slot: how a replica is ahead of the primary, and why one cannot take a copy. */
  private readonly ahead = new Map<number, string>();
  private readonly failures = new Map<number, string>();

  constructor(endpoint: BusEndpoint, site: ServerContext) {
    this.endpoint = endpoint;
    this.site = site;
    this.stored = endpoint.state;
  }

  /** A primary that has lost its store must not serve its files as if no update had ever been made. */
  async start(): Promise<void> {
    const { endpoint, site } = this;
    for (let round = 0; ; round++) {
      const heard = (await Promise.all(this.slots().map((slot) => this.greet(slot)))).filter(Boolean).length;
      if (endpoint.problem) throw badInput(`node ${endpoint.component} cannot be the primary: ${endpoint.problem}`);
      if (!this.stored.isNew || heard >= Math.min(this.stored.replicas, readQuorum(this.stored.replicas))) break;
      if (round === 50) site.log.warn("its store is new, so it waits to hear that the replicas have nothing later");
      await delay(PAUSE_MS);
    }
    if (this.stored.isNew) await endpoint.thread.call("vouch");
    const check = (): void => {
      for (const slot of this.slots()) void this.bringUp(slot);
    };
    setInterval(check, CHECK_EVERY_MS);
    check();
  }

  /** Resolves once enough replicas have what is stored. */
  async spread(signal = NEVER): Promise<void> {
    const needed = writeQuorum(this.stored.replicas);
    const { version } = this.stored;
    const giveUpAt = performance.now() + PATIENCE_MS;
    let reached = 0;
    await new Promise<void>((resolve) => {
      const pursue = async (slot: number): Promise<void> => {
        // A copy that is under way may be of the version before.
        await this.copying.get(slot);
        while (!(await this.bringUp(slot))) {
          if (reached >= needed || signal.aborted || performance.now() > giveUpAt) return;
          await delay(PAUSE_MS);
        }
        if (++reached >= needed) resolve();
      };
      void Promise.all(this.slots().map(pursue)).then(() => resolve());
    });
    if (reached >= needed) return;
    const why = signal.aborted ? `${abortReason(signal).message}, and ` : "";
    const failures = [...this.failures.values()].map((failure) => `; ${failure}`).join("");
    throw noAnswer(`${why}version ${version} is on ${reached} replicas, of the ${needed} that it needs${failures}`);
  }

  private slots(): number[] {
    return Array.from({ length: this.stored.replicas }, (_, index) => index + 1);
  }

  /** Says whether the replica then has the version that was stored when the copy began. */
  private bringUp(slot: number): Promise<boolean> {
    const copying = this.copying.get(slot) ?? this.copy(slot).finally(() => this.copying.delete(slot));
    this.copying.set(slot, copying);
    return copying;
  }

  private async copy(slot: number): Promise<boolean> {
    const greeting = await this.greet(slot);
    if (!greeting || this.ahead.has(slot)) return false;
    const isSame = greeting.stamp === this.stored.stamp && greeting.replicas === this.stored.replicas;
    // One that could not take the next version must not count as ready for it.
    if (isSame && protocolOf(greeting) >= THIS_PROCESS.protocol) {
      this.failures.delete(slot);
      return true;
    }
    const { endpoint, site } = this;
    const { nats, patience } = endpoint.greeter;
    const options = {
      line: { ...endpoint.line("copy"), peer: "it" },
      instance: greeting.instance,
      edition: "",
      patience,
    };
    try {
      // A later release reads what an earlier one stored, but not the other way round.
      if (protocolOf(greeting) < THIS_PROCESS.protocol) throw noAnswer(greeting.problem);
      const held = Buffer.from(await requestOnce(nats, options, new Uint8Array(), NEVER)).toString();
      await requestOnce(nats, options, await endpoint.thread.call("copy", held.split(" ")), NEVER);
      this.failures.delete(slot);
      return true;
    } catch (error) {
      const failure = `replica ${slot}: ${firstLineOf(error)}`;
      if (this.failures.get(slot) !== failure) site.log.warn({ reason: failure }, "a replica did not take a copy");
      this.failures.set(slot, failure);
      return false;
    }
  }

  private async greet(slot: number): Promise<BusGreeting | undefined> {
    const { endpoint, site } = this;
    const greeting = await endpoint.greeter.greet(endpoint.line("copy"), slot, "", PINGS);
    if (greeting instanceof Loss) {
      this.failures.set(slot, greeting.message);
      return undefined;
    }
    const { history, version, stamp } = this.stored;
    const isEarlier = greeting.version === 0 || (greeting.history === history && greeting.version < version);
    if (isEarlier || greeting.stamp === stamp) this.ahead.delete(slot);
    else this.ahead.set(slot, `replica ${slot} has a version ${greeting.version} that this store never had`);
    // All are named, or the owner might copy the store of one that is itself behind.
    const ahead = [...this.ahead.values()].sort().join("; ");
    endpoint.problem =
      ahead && `${ahead}. Stop them, and copy the store that is right, usually the latest, over the others.`;
    site.setUnready(BEHIND, ahead !== "");
    return greeting;
  }
}
