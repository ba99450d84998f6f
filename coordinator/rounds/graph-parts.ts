import { noAnswer } from "../../core/errors.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import { MOST_ROUNDS } from "../../core/protocol/rounds.ts";
import { type Action, Mode, NOTHING, PROCEED, Status, type StepResult } from "../../core/protocol/steps.ts";
import type { NodeLink } from "./node-link.ts";
import { throwIfAborted } from "./waiting.ts";

/** The nodes that take part in a round, and what each is to do. */
export type Actions = readonly { readonly node: ComponentIndex; readonly action: Action }[];

/** Sees every result of a round, unfinished ones too, and says whether the round is to be given up. */
export type Interrupt = (result: StepResult) => boolean;

interface Part {
  readonly lastRound: number;
  readonly wanted: Mode;
  readonly size: number;
}

/** What the coordinator knows of each node's part of one graph, and of the rounds that stand in it. */
export class GraphParts {
  readonly id: number;
  frozenRound = 0;
  /** How many its nodes have been asked for, in all tests. */
  steps = 0;
  nodes: readonly NodeLink[];
  private readonly individuals: boolean;
  /** The mode of each round. Rounds count from 1. */
  private readonly modes: Mode[] = [Mode.None];
  private parts: (Part | undefined)[] = [];
  private frozenParts: readonly (Part | undefined)[] = NOTHING;
  /** By node: it still holds an earlier test, and will be told to undo that with its next step. */
  private readonly behind: boolean[] = [];
  /** By node: it has had a step. */
  private readonly held: boolean[] = [];
  /** The graph that each node copies with its first step, or 0. */
  private original = 0;

  constructor(nodes: readonly NodeLink[], id: number, individuals: boolean) {
    this.nodes = nodes;
    this.id = id;
    this.individuals = individuals;
  }

  get round(): number {
    return this.modes.length - 1;
  }

  get mode(): Mode {
    return this.modes[this.round];
  }

  /** The first mode in which some node has work. The modes are numbered in the order in which they apply. */
  get wanted(): Mode {
    let first: Mode = Mode.None;
    for (const part of this.parts)
      if (part?.wanted && (first === Mode.None || part.wanted < first)) first = part.wanted;
    return first;
  }

  isHeldBy(node: ComponentIndex): boolean {
    return this.held[node] === true;
  }

  /** Of the frozen graph, on all nodes together. */
  get size(): number {
    return sizeOf(this.frozenParts);
  }

  get currentSize(): number {
    return sizeOf(this.parts);
  }

  /** Makes new parts those of a frozen graph, which must last as long as they do. */
  copyFrom({ id, frozenRound, frozenParts, modes }: GraphParts): void {
    this.original = id;
    this.frozenRound = frozenRound;
    this.frozenParts = frozenParts;
    for (let round = 1; round <= frozenRound; round++) this.modes.push(modes[round]);
  }

  freeze(): void {
    this.frozenRound = this.round;
    this.frozenParts = this.parts.slice();
  }

  rewind(): void {
    this.parts.forEach((part, node) => {
      if (part && part.lastRound > this.frozenRound) this.leaveBehind(node);
    });
    this.parts = this.frozenParts.slice();
    this.modes.length = this.frozenRound + 1;
  }

  leaveBehind(node: ComponentIndex): void {
    this.behind[node] = true;
  }

  startRound(mode: Mode): void {
    if (this.modes.push(mode) > MOST_ROUNDS) throw noAnswer(`a run needed more than ${MOST_ROUNDS} rounds`);
  }

  /** Starts a round for the nodes that have work in its mode. */
  resume(mode: Mode, action: Action): Actions {
    this.startRound(mode);
    return this.actionsOf(action, ({ wanted }) => wanted === mode);
  }

  /** Makes an earlier round the current one again, for the nodes that have worked in or since it. */
  returnTo(round: number, action: Action): Actions {
    this.modes.length = round + 1;
    return this.actionsOf(action, ({ lastRound }) => lastRound >= round);
  }

  /** Waits for all the nodes to finish the round, or for one to clash. */
  async runRound(actions: Actions, context: QuestionContext, interrupt: Interrupt | undefined): Promise<StepResult[]> {
    context.statistics.rounds++;
    throwIfAborted(context.signal);
    let results =
      actions.length === 1
        ? [await this.send(actions[0].node, actions[0].action, context)]
        : await Promise.all(actions.map(({ node, action }) => this.send(node, action, context)));
    while (this.noteResults(actions, results, interrupt)) {
      throwIfAborted(context.signal);
      results = await Promise.all(
        results.map((result, at) =>
          result.status === Status.Unfinished ? this.send(actions[at].node, PROCEED, context) : result,
        ),
      );
    }
    return results;
  }

  send(node: ComponentIndex, action: Action, { statistics }: QuestionContext): Promise<StepResult> {
    const { id: graph, individuals, round, mode } = this;
    const copyOf = this.held[node] ? 0 : this.original;
    const undoFrom = this.behind[node] || copyOf !== 0 ? this.frozenRound + 1 : 0;
    this.held[node] = true;
    this.behind[node] = false;
    this.steps++;
    return this.nodes[node].step({ graph, individuals, copyOf, undoFrom, round, mode, action }, statistics);
  }

  /** Says whether the round goes on. */
  private noteResults(actions: Actions, results: readonly StepResult[], interrupt: Interrupt | undefined): boolean {
    let isUnfinished = false;
    let isStopped = false;
    for (let at = 0; at < results.length; at++) {
      const { status, wanted, size } = results[at];
      const { node } = actions[at];
      if (interrupt?.(results[at])) isStopped = true;
      else if (status === Status.TooLarge)
        throw noAnswer(`the completion graph grew too large on node "${this.nodes[node].name}"`);
      this.parts[node] = { lastRound: this.round, wanted, size };
      isUnfinished ||= status === Status.Unfinished;
      isStopped ||= status === Status.Clash || status === Status.NeedsIndividuals;
    }
    return isUnfinished && !isStopped;
  }

  private actionsOf(action: Action, takesPart: (part: Part) => boolean): Actions {
    const actions: Actions[number][] = [];
    this.parts.forEach((part, node) => {
      if (part && takesPart(part)) actions.push({ node, action });
    });
    return actions;
  }
}

function sizeOf(parts: readonly (Part | undefined)[]): number {
  return parts.reduce((sum, part) => sum + (part?.size ?? 0), 0);
}
