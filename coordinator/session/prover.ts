import type { ComponentIndex } from "../../core/federation/model.ts";
import { type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import type { PremiseId } from "../../core/protocol/premises.ts";
import { ROOT } from "../../core/protocol/rounds.ts";
import { Mode, Reading } from "../../core/protocol/steps.ts";
import type { Assumptions, CombinedGraph, Outcome } from "../rounds/combined-graph.ts";
import { ModelPool } from "./model-pool.ts";
import { Probes } from "./probes.ts";
import type { Session } from "./session.ts";

/** What the nodes read off a model, or nothing if there is no model. */
export type Model = ArrayLike<number>[] | undefined;

/** A search for many proofs at once may take this many times the steps of a model, and this many more. */
const PATIENCE = 4;
const LEAST_STEPS = 20;

/** Runs the satisfiability tests of one question. */
export class Prover {
  readonly session: Session;
  readonly context: QuestionContext;
  private readonly models: ModelPool;
  private readonly probes: Probes;

  constructor(session: Session, context: QuestionContext) {
    this.session = session;
    this.context = context;
    this.models = new ModelPool(session, context);
    const ending = { reading: Reading.Root, satisfiable: true, release: false };
    this.probes = new Probes(!session.disabled.includes("probes"), async (node, take) => {
      return (await this.models.use(async ({ model }) => model.probe(node, await take(), ending, context))) ?? [];
    });
  }

  /** How many tests on the model of the individuals can run side by side. */
  get width(): number {
    return this.models.width;
  }

  async isConsistent(): Promise<boolean> {
    this.context.progress({ stage: "checking consistency", done: 0, total: 0 });
    this.session.consistent ??= (await this.models.use(async () => true)) ?? false;
    return this.session.consistent;
  }

  /**
   * Whether a new element of a component can have all the concepts, given that the federation is consistent.
   * The individuals are left out unless the run meets a nominal, which lets many runs share their rounds.
   */
  async testElement(
    node: ComponentIndex,
    concepts: readonly ConceptId[],
    reading: Reading = Reading.None,
    meetsNominal = false,
  ): Promise<Model> {
    const { context } = this;
    const pairs: number[] = [];
    for (const concept of concepts) pairs.push(ROOT, concept);
    const assumptions = new Map([[node, pairs]]);
    if (!meetsNominal) {
      const graph = this.session.newGraph(false);
      const ending = { reading, satisfiable: true, release: true };
      let outcome: Outcome | undefined;
      try {
        outcome = await graph.test(assumptions, Mode.Open, context, ending);
      } finally {
        if (outcome !== "complete") graph.discard(context);
      }
      if (outcome === "complete") return graph.conclude(reading === Reading.None ? [] : [node], ending, context);
      if (outcome === "unsatisfiable") return undefined;
    }
    if (this.session.isExcerpt && reading === Reading.None) return this.testFromScratch(assumptions);
    const probed = reading === Reading.Root ? await this.probes.offer(node, pairs) : undefined;
    return probed ? [probed] : this.testWithIndividuals(assumptions, reading, [node]);
  }

  testWithIndividuals(assumptions: Assumptions, reading: Reading, readers: readonly ComponentIndex[]): Promise<Model> {
    const { context } = this;
    const ending = { reading, satisfiable: true, release: false };
    const isLocal = readers.length === 1 && assumptions.size === 1 && assumptions.has(readers[0]);
    return this.models.use(async (base) => {
      let graph = base.model;
      const reuse = !this.session.disabled.includes("modelReuse");
      let outcome = reuse
        ? await graph.test(assumptions, Mode.Open, context, isLocal ? ending : undefined)
        : "inconclusive";
      this.probes.note(outcome === "complete" && graph.endedEarly);
      if (outcome === "inconclusive") {
        graph = await this.models.settledOf(base);
        outcome = await graph.test(assumptions, Mode.Open, context);
      }
      return outcome === "complete" ? graph.conclude(readers, ending, context) : undefined;
    });
  }

  /**
   * Looks for a clash among only the individuals that the assumptions affect, and those whose choices in the
   * model contradict them. "No" proves nothing.
   */
  async isRefutedNearby(assumptions: Assumptions): Promise<boolean> {
    const { context } = this;
    const outcome = await this.models.use(async (base) => {
      const first = await base.model.test(assumptions, Mode.Near, context);
      if (first !== "inconclusive") return first;
      const widened = new Map(assumptions);
      for (const [node, choosers] of await base.model.findChoosers(context)) {
        widened.set(node, [
          ...(assumptions.get(node) ?? []),
          ...Array.from(choosers).flatMap((nominal) => [nominal, EVERYTHING]),
        ]);
      }
      return (await this.models.settledOf(base)).test(widened, Mode.Near, context);
    });
    return outcome === "unsatisfiable";
  }

  /** Which of the doubted premises, numbered from 1, are refuted singly in one run. The others may be false too. */
  async refuteEach(assumptions: Assumptions): Promise<ReadonlySet<PremiseId>> {
    const refuted = await this.models.use(async (base) =>
      (await this.models.settledOf(base)).refuteEach(assumptions, LEAST_STEPS + PATIENCE * base.steps, this.context),
    );
    return refuted ?? new Set();
  }

  /** With no model to reuse, the assumptions go in with the assertions, and a short proof ends the run early. */
  private async testFromScratch(assumptions: Assumptions): Promise<Model> {
    const { session, context } = this;
    const graph = session.newGraph(true);
    try {
      return (await graph.build(assumptions, context)) === "complete" ? [] : undefined;
    } finally {
      graph.discard(context);
    }
  }

  /** Lends a frozen model of the individuals, if there is one. */
  withModel<Result>(task: (model: CombinedGraph) => Promise<Result>): Promise<Result | undefined> {
    return this.models.use(({ model }) => task(model), "original");
  }

  /**
   * Works something out once for a session, or for all that have its schema. If the question that began it fails, the
   * next one begins again.
   */
  async share<Result>(
    name: string,
    work: () => Promise<Result>,
    scope: "session" | "schema" = "session",
  ): Promise<Result> {
    const { shared } = scope === "session" ? this.session : this.session.programs;
    for (let begun = shared.get(name); begun; begun = shared.get(name)) {
      const [outcome] = await Promise.allSettled([begun]);
      if (outcome.status === "fulfilled") return outcome.value as Result;
    }
    const result = work().catch((error: unknown) => {
      shared.delete(name);
      throw error;
    });
    shared.set(name, result);
    return result;
  }

  finish(): void {
    this.models.finish();
  }
}
