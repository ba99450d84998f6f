import { setMaxListeners } from "node:events";
import { type ErrorCode, noAnswer, OntofedError } from "../errors.ts";

/** An error as plain data, for the trip to another thread or process. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
}

/** Whatever went wrong unexpectedly is "no answer", in one line. */
export function toOntofedError(error: unknown): OntofedError {
  if (error instanceof OntofedError) return error;
  if (process.env.ONTOFED_DEBUG && error instanceof Error) return noAnswer(`internal error: ${error.stack}`, error);
  if (errorCodeOf(error) === "ERR_WORKER_OUT_OF_MEMORY") {
    return noAnswer("out of memory; allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES", error);
  }
  if (errorCodeOf(error) === "ERR_REQUIRE_ESM")
    return noAnswer(`this needs Node 20.19, 22.12 or later, and runs under ${process.versions.node}`, error);
  return noAnswer(`internal error: ${firstLineOf(error)}`, error);
}

export function toFailure(error: unknown): Failure {
  const { code, message } = toOntofedError(error);
  return { code, message };
}

export function fromFailure({ code, message }: Failure): OntofedError {
  return new OntofedError(code, message);
}

export function firstLineOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split("\n", 1)[0];
}

/** The code of a system error, such as `ENOENT`. */
export function errorCodeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

export function deadlinePassed(): OntofedError {
  return noAnswer("the deadline passed");
}

/** Stands where a component's name would, when the wait is for the bus itself. No component can be called so. */
export const THE_BUS = "(NATS)";

/** Names the node that was missing when the time ran out, if one was. */
export function afterWait(reason: OntofedError, component: string | undefined): OntofedError {
  if (component === undefined) return reason;
  const missing = component === THE_BUS ? "NATS, to which the coordinator had no connection" : `node ${component}`;
  return noAnswer(`${reason.message}, after a wait for ${missing}`);
}

export function abortReason({ reason }: AbortSignal): OntofedError {
  if (reason instanceof OntofedError) return reason;
  if (reason instanceof Error && reason.name === "TimeoutError") return deadlinePassed();
  return noAnswer("the question was cancelled", reason);
}

/** Tells `listener` why the signal aborted, at once if it already has. Returns a function that stops listening. */
export function onAbort(signal: AbortSignal, listener: (reason: OntofedError) => void): () => void {
  const abort = (): void => listener(abortReason(signal));
  // A question waits on all of its nodes at once, and Node takes more than ten listeners for a leak.
  setMaxListeners(0, signal);
  signal.addEventListener("abort", abort);
  if (signal.aborted) abort();
  return () => signal.removeEventListener("abort", abort);
}

/** Settles as `work` does, or rejects as soon as `signal` aborts. The work itself goes on. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    work.then(resolve, reject).finally(onAbort(signal, reject));
  });
}
