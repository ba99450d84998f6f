import { noAnswer } from "../../core/errors.ts";
import { type Manifest, nodeNames } from "../../core/federation/model.ts";
import { requestOnce } from "../../core/transport/nats/channel.ts";
import { isCutOff } from "../../core/transport/nats/connection.ts";
import type { Greeter } from "../../core/transport/nats/greeter.ts";
import { Loss } from "../../core/transport/nats/patience.ts";
import { type Line, lineOf, scopeOf } from "../../core/transport/nats/subjects.ts";
import type { BusGreeting } from "../../proto/generated/ontofed/v1/bus.ts";
import type { NodeStatus, StatusResponse } from "../../proto/generated/ontofed/v1/coordinator.ts";
import { describeDifference } from "./manifest-difference.ts";
import { currentOf, greetingsIn, type Replies, serversOf } from "./roll-call.ts";

/** How long a silent node is waited for when the others already settle the matter. */
const GRACE_MS = 250;
/** Whoever asks for the status wants it soon. */
const STATUS_PINGS = 2;
const NEVER = new AbortController().signal;

/** For each component, the node and version that a run would use. */
export type Snapshot = ReadonlyMap<string, ServingNode>;

/** The greeting of the primary or replica that a run uses. `updating` is always the primary's. */
export type ServingNode = BusGreeting;

export interface Setback {
  readonly component: string;
  readonly from: number;
  readonly to: number;
}

/** Finds the nodes, afresh for each question: that is how an answer comes to include every acknowledged update. */
export class Discovery {
  readonly manifest: Manifest;
  readonly greeter: Greeter;
  private readonly onSetback: ((setback: Setback) => void) | undefined;
  private readonly lines: readonly Line[];
  private readonly latest = new Map<string, BusGreeting>();
  /** Coordinators differ in it, and so spread over the replicas. */
  private readonly replicaPreference = Math.random();

  /** `onSetback` hears of a primary that has an earlier version than it once had. */
  constructor(manifest: Manifest, greeter: Greeter, onSetback?: (setback: Setback) => void) {
    this.onSetback = onSetback;
    this.manifest = manifest;
    this.greeter = greeter;
    this.lines = nodeNames(manifest).map((component) => lineOf(scopeOf(manifest), component, "ask"));
  }

  hasMet(component: string): boolean {
    return this.latest.has(component);
  }

  /** One round trip to all nodes at once. It keeps to the `familiar` nodes, which have compiled already, while they are current. */
  async survey(familiar: (component: string) => readonly ServingNode[]): Promise<Snapshot> {
    const servingNodes = await Promise.all(
      this.lines.map((line) => this.serving(line, () => familiar(line.component))),
    );
    return new Map(servingNodes.map((serving, index) => [this.lines[index].component, serving]));
  }

  async status(): Promise<StatusResponse> {
    const components = await Promise.all(
      this.lines.map(async (line) => {
        const replies = await Promise.all(this.callRoll(line, STATUS_PINGS));
        const current = currentOf(line, replies, this.latest.get(line.component));
        return {
          nodes: await Promise.all(replies.map((_, slot) => this.statusOf(line, replies, slot))),
          answerable: !(current instanceof Loss) && serversOf(replies, current).length > 0,
        };
      }),
    );
    const lacking = this.lines.filter((_, at) => !components[at].answerable).map(({ component }) => component);
    const cause = isCutOff(this.greeter.nats)
      ? "the coordinator cannot reach NATS"
      : `no node can serve ${lacking.join(", ")}`;
    const answerable = lacking.length === 0;
    const problem = answerable ? "" : `no question can be answered: ${cause}`;
    return { nodes: components.flatMap(({ nodes }) => nodes), answerable, problem };
  }

  /** How the manifest of the node that sent the greeting differs from this one. */
  async differenceFrom(component: string, { instance }: BusGreeting): Promise<string> {
    const { nats, patience } = this.greeter;
    const line = lineOf(scopeOf(this.manifest), component, "ask");
    const terms = await requestOnce(nats, { line, instance, edition: "", patience }, new Uint8Array(), NEVER);
    return describeDifference(this.manifest, Buffer.from(terms).toString().split("\n"));
  }

