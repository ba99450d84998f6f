import type { ComponentIndex } from "../../core/federation/model.ts";
import { afterOtherRuns } from "../rounds/waiting.ts";

type Found = ArrayLike<number> | undefined;
/** Waits for its turn, and only then takes the tests that have gathered. */
type Probe = (node: ComponentIndex, take: () => Promise<Batch["tests"]>) => Promise<readonly Found[]>;

interface Batch {
  readonly tests: (readonly number[])[];
  readonly found: Promise<readonly Found[]>;
}

/** A probe that fails is work done twice, so they are used only while this many more tests have succeeded than failed. */
const LEAST_CREDIT = 4;
const MOST_CREDIT = 64;

/**
 * Tests on the model of the individuals take turns. Most end in their first step, and then many can share a request:
 * each is tried as a probe, and only those that need more steps are run again on their own.
 */
export class Probes {
  private readonly isEnabled: boolean;
  private readonly probe: Probe;
  private readonly batches = new Map<ComponentIndex, Batch>();
  private credit = 0;

  constructor(isEnabled: boolean, probe: Probe) {
    this.isEnabled = isEnabled;
    this.probe = probe;
  }

  /** Hears whether a test found its model in one step. */
  note(succeeded: boolean): void {
    this.credit = Math.max(0, Math.min(MOST_CREDIT, this.credit + (succeeded ? 1 : -4)));
  }

  /** The reading of the test's model, if a probe finds one. */
  offer(node: ComponentIndex, assumptions: readonly number[]): Promise<Found> | undefined {
    if (!this.isEnabled || this.credit < LEAST_CREDIT) return undefined;
    let batch = this.batches.get(node);
    if (!batch) {
      const tests: (readonly number[])[] = [];
      const found = this.probe(node, async () => {
        await afterOtherRuns();
        this.batches.delete(node);
        return tests;
      });
      batch = { tests, found };
      this.batches.set(node, batch);
    }
    const index = batch.tests.push(assumptions) - 1;
    return batch.found.then((found) => {
      if (found[index]) this.note(true);
      return found[index];
    });
  }
}
