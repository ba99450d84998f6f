import type { Inquiry } from "../../core/logic/questions.ts";
import type { CombinedGraph } from "../rounds/combined-graph.ts";
import type { Base, Session } from "./session.ts";

const MOST_IDLE = 2;
const MOST_LANES = 16;
/** Another model is built each time that the queue has cost this many models' work outside the nodes. */
const PAYBACK = 2;

/**
 * Lends one question its bases, each to one test at a time. A test that crosses links spends its time waiting, so
 * where such tests queue up and a model is cheap, there are several, and the tests share their rounds.
 */
export class Bases {
  private readonly session: Session;
  private readonly inquiry: Inquiry;
  private readonly free: Base[] = [];
  private readonly waiting: (() => void)[] = [];
  /** The bases that it has or is building. */
  private lanes = 0;
  private mostLanes = 1;
  /** The time outside the nodes, as it stood when tests first had to queue. */
  private firstOverhead: number | undefined;
  private cheapestModel = Number.POSITIVE_INFINITY;
  private isInconsistent = false;
  private isFinished = false;
  /** What interrupted a test. Its base was then of no further use, and the question is over. */
  private failure: { readonly error: unknown } | undefined;

  constructor(session: Session, inquiry: Inquiry) {
    this.session = session;
    this.inquiry = inquiry;
  }

  /** The task does not run if the federation is inconsistent. */
  async use<Result>(task: (base: Base) => Promise<Result>): Promise<Result | undefined> {
    while (this.free.length === 0 && this.lanes >= this.mostLanes && !this.failure && !this.isInconsistent)
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    let base: Base | undefined;
    try {
      if (this.failure) throw this.failure.error;
      base = this.isInconsistent ? undefined : (this.free.pop() ?? (await this.addLane()));
      if (!base) return undefined;
      const { steps } = base.model;
      const result = await task(base);
      if (base.model.steps > steps + 2) this.notePace(base);
      this.free.push(base);
      if (this.isFinished) this.finish();
      return result;
    } catch (error) {
      this.failure ??= { error };
      if (base) this.discard(base);
      throw error;
    } finally {
      const count =
        this.failure || this.isInconsistent ? this.waiting.length : this.free.length + this.mostLanes - this.lanes;
      for (const wake of this.waiting.splice(0, count)) wake();
    }
  }

  async settledOf(base: Base): Promise<CombinedGraph> {
    if (base.settled) return base.settled;
    base.settled = this.session.newGraph(true);
    await base.settled.settle(this.inquiry);
    base.settled.freeze();
    return base.settled;
  }

  /** Hands the bases on to the next question. */
  finish(): void {
    const { idleBases } = this.session;
    this.isFinished = true;
    for (const base of this.free.splice(0)) {
      this.lanes--;
      if (idleBases.length < MOST_IDLE) idleBases.push(base);
      else this.discard(base);
    }
  }

  private get work(): number {
    return Object.values(this.inquiry.statistics.nodes).reduce((sum, node) => sum + node.milliseconds, 0);
  }

  private notePace({ milliseconds }: Base): void {
    const { nodes, disabled } = this.session;
    if (nodes.length === 1 || disabled.includes("lanes") || this.waiting.length === 0) return;
    const overhead = Date.now() - this.work;
    this.firstOverhead ??= overhead;
    this.cheapestModel = Math.min(this.cheapestModel, milliseconds + 1);
    const affordable = 1 + Math.floor((overhead - this.firstOverhead) / (PAYBACK * this.cheapestModel));
    this.mostLanes = Math.min(MOST_LANES, Math.max(this.mostLanes, affordable));
  }

  private async addLane(): Promise<Base | undefined> {
    const { session, inquiry } = this;
    this.lanes++;
    const idle = session.idleBases.pop();
    if (idle) return idle;
    const start = this.work;
    const model = session.newGraph(true);
    let isModel = false;
    try {
      isModel = (await model.build(undefined, inquiry)) === "complete";
    } finally {
      if (!isModel) model.discard(inquiry);
    }
    this.isInconsistent = !isModel;
    model.freeze();
    return isModel ? { model, steps: model.steps, milliseconds: this.work - start } : undefined;
  }

  private discard({ model, settled }: Base): void {
    model.discard(this.inquiry);
    settled?.discard(this.inquiry);
  }
}
