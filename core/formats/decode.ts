import { isAscii, isUtf8 } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { badInput } from "../errors.ts";
import { FILE_TOO_LARGE, LIMITS, MemoryGuard } from "./limits.ts";
import { binaryFormat, refusalOf } from "./other-formats.ts";

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** The text of a file however it was compressed and encoded, with no byte-order mark and with `\n` line ends. */
export function decodeText(bytes: Uint8Array, file: string): string {
  if (bytes.length > LIMITS.fileBytes) throw badInput(`the file is ${FILE_TOO_LARGE}`, { file, line: 0 });
  const stored = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const plain = isGzip(stored) ? decompress(stored, file) : stored;
  const format = binaryFormat(plain);
  if (format) throw badInput(refusalOf(format), { file, line: 0 });
  const utf8 = withLineFeeds(toUtf8(plain, file));
  const zero = utf8.indexOf(0);
  if (zero >= 0) throw badInput("this is not text: it holds a zero byte", { file, line: lineAt(utf8, zero) });
  // Latin-1 decoding is a plain copy, and Node keeps a large result outside the heap.
  if (isAscii(utf8)) return utf8.toString("latin1");
  if (!isUtf8(utf8)) {
    throw badInput("the text is not valid UTF-8 and declares no other encoding; save it as UTF-8", {
      file,
      line: firstInvalidLine(utf8),
    });
  }
  reserveText(utf8.length, file);
  return utf8.toString("utf8");
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function decompress(bytes: Buffer, file: string): Buffer {
  const plausible = Math.max(LIMITS.decompressionAllowance, LIMITS.compressionRatio * bytes.length);
  try {
    return gunzipSync(bytes, { maxOutputLength: Math.min(plausible, LIMITS.fileBytes), chunkSize: 1 << 20 });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const origin = { file, line: 0 };
    if (code !== "ERR_BUFFER_TOO_LARGE") throw badInput(`the gzip data is truncated or damaged (${message})`, origin);
    if (plausible >= LIMITS.fileBytes) throw badInput(`decompressed, the file is ${FILE_TOO_LARGE}`, origin);
    throw badInput(
      `the file expands more than the limit of ${LIMITS.compressionRatio} times; if it is genuine, decompress it first`,
      origin,
    );
  }
}

function toUtf8(bytes: Buffer, file: string): Buffer {
  let start = 0;
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
  if (start > 0) return bytes.subarray(start);
  const encoding = wideEncoding(bytes) ?? declaredEncoding(bytes);
  if (encoding === undefined) return bytes;
  reserveText(bytes.length, file);
  try {
    return Buffer.from(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    const unknown = (error as NodeJS.ErrnoException).code === "ERR_ENCODING_NOT_SUPPORTED";
    const cause = unknown
      ? `the encoding ${encoding} is not supported`
      : `the text is truncated, or not valid ${encoding}`;
    throw badInput(`${cause}; save it as UTF-8`, { file, line: unknown ? 1 : 0 });
  }
}

/** Told by a byte-order mark or, since every syntax starts with ASCII, by where the zero bytes are. */
function wideEncoding(bytes: Buffer): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? "UTF-32LE" : "UTF-16LE";
  if (first === 0xfe && second === 0xff) return "UTF-16BE";
  if (first === 0 && second === 0 && third === 0xfe && fourth === 0xff) return "UTF-32BE";
  if (first && second === 0 && third && fourth === 0) return "UTF-16LE";
  if (first === 0 && second && third === 0 && fourth) return "UTF-16BE";
  return undefined;
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const declared = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']/.exec(bytes.toString("latin1", 0, 256))?.[1];
  // A declaration that can be read a byte at a time is not in UTF-16, whatever it says.
  return declared === undefined || /^(utf-?(8|16)|(us-)?ascii)/i.test(declared) ? undefined : declared;
}

function withLineFeeds(bytes: Buffer): Buffer {
  if (!bytes.includes(CARRIAGE_RETURN)) return bytes;
  const result = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index];
    if (byte !== CARRIAGE_RETURN) result[length++] = byte;
    else if (bytes[index + 1] !== LINE_FEED) result[length++] = LINE_FEED;
  }
  return result.subarray(0, length);
}

function reserveText(bytes: number, file: string): void {
  const guard = new MemoryGuard();
  guard.origin = { file, line: 0 };
  if (bytes > 1 << 24) guard.reserve(2 * bytes);
}

function lineAt(bytes: Buffer, offset: number): number {
  let line = 1;
  for (let index = 0; index < offset; index++) if (bytes[index] === LINE_FEED) line++;
  return line;
}

function firstInvalidLine(bytes: Buffer): number {
  for (let start = 0, line = 1; ; line++) {
    const end = bytes.indexOf(LINE_FEED, start);
    if (end < 0 || (end > start && !isUtf8(bytes.subarray(start, end)))) return line;
    start = end + 1;
  }
}
