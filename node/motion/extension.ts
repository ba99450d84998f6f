import { noAnswer, OntofedError } from "../../core/errors.ts";
import { amountOf, type Quantity } from "../../core/formats/motion/quantities.ts";
import type { Judge } from "./judge.ts";
import { Recent } from "./recent.ts";
import { objectsIn, type Slab, type SpaceTimeIndex } from "./space-time-index.ts";
import type { Work } from "./work.ts";

/** A row is a subject, and a column one of its candidates. Both orders are the same whenever a question is asked. */
export interface Cursor {
  readonly row: number;
  readonly column: number;
}

/** Each list is in ascending order and has no repeats. One that is left out allows every object. */
export interface Restriction {
  readonly subjects: readonly number[] | undefined;
  readonly objects: readonly number[] | undefined;
}

export interface Slice {
  readonly found: number[];
  /** Where to go on from, if the time ran out. */
  readonly cursor: Cursor | undefined;
}

/** So few are tested sooner than looked up. */
const FEW = 16;
const TESTS_BETWEEN_CLOCK_READS = 64;
const MOST_UNFINISHED_PAIRS = 16;

/** Lists the objects or pairs that one atom holds of, a slice at a time. Every slice makes some progress. */
export class Extension {
  private readonly judge: Judge;
  private readonly index: SpaceTimeIndex;
  private readonly names: readonly string[];
  private readonly everything: readonly number[];
  private readonly unfinished = new Recent<string, Work<boolean>>(MOST_UNFINISHED_PAIRS);

  constructor(judge: Judge, index: SpaceTimeIndex, names: readonly string[], everything: readonly number[]) {
    this.judge = judge;
    this.index = index;
    this.names = names;
    this.everything = everything;
  }

  slice({ subjects, objects }: Restriction, cursor: Cursor, deadline: number): Slice {
    const { atom } = this.judge;
    if ("distance" in atom) return this.pairs({ subjects, objects }, atom.distance, cursor, deadline);
    const { query, rectangle, from, to } = atom;
    const allowed = subjects && objects ? among(subjects, new Set(objects)) : (subjects ?? objects);
    let rows = allowed ?? this.everything;
    if (query === "in" && rows.length > FEW) {
      const nearby = this.index.slabsOver(from, to).flatMap((slab) => objectsIn(slab, rectangle));
      rows = among(ascending(nearby), allowed && new Set(allowed));
    }
    const found: number[] = [];
    for (let row = cursor.row; row < rows.length; row++) {
      if (row > cursor.row && performance.now() > deadline) return { found, cursor: { row, column: 0 } };
      if (this.judge.holdsOf(rows[row], rectangle)) found.push(rows[row]);
    }
    return { found, cursor: undefined };
  }

  /** Relations are symmetric, so the shorter list gives the rows, and with no lists each pair is tested once. */
  private pairs({ subjects, objects }: Restriction, distance: Quantity, cursor: Cursor, deadline: number): Slice {
    const isWhole = !subjects && !objects;
    const isTurned = objects !== undefined && objects.length < (subjects ?? this.everything).length;
    const rows = (isTurned ? objects : subjects) ?? this.everything;
    const candidatesOf = this.candidates(isTurned ? subjects : objects, amountOf(distance));
    const found: number[] = [];
    let tests = 0;
    const isLate = (): boolean => ++tests % TESTS_BETWEEN_CLOCK_READS === 0 && performance.now() > deadline;
    for (let { row, column } = cursor; row < rows.length; row++, column = 0) {
      const subject = rows[row];
      for (const candidates = candidatesOf(subject); column < candidates.length; column++) {
        const object = candidates[column];
        if (isWhole ? object <= subject : object === subject) continue;
        const quick = this.judge.filter(subject, object, distance);
        const holds = quick ?? this.decide(subject, object, distance, deadline);
        if (holds === undefined) return { found, cursor: { row, column } };
        if (holds && !isTurned) found.push(subject, object);
        if (holds && (isTurned || isWhole)) found.push(object, subject);
        if (quick === undefined ? performance.now() > deadline : isLate())
          return { found, cursor: { row, column: column + 1 } };
      }
      if (isLate()) return { found, cursor: { row: row + 1, column: 0 } };
    }
    return { found, cursor: undefined };
  }

  /** Most pairs are `far` and `notNear`, so an index has nothing to save there. */
  private candidates(allowed: readonly number[] | undefined, distance: number): (subject: number) => readonly number[] {
    const { judge } = this;
    const { query, from, to } = judge.atom;
    const all = allowed ?? this.everything;
    const canHold = (subject: number): boolean =>
      query === "near" || query === "far" ? judge.isTracked(subject) : judge.tubesOf(subject).length > 0;
    if (query === "far" || query === "notNear" || all.length <= FEW) return (subject) => (canHold(subject) ? all : []);
    // Objects that are near throughout are near at the start.
    const slabs = this.index.slabsOver(from, query === "near" ? from : to);
    const wanted = allowed && new Set(allowed);
    const around = (subject: number, slab: Slab): number[] =>
      objectsIn(slab, judge.reachOf(subject, slab.from, query === "near" ? from : slab.to, distance));
    return (subject) => {
      if (!canHold(subject)) return [];
      const nearby =
        slabs.length === 1 ? around(subject, slabs[0]) : ascending(slabs.flatMap((slab) => around(subject, slab)));
      return among(nearby, wanted);
    };
  }

  /** Nothing if the time runs out. The work is kept for the next slice. */
  private decide(subject: number, object: number, distance: Quantity, deadline: number): boolean | undefined {
    const key = `${subject} ${object}`;
    const work = this.unfinished.obtain(key, () => this.judge.decide(subject, object, distance));
    try {
      let step = work.next();
      while (!step.done && performance.now() <= deadline) step = work.next();
      if (!step.done) return undefined;
      this.unfinished.forget(key);
      return step.value;
    } catch (error) {
      this.unfinished.forget(key);
      if (!(error instanceof OntofedError)) throw error;
      const pair = `${this.names[subject]} and ${this.names[object]}`;
      throw noAnswer(`${this.judge.atom.text} is undecided for ${pair}: ${error.message}`);
    }
  }
}

export function ascending(objects: Iterable<number>): number[] {
  return [...new Set(objects)].sort((first, second) => first - second);
}

function among(objects: readonly number[], wanted: ReadonlySet<number> | undefined): readonly number[] {
  return wanted ? objects.filter((object) => wanted.has(object)) : objects;
}
