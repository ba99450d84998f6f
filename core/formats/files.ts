import { closeSync, fstatSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { constants, gunzipSync } from "node:zlib";
import { badInput, OntofedError } from "../errors.ts";
import { decodeText, isGzip } from "./decode.ts";
import { FILE_TOO_LARGE, LIMITS } from "./limits.ts";
import type { Source } from "./source.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission to read it is denied",
};

export function readSource(file: string, catalog?: string): Source {
  return {
    file,
    text: decodeText(readBytes(file), file),
    // Node's URL code is slow to start, and most syntaxes need no base.
    get base(): string {
      return pathToFileURL(file).href;
    },
    disk: { catalog },
  };
}

/** The whole file, or its first `wanted` bytes. A pipe has no size, so the limit is also checked while reading. */
export function readBytes(file: string, wanted = Number.POSITIVE_INFINITY): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    const chunks: Buffer[] = [];
    let expected = Math.min(fstatSync(descriptor).size, wanted);
    for (let total = 0; total < wanted; expected = 0) {
      if (total + expected > LIMITS.fileBytes) throw badInput(`the file is ${FILE_TOO_LARGE}`, { file, line: 0 });
      const chunk = Buffer.allocUnsafe(expected || 1 << 16);
      const length = readSync(descriptor, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
  } catch (error) {
    if (error instanceof OntofedError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw badInput(CAUSES[code] ?? `cannot be read (${message})`, { file, line: 0 });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The printable ASCII at the start of a file, which tells its kind whether it is gzipped, UTF-8 or UTF-16. */
export function readHead(file: string, length: number): string {
  let head = readBytes(file, length).subarray(0, length);
  try {
    // Taking only a part bounds what it can expand to.
    const part = head.subarray(0, Math.max(1 << 14, length >> 4));
    if (isGzip(head)) head = gunzipSync(part, { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, length);
  } catch {
    return "";
  }
  return head
    .toString("latin1")
    .replace(/[^\t\n\r -~]/g, "")
    .replaceAll("\r", "\n");
}

/** The same for every path to one file. It does not open the file. */
export function identify(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return resolve(file);
  }
}

export function isRegularFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The path of a `file:` URI on this machine. */
export function localFile(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
