import { EVERYTHING } from "../../core/logic/ids.ts";
import {
  AMENDMENTS,
  type ChoiceKey,
  DOUBTED,
  EVERY_INDIVIDUAL,
  nodeOf,
  ROOT,
  WITHDRAWALS,
} from "../../core/protocol/rounds.ts";
import {
  type Ending,
  type Facts,
  Mode,
  NOTHING,
  Reading,
  type Rollback,
  Status,
  type Step,
  type StepResult,
} from "../../core/protocol/steps.ts";
import type { Participant } from "../compile/participant.ts";
import type { LabelCache } from "../saturation/label-cache.ts";
import { touch } from "./agenda.ts";
import { addAmendment, addIndividuals } from "./assertions.ts";
import { rememberLabels } from "./blocking.ts";
import { blame, learn, noteSuspects } from "./branching.ts";
import { backjump } from "./choices.ts";
import { ASSUMED, CERTAIN, type Deps } from "./dependencies.ts";
import { createElement, elementNamed, follow } from "./elements.ts";
import { addConcept, assertConcept } from "./facts.ts";
import type { FailureLog } from "./failure-log.ts";
import { receive } from "./inbox.ts";
import { type ElementId, INTEREST, Interest, NONE } from "./layout.ts";
import { ClauseStore } from "./learning/clause-store.ts";
import { readChoosers, readClasses, readIndividuals } from "./reading.ts";
import { Retraction } from "./retraction.ts";
import { type Checkpoint, Run } from "./run.ts";
import { search } from "./search.ts";

const QUIET: StepResult = {
  status: Status.Done,
  wanted: Mode.None,
  ended: true,
  size: 0,
  outbox: NOTHING,
  facts: NOTHING,
  clash: NOTHING,
  suspects: NOTHING,
  lemmas: NOTHING,
  refuted: NOTHING,
  reading: NOTHING,
};

interface RoundMark {
  readonly round: number;
  readonly checkpoint: Checkpoint;
  readonly assumed: Deps;
  readonly choiceCount: number;
  readonly outboxLength: number;
  /** Kept in case an earlier node's backjump makes us do the round again. */
  readonly assumptions: ArrayLike<number>;
}

/** This node's part of one completion graph, as the coordinator drives it from round to round. */
export class Tableau {
  private readonly run: Run;
  private readonly marks: RoundMark[] = [];
  /** The element of the latest test. */
  root: ElementId = NONE;
  private isPinned = false;
  private retraction: Retraction | undefined;

  constructor(participant: Participant, cache: LabelCache, failures: FailureLog) {
    this.run = new Run(participant, cache, failures);
  }

  /** Small graphs are worth keeping for the next run. */
  get isSmall(): boolean {
    return this.run.graph.factCount < 10_000 && !this.isPinned;
  }

  /** Returns to the frozen graph, which will then be read for as long as the session lasts. */
  pin(undoFrom: number): Run {
    this.dropTest(undoFrom);
    this.isPinned = true;
    return this.run;
  }

  /** Makes a new one what another was before a round, whatever test that one has in hand. */
  copyFrom({ run, marks }: Tableau, round: number): void {
    const later = marks.find((mark) => mark.round >= round);
    this.run.copyFrom(run, later?.checkpoint);
    for (const mark of marks) if (mark.round < round) this.marks.push(mark);
    this.returnToLastMark(later?.choiceCount ?? run.choices.length);
  }

  /** Goes on in the session that takes over from its own. */
  passTo({ individuals, translator }: Participant): void {
    this.run.individuals = individuals;
    this.run.translator = translator;
  }

  advance({ action, undoFrom, round, mode, individuals }: Step, sliceEnd: number): StepResult {
    const { run } = this;
    if (undoFrom > 0) this.dropTest(undoFrom);
    run.holdsIndividuals = individuals;
    if (action.kind === "conclude") return this.conclude(action.ending, action.choices);
    run.round = round;
    run.mode = mode;
    if (action.kind === "begin") this.begin(action.inbox, action.assumptions);
    if (action.kind === "rollback") this.rollBack(action);
    // An earlier node may have had no part in the round that is being redone.
    const current = this.marks.at(-1)?.round === round ? this.marks.at(-1) : undefined;
    const result = this.report(current ? search(run, sliceEnd) : Status.Done, current);
    return action.kind === "begin" && action.ending ? this.endEarly(result, action.ending) : result;
  }

