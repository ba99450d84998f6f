import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { BinaryReader } from "@bufbuild/protobuf/wire";
import { NodeReply, NodeRequest } from "../../proto/generated/ontofed/v1/round.ts";
import type { Reasoner } from "./loaded.ts";

/** More than a reasoner keeps. */
const REMEMBERED_SESSIONS = 64;
const SESSION_TAG = 10;
/** Garbage counts until it is collected, and collecting at every slice would stall a run that is near the limit. */
const SLACK = 0.1;

/**
 * Holds the reasoning thread to a limit, checked after each slice of work. The other sessions give way first, and
 * their coordinators join again. If that is not enough, the session at work is the cause, and it gets no answer.
 */
export class MemoryLimit {
  private readonly node: string;
  private readonly megabytes: number;
  private readonly sessions = new WeakMap<Reasoner, Set<string>>();
  private threshold: number;
  private collect: (() => void) | undefined;

  constructor(node: string, megabytes: number) {
    this.node = node;
    this.megabytes = megabytes;
    this.threshold = megabytes;
  }

  async handle(reasoner: Reasoner, request: Uint8Array, everyReasoner: () => readonly Reasoner[]): Promise<Uint8Array> {
    const reply = await reasoner.handle(request);
    if (reasoner.isStateless) return reply;
    const session = this.remember(reasoner, request);
    if (used() <= this.threshold || this.fits()) return reply;
    for (const each of everyReasoner()) {
      for (const other of this.sessions.get(each) ?? []) if (other !== session) leave(each, other);
      each.shed?.();
    }
    if (this.fits()) return reply;
    leave(reasoner, session);
    const message = `node ${this.node} reached its limit of ${this.megabytes} MB; its owner can raise --max-memory`;
    const value = { code: "no-answer", message };
    return NodeReply.encode({ milliseconds: 0, body: { $case: "failure", value } }).finish();
  }

  private remember(reasoner: Reasoner, request: Uint8Array): string {
    // Decoding the whole request again would double its cost.
    const session = request[0] === SESSION_TAG ? new BinaryReader(request.subarray(1)).string() : "";
    const known = this.sessions.get(reasoner) ?? new Set<string>();
    known.delete(session);
    if (known.add(session).size > REMEMBERED_SESSIONS) known.delete(known.values().next().value as string);
    this.sessions.set(reasoner, known);
    return session;
  }

  private fits(): boolean {
    if (!this.collect) {
      setFlagsFromString("--expose-gc");
      this.collect = runInNewContext("gc") as () => void;
    }
    // The second collection waits for the first to free its array buffers.
    this.collect();
    this.collect();
    const live = used();
    this.threshold = Math.max(this.megabytes, Math.min(live, this.megabytes) + SLACK * this.megabytes);
    return live <= this.megabytes;
  }
}

function used(): number {
  const { used_heap_size: heap, external_memory: buffers } = getHeapStatistics();
  return (heap + buffers) / 2 ** 20;
}

function leave(reasoner: Reasoner, session: string): void {
  reasoner.handle(NodeRequest.encode({ session, assembly: "", body: { $case: "leave", value: {} } }).finish());
}
