// The deterministic automaton of some patterns together. Only exact counting and listing need the whole of it.
import { inAlphabet } from "./characters.ts";

/** All the characters that lead from one state to another. */
export interface Edge<Target = number> {
  readonly target: Target;
  readonly spans: [number, number][];
  width: number;
}

export interface State {
  readonly accepting: boolean;
  readonly edges: readonly Edge[];
}

/** It starts in state 0. A character with no edge is refused. */
export type Automaton = readonly State[];

/** A state of an automaton that is not built. */
export interface Unbuilt {
  readonly name: string;
  /** No fewer characters lead to acceptance. It is 0 exactly if the state accepts. */
  readonly distance: number;
  /** Leaves out those that cannot lead to acceptance. */
  edges(): Iterable<Edge<Unbuilt>>;
}

export const MOST_STATES = 50_000;
const MOST_SPANS = 5_000_000;

/** Says which limit was passed. Whoever knows the patterns turns it into "no answer". */
export class TooLarge extends Error {}

export function build(start: Unbuilt): Automaton {
  const numbers = new Map([[start.name, 0]]);
  const queue = [start];
  const states: State[] = [];
  let spans = 0;
  for (const state of queue) {
    const edges = [...state.edges()].map((edge): Edge => {
      const { target } = edge;
      if (!numbers.has(target.name)) numbers.set(target.name, queue.push(target) - 1);
      spans += edge.spans.length;
      return { ...edge, target: numbers.get(target.name) as number };
    });
    states.push({ accepting: state.distance === 0, edges });
    if (numbers.size > MOST_STATES || spans > MOST_SPANS) throw new TooLarge(`more than ${MOST_STATES} states`);
  }
  return states;
}

/** Gathers the characters from each of the sorted `starts` up to the next, by where they lead. */
export function edgesOf(starts: readonly number[], follow: (code: number) => Unbuilt): Iterable<Edge<Unbuilt>> {
  const edges = new Map<string, Edge<Unbuilt>>();
  for (const [index, start] of starts.entries()) {
    const target = follow(start);
    if (target.distance === Infinity) continue;
    for (const span of inAlphabet(start, starts[index + 1] ?? Infinity)) {
      const edge = edges.get(target.name) ?? { target, spans: [], width: 0 };
      edge.spans.push(span);
      edge.width += span[1] - span[0];
      edges.set(target.name, edge);
    }
  }
  return edges.values();
}