  /** The test's first round has told no other node anything, so its outcome may be the test's. */
  private endEarly(result: StepResult, ending: Ending): StepResult {
    const { status, outbox, wanted } = result;
    if (status === Status.Clash || status === Status.NeedsIndividuals) return { ...result, ended: true };
    const isModel = status === Status.Done && outbox.length === 0 && wanted === Mode.None;
    return isModel ? this.conclude(ending, NOTHING) : result;
  }

  clear(): void {
    this.dropTest(1);
    this.retraction = undefined;
    this.run.solvesLate = false;
    this.forget();
  }

  private forget(): void {
    this.run.refutedHere.clear();
    if (!this.run.clauses.isEmpty) this.run.clauses = new ClauseStore(this.run.graph);
  }

  private dropTest(firstRound: number): void {
    this.undoFrom(firstRound);
    this.run.nogoods.forgetFrom(firstRound);
    if (this.run.firstSearch >= firstRound) this.run.firstSearch = Number.POSITIVE_INFINITY;
    this.run.refuted = undefined;
    this.run.pace.reset();
    this.run.attempts.reset();
  }

  private begin(inbox: readonly Facts[], assumptions: ArrayLike<number>): void {
    const { run } = this;
    const isFirst = this.marks.length === 0;
    run.roundStart = run.checkpoint();
    run.assumed = run.learns && run.mode !== Mode.Settle ? run.dependencies.with(ASSUMED, CERTAIN) : CERTAIN;
    this.marks.push({
      round: run.round,
      checkpoint: run.roundStart,
      assumed: run.assumed,
      choiceCount: run.choices.length,
      outboxLength: run.outbox.log.length,
      assumptions,
    });
    if (isFirst && run.holdsIndividuals) addIndividuals(run);
    run.attempts.begin(run.choices.length);
    run.attempts.openRound();
    if (isOpen(run.mode) || run.mode === Mode.Nominals)
      while (run.stalled.hasNext) run.limitsToCheck.add(run.stalled.next());
    if (isOpen(run.mode)) while (run.postponed.hasNext) run.limitsToCheck.add(run.postponed.next());
    let deps = run.assumed;
    for (let at = 0; at < assumptions.length; at += 2) {
      if (assumptions[at] === WITHDRAWALS)
        this.retraction = new Retraction(run, run.individuals.latestChange(assumptions[at + 1]), this.retraction);
      else if (assumptions[at] === AMENDMENTS) this.amend(assumptions[at + 1]);
      else if (assumptions[at] !== DOUBTED) this.assume(assumptions[at], assumptions[at + 1], deps, at === 0);
      else {
        run.refuted ??= new Set();
        deps = run.dependencies.with(assumptions[at + 1], run.assumed);
      }
    }
    for (let at = 0; at < inbox.length; at++) receive(run, inbox[at], this.retraction);
  }

  private amend(count: number): void {
    const { run, retraction, marks } = this;
    // The rounds before this one are frozen. Only the first and the last of them are ever returned to.
    marks.splice(1, marks.length - 3);
    if (retraction?.individuals === run.individuals) {
      this.forget();
      retraction.apply();
    }
    addAmendment(run, run.individuals.latestChange(count));
  }

  private assume(subject: number, concept: number, premise: Deps, isFirst: boolean): void {
    const { run } = this;
    if (subject === ROOT) {
      if (isFirst) {
        this.root = createElement(run, run.self, NONE, run.assumed);
        run.graph.initialise(this.root, INTEREST, Interest.Classes);
      }
      addConcept(run, this.root, concept, premise);
      return;
    }
    for (const nominal of subject === EVERY_INDIVIDUAL ? run.individuals.named : [subject]) {
      const { element, deps } = elementNamed(run, nominal);
      assertConcept(run, element, concept, run.union(deps, premise));
      if (concept === EVERYTHING) touch(run, element);
    }
  }

