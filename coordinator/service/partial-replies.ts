// A reply to the console's page that comes in pieces, as lines of JSON. The last has the whole, or why there is none.
import type { ServerResponse } from "node:http";
import { toOntofedError } from "../../core/transport/failures.ts";

export class PartialReplies {
  private readonly response: ServerResponse;
  /** A run that loses a node starts again, and finds the same pieces. */
  private readonly sent = new Set<string>();

  constructor(response: ServerResponse) {
    this.response = response;
  }

  get hasBegun(): boolean {
    return this.sent.size > 0;
  }

  readonly send = (part: unknown): void => {
    const { response, sent } = this;
    const line = `${JSON.stringify({ part })}\n`;
    if (sent.has(line) || response.writableEnded) return;
    if (!this.hasBegun) response.writeHead(200, { "Content-Type": "application/x-ndjson" });
    sent.add(line);
    response.write(line);
  };

  /** Once a piece has gone, it is too late for a status. */
  readonly fail = (error: unknown): void => {
    if (!this.hasBegun) throw error;
    this.response.end(`${JSON.stringify({ failure: toOntofedError(error).message })}\n`);
  };

  end(reply: unknown): void {
    if (!this.response.writableEnded) this.response.end(`${JSON.stringify({ reply })}\n`);
  }
}
