import type { IncomingMessage, ServerResponse } from "node:http";
import type { Need } from "../gate.ts";
import type { ServerContext } from "../server-context.ts";

/** One request that has passed the checks of its host, origin, method and credentials. */
export interface HttpCall {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** As sent, with its escapes. */
  readonly path: string;
  readonly search: URLSearchParams;
  /** The name that goes with the caller's token. */
  readonly caller: string;
  /** Aborts when the client goes away. */
  readonly signal: AbortSignal;
  readonly site: ServerContext;
  /** The whole body, within the limit on requests. */
  body(): Promise<Buffer>;
}

export interface Route<Call extends HttpCall = HttpCall> {
  /** A final `*` matches the rest of a path. The first route that matches is taken. */
  readonly path: string;
  /** GET brings HEAD with it. */
  readonly methods: readonly ("GET" | "POST")[];
  readonly needs: Need;
  /** The pages of the origins that the server allows may call it. */
  readonly isCrossOrigin?: boolean;
  /** What it throws becomes a status and a line of plain text. */
  handle(call: Call): void | Promise<void>;
}

/** A failure that only HTTP has a status for. */
export class HttpError extends Error {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;

  constructor(status: number, message: string, headers: Readonly<Record<string, string>> = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

export const PLAIN_TEXT = { "Content-Type": "text/plain; charset=utf-8" };
