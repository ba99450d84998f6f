import { NOTHING, type Rollback } from "../../core/protocol/steps.ts";

/** A rollback that names no choice undoes them all. */
export const START_AFRESH: Rollback = { kind: "rollback", choices: NOTHING, suspects: NOTHING, lemmas: NOTHING };

const FIRST_ALLOWANCE = 60;
const GROWTH = 1.3;
/** In facts and edges. A search that has added more is large, and its many clashes need not be the same trouble. */
const MOST_ADDED = 20_000;

/**
 * An early choice can cost a small search more rollbacks than any amount of patience allows. So it starts again now and
 * then, at gaps that grow without bound, and the nodes choose differently: see node/tableau/attempts.ts.
 */
export class FreshStarts {
  private readonly firstSize: number;
  private allowance: number;
  private rollbacks = 0;

  constructor(firstSize: number, disabled: readonly string[]) {
    this.firstSize = firstSize;
    this.allowance = disabled.includes("patience") ? 1 : FIRST_ALLOWANCE;
    if (disabled.includes("freshStarts")) this.allowance = Number.POSITIVE_INFINITY;
  }

  /** Hears of a clash in a graph of this size. */
  isDue(size: number): boolean {
    if (++this.rollbacks < this.allowance || size - this.firstSize > MOST_ADDED) return false;
    this.rollbacks = 0;
    this.allowance *= GROWTH;
    return true;
  }
}
