import type { ComponentIndex } from "../../core/federation/model.ts";
import type { FactKind } from "../../core/logic/questions.ts";
import { type Code, forEachFact, KIND_OF, Message } from "../../core/protocol/messages.ts";
import { type Mode, Status } from "../../core/protocol/steps.ts";
import type { Round } from "../rounds/watching.ts";
import type { RoundRecord } from "./replies.ts";

/** For each run. Past these, facts are only counted. */
const MOST_ROUNDS = 150;
const MOST_FACTS = 2_000;
const MOST_FACTS_IN_BUNDLE = 20;

export type RawFact = readonly [message: Message, subject: number, first: number, second: Code];

export interface RawBundle {
  readonly kind: FactKind;
  /** For edges, the link's place among the links. */
  readonly link: number | undefined;
  readonly facts: RawFact[];
  count: number;
}

export interface RawCrossing {
  readonly from: ComponentIndex;
  readonly to: ComponentIndex;
  readonly bundles: RawBundle[];
}

export interface RawRound extends Pick<RoundRecord, "round" | "turn"> {
  readonly mode: Mode;
  readonly workers: readonly ComponentIndex[];
  readonly clashes: readonly ComponentIndex[];
  readonly crossings: readonly RawCrossing[];
}

export interface RawRun {
  readonly node: ComponentIndex | undefined;
  readonly rounds: RawRound[];
  readonly totals: RawCrossing[];
  roundCount: number;
  factCount: number;
  graph: number | undefined;
  satisfiable: boolean;
}

/** Keeps a bounded record of one session's runs, which must come one after another. */
export class Recorder {
  readonly runs: RawRun[] = [];
  omitted = 0;
  private readonly mostRuns: number;
  private current: RawRun | undefined;

  constructor(mostRuns: number) {
    this.mostRuns = mostRuns;
  }

  /** The test's result is truthy if it found a model. */
  async record<Result>(node: ComponentIndex | undefined, test: () => Promise<Result>): Promise<Result> {
    const counts = { roundCount: 0, factCount: 0 };
    const run: RawRun = { node, rounds: [], totals: [], ...counts, graph: undefined, satisfiable: false };
    this.current = run;
    const result = await test();
    this.current = undefined;
    run.satisfiable = Boolean(result);
    if (run.roundCount === 0) return result;
    if (this.runs.length < this.mostRuns) this.runs.push(run);
    else this.omitted++;
    return result;
  }

  hear({ graph, round, mode, isRollback, parts }: Round): void {
    const run = this.current;
    if (!run || parts.length === 0) return;
    const isKept = ++run.roundCount <= MOST_ROUNDS;
    const turn = isRollback ? "rollback" : (run.graph ?? graph) !== graph ? "restart" : undefined;
    run.graph = graph;
    const clashes = parts.filter(({ result }) => result.status === Status.Clash).map(({ node }) => node);
    // The coordinator delivers nothing of a round that ends the graph or is undone.
    const isDropped = clashes.length > 0 || parts.some(({ result }) => result.status === Status.NeedsIndividuals);
    const crossings: RawCrossing[] = [];
    for (const { node, result } of isDropped ? [] : parts) {
      for (const { peer, payload } of result.outbox) {
        const [crossing, total] = [crossingOf(crossings, node, peer), crossingOf(run.totals, node, peer)];
        forEachFact(payload, (message, subject, first, second) => {
          const fact: RawFact = [message, subject, first, second];
          count(total, fact);
          const { facts } = count(crossing, fact);
          if (isKept && facts.length < MOST_FACTS_IN_BUNDLE && run.factCount++ < MOST_FACTS) facts.push(fact);
        });
      }
    }
    if (isKept) run.rounds.push({ round, mode, turn, workers: parts.map(({ node }) => node), clashes, crossings });
  }
}

function crossingOf(crossings: RawCrossing[], from: ComponentIndex, to: ComponentIndex): RawCrossing {
  const known = crossings.find((each) => each.from === from && each.to === to);
  return known ?? crossings[crossings.push({ from, to, bundles: [] }) - 1];
}

function count({ bundles }: RawCrossing, [message, , , property]: RawFact): RawBundle {
  const kind = KIND_OF[message];
  const link = message === Message.Edge || message === Message.Successor ? Number(property) >> 1 : undefined;
  const known = bundles.find((each) => each.kind === kind && each.link === link);
  const bundle = known ?? bundles[bundles.push({ kind, link, facts: [], count: 0 }) - 1];
  bundle.count++;
  return bundle;
}
