// Writes straight to the descriptors: that works from any thread and in the midst of synchronous work,
// needs no flush, and spares a run the loading of Node's streams.
import { writeSync } from "node:fs";
import { type ErrorCode, noAnswer } from "../../core/errors.ts";
import { errorCodeOf, firstLineOf, toOntofedError } from "../../core/transport/failures.ts";

const STDOUT = 1;
export const STDERR = 2;
const BATCH_BYTES = 1 << 18;
/** Shorter pieces are joined before they are encoded. */
const PIECE_CHARACTERS = 1 << 9;

export const EXIT = { yes: 0, no: 1, badInput: 2, noAnswer: 3 } as const;

const EXIT_OF: Record<ErrorCode, number> = {
  inconsistent: EXIT.no,
  "bad-input": EXIT.badInput,
  "no-answer": EXIT.noAnswer,
};

/** Returns false if the reader has gone, as `head` does. */
function write(descriptor: number, bytes: Uint8Array): boolean {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const code = errorCodeOf(error);
      if (code === "EPIPE" || code === "ECONNRESET") return false;
      if (code !== "EAGAIN") throw noAnswer(`cannot write the output: ${firstLineOf(error)}`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
  return true;
}

export function print(pieces: Iterable<string>): void {
  const batch = Buffer.allocUnsafeSlow(BATCH_BYTES);
  let filled = 0;
  const flush = (): boolean => {
    const bytes = batch.subarray(0, filled);
    filled = 0;
    return write(STDOUT, bytes);
  };
  const add = (text: string): boolean => {
    // No code unit takes more than three bytes.
    if (filled + 3 * text.length > BATCH_BYTES && !flush()) return false;
    if (3 * text.length > BATCH_BYTES) return write(STDOUT, Buffer.from(text));
    filled += batch.write(text, filled);
    return true;
  };
  let joined = "";
  for (const piece of pieces) {
    joined += piece;
    if (joined.length < PIECE_CHARACTERS) continue;
    if (!add(joined)) return;
    joined = "";
  }
  if (add(joined)) flush();
}

export function printError(text: string): void {
  try {
    // A mistyped option is quoted back, and the address of a NATS server may hold a password.
    write(STDERR, Buffer.from(text.replace(/\b((?:nats|tls):\/\/)[^\s,]\S*@/g, "$1***@")));
  } catch {
    // There is nowhere left to say so, and the exit status still holds.
  }
}

export function printWarning(message: string): void {
  printError(`ontofed: warning: ${message}\n`);
}

/** Says what went wrong, and returns the exit status for it. */
export function reportFailure(error: unknown): number {
  const { code, message } = toOntofedError(error);
  printError(`ontofed: ${code === "no-answer" ? "no answer: " : ""}${message}\n`);
  return EXIT_OF[code];
}
