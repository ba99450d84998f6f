// The clauses that a graph has learnt.
import type { ConceptId } from "../../../core/logic/ids.ts";
import type { ChoiceKey } from "../../../core/protocol/rounds.ts";
import { IntList } from "../../compile/int-list.ts";
import type { Deps } from "../dependencies.ts";
import type { Graph } from "../graph.ts";
import { type ElementId, type FactId, NONE } from "../layout.ts";
import { type Lease, Leases } from "./leases.ts";
import { type Literal, Literals, NO_LITERAL, opposite } from "./literals.ts";
import { Scores } from "./scores.ts";
import { WatchLists } from "./watch-lists.ts";

/** What is kept beside literals that cannot all hold. */
export interface Clause {
  /** Of its literals in the store's `rows`. The first two are watched. */
  place: number;
  /** What else it rests on, such as a merge that was chosen. */
  readonly conditions: readonly Deps[];
  readonly premises: readonly ChoiceKey[];
  /** It ends with its youngest element, or with its latest condition. */
  readonly elementLease: Lease;
  readonly conditionLease: Lease;
  /** How many different choices its literals had as their latest. The fewer, the more it is worth. A rule has none. */
  readonly glue: number;
  /** The number of clauses that had been learnt when it last applied. */
  lastUse: number;
  isDeleted: boolean;
}

export const GLUE_OF_RULE = 0;

/** Before a clause's literals stand its index and their number. */
export const INDEX = -2;
export const LENGTH = -1;

const FIRST_CAPACITY = 2000;
const CAPACITY_STEP = 200;
const MOST_CLAUSES = 40_000;

export function isInForce({ isDeleted, elementLease, conditionLease }: Clause): boolean {
  return !isDeleted && elementLease.isValid && conditionLease.isValid;
}

export class ClauseStore {
  readonly literals = new Literals();
  readonly watches = new WatchLists();
  readonly scores = new Scores();
  readonly elementLeases = new Leases();
  readonly conditionLeases = new Leases();
  /** For a literal, the life of its element for which its rules have been made clauses. */
  readonly reversedFor: (Lease | undefined)[] = [];
  /** Clauses whose watches do not show whether they apply: new ones, and those whose conclusion was undone. */
  readonly unexamined: Clause[] = [];
  rows = new IntList();
  all: Clause[] = [];
  learntCount = 0;
  /** Clauses that applied when they were examined, and the number of facts at the time. */
  private readonly applied: { readonly clause: Clause; readonly facts: FactId }[] = [];
  private capacity = FIRST_CAPACITY;
  /** The number of clauses at which to drop some. */
  private fullAt = FIRST_CAPACITY;
  private readonly graph: Graph;
  /** The literals that hold, in the order of their facts. */
  private readonly trail = new IntList();

  constructor(graph: Graph) {
    this.graph = graph;
  }

  get isEmpty(): boolean {
    return this.literals.count === 0;
  }

  /** Notes that a literal holds. */
  assign(literal: Literal, fact: FactId): void {
    const { facts } = this.literals;
    if (facts[literal] !== NONE || fact === NONE) return;
    facts[literal] = fact;
    let at = this.trail.length;
    this.trail.push(literal);
    const { items } = this.trail;
    for (; at > 0 && facts[items[at - 1]] > fact; at--) items[at] = items[at - 1];
    items[at] = literal;
  }

  literal(element: ElementId, concept: ConceptId): Literal {
    const { literals, graph } = this;
    const known = literals.find(element, concept);
    if (known !== NO_LITERAL) return known;
    const literal = literals.add(element, concept);
    this.watches.reserve(literals.count);
    this.scores.addPair();
    this.reversedFor.push(undefined, undefined);
    for (const each of [literal, opposite(literal)])
      this.assign(each, graph.findClaim(element, literals.conceptOf(each)));
    return literal;
  }

  /** A rule's clause is never deleted while it is in force. */
  add(clause: Clause, literals: readonly Literal[]): void {
    if (this.all.length >= this.fullAt) this.reduce();
    this.write(clause, literals);
    this.unexamined.push(clause);
    if (clause.glue === GLUE_OF_RULE) return;
    this.learntCount++;
    this.scores.decay();
  }

  noteApplied(clause: Clause, facts: FactId): void {
    this.applied.push({ clause, facts });
  }

  /** Follows the graph back to these sizes. */
  truncate(elements: number, facts: number, dependencies: number): void {
    const { applied, trail } = this;
    const holding = this.literals.facts;
    while (trail.length > 0 && holding[trail.items[trail.length - 1]] >= facts)
      holding[trail.items[--trail.length]] = NONE;
    this.scores.truncate(facts);
    this.elementLeases.truncate(elements);
    this.conditionLeases.truncate(dependencies);
    while (applied.length > 0 && applied[applied.length - 1].facts >= facts)
      this.unexamined.push((applied.pop() as (typeof applied)[number]).clause);
  }

  private write(clause: Clause, literals: ArrayLike<Literal>): void {
    const { rows, watches } = this;
    rows.push(this.all.push(clause) - 1);
    rows.push(literals.length);
    clause.place = rows.length;
    for (let at = 0; at < literals.length; at++) rows.push(literals[at]);
    watches.add(literals[0], clause.place, opposite(literals[literals.length > 1 ? 1 : 0]));
    if (literals.length > 1) watches.add(literals[1], clause.place, opposite(literals[0]));
  }

  /** No reason refers to a clause, so any can go. The others are written anew, with no gaps. */
  private reduce(): void {
    const { items } = this.rows;
    const worth = ({ glue, place }: Clause): number => (items[place + LENGTH] <= 2 || glue <= 2 ? 1 : 0);
    const ranked = this.all
      .filter((clause) => clause.glue !== GLUE_OF_RULE && isInForce(clause))
      .sort((one, other) => worth(other) - worth(one) || other.lastUse - one.lastUse);
    for (const clause of ranked.splice(this.capacity >> 1)) clause.isDeleted = true;
    if (ranked.length === this.capacity >> 1) this.capacity = Math.min(MOST_CLAUSES, this.capacity + CAPACITY_STEP);
    const kept = this.all.filter(isInForce);
    this.all = [];
    this.rows = new IntList();
    this.watches.clear();
    for (const clause of kept)
      this.write(clause, items.subarray(clause.place, clause.place + items[clause.place + LENGTH]));
    // Rules can be very many, and writing them anew must stay a small share of the work.
    this.fullAt = kept.length + Math.max(this.capacity - ranked.length, kept.length >> 2);
  }
}
