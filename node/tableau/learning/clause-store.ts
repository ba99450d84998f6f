// The clauses that a graph has learnt, and the activity and saved phase of each concept that they mention.
import { type ConceptId, negate } from "../../../core/logic/ids.ts";
import type { ChoiceKey } from "../../../core/protocol/rounds.ts";
import type { Deps } from "../dependencies.ts";
import type { Graph } from "../graph.ts";
import { type ElementId, type FactId, NONE } from "../layout.ts";
import { type Lease, Leases } from "./leases.ts";

/** A concept at an element. */
export class Literal {
  readonly element: ElementId;
  readonly concept: ConceptId;
  readonly opposite: Literal;
  /** The fact that makes it hold, once that has been processed. */
  fact: FactId = NONE;
  watchers: Clause[] = [];
  /** Its own share of the activity: how much it had to do with clashes by holding. */
  blame = 0;
  /** The same as its opposite's. */
  activity = 0;
  /** It held more lately than its opposite. */
  isSaved = false;
  isCandidate = false;
  /** The life of its element for which its rules have been made clauses. */
  reversedFor: Lease | undefined = undefined;

  constructor(element: ElementId, concept: ConceptId, opposite?: Literal) {
    this.element = element;
    this.concept = concept;
    this.opposite = opposite ?? new Literal(element, negate(concept), this);
  }
}

/** Literals that cannot all hold. The first two are watched. */
export interface Clause {
  readonly literals: Literal[];
  /** What else it rests on, such as a merge that was chosen. */
  readonly conditions: readonly Deps[];
  readonly premises: readonly ChoiceKey[];
  /** It ends with its youngest element, or with its latest condition. */
  readonly elementLease: Lease;
  readonly conditionLease: Lease;
  /** How many different choices its literals had as their latest. The fewer, the more it is worth. */
  readonly glue: number;
  /** The number of clauses that had been learnt when it last applied. */
  lastUse: number;
  isDeleted: boolean;
}

const FIRST_CAPACITY = 2000;
const CAPACITY_STEP = 200;
const MOST_CLAUSES = 40_000;
const MOST_CANDIDATES = 8192;
const DECAY = 0.95;
const MOST_ACTIVITY = 1e100;

export function isInForce({ isDeleted, elementLease, conditionLease }: Clause): boolean {
  return !isDeleted && elementLease.isValid && conditionLease.isValid;
}

export class ClauseStore {
  readonly elementLeases = new Leases();
  readonly conditionLeases = new Leases();
  /** Clauses whose watches do not show whether they apply: new ones, and those whose conclusion was undone. */
  readonly unexamined: Clause[] = [];
  /** The literals with an activity that a disjunction can choose. */
  candidates: Literal[] = [];
  learntCount = 0;
  private clauses: Clause[] = [];
  private readonly tables: (Map<ConceptId, Literal> | undefined)[] = [];
  /** Clauses that applied when they were examined, and the number of facts at the time. */
  private readonly applied: { readonly clause: Clause; readonly facts: FactId }[] = [];
  private capacity = FIRST_CAPACITY;
  private increment = 1;
  private readonly graph: Graph;
  /** The literals that hold, in the order of their facts. */
  private readonly trail: Literal[] = [];

  constructor(graph: Graph) {
    this.graph = graph;
  }

  get isEmpty(): boolean {
    return this.tables.length === 0;
  }

  /** Notes that a literal holds. */
  assign(literal: Literal, fact: FactId): void {
    const { trail } = this;
    if (literal.fact !== NONE || fact === NONE) return;
    literal.fact = fact;
    let at = trail.length;
    for (; at > 0 && trail[at - 1].fact > fact; at--) trail[at] = trail[at - 1];
    trail[at] = literal;
  }

  find(element: ElementId, concept: ConceptId): Literal | undefined {
    return element < this.tables.length ? this.tables[element]?.get(concept) : undefined;
  }

  literal(element: ElementId, concept: ConceptId): Literal {
    const known = this.find(element, concept);
    if (known) return known;
    while (this.tables.length <= element) this.tables.push(undefined);
    const literal = new Literal(element, concept);
    this.tables[element] ??= new Map();
    this.tables[element].set(concept, literal).set(negate(concept), literal.opposite);
    for (const each of [literal, literal.opposite]) this.assign(each, this.graph.findClaim(element, each.concept));
    return literal;
  }

  add(clause: Clause): void {
    if (this.clauses.length >= this.capacity) this.reduce();
    this.clauses.push(clause);
    this.keep(clause);
    this.learntCount++;
    this.increment /= DECAY;
    if (this.increment > MOST_ACTIVITY) this.rescale();
  }

  /** A clause that is never deleted while it is in force. */
  keep(clause: Clause): void {
    for (const literal of clause.literals.slice(0, 2)) literal.watchers.push(clause);
    this.unexamined.push(clause);
  }

  bump(literal: Literal): void {
    literal.blame += this.increment;
    literal.activity += this.increment;
    literal.opposite.activity = literal.activity;
  }

  addCandidate(literal: Literal): void {
    if (literal.isCandidate) return;
    if (this.candidates.length === MOST_CANDIDATES) {
      this.candidates.sort((one, other) => other.activity - one.activity);
      for (const dropped of this.candidates.splice(MOST_CANDIDATES / 2)) dropped.isCandidate = false;
    }
    literal.isCandidate = true;
    this.candidates.push(literal);
  }

  noteApplied(clause: Clause, facts: FactId): void {
    this.applied.push({ clause, facts });
  }

  /** Follows the graph back to these sizes. */
  truncate(elements: number, facts: number, dependencies: number): void {
    const { applied, trail } = this;
    while (trail.length > 0 && trail[trail.length - 1].fact >= facts) (trail.pop() as Literal).fact = NONE;
    this.elementLeases.truncate(elements);
    this.conditionLeases.truncate(dependencies);
    while (applied.length > 0 && applied[applied.length - 1].facts >= facts)
      this.unexamined.push((applied.pop() as (typeof applied)[number]).clause);
  }

  /** No reason refers to a clause, so any can go. */
  private reduce(): void {
    const worth = ({ glue, literals }: Clause): number => (literals.length <= 2 || glue <= 2 ? 1 : 0);
    const all = this.clauses;
    const ranked = all.filter(isInForce).sort((one, other) => worth(other) - worth(one) || other.lastUse - one.lastUse);
    for (const clause of ranked.splice(this.capacity >> 1)) clause.isDeleted = true;
    const stale = new Set(all.flatMap((clause) => (isInForce(clause) ? [] : clause.literals.slice(0, 2))));
    for (const literal of stale) literal.watchers = literal.watchers.filter(isInForce);
    if (ranked.length === this.capacity >> 1) this.capacity = Math.min(MOST_CLAUSES, this.capacity + CAPACITY_STEP);
    this.clauses = ranked;
  }

  private rescale(): void {
    for (const table of this.tables)
      for (const literal of table?.values() ?? []) {
        literal.activity /= this.increment;
        literal.blame /= this.increment;
      }
    this.increment = 1;
  }
}
