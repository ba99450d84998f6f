import { IntList } from "../../compile/int-list.ts";
import type { FactId } from "../layout.ts";
import { type Literal, NO_LITERAL, opposite } from "./literals.ts";

const DECAY = 0.95;
const MOST_ACTIVITY = 1e100;
const NO_CANDIDATE = -2;
const TAKEN = -1;

/** How much each literal had to do with the latest clashes, which way it last went, and which is best decided next. */
export class Scores {
  /** A literal's share of the activity that it has with its opposite: what it did by holding. */
  private readonly blames: number[] = [];
  /** For each literal, its place in the heap. */
  private readonly places: number[] = [];
  /** For each pair of opposites, the one that held last. */
  private readonly saved: Literal[] = [];
  private readonly heap: Literal[] = [];
  /** Pairs of a candidate that has left the heap and the number of facts at the time. */
  private readonly taken = new IntList();
  private increment = 1;

  get best(): Literal {
    return this.heap.length > 0 ? this.heap[0] : NO_LITERAL;
  }

  addPair(): void {
    this.blames.push(0, 0);
    this.places.push(NO_CANDIDATE, NO_CANDIDATE);
    this.saved.push(NO_LITERAL);
  }

  blameOf(literal: Literal): number {
    return literal === NO_LITERAL ? 0 : this.blames[literal];
  }

  isSaved(literal: Literal): boolean {
    return literal !== NO_LITERAL && this.saved[literal >> 1] === literal;
  }

  save(literal: Literal): void {
    this.saved[literal >> 1] = literal;
  }

  bump(literal: Literal): void {
    this.save(literal);
    this.blames[literal] += this.increment;
    if (this.places[literal] >= 0) this.raise(literal, this.places[literal]);
    if (this.places[opposite(literal)] >= 0) this.raise(opposite(literal), this.places[opposite(literal)]);
  }

  /** Later clashes count for more. */
  decay(): void {
    this.increment /= DECAY;
    if (this.increment <= MOST_ACTIVITY) return;
    for (let at = 0; at < this.blames.length; at++) this.blames[at] /= this.increment;
    this.increment = 1;
  }

  addCandidate(literal: Literal): void {
    if (this.places[literal] === NO_CANDIDATE) this.raise(literal, this.heap.length);
  }

  /** It comes back when the graph returns to fewer facts than these. */
  takeBest(facts: FactId): void {
    const { heap, places, taken } = this;
    places[heap[0]] = TAKEN;
    taken.push(heap[0]);
    taken.push(facts);
    const last = heap.pop() as Literal;
    if (heap.length === 0) return;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && this.activityOf(heap[child + 1]) > this.activityOf(heap[child])) child++;
      if (this.activityOf(heap[child]) <= this.activityOf(last)) break;
      this.put(heap[child], at);
      at = child;
    }
    this.put(last, at);
  }

  truncate(facts: FactId): void {
    const { taken } = this;
    for (; taken.length > 0 && taken.items[taken.length - 1] > facts; taken.length -= 2)
      this.raise(taken.items[taken.length - 2], this.heap.length);
  }

  private activityOf(literal: Literal): number {
    return this.blames[literal] + this.blames[opposite(literal)];
  }

  private raise(literal: Literal, from: number): void {
    const { heap } = this;
    const activity = this.activityOf(literal);
    let at = from;
    for (; at > 0 && this.activityOf(heap[(at - 1) >> 1]) < activity; at = (at - 1) >> 1)
      this.put(heap[(at - 1) >> 1], at);
    this.put(literal, at);
  }

  private put(literal: Literal, at: number): void {
    this.heap[at] = literal;
    this.places[literal] = at;
  }
}
