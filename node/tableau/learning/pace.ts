import { type Clause, isInForce } from "./clause-store.ts";

/** Most tests end within so many clashes, and would not earn back the cost of learning from them. */
const FREE_CLASHES = 100;
/** A search is judged after this many more. Once a graph has had a hard search, its tests are judged sooner. */
const FIRST_SPELL = { wary: 128, keen: 16 };
const LONGEST_SPELL = 256;
/** The share of a spell's clashes whose clauses must still be in force at its end. */
const LASTING = 0.75;
/** How many facts a jump or a restart may undo for no need. A graph that has grown by as many has got past the trouble. */
export const REACH = 50_000;
const RESTART_UNIT = 100;
const MOST_GROWTH = 2;

/**
 * Tells a hard search from a large one. Far jumps, restarts and choosing by activity pay where the same few choices
 * keep clashing and the clauses last. Where many easy clashes are spread over much data they only redo work, and where
 * clauses end with the successors or merges that they rest on, they throw away the only record of what has failed.
 */
export class Pace {
  isHard = false;
  private isWary: boolean;
  private clashes = 0;
  private mostFacts = 0;
  private spell: (Clause | undefined)[] = [];
  private spellLength = 0;
  private restarts = 0;
  private sinceRestart = 0;
  private spared = 0;

  constructor(isPatient: boolean) {
    this.isWary = isPatient;
    this.reset();
  }

  get isWorthLearning(): boolean {
    return this.clashes > (this.isWary ? FREE_CLASHES : 0);
  }

  noteClash(facts: number): void {
    this.clashes++;
    this.sinceRestart++;
    if (facts <= this.mostFacts + (this.isHard ? this.room : 0)) return;
    if (this.isHard) this.spellLength *= 2;
    this.relax();
    this.mostFacts = facts;
  }

  /** Hears what a clash has taught, if anything. */
  noteLesson(clause: Clause | undefined): void {
    const { spell } = this;
    if (spell.push(clause) < this.spellLength) return;
    this.isHard = spell.filter((each) => each && isInForce(each)).length >= LASTING * spell.length;
    if (this.isHard) this.isWary = false;
    if (this.spellLength < LONGEST_SPELL) this.spellLength *= 2;
    this.spell = [];
  }

  /** Whether to choose by activity in a graph of this size. */
  isHardAt(facts: number): boolean {
    return this.isHard && facts <= this.mostFacts + this.room;
  }

  get keepsPhases(): boolean {
    return this.restarts % 2 === 0;
  }

  /**
   * The gaps grow without bound, so the search still ends. A restart spares the elements of the latest clause, and is
   * carried further back when a clause needs only older ones.
   */
  takeRestart(youngest: number): boolean {
    const isDue = this.sinceRestart >= RESTART_UNIT * luby(this.restarts + 1);
    if (!isDue && youngest >= this.spared) return false;
    this.spared = youngest;
    if (isDue) {
      this.restarts++;
      this.sinceRestart = 0;
    }
    return true;
  }

  reset(): void {
    this.clashes = 0;
    this.spellLength = this.isWary ? FIRST_SPELL.wary : FIRST_SPELL.keen;
    this.mostFacts = 0;
    this.restarts = 0;
    this.relax();
  }

  /** Choices by activity can keep a small graph growing where the usual order would block it, so growth is bounded. */
  private get room(): number {
    return Math.min(REACH, MOST_GROWTH * this.mostFacts);
  }

  private relax(): void {
    this.isHard = false;
    if (this.spell.length > 0) this.spell = [];
    this.spared = 0;
    this.sinceRestart = 0;
  }
}

/** 1, 1, 2, 1, 1, 2, 4, 1, … */
function luby(place: number): number {
  const power = 2 ** (31 - Math.clz32(place));
  return place === 2 * power - 1 ? power : luby(place - power + 1);
}
