import { nodeOf, roundOf } from "../../core/protocol/rounds.ts";
import { Mode, Status } from "../../core/protocol/steps.ts";
import { Op } from "../compile/program.ts";
import { wake } from "./agenda.ts";
import { planSuccessors } from "./arithmetic/plan.ts";
import { updateBlocking } from "./blocking.ts";
import { completeNext } from "./completion.ts";
import { enforceLimit } from "./counting.ts";
import { checkValues } from "./data-values.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import { decideDisjunction, needsChoice } from "./disjunction.ts";
import { nextDemand } from "./diving.ts";
import { matchBearers } from "./enumerations.ts";
import { meetDemand } from "./generation.ts";
import { enforceKeys } from "./keys.ts";
import { BLOCKER, FREE, INDIRECTLY, RANK } from "./layout.ts";
import { decideByActivity } from "./learning/activity.ts";
import type { Clause } from "./learning/clause-store.ts";
import { checkLabel } from "./learning/refuted-labels.ts";
import { examineClause, propagateClauses } from "./learning/watches.ts";
import { isNewNominal } from "./merge-choice.ts";
import { checkOpaqueValues } from "./opaque-values.ts";
import { processEdge, processFact } from "./propagation.ts";
import { learnBeforeRollback, repair, startAgain } from "./repair.ts";
import { decideReuse } from "./reuse.ts";
import { NO_CLASH, type Run } from "./run.ts";
import { shareKeys } from "./shared-keys.ts";

/** Past these a graph is given up as too large, well before an id can overflow. */
const MOST_FACTS = 40_000_000;
const MOST_OPEN_CHOICES = 4_000_000;
const MOST_DEPENDENCIES = 100_000_000;
const MOST_IDS = 2 ** 30;
const MOST_TAGS = 2 ** 28 - 2 ** 22;

/** What a graph gets at the least, however many others have used up the request's slice. */
const LEAST_MILLISECONDS = 2;
const STEPS_BETWEEN_CHECKS = 256;
const FACTS_PER_STEP = 16;
const EARLY_SOLVER_STEPS = 20_000;
const SOLVER_STEPS_PER_SLICE = 200_000;

/** Applies rules until the round's work is done, a clash needs another node, or the slice is over. */
export function search(run: Run, sliceEnd: number): Status {
  const end = Math.max(sliceEnd, Date.now() + LEAST_MILLISECONDS);
  run.paused = false;
  for (let steps = 1; !run.paused; steps++) {
    if (run.needsIndividuals) return Status.NeedsIndividuals;
    if (steps % STEPS_BETWEEN_CHECKS === 0) {
      run.tooLarge ||= isTooLarge(run);
      run.paused = Date.now() > end;
    }
    if (run.tooLarge) return Status.TooLarge;
    if (run.clash !== NO_CLASH) {
      if (!isOursToRepair(run)) {
        learnBeforeRollback(run);
        return Status.Clash;
      }
      repair(run);
    } else if (!deduce(run)) {
      if (run.earliestClash !== NO_CLASH) run.clash = run.earliestClash;
      else if (!explore(run)) return Status.Done;
    }
  }
  return Status.Unfinished;
}

/** The deterministic rules, which any round may apply. Says whether one did. */
function deduce(run: Run): boolean {
  if (run.clauses.unexamined.length > 0) examineClause(run, run.clauses.unexamined.pop() as Clause);
  else if (run.nextFact < run.graph.factCount) applyFacts(run);
  else if (run.nextEdge < run.graph.edgeCount) processEdge(run, run.nextEdge++);
  else if (run.labelsToCheck.size > 0) drain(run, run.labelsToCheck, checkLabel);
  else if (run.valuesToCheck.size > 0) drain(run, run.valuesToCheck, checkValues);
  else if (run.limitsToCheck.size > 0) drain(run, run.limitsToCheck, checkLimit);
  else if (run.tagsToMatch.size > 0) matchNext(run);
  else if (run.networks.needsPropagation) checkNetworks(run, run.networks.propagate());
  else return false;
  return true;
}

/** The rules that search or build, in the order in which they apply. Says whether one did. */
function explore(run: Run): boolean {
  if (run.attempts.isCareful) run.attempts.noteOutbox(run.outbox.log.length);
  const mayChoose =
    (run.mode === Mode.Nominals || run.mode === Mode.Near || run.mode === Mode.Open) && !run.attempts.awaitsReply;
  const isOpen = mayChoose && run.mode !== Mode.Nominals && !run.stalled.hasNext;
  const isWhole = isOpen && run.mode === Mode.Open;
  if (mayChoose && run.urgent.hasNext) decideUrgent(run);
  else if (isOpen && run.reusable.hasNext) decideReuse(run);
  else if (isOpen && run.networks.needsSolving && !run.solvesLate) solveEarly(run);
  else if (isOpen && run.undecided.hasNext) decideNext(run);
  else if (isOpen && run.incomplete.hasNext) completeNext(run);
  else if (run.dirty.hasNext) updateBlocking(run);
  else if (isOpen && run.demands.hasNext) build(run);
  else if (isWhole && run.parked.hasNext) wakeNext(run);
  else if (isOpen && run.networks.needsSolving) solveLate(run);
  else return isWhole && (enforceKeys(run) || shareKeys(run) || checkOpaqueValues(run));
  return true;
}

