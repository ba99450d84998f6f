import type { ComponentIndex } from "../../core/federation/model.ts";
import { FACT_KINDS, type QuestionContext } from "../../core/logic/questions.ts";
import { isPremise, type PremiseId } from "../../core/protocol/premises.ts";
import { type ChoiceKey, nodeOf, roundOf } from "../../core/protocol/rounds.ts";
import {
  type Action,
  type Ending,
  type Facts,
  Mode,
  NOTHING,
  Reading,
  Status,
  type StepResult,
} from "../../core/protocol/steps.ts";
import { route } from "./exchange.ts";
import { FreshStarts, START_AFRESH } from "./fresh-starts.ts";
import { type Actions, GraphParts, type Interrupt } from "./graph-parts.ts";
import type { NodeLink } from "./node-link.ts";
import { throwIfAborted } from "./waiting.ts";
import type { Round, WatchedContext } from "./watching.ts";

/** For each node that has any, pairs of a subject and a concept. */
export type Assumptions = ReadonlyMap<ComponentIndex, readonly number[]>;

export type Outcome =
  /** No rule of the goal's mode applies. In the open mode that makes the graph a model. */
  | "complete"
  | "unsatisfiable"
  | "needs-individuals"
  /** It clashes with a choice that was made before the graph was frozen. */
  | "inconclusive";

/** Hears of the axioms that a refutation rests on, where they are numbered. */
export type Cite = (premises: readonly PremiseId[]) => void;

const NO_NEWS: Action = { kind: "begin", inbox: NOTHING, assumptions: NOTHING, ending: undefined };

/** One completion graph, cut by component, and the rounds that drive it. */
export class CombinedGraph {
  private readonly nodeCount: number;
  private readonly parts: GraphParts;
  private readonly individuals: boolean;
  private readonly cite: Cite;
  private readonly disabled: readonly string[];
  private lastClash: readonly ChoiceKey[] = NOTHING;
  /** The last result of a test that its one node has ended by itself. */
  private ended: StepResult | undefined;

  constructor(nodes: readonly NodeLink[], id: number, individuals: boolean, cite: Cite, disabled: readonly string[]) {
    this.disabled = disabled;
    this.nodeCount = nodes.length;
    this.parts = new GraphParts(nodes, id, individuals);
    this.individuals = individuals;
    this.cite = cite;
  }

  /** Steps that its nodes have been asked for, in all tests. */
  get steps(): number {
    return this.parts.steps;
  }

  /** The facts and edges of the frozen graph. */
  get size(): number {
    return this.parts.size;
  }

  /** How a node finds the frozen graph. */
  get place(): { graph: number; undoFrom: number } {
    return { graph: this.parts.id, undoFrom: this.parts.frozenRound + 1 };
  }

  /** Whether the last test needed just one step. */
  get endedEarly(): boolean {
    return this.ended !== undefined;
  }

  /** Goes on over the lines of the session that has taken it over. */
  moveTo(nodes: readonly NodeLink[]): void {
    this.parts.nodes = nodes;
  }

  /** Makes a new graph a copy of a frozen one. That takes no round: a node copies its part when a test first reaches it. */
  copyFrom(original: CombinedGraph): this {
    this.parts.copyFrom(original.parts);
    return this;
  }

  /** Makes the graph as it is now the start of every later test. */
  freeze(): void {
    this.parts.freeze();
  }

  /** Puts every node's individuals in, and derives what needs no choice. */
  settle(context: QuestionContext, assumptions?: Assumptions): Promise<Outcome> {
    const everyNode = new Map(
      Array.from({ length: this.nodeCount }, (_, node) => [node, assumptions?.get(node) ?? []]),
    );
    return this.advance(everyNode, Mode.Settle, context);
  }

  /** The same, and then goes on to a model. */
  async build(assumptions: Assumptions | undefined, context: QuestionContext): Promise<Outcome> {
    context.statistics.runs++;
    const outcome = await this.settle(context, assumptions);
    return outcome === "complete" ? this.advance(new Map(), Mode.Open, context) : outcome;
  }