  /** Undoes all that came after a clash's latest choice, which includes the same round's work on later nodes. */
  private rollBack({ choices: clash, suspects, lemmas }: Rollback): void {
    const { run } = this;
    run.noteSearch();
    noteSuspects(run, suspects);
    learn(run, lemmas);
    if (run.attempts.isCareful) blame(run, clash);
    this.undoFrom(run.round + 1);
    const mark = this.marks.at(-1);
    const isFresh = clash.length === 0;
    if (!isFresh && nodeOf(clash[0]) >= run.node) {
      run.attempts.openRound(mark?.outboxLength);
      if (nodeOf(clash[0]) === run.node)
        backjump(run, { nodes: run.assumed === CERTAIN ? [] : [run.assumed], keys: clash });
      return;
    }
    const assumptions = mark?.round === run.round ? mark.assumptions : NOTHING;
    this.undoFrom(run.round);
    if (isFresh) run.attempts.startAfresh();
    this.begin(NOTHING, assumptions);
  }

  private undoFrom(round: number): void {
    let earliest: RoundMark | undefined;
    while ((this.marks.at(-1)?.round ?? 0) >= round) {
      earliest = this.marks.pop();
      // What was learnt does not say which certain facts it rests on.
      if (earliest?.assumed === CERTAIN) this.forget();
    }
    if (!earliest) return;
    this.run.restore(earliest.checkpoint);
    this.returnToLastMark(earliest.choiceCount);
  }

  private returnToLastMark(choiceCount: number): void {
    this.run.choices.length = choiceCount;
    this.run.roundStart = this.marks.at(-1)?.checkpoint;
    this.run.assumed = this.marks.at(-1)?.assumed ?? CERTAIN;
  }

  private report(status: Status, mark: RoundMark | undefined): StepResult {
    const { run } = this;
    const start = status === Status.Done && mark ? mark.outboxLength : run.outbox.log.length;
    const { parcels, counts } = run.outbox.parcelsFrom(start, run.dependencies);
    const refuted = run.refuted ? [...run.refuted] : NOTHING;
    run.refuted?.clear();
    return {
      status,
      wanted: this.wantedMode(mark !== undefined),
      ended: false,
      size: run.graph.factCount + run.graph.edgeCount,
      outbox: parcels,
      facts: counts,
      clash: status === Status.Clash ? run.dependencies.toArray(run.clash) : NOTHING,
      suspects: status === Status.Clash ? [...run.suspects] : NOTHING,
      lemmas: status === Status.Clash ? run.lemmas.map((deps) => run.dependencies.toArray(deps)) : NOTHING,
      refuted,
      reading: NOTHING,
    };
  }

  private wantedMode(tookPart: boolean): Mode {
    const { run } = this;
    if (run.urgent.hasNext || run.stalled.hasNext) return Mode.Nominals;
    if (run.undecided.hasNext || run.demands.hasNext || run.postponed.hasNext || run.incomplete.hasNext)
      return Mode.Near;
    if (run.networks.needsSolving || run.reusable.hasNext) return Mode.Near;
    const hasCheckedKeys = tookPart && run.mode === Mode.Open && !run.attempts.awaitsReply;
    const keysMayApply = run.holdsIndividuals && run.program.keys.length > 0 && !hasCheckedKeys;
    return run.parked.hasNext || keysMayApply || run.hasNewOpaqueValues ? Mode.Open : Mode.None;
  }

  private conclude({ reading, satisfiable }: Ending, choices: readonly ChoiceKey[]): StepResult {
    const { run } = this;
    if (satisfiable && !run.holdsIndividuals && run.program.optimisations.labelCache) rememberLabels(run);
    return reading === Reading.None ? QUIET : { ...QUIET, reading: this.read(reading, choices) };
  }

  private read(reading: Reading, choices: readonly ChoiceKey[]): ArrayLike<number> {
    const { run } = this;
    if (reading === Reading.Individuals) return readIndividuals(run);
    if (reading === Reading.Choosers) return readChoosers(run, choices);
    const classes: number[] = [];
    readClasses(run, follow(run, this.root), classes);
    return classes;
  }
}

function isOpen(mode: Mode): boolean {
  return mode === Mode.Near || mode === Mode.Open;
}
