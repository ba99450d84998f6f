// Most questions ask only whether a few texts exist. A search finds them where the whole automaton would be too large.
import type { Unbuilt } from "./automaton.ts";

interface Path {
  readonly state: Unbuilt;
  readonly length: number;
  /** How many texts take it. */
  readonly words: number;
}

const MOST_PATHS = 20_000;

/**
 * Looks for `cap` accepted words with a length from `least` up to, but without, `end`, the nearest first.
 * Gives `cap` if it finds them, 0 if there is none, and otherwise nothing.
 */
export function findWords(start: Unbuilt, least: number, end: number, cap: number): number | undefined {
  if (least > MOST_PATHS) return undefined;
  const seen = new Set<string>();
  /** By the characters that they still need. */
  const open = new Map<number, Path[]>();
  const add = (path: Path): void => {
    const { state, length } = path;
    const needed = Math.max(state.distance, least - length);
    const key = `${end === Infinity ? Math.min(length, least) : length} ${state.name}`;
    if (length + needed >= end || seen.has(key)) return;
    seen.add(key);
    open.get(needed)?.push(path) ?? open.set(needed, [path]);
  };
  add({ state: start, length: 0, words: 1 });
  let found = 0;
  while (open.size > 0) {
    if (seen.size > MOST_PATHS) return undefined;
    const needed = Math.min(...open.keys());
    const paths = open.get(needed) as Path[];
    const { state, length, words } = paths.pop() as Path;
    if (paths.length === 0) open.delete(needed);
    // The automaton is deterministic, so different paths spell different words.
    if (needed === 0) found += words;
    if (found >= cap) return cap;
    const edges = [...state.edges()].sort((a, b) => a.width - b.width);
    for (const { target, width } of edges) add({ state: target, length: length + 1, words: words * width });
  }
  return found === 0 ? 0 : undefined;
}
