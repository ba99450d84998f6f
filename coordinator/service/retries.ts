import { setTimeout as delay } from "node:timers/promises";
import { untilAborted } from "../../core/transport/failures.ts";
import { Loss } from "../../core/transport/nats/patience.ts";
import type { CoordinatorPool } from "./coordinator-pool.ts";
import type { Snapshot } from "./discovery.ts";

/** Long enough for a node to be restarted. One that has been away longer fails questions at once. */
const AWAY_MS = 15_000;
const FORGET_MS = 60_000;
const PAUSE_MS = 100;
/** The run itself may be what kills the node. */
const MOST_ATTEMPTS = 5;

/** A run holds nothing durable, so one that loses a node starts again: on a replica, or when the node is back. */
export class Retries {
  /** When each missing node was first and last missed. */
  private readonly absences = new Map<string, { since: number; until: number }>();

  async persist<T>(
    pool: CoordinatorPool,
    signal: AbortSignal,
    onLoss: (loss: Loss) => void,
    attempt: (snapshot: Snapshot) => Promise<T>,
  ): Promise<T> {
    for (let attempts = 0; ; ) {
      const began = performance.now();
      let snapshot: Snapshot | undefined;
      try {
        snapshot = await pool.survey(signal);
        this.absences.clear();
        return await attempt(snapshot);
      } catch (error) {
        if (!(error instanceof Loss) || !pool.discovery.hasMet(error.component)) throw error;
        if (snapshot ? ++attempts === MOST_ATTEMPTS : this.isLongGone(error.component, began)) throw error;
        onLoss(error);
        if (!snapshot || attempts > 1) await untilAborted(delay(PAUSE_MS), signal);
      }
    }
  }

  private isLongGone(component: string, noticed: number): boolean {
    const earlier = this.absences.get(component);
    // It may have been back while nobody asked.
    const since = earlier && noticed - earlier.until < FORGET_MS ? earlier.since : noticed;
    this.absences.set(component, { since, until: performance.now() });
    return performance.now() - since > AWAY_MS;
  }
}
