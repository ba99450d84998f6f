import { type ErrorCode, noAnswer, OntofedError } from "../../core/errors.ts";
import type { Statistics } from "../../core/logic/questions.ts";
import { packSteps, unpackResults } from "../../core/protocol/packed-steps.ts";
import { unpack } from "../../core/protocol/rounds.ts";
import type { Step, StepResult } from "../../core/protocol/steps.ts";
import type { Bus } from "../../core/transport/bus.ts";
import { NodeReply, NodeRequest, type Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { afterOtherRuns, SerialQueue } from "./waiting.ts";

type Request = NonNullable<NodeRequest["body"]>;
type Reply = NonNullable<NodeReply["body"]>;
type ReplyOf<Case extends Reply["$case"]> = Extract<Reply, { $case: Case }>["value"];

/** A node has forgotten the session, so the question can be asked again in a new one. */
export class SessionLost extends OntofedError {
  constructor(message: string) {
    super("no-answer", message);
  }
}

interface Batch {
  readonly steps: Step[];
  readonly results: Promise<StepResult[]>;
}

/** One session's line to one node. It carries one request at a time, and steps that wait share the next. */
export class NodeLink {
  readonly name: string;
  /** For a member of a shared domain, once the members have read their files together. */
  assembly = "";
  private readonly bus: Bus;
  readonly session: string;
  private readonly signal: AbortSignal;
  private readonly queue = new SerialQueue();
  private batch: Batch | undefined;

  constructor(bus: Bus, name: string, session: string, signal: AbortSignal) {
    this.bus = bus;
    this.name = name;
    this.session = session;
    this.signal = signal;
  }

  ask<Case extends Reply["$case"]>(body: Request, expected: Case, statistics: Statistics): Promise<ReplyOf<Case>> {
    return this.queue.take(() => this.send(body, expected, statistics));
  }

  async texts(topic: Topic, statistics: Statistics, places: number[] = [], salt?: string): Promise<string[]> {
    return (await this.ask({ $case: "listing", value: { topic, places, salt } }, "texts", statistics)).texts;
  }

  async numbers(topic: Topic, statistics: Statistics): Promise<Int32Array> {
    return unpack((await this.ask({ $case: "listing", value: { topic, places: [] } }, "numbers", statistics)).packed);
  }

  /** A batch's traffic counts towards the question of its first step. */
  step(step: Step, statistics: Statistics): Promise<StepResult> {
    if (!this.batch) {
      const steps: Step[] = [];
      const results = this.queue.take(async () => {
        await afterOtherRuns();
        this.batch = undefined;
        const value = { packed: packSteps(steps) };
        return unpackResults((await this.send({ $case: "steps", value }, "numbers", statistics)).packed);
      });
      this.batch = { steps, results };
    }
    const index = this.batch.steps.push(step) - 1;
    return this.batch.results.then((results) => results[index]);
  }

  /** Best effort: a node that does not hear it drops the session once others need the room. */
  async leave(signal: AbortSignal): Promise<void> {
    const request = NodeRequest.encode({
      session: this.session,
      assembly: "",
      body: { $case: "leave", value: {} },
    }).finish();
    await this.queue.take(() => this.bus.request(this.name, request, signal)).catch(() => undefined);
  }

  private async send<Case extends Reply["$case"]>(
    body: Request,
    expected: Case,
    statistics: Statistics,
  ): Promise<ReplyOf<Case>> {
    const request = NodeRequest.encode({ session: this.session, assembly: this.assembly, body }).finish();
    const bytes = await this.bus.request(this.name, request, this.signal);
    const { body: reply, milliseconds } = NodeReply.decode(bytes);
    statistics.nodes[this.name] ??= { requests: 0, bytesIn: 0, bytesOut: 0, milliseconds: 0 };
    const traffic = statistics.nodes[this.name];
    traffic.requests++;
    traffic.bytesIn += request.length;
    traffic.bytesOut += bytes.length;
    traffic.milliseconds += milliseconds;
    if (reply?.$case === expected) return reply.value as ReplyOf<Case>;
    if (reply?.$case !== "failure") throw noAnswer(`node "${this.name}" gave a reply of the wrong kind`);
    const { code, message } = reply.value;
    throw code === "unknown-session" ? new SessionLost(message) : new OntofedError(code as ErrorCode, message);
  }
}
