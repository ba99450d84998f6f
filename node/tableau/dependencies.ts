import type { Branded } from "../../core/logic/ids.ts";
import { type ChoiceKey, FIRST_CHOICE } from "../../core/protocol/rounds.ts";
import { copyOfRows, enlarged, GROWTH } from "../compile/int-list.ts";
import { type ChoiceSet, ChoiceSets, NO_CHOICES } from "./choice-sets.ts";
import { type FactId, NONE } from "./layout.ts";

/** What a fact rests on: a node of the implication graph. */
export type Deps = Branded<"dependencies">;

/** It holds in every test of the graph. */
export const CERTAIN: Deps = 0;
/** The key of what one test assumes. It is no choice, so no set of choices has it. */
export const ASSUMED: ChoiceKey = 0;

const FIRST = 0;
/** The other half of a union, KEYED, or a fact with its sign turned. */
const SECOND = 1;
const FLAT = 2;
const WIDTH = 3;
const KEYED = 0;
const NOT_YET = -1;
const LEAST_SETS_KEPT = 1 << 16;

/**
 * The implication graph. A node is a union of two earlier ones, a key added to one, or a fact with its reason. So
 * every rule that passes dependencies on also records why, and a clash can be traced back to facts. Other nodes get
 * only the sets of choices, which are worked out on demand. Backtracking frees nodes by truncation.
 */
export class Dependencies {
  size = 1;
  readonly sets = new ChoiceSets();
  private keys = new Float64Array(16);
  private nodes = new Int32Array(16 * WIDTH);
  private lastUnion = CERTAIN;

  /** The latest choice or premise, or ASSUMED if there is none. */
  latest(deps: Deps): ChoiceKey {
    return this.keys[deps];
  }

  /** It rests on no choice and no premise. */
  isEntailed(deps: Deps): boolean {
    return this.keys[deps] === ASSUMED;
  }

  needsChoice(deps: Deps): boolean {
    return this.keys[deps] >= FIRST_CHOICE;
  }

  /** The reason of a fact, what a key was added to, or half of a union. */
  firstOf(deps: Deps): Deps {
    return this.nodes[deps * WIDTH + FIRST];
  }

  /** The other half of a union, or else CERTAIN. */
  secondOf(deps: Deps): Deps {
    return Math.max(CERTAIN, this.nodes[deps * WIDTH + SECOND]);
  }

  factOf(deps: Deps): FactId {
    return Math.max(NONE, -this.nodes[deps * WIDTH + SECOND]);
  }

  /** Whether the node itself adds its latest key. */
  isKeyed(deps: Deps): boolean {
    return deps !== CERTAIN && this.nodes[deps * WIDTH + SECOND] === KEYED;
  }

  /** The key must be later than all in `deps`. */
  with(key: ChoiceKey, deps: Deps): Deps {
    return this.add(key, deps, KEYED);
  }

  /** A node that stands for a fact. */
  through(fact: FactId, reason: Deps): Deps {
    return this.add(this.keys[reason], reason, -fact);
  }

  union(first: Deps, second: Deps): Deps {
    if (second === CERTAIN || first === second) return first;
    if (first === CERTAIN) return second;
    const row = this.lastUnion * WIDTH;
    if (this.nodes[row + FIRST] !== first || this.nodes[row + SECOND] !== second)
      this.lastUnion = this.add(Math.max(this.keys[first], this.keys[second]), first, second);
    return this.lastUnion;
  }

  unionOf(all: Iterable<Deps>, start: Deps = CERTAIN): Deps {
    let union = start;
    for (const deps of all) union = this.union(union, deps);
    return union;
  }

  /** Latest first. */
  toArray(deps: Deps): ChoiceKey[] {
    return this.sets.toArray(this.flatten(deps));
  }

  fromArray(keys: readonly ChoiceKey[], base: Deps): Deps {
    return keys.reduceRight((deps, key) => this.with(key, deps), base);
  }

  /** The result lasts until the next truncation. */
  flatten(deps: Deps): ChoiceSet {
    const { nodes, sets } = this;
    const pending = [deps];
    while (nodes[deps * WIDTH + FLAT] === NOT_YET) {
      const node = pending[pending.length - 1];
      const first = nodes[this.firstOf(node) * WIDTH + FLAT];
      const second = nodes[this.secondOf(node) * WIDTH + FLAT];
      if (first === NOT_YET) pending.push(this.firstOf(node));
      else if (second === NOT_YET) pending.push(this.secondOf(node));
      else {
        nodes[node * WIDTH + FLAT] = this.isKeyed(node) ? sets.with(this.keys[node], first) : sets.union(first, second);
        pending.pop();
      }
    }
    return nodes[deps * WIDTH + FLAT];
  }

  truncate(size: number): void {
    this.size = size;
    this.lastUnion = CERTAIN;
    if (this.sets.size < LEAST_SETS_KEPT + 8 * size) return;
    this.sets.size = 1;
    for (let node = 1; node < size; node++) if (!this.isEntailed(node)) this.nodes[node * WIDTH + FLAT] = NOT_YET;
  }

  copyFrom({ size, keys, nodes, sets }: Dependencies): void {
    this.size = size;
    this.keys = copyOfRows(keys, size);
    this.nodes = copyOfRows(nodes, size, WIDTH);
    this.sets.copyFrom(sets);
  }

  private add(key: ChoiceKey, first: Deps, second: number): Deps {
    if (this.size === this.keys.length) {
      const keys = new Float64Array(GROWTH * this.size);
      keys.set(this.keys);
      this.keys = keys;
    }
    const row = this.size * WIDTH;
    if (row === this.nodes.length) this.nodes = enlarged(this.nodes);
    this.keys[this.size] = key;
    this.nodes[row + FIRST] = first;
    this.nodes[row + SECOND] = second;
    this.nodes[row + FLAT] = key === ASSUMED ? NO_CHOICES : NOT_YET;
    return this.size++;
  }
}
