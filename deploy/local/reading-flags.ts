import type { ReadingOptions } from "../../core/logic/ontology.ts";

/** The flags that make another process read files as this one does. */
export function readingFlags({ lenient, catalog }: ReadingOptions = {}): string[] {
  return [...(lenient ? ["--lenient"] : []), ...(catalog === undefined ? [] : [`--catalog=${catalog}`])];
}
