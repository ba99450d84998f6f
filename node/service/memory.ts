import { BinaryReader } from "@bufbuild/protobuf/wire";
import { HeapLimit } from "../../core/transport/heap.ts";
import { NodeReply, NodeRequest } from "../../proto/generated/ontofed/v1/round.ts";
import type { Reasoner } from "./loaded.ts";

/** More than a reasoner keeps. */
const REMEMBERED_SESSIONS = 64;
const SESSION_TAG = 10;

/**
 * Holds the reasoning thread to a limit, checked after each slice of work. The other sessions give way first, and
 * their coordinators join again. If that is not enough, the session at work is the cause, and it gets no answer.
 */
export class MemoryLimit {
  private readonly node: string;
  private readonly heap: HeapLimit;
  private readonly sessions = new WeakMap<Reasoner, Set<string>>();

  constructor(node: string, megabytes: number) {
    this.node = node;
    this.heap = new HeapLimit(megabytes);
  }

  async handle(reasoner: Reasoner, request: Uint8Array, everyReasoner: () => readonly Reasoner[]): Promise<Uint8Array> {
    const reply = await reasoner.handle(request);
    if (reasoner.isStateless) return reply;
    const session = this.remember(reasoner, request);
    if (this.heap.fits()) return reply;
    for (const each of everyReasoner()) {
      for (const other of this.sessions.get(each) ?? []) if (other !== session) leave(each, other);
      each.shed?.();
    }
    if (this.heap.fitsOnceCollected()) return reply;
    leave(reasoner, session);
    const message = `node ${this.node} reached its limit of ${this.heap.megabytes} MB; its owner can raise --max-memory`;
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
}

function leave(reasoner: Reasoner, session: string): void {
  reasoner.handle(NodeRequest.encode({ session, assembly: "", body: { $case: "leave", value: {} } }).finish());
}
