import type { Branded, ConceptId } from "../../../core/logic/ids.ts";
import { enlarged } from "../../compile/int-list.ts";
import type { ElementId, FactId } from "../layout.ts";

/** A concept at an element. Its lowest bit is the concept's sign. */
export type Literal = Branded<"literal">;

export const NO_LITERAL: Literal = -1;

export function opposite(literal: Literal): Literal {
  return literal ^ 1;
}

/**
 * The literals that clauses mention. Every fact of a hard search is looked up here, and with an object for each that
 * was mostly waiting for memory. So all that is kept of a literal stands in arrays.
 */
export class Literals {
  count = 0;
  /** For each, the fact that makes it hold, once that has been processed. */
  facts: Int32Array = new Int32Array(2);
  /** A literal and its opposite share a pair: the element and the positive concept. */
  private keys: Int32Array = new Int32Array(2);
  /** Positive literals, plus one. */
  private slots: Int32Array = new Int32Array(4);

  elementOf(literal: Literal): ElementId {
    return this.keys[literal & ~1];
  }

  conceptOf(literal: Literal): ConceptId {
    return this.keys[literal | 1] | (literal & 1);
  }

  factOf(literal: Literal): FactId {
    return this.facts[literal];
  }

  find(element: ElementId, concept: ConceptId): Literal {
    const found = this.slots[this.slotOf(element, concept & ~1)];
    return found === 0 ? NO_LITERAL : (found - 1) | (concept & 1);
  }

  /** It must be new. */
  add(element: ElementId, concept: ConceptId): Literal {
    const positive = this.count;
    if (positive === this.keys.length) this.grow();
    this.keys[positive] = element;
    this.keys[positive + 1] = concept & ~1;
    this.count += 2;
    this.place(positive);
    return positive | (concept & 1);
  }

  private grow(): void {
    this.keys = enlarged(this.keys);
    this.facts = enlarged(this.facts);
    this.slots = new Int32Array(2 * this.keys.length);
    for (let positive = 0; positive < this.count; positive += 2) this.place(positive);
  }

  private place(positive: Literal): void {
    this.slots[this.slotOf(this.keys[positive], this.keys[positive + 1])] = positive + 1;
  }

  private slotOf(element: ElementId, concept: ConceptId): number {
    const { slots, keys } = this;
    const mixed = Math.imul(Math.imul(element, 0x9e3779b1) + concept, 0x85ebca6b);
    let slot = (mixed ^ (mixed >>> 15)) & (slots.length - 1);
    while (slots[slot] !== 0 && (keys[slots[slot] - 1] !== element || keys[slots[slot]] !== concept))
      slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
