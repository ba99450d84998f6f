import type { Origin } from "../../core/errors.ts";
import type { ComponentIndex, Pair } from "../../core/federation/model.ts";
import type { Properties, PropertyId } from "./properties.ts";

export const START = 0;
export const FINAL = 1;

/** An axiom or manifest entry, in words. */
export interface Source extends Origin {
  describe(): string;
}

interface Transition {
  readonly property: PropertyId;
  readonly next: number;
  /** The step is the automaton's own property, which a recursive axiom builds on. */
  readonly base: boolean;
}

/** A transition that an edge into a particular component can take. */
export interface Move extends Transition {
  readonly to: ComponentIndex;
}

/**
 * The paths that imply an edge of one property. A step may itself be implied by another automaton.
 * The component that a path has reached is not part of the state: the node that holds it knows.
 */
export class Automaton {
  readonly id: number;
  readonly property: PropertyId;
  readonly sources: Source[] = [];
  /** Two implied edges in a row imply a third. */
  transitive = false;
  private readonly properties: Properties;
  /** The pairs that a step may have, if not all. */
  private readonly along: readonly Pair[] | undefined;
  private readonly transitions: Transition[][] = [[], []];
  private readonly moves = new Map<number, readonly Move[]>();
  private readonly ends = new Map<number, ReadonlySet<ComponentIndex>>();

  constructor(id: number, property: PropertyId, properties: Properties, along?: readonly Pair[]) {
    this.id = id;
    this.property = property;
    this.properties = properties;
    this.along = along;
  }

  get hasBase(): boolean {
    return this.transitions[START].some((transition) => transition.base);
  }

  /** It says nothing but that its property is transitive. */
  get isOnlyTransitive(): boolean {
    return this.hasBase && this.transitions[START].length === 1 && this.transitions[FINAL].length === 0;
  }

  addBase(): void {
    this.transitions[START].push({ property: this.property, next: FINAL, base: true });
  }

  addWord(from: number, word: readonly PropertyId[], to: number): void {
    let state = from;
    word.forEach((property, position) => {
      const next = position === word.length - 1 ? to : this.transitions.push([]) - 1;
      this.transitions[state].push({ property, next, base: false });
      state = next;
    });
  }

  allows(from: ComponentIndex, to: ComponentIndex): boolean {
    return !this.along || this.along.some((pair) => pair.from === from && pair.to === to);
  }

  /** Like the next two, only to be asked once the automaton is whole. */
  movesFrom(state: number, at: ComponentIndex): readonly Move[] {
    const key = state * this.properties.componentCount + at;
    const known = this.moves.get(key);
    if (known) return known;
    const moves = this.findMoves(state, at);
    this.moves.set(key, moves);
    return moves;
  }

  private findMoves(state: number, at: ComponentIndex): Move[] {
    const restarts = state === FINAL && this.transitive ? this.transitions[START] : [];
    return [...this.transitions[state], ...restarts].flatMap((transition) =>
      this.properties
        .targetsOf(transition.property, at)
        .filter((to) => this.allows(at, to))
        .map((to) => ({ ...transition, to })),
    );
  }

  allMovesFrom(at: ComponentIndex): Move[] {
    return this.transitions.flatMap((_, state) => this.movesFrom(state, at));
  }

  /** Where a path that is in this state, in this component, can end. */
  endsFrom(state: number, at: ComponentIndex): ReadonlySet<ComponentIndex> {
    const width = this.properties.componentCount;
    const known = this.ends.get(state * width + at);
    if (known) return known;
    const ends = new Set<ComponentIndex>();
    const reached = new Set([state * width + at]);
    for (const position of reached) {
      const here = position % width;
      const current = (position - here) / width;
      if (current === FINAL) ends.add(here);
      for (const move of this.movesFrom(current, here)) reached.add(move.next * width + move.to);
    }
    this.ends.set(state * width + at, ends);
    return ends;
  }

  /** Whether a path of two or more steps leads from one component to the other. */
  implies(from: ComponentIndex, to: ComponentIndex): boolean {
    return this.movesFrom(START, from).some((first) =>
      this.movesFrom(first.next, first.to).some((second) => this.endsFrom(second.next, second.to).has(to)),
    );
  }
}
