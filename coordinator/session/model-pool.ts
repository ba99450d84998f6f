import type { QuestionContext } from "../../core/logic/questions.ts";
import { AMENDMENTS, WITHDRAWALS } from "../../core/protocol/rounds.ts";
import { Mode } from "../../core/protocol/steps.ts";
import type { CombinedGraph } from "../rounds/combined-graph.ts";
import type { BaseModel } from "./base-model.ts";
import type { Session } from "./session.ts";

const MOST_IDLE = 2;
/** The lanes of one question, and the facts and edges that its copies may hold together. Each takes about 50 bytes. */
const ROOM = { distant: { lanes: 160, size: 3_000_000 }, local: { lanes: 16, size: 250_000 } };

/**
 * Lends one question its base model, to one test at a time. A test that crosses links spends its time waiting, so where
 * the model is small the others get copies, and the tests share their round trips.
 */
export class ModelPool {
  private readonly session: Session;
  private readonly context: QuestionContext;
  /** It has no value if the federation is inconsistent. */
  private opening: Promise<BaseModel | undefined> | undefined;
  private original: BaseModel | undefined;
  private settling: Promise<CombinedGraph> | undefined;
  private readonly lanes: BaseModel[] = [];
  private readonly free = new Set<BaseModel>();
  private readonly waiting: (() => void)[] = [];
  private isFinished = false;
  /** What interrupted a test. Its model was then of no further use, and the question is over. */
  private failure: { readonly error: unknown } | undefined;

  constructor(session: Session, context: QuestionContext) {
    this.session = session;
    this.context = context;
  }

  /** How many tests can run side by side. It is 1 until there is a model. */
  get width(): number {
    const { isDistant, idleModels, nodes, disabled } = this.session;
    const base = this.original ?? idleModels.at(-1);
    if (!base || nodes.length === 1 || disabled.includes("lanes")) return 1;
    const { lanes, size } = isDistant ? ROOM.distant : ROOM.local;
    return Math.min(lanes, 1 + Math.floor(size / (base.model.size + 1)));
  }

  /** The task does not run if the federation is inconsistent. A copy lasts only as long as the question. */
  async use<Result>(
    task: (base: BaseModel) => Promise<Result>,
    which: "any" | "original" = "any",
  ): Promise<Result | undefined> {
    let base: BaseModel | undefined;
    while (!base) {
      if (this.failure) throw this.failure.error;
      this.opening ??= this.open();
      if (!this.original && !(await this.opening)) return undefined;
      base = this.take(which);
      if (!base && this.original) await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
    try {
      return await task(base);
    } catch (error) {
      this.failure ??= { error };
      throw error;
    } finally {
      this.free.add(base);
      // One that wants the original may have to let others pass.
      const isForAll = this.failure || (base === this.original && this.lanes.length > 1);
      const woken = this.waiting.splice(0, isForAll ? this.waiting.length : 1);
      for (const wake of woken) wake();
      if (this.failure || (this.isFinished && woken.length === 0)) this.release();
    }
  }

  async settledOf(base: BaseModel): Promise<CombinedGraph> {
    if (base.settled) return base.settled;
    const original = this.original as BaseModel;
    this.settling ??= this.settle(original);
    const settled = await this.settling;
    base.settled = base === original ? settled : this.session.newGraph(true).copyFrom(settled);
    return base.settled;
  }

  /** Hands the model on to the next question. */
  finish(): void {
    this.isFinished = true;
    this.release();
  }

  private release(): void {
    const { original, session } = this;
    if (!original || this.free.size < this.lanes.length) return;
    const isKept = !this.failure && session.idleModels.length < MOST_IDLE;
    for (const base of this.lanes.splice(0)) if (base !== original || !isKept) this.discard(base);
    if (isKept) session.idleModels.push(original);
    this.free.clear();
    this.original = undefined;
    this.opening = undefined;
    this.settling = undefined;
  }

  private take(which: "any" | "original"): BaseModel | undefined {
    const { original, free, lanes } = this;
    if (!original || free.delete(original)) return original;
    if (which === "original") return undefined;
    const [idle] = free;
    if (free.delete(idle)) return idle;
    if (lanes.length >= this.width) return undefined;
    const copy = { model: this.session.newGraph(true).copyFrom(original.model), steps: original.steps };
    lanes.push(copy);
    return copy;
  }

  private async open(): Promise<BaseModel | undefined> {
    const idle = this.session.idleModels.pop();
    let base = idle;
    if (idle?.lacks) base = (await this.catchUp(idle)) ? { ...idle, lacks: 0, hasSurplus: false } : undefined;
    base ??= await this.build();
    if (!base) return undefined;
    this.original = base;
    this.lanes.push(base);
    this.free.add(base);
    return base;
  }

  private async build(): Promise<BaseModel | undefined> {
    const model = this.session.newGraph(true);
    const isModel = await this.keepIf(model, async () => (await model.build(undefined, this.context)) === "complete");
    return isModel ? { model, steps: model.steps } : undefined;
  }

  /**
   * Takes out what rests on withdrawn assertions, and adds those that a model lacks. That fails if the nodes cannot
   * tell what rests on them, or if the new ones go against one of its choices or have no model.
   */
  private catchUp({ model, lacks = 0, hasSurplus }: BaseModel): Promise<boolean> {
    const { session, context } = this;
    // Every node takes part, and so undoes the last test, which must not be frozen with the rest.
    const completes = async (task: number, goal: Mode): Promise<boolean> =>
      (await model.test(new Map(session.nodes.map((_, node) => [node, [task, lacks]])), goal, context)) === "complete";
    return this.keepIf(
      model,
      async () => (!hasSurplus || (await completes(WITHDRAWALS, Mode.Settle))) && completes(AMENDMENTS, Mode.Open),
    );
  }

  private async settle(original: BaseModel): Promise<CombinedGraph> {
    if (original.settled) return original.settled;
    const settled = this.session.newGraph(true);
    await this.keepIf(settled, () => settled.settle(this.context).then(() => true));
    original.settled = settled;
    return settled;
  }

  /** Freezes a graph if the work on it succeeds, and discards it otherwise. */
  private async keepIf(graph: CombinedGraph, work: () => Promise<boolean>): Promise<boolean> {
    let succeeded = false;
    try {
      succeeded = await work();
    } finally {
      if (succeeded) graph.freeze();
      else graph.discard(this.context);
    }
    return succeeded;
  }

  private discard({ model, settled }: BaseModel): void {
    model.discard(this.context);
    settled?.discard(this.context);
  }
}