  /**
   * Returns to the frozen graph, adds the assumptions, and goes on until no rule of the goal's mode applies.
   * `ending` is what `conclude` will be asked of the one node that has assumptions.
   */
  test(assumptions: Assumptions, goal: Mode, context: QuestionContext, ending?: Ending): Promise<Outcome> {
    this.rewind();
    context.statistics.runs++;
    return this.advance(assumptions, goal, context, this.parts.wanted === Mode.None ? ending : undefined);
  }

  /**
   * Goes on past the clashes, and returns the doubted premises that each led to one alone. Such a graph can grow
   * without end, so the test stops after some steps with what it has.
   */
  async refuteEach(
    assumptions: Assumptions,
    mostSteps: number,
    context: QuestionContext,
  ): Promise<ReadonlySet<PremiseId>> {
    const refuted = new Set<PremiseId>();
    const lastStep = this.steps + mostSteps;
    let isTooLarge = false;
    this.rewind();
    context.statistics.runs++;
    await this.advance(assumptions, Mode.Open, context, undefined, (result) => {
      for (let at = 0; at < result.refuted.length; at++) refuted.add(result.refuted[at]);
      isTooLarge ||= result.status === Status.TooLarge;
      return isTooLarge || this.steps >= lastStep;
    });
    return refuted;
  }

  /** Tries many tests on a frozen model in one request. Those that need more than one step have no reading. */
  async probe(
    node: ComponentIndex,
    tests: readonly (readonly number[])[],
    ending: Ending,
    context: QuestionContext,
  ): Promise<(ArrayLike<number> | undefined)[]> {
    throwIfAborted(context.signal);
    this.rewind();
    this.parts.startRound(Mode.Near);
    const steps = tests.map((assumptions) => {
      this.parts.leaveBehind(node);
      return this.parts.send(node, { kind: "begin", inbox: NOTHING, assumptions, ending }, context);
    });
    this.parts.leaveBehind(node);
    context.statistics.runs += tests.length;
    context.statistics.rounds++;
    return (await Promise.all(steps)).map(({ status, ended, reading }) =>
      ended && status === Status.Done ? reading : undefined,
    );
  }

  private async advance(
    assumptions: Assumptions,
    goal: Mode,
    context: WatchedContext,
    ending?: Ending,
    interrupt?: Interrupt,
  ): Promise<Outcome> {
    let actions: Actions | undefined = Array.from(assumptions, ([node, pairs]) => ({
      node,
      action: { kind: "begin", inbox: NOTHING, assumptions: pairs, ending },
    }));
    this.parts.startRound(goal === Mode.Settle ? goal : Mode.Near);
    const firstRound = this.parts.round;
    const freshStarts = new FreshStarts(this.parts.currentSize, this.disabled);
    while (actions) {
      const results = await this.parts.runRound(actions, context, interrupt);
      context.watch?.(this.describeRound(actions, results));
      if (interrupt && results.some(interrupt)) return "inconclusive";
      if (results[0]?.ended) this.ended = results[0];
      let clash: readonly ChoiceKey[] | undefined;
      for (const result of results) {
        if (result.status === Status.NeedsIndividuals) return "needs-individuals";
        // Going back to the earliest of the latest choices undoes the other clashes too.
        if (result.status === Status.Clash && (!clash || (result.clash[0] ?? 0) < (clash[0] ?? 0)))
          clash = result.clash;
      }
      if (!clash) {
        actions = this.nextRound(actions, results, goal, context);
        continue;
      }
      if (clash.length === 0 || isPremise(clash[0])) {
        this.cite(clash);
        return "unsatisfiable";
      }
      this.lastClash = clash.filter((key) => !isPremise(key));
      if (roundOf(clash[0]) <= this.parts.frozenRound) return "inconclusive";
      context.statistics.rollbacks++;
      if (!interrupt && roundOf(clash[0]) >= firstRound && freshStarts.isDue(this.parts.currentSize)) {
        actions = this.parts.returnTo(firstRound, START_AFRESH);
        continue;
      }
      actions = this.parts.returnTo(roundOf(clash[0]), {
        kind: "rollback",
        choices: clash,
        suspects: results.flatMap(({ suspects }) => suspects),
        lemmas: results.flatMap(({ lemmas }) => lemmas),
      });
    }
    return "complete";
  }

