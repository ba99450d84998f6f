// Turns a clash into a clause.

import { negate } from "../../../core/logic/ids.ts";
import { isPremise } from "../../../core/protocol/premises.ts";
import { CERTAIN, type Dependencies, type Deps } from "../dependencies.ts";
import { type ElementId, NONE } from "../layout.ts";
import type { Checkpoint, Run } from "../run.ts";
import type { Clause } from "./clause-store.ts";
import { addContrapositives } from "./contrapositives.ts";
import { Marks, type Trace, trace } from "./cuts.ts";
import { type Literal, opposite } from "./literals.ts";

export interface Learnt {
  readonly clause: Clause;
  /** A checkpoint with more nodes and elements than these has all that the clause needs to apply. */
  readonly latestNode: Deps;
  readonly youngest: ElementId;
}

const MOST_LITERALS = 1000;
/** A clash that involves more than this is spread over much data, and teaches too little for its cost. */
const MOST_TRACED = 10_000;
const DEEPEST_MINIMISING = 60;
/** Unions of assumptions and premises can be very many. Past this they stay conditions. */
const MOST_FIXED_UNIONS = 100;

const visited = new Marks();
const implied = new Marks();
const needed = new Marks();

/**
 * For a clash whose latest choice this node can undo, back to `checkpoint`. The clause has the first unique
 * implication point: the last fact through which all that the choice contributed has passed.
 */
export function learnAtChoice(run: Run, checkpoint: Checkpoint): Learnt | undefined {
  const { dependencies, clash } = run;
  const choice = dependencies.latest(clash);
  const isPoint = (node: Deps, rivals: number): boolean =>
    rivals === 0 && dependencies.latest(node) === choice && outlasts(run, node, checkpoint);
  const cut = trace(dependencies, clash, checkpoint.dependencies, isPoint);
  if (cut.stops.length !== 1 || cut.keys[0] === choice) return undefined;
  // A choice that is known only by its key stands for as long as all that came before the checkpoint.
  return learn(run, cut, checkpoint, cut.keys.every(isPremise) ? [] : [checkpoint.dependencies - 1]);
}

/** For a clash that another node must repair: the facts that came in or were chosen in this round cannot all hold. */
export function learnFromRound(run: Run, start: Checkpoint): void {
  const { dependencies } = run;
  const isInput = (node: Deps): boolean =>
    outlasts(run, node, start) && dependencies.isKeyed(dependencies.firstOf(node));
  const cut = trace(dependencies, run.clash, start.dependencies, isInput);
  if (cut.stops.length > 0 && !cut.isAssuming && cut.keys.every(isPremise)) learn(run, cut, start, []);
}

function outlasts({ dependencies, graph }: Run, node: Deps, checkpoint: Checkpoint): boolean {
  const fact = dependencies.factOf(node);
  return fact !== NONE && graph.elementOf(fact) < checkpoint.graph.elements;
}

function learn(run: Run, cut: Trace, checkpoint: Checkpoint, alsoWhile: readonly Deps[]): Learnt | undefined {
  const { dependencies, clauses } = run;
  const { facts, conditions } = leavesOf(dependencies, cut.nodes);
  if (cut.inner.length + facts.length > MOST_TRACED) return undefined;
  for (const node of [...cut.stops, ...cut.inner, ...facts]) if (outlasts(run, node, checkpoint)) bump(run, node);
  const older = minimised(dependencies, facts, conditions).sort((one, other) => other - one);
  const nodes = [...cut.stops, ...older];
  if (nodes.length > MOST_LITERALS) return undefined;
  const literals = [...new Set(nodes.map((node) => literalOf(run, node)))];
  const youngest = literals.reduce((most, literal) => Math.max(most, clauses.literals.elementOf(literal)), NONE);
  const latestCondition = [...conditions, ...alsoWhile].reduce((most, node) => Math.max(most, node), CERTAIN);
  const clause: Clause = {
    place: 0,
    conditions,
    premises: cut.keys,
    elementLease: clauses.elementLeases.on(youngest),
    conditionLease: clauses.conditionLeases.on(latestCondition),
    glue: new Set(nodes.map((node) => dependencies.latest(node))).size,
    lastUse: clauses.learntCount,
    isDeleted: false,
  };
  clauses.add(clause, literals);
  return { clause, latestNode: Math.max(older[0] ?? CERTAIN, latestCondition), youngest };
}

/** Takes unions apart. */
function leavesOf(dependencies: Dependencies, nodes: readonly Deps[]): { facts: Deps[]; conditions: Deps[] } {
  const [facts, conditions]: Deps[][] = [[], []];
  const pending = [...nodes];
  let fixedUnions = 0;
  visited.clear(dependencies.size);
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (!visited.add(node)) continue;
    if (dependencies.factOf(node) !== NONE) facts.push(node);
    else if (dependencies.isKeyed(node) || (!dependencies.needsChoice(node) && ++fixedUnions > MOST_FIXED_UNIONS))
      conditions.push(node);
    else pending.push(dependencies.firstOf(node), dependencies.secondOf(node));
  }
  return { facts, conditions };
}

/** Leaves out the facts that follow from the others. */
function minimised(dependencies: Dependencies, facts: readonly Deps[], conditions: readonly Deps[]): Deps[] {
  implied.clear(dependencies.size);
  needed.clear(dependencies.size);
  for (const node of [CERTAIN, ...facts, ...conditions]) implied.add(node);
  const follows = (node: Deps, depth: number): boolean => {
    if (implied.has(node)) return true;
    if (needed.has(node) || depth === DEEPEST_MINIMISING) return false;
    const isImplied =
      !dependencies.isKeyed(node) &&
      follows(dependencies.firstOf(node), depth + 1) &&
      follows(dependencies.secondOf(node), depth + 1);
    (isImplied ? implied : needed).add(node);
    return isImplied;
  };
  return facts.filter((node) => !follows(dependencies.firstOf(node), 0));
}

function literalOf({ dependencies, graph, clauses }: Run, node: Deps): Literal {
  const fact = dependencies.factOf(node);
  return clauses.literal(graph.elementOf(fact), graph.claimOf(fact));
}

function bump(run: Run, node: Deps): void {
  const { clauses, program } = run;
  const literal = literalOf(run, node);
  clauses.scores.bump(literal);
  if (run.choosesByActivity) addContrapositives(run, literal);
  const concept = clauses.literals.conceptOf(literal);
  if (program.rule(negate(concept)).narrows.length > 0) clauses.scores.addCandidate(literal);
  if (program.rule(concept).narrows.length > 0) clauses.scores.addCandidate(opposite(literal));
}
