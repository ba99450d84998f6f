import type { Graph } from "./graph.ts";

/** In facts, whether they stand or were undone. */
const FIRST_ALLOWANCE = 20_000;
const LEAST_ALLOWANCE = 1_000;
const GROWTH = 1.7;
/** Reuse finds its model soon or not at all. */
const REUSE_SHARE = 0.4;
/** It cannot help a search whose trees are smaller. */
const LEAST_ELEMENTS = 150;
/** A test that touches every individual may multiply the elements by as many and be no worse than large. */
const LEAST_GROWTH = 8;
/** With fewer clashes than this a graph may be simply large, so it may take so many times the allowance. */
const LEAST_CLASHES = 16;
const QUIET_PATIENCE = 16;
/** A graph that has grown by more is past the trouble, and would need too many short rounds. */
const MOST_CAREFUL_FACTS = 5_000;

/**
 * The time that a search takes can differ a thousandfold with its style. So one that has gone on for long starts again
 * with a larger allowance, by turns growing trees and reusing elements.
 */
export class Attempts {
  /** The first choice that a new attempt undoes. */
  firstChoice = 0;
  /** The coordinator has started the search afresh. Clashes then come sooner, and rest on less, if rounds are short. */
  isCareful = false;
  /** A careful search has sent something in this round, and takes no more steps until the others have heard it. */
  awaitsReply = false;
  /** The length of the outbox before this round's first step. */
  private outboxLength = Number.POSITIVE_INFINITY;
  private readonly graph: Graph;
  private readonly isPatient: boolean;
  private count = 0;
  private firstFact = 0;
  private firstElement = 0;
  private undone = 0;
  private clashes = 0;
  private allowance = FIRST_ALLOWANCE;
  private carefulUntil = 0;

  constructor(graph: Graph, isPatient: boolean) {
    this.isPatient = isPatient;
    this.graph = graph;
  }

  get reuses(): boolean {
    return this.count % 2 === 1;
  }

  get isSpent(): boolean {
    const { graph, firstFact, reuses } = this;
    if (!this.isPatient && this.count === 0) return true;
    if (!reuses && graph.elementCount < LEAST_ELEMENTS + LEAST_GROWTH * this.firstElement) return false;
    const own = reuses ? FIRST_ALLOWANCE : this.allowance * (this.clashes < LEAST_CLASHES ? QUIET_PATIENCE : 1);
    const allowance = (own + 2 * firstFact) * GROWTH ** this.count * (reuses ? REUSE_SHARE : 1);
    return graph.factCount - firstFact + this.undone > allowance;
  }

  /** What has been built so far is to stand. */
  begin(choices: number): void {
    this.firstChoice = choices;
    this.firstFact = this.graph.factCount;
    this.firstElement = this.graph.elementCount;
    this.undone = 0;
    this.clashes = 0;
  }

  next(choices: number): void {
    this.count++;
    this.begin(choices);
  }

  startAfresh(): void {
    this.count++;
    this.isCareful = true;
    this.carefulUntil = this.graph.factCount + MOST_CAREFUL_FACTS;
  }

  /** A round begins, or is taken up again at a choice that had found the outbox at this length. */
  openRound(outboxLength = Number.POSITIVE_INFINITY): void {
    this.outboxLength = outboxLength;
    this.awaitsReply = false;
  }

  /** Called before each step of a careful search. The first in a round is always taken, so the search goes on. */
  noteOutbox(length: number): void {
    this.outboxLength = Math.min(this.outboxLength, length);
    this.awaitsReply = length > this.outboxLength && this.graph.factCount < this.carefulUntil;
  }

  /** The test is over. If reuse has ended it, the next one turns to that sooner. */
  reset(): void {
    if (this.count > 0) this.allowance = this.reuses ? Math.max(LEAST_ALLOWANCE, this.allowance / 4) : FIRST_ALLOWANCE;
    this.count = 0;
    this.isCareful = false;
    this.awaitsReply = false;
  }

  /** The choice is about to be undone, back to so many facts. */
  noteClash(choice: number, facts: number): void {
    this.firstChoice = Math.min(this.firstChoice, choice);
    this.clashes++;
    this.undone += this.graph.factCount - facts;
  }

  /** A label has been refuted for good, so growing trees is getting somewhere. */
  noteProgress(): void {
    if (this.reuses) return;
    this.undone = 0;
    this.clashes = 0;
  }
}
