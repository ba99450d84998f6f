import { type StatusObject, status } from "@grpc/grpc-js";
import { type ErrorCode, noAnswer, OntofedError } from "../../errors.ts";
import { deadlinePassed, toOntofedError } from "../failures.ts";
import { outcomeOf, Refusal, type RefusalReason } from "../refusal.ts";

type Status = Pick<StatusObject, "code" | "details">;

const STATUS_OF: Record<ErrorCode, status> = {
  "bad-input": status.INVALID_ARGUMENT,
  inconsistent: status.FAILED_PRECONDITION,
  // Not UNAVAILABLE, which clients raise themselves when they cannot reach the server.
  "no-answer": status.ABORTED,
};

const REFUSALS: Record<RefusalReason, status> = {
  unauthenticated: status.UNAUTHENTICATED,
  forbidden: status.PERMISSION_DENIED,
  stale: status.ALREADY_EXISTS,
  busy: status.RESOURCE_EXHAUSTED,
  "too-large": status.RESOURCE_EXHAUSTED,
};

/** The message travels escaped in a header, and many clients refuse headers above 8 KiB. */
const LONGEST_ESCAPED_MESSAGE = 7000;

export function toStatus(error: unknown): Status {
  return { code: { ...STATUS_OF, ...REFUSALS }[outcomeOf(error)], details: fitHeader(toOntofedError(error).message) };
}

function fitHeader(message: string): string {
  let kept = "";
  let length = 0;
  for (const character of Buffer.from(message).toString()) {
    length += encodeURI(character).length;
    if (length > LONGEST_ESCAPED_MESSAGE) return `${kept} … (cut short)`;
    kept += character;
  }
  return kept;
}

export function fromStatus({ code, details }: Status, address: string): OntofedError {
  const own = (Object.keys(STATUS_OF) as ErrorCode[]).find((each) => STATUS_OF[each] === code);
  if (own) return new OntofedError(own, details);
  const refusal = (Object.keys(REFUSALS) as RefusalReason[]).find((each) => REFUSALS[each] === code);
  // grpc-js itself refuses a request that is too large.
  if (refusal) return new Refusal(/message larger than max/.test(details) ? "too-large" : refusal, details);
  if (code === status.DEADLINE_EXCEEDED) return deadlinePassed();
  if (code === status.UNIMPLEMENTED) return new OtherService("no-answer", `the server at ${address} ${NOT_OFFERED}`);
  const mismatch = /these credentials are for "[^"]*", and the server is "[^"]*"/.exec(details);
  if (mismatch) return new Refusal("forbidden", mismatch[0]);
  const cause = details.replace(/^.*Last error: (Error: )?|\.? ?Resolution note: *$/gs, "").trim();
  return noAnswer(`the call to ${address} failed: ${cause}`);
}

/** The server does not have the method that was called. */
export class OtherService extends OntofedError {}

const NOT_OFFERED = "does not offer that: it is not a coordinator, or it is of another version";