  /** Reads the given nodes' parts, and with `release` ends the graph on all. */
  async conclude(
    readers: readonly ComponentIndex[],
    ending: Ending,
    context: QuestionContext,
  ): Promise<ArrayLike<number>[]> {
    if (this.ended) return [this.ended.reading];
    const unread = { ...ending, reading: Reading.None };
    const tell = (node: ComponentIndex, how: Ending): Promise<StepResult> =>
      this.parts.send(node, { kind: "conclude", ending: how, choices: NOTHING }, context);
    const readings = readers.map((node) => tell(node, ending));
    for (let node = 0; ending.release && node < this.nodeCount; node++) {
      // Nothing waits for these: a node that is lost has dropped the graph anyway.
      if (this.parts.isHeldBy(node) && !readers.includes(node)) tell(node, unread).catch(() => undefined);
    }
    return (await Promise.all(readings)).map((result) => result.reading);
  }

  /** After an inconclusive test: for each node, the individuals whose choices stood in the way. */
  async findChoosers(context: QuestionContext): Promise<Map<ComponentIndex, ArrayLike<number>>> {
    const ending = { reading: Reading.Choosers, satisfiable: false, release: false };
    const readOn = async (node: ComponentIndex): Promise<[ComponentIndex, ArrayLike<number>]> => {
      const choices = this.lastClash.filter((key) => nodeOf(key) === node);
      return [node, (await this.parts.send(node, { kind: "conclude", ending, choices }, context)).reading];
    };
    return new Map(await Promise.all([...new Set(this.lastClash.map(nodeOf))].map(readOn)));
  }

  /** Ends the graph on every node, without waiting. */
  discard(context: QuestionContext): void {
    if (this.individuals) this.ended = undefined;
    void this.conclude(NOTHING, { reading: Reading.None, satisfiable: false, release: true }, context);
  }

  private describeRound(actions: Actions, results: readonly StepResult[]): Round {
    const { id: graph, round, mode } = this.parts;
    const parts = results.map((result, at) => ({ node: actions[at].node, result }));
    return { graph, round, mode, isRollback: actions[0]?.action.kind === "rollback", parts };
  }

  private rewind(): void {
    this.parts.rewind();
    this.ended = undefined;
  }

  /**
   * A round is open only if nothing was sent in the one before, and no nominal has neighbours left to merge.
   * Otherwise a growing chain can outrun the news that it is blocked or merged.
   */
  private nextRound(
    actions: Actions,
    results: readonly StepResult[],
    goal: Mode,
    { statistics }: QuestionContext,
  ): Actions | undefined {
    if (results.some(({ outbox }) => outbox.length > 0)) {
      const inboxes = new Map<ComponentIndex, Facts[]>();
      results.forEach(({ facts, outbox }, at) => {
        for (let kind = 0; kind < facts.length; kind++) statistics.facts[FACT_KINDS[kind]] += facts[kind];
        route(actions[at].node, outbox, inboxes);
      });
      this.parts.startRound(goal === Mode.Settle ? goal : Mode.Closed);
      return Array.from(inboxes, ([node, inbox]) => ({
        node,
        action: { kind: "begin", inbox, assumptions: NOTHING, ending: undefined },
      }));
    }
    const { wanted } = this.parts;
    return wanted === Mode.None || wanted > goal ? undefined : this.parts.resume(wanted, NO_NEWS);
  }
}
