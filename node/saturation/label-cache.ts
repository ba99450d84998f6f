import type { ConceptId } from "../../core/logic/ids.ts";
import type { RoleId } from "../compile/roles.ts";
import { RefutedLabels } from "./refuted-labels.ts";

/** A concept's share in the hash of a label, which is the exclusive or of these. */
export function labelTerm(concept: ConceptId): number {
  const mixed = Math.imul(concept + 1, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >> 2;
}

export function hashOfLabel(label: ArrayLike<ConceptId>): number {
  let hash = 0;
  for (let at = 0; at < label.length; at++) hash ^= labelTerm(label[at]);
  return hash;
}

/** The label of an element that is known to have a model below it, free of nominals. */
export type CachedLabel = { readonly concepts: ArrayLike<ConceptId> } & (
  | {
      /** From a completion graph, where it relied on its parent for just these. */
      readonly parentUse: readonly ConceptId[];
    }
  | {
      /** From saturation: it needs no parent, and has successors by just these edges. */
      readonly edges: readonly (readonly RoleId[])[];
    }
);

const MOST_CONCEPTS = 20_000_000;
const NO_LABELS: readonly CachedLabel[] = [];

/** Labels that block like an element does, in every run of one compiled component. */
export class LabelCache {
  /** From graphs without the individuals. */
  readonly refuted = new RefutedLabels();
  private readonly byHash = new Map<number, CachedLabel[]>();
  private conceptCount = 0;
  private fill: (() => void) | undefined;

  get isFull(): boolean {
    return this.conceptCount > MOST_CONCEPTS;
  }

  /** Where saturation settles everything, no label is ever looked up. */
  fillWhenNeeded(fill: () => void): void {
    this.fill = fill;
  }

  withHash(hash: number): readonly CachedLabel[] {
    const { fill } = this;
    if (fill) {
      this.fill = undefined;
      fill();
    }
    return this.byHash.get(hash) ?? NO_LABELS;
  }

  add(hash: number, label: CachedLabel): void {
    if (!this.byHash.get(hash)?.push(label)) this.byHash.set(hash, [label]);
    if ("parentUse" in label) this.conceptCount += label.concepts.length;
  }
}