  private callRoll(line: Line, pings?: number): Promise<BusGreeting | Loss>[] {
    const length = 1 + (this.manifest.replicas?.get(line.component) ?? 0);
    return Array.from({ length }, (_, slot) => this.greeter.greet(line, slot, this.manifest.digest, pings));
  }

  private async serving(line: Line, familiar: () => readonly ServingNode[]): Promise<ServingNode> {
    const floor = this.latest.get(line.component);
    const asked = this.callRoll(line);
    const replies: Replies[number][] = asked.map(() => undefined);
    let timer: NodeJS.Timeout | undefined;
    const serving = await new Promise<ServingNode | undefined>((resolve) => {
      let isLate = false;
      const decide = (): void => {
        const isWhole = !replies.includes(undefined);
        if (!(replies[0] || isLate)) return;
        const chosen = this.choose(currentOf(line, replies, floor), replies, familiar(), isWhole || isLate);
        if (chosen || isWhole) resolve(chosen);
      };
      for (const [slot, reply] of asked.entries()) {
        void reply.then((heard) => {
          replies[slot] = heard;
          decide();
        });
      }
      if (asked.length === 1) return;
      timer = setTimeout(() => {
        isLate = true;
        decide();
      }, GRACE_MS);
    });
    clearTimeout(timer);
    if (!serving) throw await this.whyNobody(line, replies, floor);
    const known = this.latest.get(line.component);
    const isSetback = floor === known && floor && serving.version < floor.version && !serving.updating;
    if (isSetback) this.onSetback?.({ component: line.component, from: floor.version, to: serving.version });
    if (isSetback || known?.history !== serving.history || known.version < serving.version)
      this.latest.set(line.component, serving);
    return serving;
  }

  private choose(
    current: BusGreeting | Loss,
    replies: Replies,
    familiar: readonly ServingNode[],
    isFinal: boolean,
  ): ServingNode | undefined {
    if (current instanceof Loss) return undefined;
    const servers = serversOf(replies, current);
    const asServing = (server: BusGreeting): ServingNode => ({ ...server, updating: current.updating });
    const kept = servers.find(({ instance, edition }) =>
      familiar.some((serving) => serving.instance === instance && serving.edition === edition),
    );
    if (kept) return asServing(kept);
    if (!isFinal || servers.length === 0) return undefined;
    return asServing(servers[Math.floor(this.replicaPreference * servers.length)]);
  }

  private async whyNobody(line: Line, replies: Replies, floor: BusGreeting | undefined): Promise<Error> {
    const current = currentOf(line, replies, floor);
    if (current instanceof Loss) return current;
    const problem = await this.problemOf(line, current);
    return current.draining ? new Loss(line, "is stopping") : noAnswer(`${line.peer} is refused: ${problem}`);
  }

  private async statusOf(line: Line, replies: Replies, replica: number): Promise<NodeStatus> {
    const { component } = line;
    const reply = replies[replica] as BusGreeting | Loss;
    if (reply instanceof Loss)
      return {
        component,
        replica,
        reachable: false,
        address: "",
        problem: reply.message,
        version: 0,
        size: 0,
        lag: 0,
        release: "",
      };
    const { address, version, stamp } = reply;
    // A member's replica counts its axioms only once it has been used.
    const size = Math.max(...greetingsIn(replies).map((each) => (each.stamp === stamp ? each.size : 0)));
    const lag = Math.max(...greetingsIn(replies).map((each) => each.version)) - version;
    const problem = await this.problemOf(line, reply).catch((loss: Error) => loss.message);
    return {
      component,
      replica,
      reachable: true,
      address,
      problem,
      version,
      size,
      lag,
      release: reply.release || "0.1.0",
    };
  }

  private async problemOf({ component }: Line, greeting: BusGreeting): Promise<string> {
    if (greeting.draining) return "it is stopping";
    if (greeting.manifestDigest === this.manifest.digest) return greeting.problem;
    return `its manifest differs: ${await this.differenceFrom(component, greeting)}`;
  }
}
