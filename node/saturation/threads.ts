// A large saturation is shared out by its roots. Every thread takes the next batch of them, and has contexts of its own,
// so nothing is locked and no answer depends on who took what. The price is that a context which many roots need is
// saturated once on each thread. A helper's word counts only for the roots that it decides: the node redoes the rest.
import type { ConceptId } from "../../core/logic/ids.ts";
import type { Program, Rule } from "../compile/program.ts";
import type { Roles } from "../compile/roles.ts";
import type { SharedRules } from "./rule-table.ts";

/** Other threads, which whoever runs a node may lend it. */
export interface Helpers {
  /** Whether any is free, and worth starting for a node that has taken some steps alone, and expects more. */
  areWorthwhile(taken: number, expected: number): boolean;
  /** Has each of them call `help` on a structured clone of the job. */
  start(job: Job): Crew;
}

export interface Crew {
  /** The reports, once every helper has ended. One that has failed has none. It may wait for a few milliseconds. */
  collect(): readonly Report[] | undefined;
}

/** What the table lacks of a limit or a disjunction. */
export type Details = Pick<Rule, "count" | "parts" | "disjuncts">;

export interface Job extends Pick<Program, "self" | "componentCount" | "optimisations" | "lazyClasses"> {
  readonly rules: SharedRules;
  readonly details: ReadonlyMap<ConceptId, Details>;
  readonly roles: Roles;
  readonly roots: readonly ConceptId[];
  /** Shared: `NEXT_ROOT` and `PULSE`. */
  readonly counters: Int32Array;
}

export const NEXT_ROOT = 0;
/** Counts the node's slices of work. Its helpers pause when it does, as it must when nobody wants the answer. */
export const PULSE = 1;

export interface Report {
  readonly roots: Int32Array;
  readonly labels: Int32Array;
}

/** A deadline or a cancellation is noticed after this many. */
export const STEPS_PER_SLICE = 1_000_000;

/** Neighbours often have the same successors, and the last batch should end soon after the others. */
const MOST_IN_BATCH = 256;

/** Hands out the indexes of the roots, each to one thread. */
export class RootQueue {
  private counters: Int32Array;
  private readonly count: number;
  private next = 0;
  private batchEnd = 0;

  constructor(count: number, counters: Int32Array = new Int32Array(2)) {
    this.count = count;
    this.counters = counters;
  }

  /** How many no thread has taken. */
  get left(): number {
    return Math.max(0, this.count - Atomics.load(this.counters, NEXT_ROOT));
  }

  take(): number | undefined {
    if (this.next === this.batchEnd) {
      const { left } = this;
      if (left === 0) return undefined;
      const size = Math.min(MOST_IN_BATCH, Math.ceil(left / 8));
      this.next = Math.min(this.count, Atomics.add(this.counters, NEXT_ROOT, size));
      this.batchEnd = Math.min(this.count, this.next + size);
    }
    return this.next < this.batchEnd ? this.next++ : undefined;
  }

  share(): Int32Array {
    const counters = new Int32Array(new SharedArrayBuffer(this.counters.byteLength));
    counters.set(this.counters);
    this.counters = counters;
    return counters;
  }

  pulse(): void {
    Atomics.add(this.counters, PULSE, 1);
    Atomics.notify(this.counters, PULSE);
  }
}
