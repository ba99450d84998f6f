// Every node can be up while no question has a useful answer. Only a meeting of the nodes shows that.
import { setTimeout as delay } from "node:timers/promises";
import { hasSharedDomain } from "../../core/federation/domains.ts";
import { emptyStatistics, type QuestionContext } from "../../core/logic/questions.ts";
import { toOntofedError } from "../../core/transport/failures.ts";
import { Loss } from "../../core/transport/nats/patience.ts";
import type { StatusResponse } from "../../proto/generated/ontofed/v1/coordinator.ts";
import { type CoordinatorPool, keyOf } from "./coordinator-pool.ts";
import type { Snapshot } from "./discovery.ts";

/** Whoever asks waits this long at most, well within the time that a scrape is given. The check goes on. */
const WAIT_MS = 4000;
const CHECK_MS = 60_000;
/** A check that settled nothing is made again after this many times as long as it took. */
const BACK_OFF = 10;

/** Only greet the nodes; also have them meet if their sizes need that; or also check the federation. */
export type Depth = "nodes" | "sizes" | "all";

interface Verdict {
  /** Why every question is refused. */
  refusal?: string;
  consistent?: boolean;
}

interface Check {
  readonly key: string;
  readonly controller: AbortController;
  /** It fills up as the check goes on. */
  readonly verdict: Verdict;
  readonly done: Promise<void>;
  expiresAt: number;
}

/** Checks each set of versions once, outside the limits on questions, and only when somebody wants to know. */
export class Health {
  private readonly pool: CoordinatorPool;
  private latest: Check | undefined;

  constructor(pool: CoordinatorPool) {
    this.pool = pool;
  }

  async status(depth: Depth): Promise<StatusResponse> {
    const { discovery } = this.pool;
    let status = await discovery.status();
    // The members of a shared domain know their sizes only once they have met.
    const lacksSizes =
      hasSharedDomain(discovery.manifest) && status.nodes.some(({ reachable, size }) => reachable && size === 0);
    if (!status.answerable || depth === "nodes" || (depth === "sizes" && !lacksSizes)) return status;
    const { refusal, consistent } = await this.verdict();
    if (lacksSizes) status = await discovery.status();
    if (!status.answerable || depth === "sizes") return status;
    if (refusal) return { ...status, answerable: false, problem: `every question is refused: ${refusal}` };
    const problem = consistent === false ? "the federation is inconsistent, so everything follows from it" : "";
    return { ...status, consistent, problem };
  }

  close(): void {
    this.latest?.controller.abort();
  }

  private async verdict(): Promise<Verdict> {
    const snapshot = await this.pool.survey(AbortSignal.timeout(WAIT_MS)).catch(() => undefined);
    if (!snapshot) return {};
    const key = keyOf(snapshot);
    if (this.latest?.key !== key || this.latest.expiresAt <= performance.now()) {
      this.close();
      this.latest = this.begin(key, snapshot);
    }
    const { done, verdict } = this.latest;
    await Promise.race([done, delay(WAIT_MS, undefined, { ref: false })]);
    return verdict;
  }

  private begin(key: string, snapshot: Snapshot): Check {
    const [controller, began] = [new AbortController(), performance.now()];
    const { signal } = controller;
    const timer = setTimeout(() => controller.abort(), CHECK_MS).unref();
    const ignore = (): void => undefined;
    const context: QuestionContext = {
      signal,
      strict: false,
      statistics: emptyStatistics(),
      warn: ignore,
      progress: ignore,
    };
    const verdict: Verdict = {};
    let hasJoined = false;
    const done = this.pool
      .use(snapshot, signal, async (coordinator) => {
        await coordinator.join(context);
        hasJoined = true;
        verdict.consistent = await coordinator.consistent(context);
      })
      .catch((error: unknown) => {
        const { code, message } = toOntofedError(error);
        if (!hasJoined && !signal.aborted && !(error instanceof Loss)) verdict.refusal = message;
        if (code === "no-answer") check.expiresAt = performance.now() + BACK_OFF * (performance.now() - began);
      })
      .finally(() => clearTimeout(timer));
    const check: Check = { key, controller, verdict, done, expiresAt: Number.POSITIVE_INFINITY };
    return check;
  }
}
