import { getHeapStatistics } from "node:v8";
import { badInput, type Origin } from "../errors.ts";

export const LIMITS = {
  /** Bytes of one file, before and after decompression. A little more would not fit in a string. */
  fileBytes: 500 * 1024 * 1024,
  /** Decompression may give this many bytes, or `compressionRatio` times the file's size if that is more. */
  decompressionAllowance: 64 * 1024 * 1024,
  compressionRatio: 200,
  /** Characters of one quoted string. */
  stringLength: 10_000_000,
  /** Levels of one expression. Reasoning recurses over expressions. */
  expressionDepth: 400,
  /** Levels of XML elements or Turtle brackets. An RDF list that is spelled out nests once per member. */
  syntaxDepth: 200_000,
  /** Levels of JSON objects and arrays. */
  jsonDepth: 1_700,
  /** Levels of XML entities that are defined by others. */
  definitionDepth: 40,
  /** Characters of one XML entity, expanded. */
  entityLength: 1_000_000,
  /** Entities and shared blank nodes may add this much to a file, plus `expansionFactor` times its own size. */
  expansionAllowance: 2_000_000,
  expansionFactor: 10,
  /** The search for an import below a folder: its depth, the files and folders that it lists, and the bytes that it parses on chance. */
  searchDepth: 6,
  searchEntries: 10_000,
  searchBytes: 64 * 1024 * 1024,
  cardinality: 2 ** 31 - 1,
} as const;

export const TOO_DEEP = `an expression is nested more than ${LIMITS.expressionDepth} levels deep, which is the limit; name some of its parts`;
export const STRING_TOO_LONG = `a string is longer than the limit of ${LIMITS.stringLength} characters`;
export const COUNT_TOO_LARGE = `a cardinality above the limit of ${LIMITS.cardinality}`;
export const FILE_TOO_LARGE = `larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB; split it into several files`;

const BYTES_BETWEEN_CHECKS = 8_000_000;
/** The heap's limit includes the young generation, which cannot hold what is kept. */
const YOUNG_GENERATION = 48 * 2 ** 20;

/** Turns a file that would exhaust the heap into an error, where V8 would abort the process. */
export class MemoryGuard {
  private sinceCheck = 0;
  /** The file that is being read. */
  origin: Origin | undefined;

  /** Takes an estimate of the bytes that were just allocated. */
  spend(bytes: number): void {
    this.sinceCheck += bytes;
    if (this.sinceCheck > BYTES_BETWEEN_CHECKS) this.reserve(0);
  }

  reserve(bytes: number): void {
    this.sinceCheck = 0;
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    if (used + bytes < 0.8 * (limit - YOUNG_GENERATION)) return;
    throw badInput(
      `too large for the heap limit of ${Math.round(limit / 2 ** 20)} MiB; raise it with NODE_OPTIONS=--max-old-space-size=MIB`,
      this.origin,
    );
  }
}
