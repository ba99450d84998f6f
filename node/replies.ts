import { OntofedError } from "../core/errors.ts";
import { NodeReply } from "../proto/generated/ontofed/v1/round.ts";

export type Reply = NodeReply["body"];

/** `start` is from process.uptime(). performance.now() takes milliseconds to load. */
export function encodeReply(start: number, body: Reply): Uint8Array {
  return NodeReply.encode({ milliseconds: 1000 * (process.uptime() - start), body }).finish();
}

export function failureOf(node: string, error: unknown): Reply {
  if (error instanceof OntofedError) return failure(error.code, error.message);
  const where = process.env.ONTOFED_DEBUG && error instanceof Error ? error.stack : String(error);
  return failure("no-answer", `node "${node}" failed: ${where}`);
}

export function sessionLost(node: string): Reply {
  return failure("unknown-session", `node "${node}" has restarted or dropped this session`);
}

export function failure(code: string, message: string): Reply {
  return { $case: "failure", value: { code, message } };
}
