import type { ConceptId } from "../../core/logic/ids.ts";
import { enlargedUncounted, uncounted } from "../compile/int-list.ts";
import type { Op, Program } from "../compile/program.ts";
import type { RoleId } from "../compile/roles.ts";

// A record's fields. The implied concepts follow them, and then the pairs of the joins.
export const OP = 0;
export const ROLE = 1;
export const FILLER = 2;
export const COUNT = 3;
export const IMPLIED_END = 4;
export const JOINS_END = 5;
export const IMPLIED = 6;

/** From this many numbers on, a record's joins are sorted by partner. */
export const SORTED_JOINS = 128;
/** The record of all the concepts that bring nothing. */
const INERT = 1;
/** Above every concept. */
const PAIRING = 2 ** 25;

export interface SharedRules {
  readonly starts: Int32Array;
  readonly code: Int32Array;
}

/**
 * The rules as saturation reads them, each in one stretch of one array. A large program's objects lie scattered over
 * the heap, where following them costs more than applying them, and no other thread can see them.
 */
export class RuleTable {
  code: Int32Array;
  /** By concept: where its record starts, or 0 before it is first needed. */
  private starts: Int32Array;
  private end = INERT + IMPLIED;
  private readonly program: Program;

  constructor(program: Program, shared?: SharedRules) {
    this.program = program;
    this.starts = shared?.starts ?? uncounted(program.formulas.conceptCount);
    this.code = shared?.code ?? new Int32Array(1024).fill(this.end, INERT + IMPLIED_END, this.end);
  }

  get conceptCount(): number {
    return this.starts.length;
  }

  /** Read `code` after this, since it may have moved. */
  find(concept: ConceptId): number {
    return this.starts[concept] || this.write(concept);
  }

  // These are for concepts that have been in a label.
  roleOf(concept: ConceptId): RoleId {
    return this.code[this.starts[concept] + ROLE];
  }

  fillerOf(concept: ConceptId): ConceptId {
    return this.code[this.starts[concept] + FILLER];
  }

  countOf(concept: ConceptId): number {
    return this.code[this.starts[concept] + COUNT];
  }

  /** Completes the table, and moves it to memory that threads can share. */
  share(visit: (concept: ConceptId, op: Op) => void): SharedRules {
    for (let concept = 0; concept < this.starts.length; concept++) {
      const start = this.find(concept);
      if (this.code[start + OP] !== 0) visit(concept, this.code[start + OP] as Op);
    }
    this.starts = toShared(this.starts);
    this.code = toShared(this.code.subarray(0, this.end));
    return { starts: this.starts, code: this.code };
  }

  private write(concept: ConceptId): number {
    const { op, role, filler, count, implied, joins } = this.program.rule(concept);
    const start = op + implied.length + joins.length === 0 ? INERT : this.end;
    this.starts[concept] = start;
    if (start === INERT) return start;
    const joinsAt = start + IMPLIED + implied.length;
    this.end = joinsAt + joins.length;
    while (this.end > this.code.length) this.code = enlargedUncounted(this.code);
    const { code } = this;
    code[start + OP] = op;
    code[start + ROLE] = role;
    code[start + FILLER] = filler;
    code[start + COUNT] = Math.min(count, 2 ** 31 - 1);
    code[start + IMPLIED_END] = joinsAt;
    code[start + JOINS_END] = this.end;
    for (let at = 0; at < implied.length; at++) code[start + IMPLIED + at] = implied[at];
    for (let at = 0; at < joins.length; at++) code[joinsAt + at] = joins[at];
    if (joins.length >= SORTED_JOINS) sortPairs(code.subarray(joinsAt, this.end));
    return start;
  }
}

function sortPairs(pairs: Int32Array): void {
  const keys = new Float64Array(pairs.length / 2);
  for (let at = 0; at < keys.length; at++) keys[at] = pairs[2 * at] * PAIRING + pairs[2 * at + 1];
  keys.sort();
  for (let at = 0; at < keys.length; at++) {
    pairs[2 * at] = keys[at] / PAIRING;
    pairs[2 * at + 1] = keys[at] - pairs[2 * at] * PAIRING;
  }
}

function toShared(numbers: Int32Array): Int32Array {
  if (numbers.buffer instanceof SharedArrayBuffer) return numbers;
  const shared = new Int32Array(new SharedArrayBuffer(numbers.byteLength));
  shared.set(numbers);
  return shared;
}