function applyFacts(run: Run): void {
  const { graph } = run;
  const hasClauses = !run.clauses.isEmpty;
  const end = run.nextFact + FACTS_PER_STEP;
  do {
    const fact = run.nextFact++;
    processFact(run, fact);
    if (hasClauses) propagateClauses(run, fact);
  } while (run.nextFact < graph.factCount && run.nextFact < end && run.clash === NO_CLASH && !run.needsIndividuals);
}

/** All that came before is finished, so a new attempt spares it. */
function wakeNext(run: Run): void {
  run.attempts.begin(run.choices.length);
  wake(run, run.parked.next());
}

function solveEarly(run: Run): void {
  const outcome = run.networks.solve(EARLY_SOLVER_STEPS);
  if (outcome === "unfinished") run.solvesLate = true;
  else checkNetworks(run, outcome);
}

function solveLate(run: Run): void {
  const outcome = run.networks.solve(SOLVER_STEPS_PER_SLICE);
  if (outcome === "unfinished") run.paused = true;
  else checkNetworks(run, outcome);
}

function checkNetworks(run: Run, conflict: readonly Deps[] | undefined): void {
  if (conflict) run.fail(conflict.reduce((deps, reason) => run.union(deps, reason), CERTAIN));
}

/** One at a time, since what one group excludes narrows the next. */
function matchNext(run: Run): void {
  const [tag] = run.tagsToMatch;
  run.tagsToMatch.delete(tag);
  matchBearers(run, tag);
}

function checkLimit(run: Run, fact: number): void {
  enforceLimit(run, fact, false);
}

function drain(run: Run, pending: Set<number>, check: (run: Run, item: number) => void): void {
  for (const item of [...pending]) {
    if (run.clash !== NO_CLASH) return;
    if (pending.delete(item)) check(run, item);
  }
}

/** A new nominal's limit waits for those of all older nominals. */
function decideUrgent(run: Run): void {
  const { graph, urgent } = run;
  const fact = urgent.next();
  const rankOf = (limit: number): number => graph.get(graph.elementOf(limit), RANK);
  const waits =
    isNewNominal(run, graph.elementOf(fact)) &&
    urgent.items.subarray(urgent.head, urgent.length).some((other) => rankOf(other) < rankOf(fact));
  if (waits) urgent.push(fact);
  else decide(run, fact);
}

/** A disjunction stays in the queue until it needs no choice, so that a jump past its choice finds it there again. */
function decideNext(run: Run): void {
  const { graph, undecided } = run;
  const fact = undecided.items[undecided.head];
  const isDisjunction = run.program.rule(graph.conceptOf(fact)).op === Op.Or;
  if (!isDisjunction) decide(run, undecided.next());
  else if (!isDecidable(run, fact) || !needsChoice(run, fact)) undecided.head++;
  else if (!run.choosesByActivity || !decideByActivity(run)) decideDisjunction(run, fact);
}

function isDecidable({ graph }: Run, fact: number): boolean {
  const element = graph.elementOf(fact);
  return graph.isAlive(element) && graph.get(element, BLOCKER) !== INDIRECTLY;
}

function decide(run: Run, limit: number): void {
  if (isDecidable(run, limit)) enforceLimit(run, limit, true);
}

function build(run: Run): void {
  if (run.attempts.isSpent && startAgain(run)) return;
  const fact = nextDemand(run);
  const element = run.graph.elementOf(fact);
  if (run.graph.isAlive(element) && run.graph.get(element, BLOCKER) === FREE && !planSuccessors(run, fact))
    meetDemand(run, fact);
}

/** Nothing that rests on a choice of this node, made in this round, has been sent yet. */
function isOursToRepair({ clash, dependencies, node, round }: Run): boolean {
  return (
    clash !== CERTAIN && nodeOf(dependencies.latest(clash)) === node && roundOf(dependencies.latest(clash)) === round
  );
}

function isTooLarge({ graph, choices, dependencies, serial, topology }: Run): boolean {
  return (
    graph.factCount > MOST_FACTS ||
    choices.length > MOST_OPEN_CHOICES ||
    dependencies.size + dependencies.sets.size > MOST_DEPENDENCIES ||
    graph.elementCount * topology.idsPerElement > MOST_IDS ||
    serial * topology.nodeCount > MOST_TAGS
  );
}
