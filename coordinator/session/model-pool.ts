import type { QuestionContext } from "../../core/logic/questions.ts";
import { AMENDMENTS } from "../../core/protocol/rounds.ts";
import { Mode } from "../../core/protocol/steps.ts";
import type { CombinedGraph } from "../rounds/combined-graph.ts";
import type { BaseModel } from "./base-model.ts";
import type { Session } from "./session.ts";

const MOST_IDLE = 2;
const MOST_LANES = 16;
/** Another model is built each time that the queue has cost this many models' work outside the nodes. */
const PAYBACK = 2;

/**
 * Lends one question its base models, each to one test at a time. A test that crosses links spends its time waiting, so
 * where such tests queue up and a model is cheap, there are several, and the tests share their rounds.
 */
export class ModelPool {
  private readonly session: Session;
  private readonly context: QuestionContext;
  private readonly free: BaseModel[] = [];
  private readonly waiting: (() => void)[] = [];
  /** The base models that it has or is building. */
  private lanes = 0;
  private mostLanes = 1;
  /** The time outside the nodes, as it stood when tests first had to queue. */
  private firstOverhead: number | undefined;
  private cheapestModel = Number.POSITIVE_INFINITY;
  private isInconsistent = false;
  private isFinished = false;
  /** What interrupted a test. Its model was then of no further use, and the question is over. */
  private failure: { readonly error: unknown } | undefined;

  constructor(session: Session, context: QuestionContext) {
    this.session = session;
    this.context = context;
  }

  /** The task does not run if the federation is inconsistent. */
  async use<Result>(task: (base: BaseModel) => Promise<Result>): Promise<Result | undefined> {
    while (this.free.length === 0 && this.lanes >= this.mostLanes && !this.failure && !this.isInconsistent)
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    let base: BaseModel | undefined;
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

  async settledOf(base: BaseModel): Promise<CombinedGraph> {
    if (base.settled) return base.settled;
    base.settled = this.session.newGraph(true);
    await base.settled.settle(this.context);
    base.settled.freeze();
    return base.settled;
  }

  /** Hands the models on to the next question. */
  finish(): void {
    const { idleModels } = this.session;
    this.isFinished = true;
    for (const base of this.free.splice(0)) {
      this.lanes--;
      if (idleModels.length < MOST_IDLE) idleModels.push(base);
      else this.discard(base);
    }
  }

  private get work(): number {
    return Object.values(this.context.statistics.nodes).reduce((sum, node) => sum + node.milliseconds, 0);
  }

  private notePace({ milliseconds }: BaseModel): void {
    const { nodes, disabled } = this.session;
    if (nodes.length === 1 || disabled.includes("lanes") || this.waiting.length === 0) return;
    const overhead = Date.now() - this.work;
    this.firstOverhead ??= overhead;
    this.cheapestModel = Math.min(this.cheapestModel, milliseconds + 1);
    const affordable = 1 + Math.floor((overhead - this.firstOverhead) / (PAYBACK * this.cheapestModel));
    this.mostLanes = Math.min(MOST_LANES, Math.max(this.mostLanes, affordable));
  }

  private async addLane(): Promise<BaseModel | undefined> {
    const { session, context } = this;
    this.lanes++;
    const idle = session.idleModels.pop();
    if (idle && !idle.lacks) return idle;
    if (idle && (await this.catchUp(idle))) return { ...idle, lacks: 0 };
    const start = this.work;
    const model = session.newGraph(true);
    let isModel = false;
    try {
      isModel = (await model.build(undefined, context)) === "complete";
    } finally {
      if (!isModel) model.discard(context);
    }
    this.isInconsistent = !isModel;
    model.freeze();
    return isModel ? { model, steps: model.steps, milliseconds: this.work - start } : undefined;
  }

  /** Adds the assertions that a model lacks. That fails if they go against one of its choices, or have no model. */
  private async catchUp({ model, lacks = 0 }: BaseModel): Promise<boolean> {
    const { session, context } = this;
    // Every node takes part, and so undoes the last test, which must not be frozen with the rest.
    const amendments = new Map(session.nodes.map((_, node) => [node, [AMENDMENTS, lacks]]));
    let isModel = false;
    try {
      isModel = (await model.test(amendments, Mode.Open, context)) === "complete";
    } finally {
      if (isModel) model.freeze();
      else model.discard(context);
    }
    return isModel;
  }

  private discard({ model, settled }: BaseModel): void {
    model.discard(this.context);
    settled?.discard(this.context);
  }
}
