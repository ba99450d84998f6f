import type { ConceptId } from "../../core/logic/ids.ts";
import type { ElementId } from "./layout.ts";

const CONCEPT_RANGE = 2 ** 25;
const MOST_ENTRIES = 4_000_000;

/**
 * When each disjunct last failed on each nominal. It is only a hint, so it is never undone, and all the graphs of a
 * session share it: they give the individuals the same numbers.
 */
export class FailureLog {
  private readonly times = new Map<number, number>();
  private clock = 0;

  get isEmpty(): boolean {
    return this.times.size === 0;
  }

  /** 0 if it never has. */
  timeOf(element: ElementId, disjunct: ConceptId): number {
    return this.times.get(element * CONCEPT_RANGE + disjunct) ?? 0;
  }

  note(element: ElementId, disjunct: ConceptId): void {
    if (this.times.size === MOST_ENTRIES) this.times.clear();
    this.times.set(element * CONCEPT_RANGE + disjunct, ++this.clock);
  }
}
