import type { ConceptId } from "../../core/logic/ids.ts";
import type { PremiseId } from "../../core/protocol/premises.ts";

/** Concepts that no element can have together, given the premises. */
export interface RefutedLabel {
  /** Sorted. */
  readonly concepts: readonly ConceptId[];
  readonly premises: readonly PremiseId[];
}

const MOST_LABELS = 200_000;
const MOST_UNDER_ONE_CONCEPT = 256;
const NO_LABELS: readonly RefutedLabel[] = [];

/** Each is filed under the one of its concepts that had the fewest. */
export class RefutedLabels {
  size = 0;
  private readonly byConcept = new Map<ConceptId, RefutedLabel[]>();

  filedUnder(concept: ConceptId): readonly RefutedLabel[] {
    return (this.size > 0 && this.byConcept.get(concept)) || NO_LABELS;
  }

  /** Returns the concept under which it is filed, if it was new. */
  add(label: RefutedLabel): ConceptId | undefined {
    const { concepts } = label;
    const isKnown = (concept: ConceptId): boolean =>
      this.filedUnder(concept).some((other) => other.concepts.every((each) => concepts.includes(each)));
    if (concepts.length === 0 || concepts.some(isKnown)) return undefined;
    if (this.size === MOST_LABELS) this.clear();
    const rarest = concepts.reduce((one, other) =>
      this.filedUnder(other).length < this.filedUnder(one).length ? other : one,
    );
    const labels = this.byConcept.get(rarest) ?? [];
    this.byConcept.set(rarest, labels);
    if (labels.push(label) > MOST_UNDER_ONE_CONCEPT) labels.shift();
    else this.size++;
    return rarest;
  }

  clear(): void {
    this.byConcept.clear();
    this.size = 0;
  }
}
