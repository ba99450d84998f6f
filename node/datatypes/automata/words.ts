import { type Automaton, type Edge, TooLarge } from "./automaton.ts";

/** The states that lie on the way to an accepted word, and their edges. */
interface Graph {
  readonly edges: ReadonlyMap<number, readonly Edge[]>;
  readonly isCyclic: boolean;
}

/** For each state, how many words of one length lead to it. */
type Layer = Map<number, number>;

const MOST_STEPS = 5_000_000;
const graphs = new WeakMap<Automaton, Graph>();

/** Counts the accepted words with a length from `least` up to, but without, `end`. Exact when it is below `cap`. */
export function countWords(automaton: Automaton, least: bigint, end: bigint | undefined, cap: number): number {
  const { edges, isCyclic } = graphOf(automaton);
  if (isCyclic && end === undefined) return Infinity;
  const spend = budget();
  const seen = new Map<string, bigint>();
  let layer: Layer = new Map(edges.has(0) ? [[0, 1]] : []);
  let count = 0;
  for (let length = 0n; layer.size > 0 && count < cap && (end === undefined || length < end); length++) {
    if (length < least) {
      // Counts stop at the cap, so the layers come to repeat, and whole periods can be skipped.
      const name = [...layer].sort((a, b) => a[0] - b[0]).join(" ");
      const earlier = seen.get(name);
      seen.set(name, length);
      if (earlier !== undefined) length = least - ((least - length) % (length - earlier));
    }
    const next: Layer = new Map();
    for (const [state, words] of layer) {
      if (length >= least && automaton[state].accepting) count += words;
      for (const { target, width } of edges.get(state) ?? []) {
        next.set(target, Math.min(cap, (next.get(target) ?? 0) + words * width));
      }
    }
    spend(layer.size);
    layer = next;
  }
  return count;
}

/** Lists the words that `countWords` counts. There must be few. */
export function* listWords(automaton: Automaton, least: bigint, end: bigint | undefined): Iterable<string> {
  if (countWords(automaton, least, end, 1) === 0) return;
  const { edges } = graphOf(automaton);
  const spend = budget();
  const states = [...edges.keys()];
  /** The states from which exactly so many more characters can lead to acceptance. */
  const finishing = [new Set(states.filter((state) => automaton[state].accepting))];
  for (let length = 0; finishing[length].size > 0 && (end === undefined || length < end); length++) {
    const ahead = finishing[length];
    finishing.push(new Set(states.filter((state) => edges.get(state)?.some(({ target }) => ahead.has(target)))));
    spend(states.length + 10);
    if (length < least || !ahead.has(0)) continue;
    let prefixes = [{ state: 0, text: "" }];
    for (let left = length - 1; left >= 0; left--) {
      prefixes = prefixes.flatMap(({ state, text }) =>
        (edges.get(state) ?? [])
          .filter(({ target }) => finishing[left].has(target))
          .flatMap((edge) => charactersOf(edge).map((character) => ({ state: edge.target, text: text + character }))),
      );
      spend(prefixes.length);
    }
    for (const { text } of prefixes) yield text;
  }
}

function charactersOf({ spans }: Edge): string[] {
  return spans.flatMap(([start, end]) =>
    Array.from({ length: end - start }, (_, i) => String.fromCodePoint(start + i)),
  );
}

function budget(): (steps: number) => void {
  let left = MOST_STEPS;
  return (steps: number): void => {
    left -= steps;
    if (left < 0) throw new TooLarge(`more than ${MOST_STEPS} steps to count its strings`);
  };
}

function graphOf(automaton: Automaton): Graph {
  const graph = graphs.get(automaton) ?? trim(automaton);
  graphs.set(automaton, graph);
  return graph;
}

function trim(automaton: Automaton): Graph {
  const reached = new Map<number, Edge[]>([[0, []]]);
  const sources: number[][] = automaton.map(() => []);
  for (const [state, edges] of reached) {
    for (const edge of automaton[state].edges) {
      edges.push(edge);
      sources[edge.target].push(state);
      if (!reached.has(edge.target)) reached.set(edge.target, []);
    }
  }
  const useful = new Set([...reached.keys()].filter((state) => automaton[state].accepting));
  for (const state of useful) for (const source of sources[state]) useful.add(source);
  const edges = new Map(
    [...useful].map((state) => [state, (reached.get(state) ?? []).filter((e) => useful.has(e.target))]),
  );

  // Peel off the states that lead nowhere new. What remains leads to a cycle.
  const open = new Map([...edges].map(([state, out]) => [state, out.length]));
  const peeled = [...useful].filter((state) => open.get(state) === 0);
  for (const state of peeled) {
    for (const source of sources[state]) {
      open.set(source, (open.get(source) ?? 0) - 1);
      if (open.get(source) === 0) peeled.push(source);
    }
  }
  return { edges, isCyclic: peeled.length < useful.size };
}
