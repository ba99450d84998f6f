// Unit propagation of learnt clauses, by two watched literals.
import { exclude, existenceOf } from "../facts.ts";
import { type FactId, NONE } from "../layout.ts";
import { NO_CLASH, type Run } from "../run.ts";
import { type Clause, isInForce, type Literal } from "./clause-store.ts";
import { depsOfCut } from "./cuts.ts";

/** Visits the clauses that watch a fact which has come to hold. */
export function propagateClauses(run: Run, fact: FactId): void {
  const { graph } = run;
  const literal = run.clauses.find(graph.elementOf(fact), graph.claimOf(fact));
  if (!literal) return;
  run.clauses.assign(literal, fact);
  literal.isSaved = true;
  literal.opposite.isSaved = false;
  const { watchers } = literal;
  let kept = 0;
  for (let at = 0; at < watchers.length; at++) {
    const clause = watchers[at];
    if (!isInForce(clause)) continue;
    if (run.clash !== NO_CLASH || !movesWatch(run, clause, literal)) watchers[kept++] = clause;
  }
  watchers.length = kept;
}

function movesWatch(run: Run, clause: Clause, watched: Literal): boolean {
  const { literals } = clause;
  if (literals.length > 1) {
    if (literals[0] === watched) {
      literals[0] = literals[1];
      literals[1] = watched;
    }
    if (literals[0].opposite.fact !== NONE) return false;
    for (let at = 2; at < literals.length; at++) {
      if (literals[at].fact !== NONE) continue;
      literals[1] = literals[at];
      literals[at] = watched;
      literals[1].watchers.push(clause);
      return true;
    }
  }
  apply(run, clause);
  return false;
}

/** Applies a clause that may have become unit with no news for its watches. */
export function examineClause(run: Run, clause: Clause): void {
  if (!isInForce(clause)) return;
  const { literals } = clause;
  const age = (literal: Literal): number => literal.fact || Number.POSITIVE_INFINITY;
  for (let place = 0; place < Math.min(2, literals.length); place++) {
    let best = place;
    let latest = age(literals[place]);
    for (let at = place + 1; at < literals.length && latest !== Number.POSITIVE_INFINITY; at++) {
      if (age(literals[at]) <= latest) continue;
      best = at;
      latest = age(literals[at]);
    }
    if (best >= 2) {
      const { watchers } = literals[place];
      watchers.splice(watchers.lastIndexOf(clause), 1);
      literals[best].watchers.push(clause);
    }
    [literals[place], literals[best]] = [literals[best], literals[place]];
  }
  if (literals.length > 1 && literals[1].fact === NONE) return;
  run.clauses.noteApplied(clause, run.graph.factCount);
  if (literals[0].opposite.fact === NONE) apply(run, clause);
}

/** All its literals but the first hold. */
function apply(run: Run, clause: Clause): void {
  const { graph, dependencies } = run;
  const { literals, conditions, premises } = clause;
  const { element, concept } = literals[0];
  let deps = run.union(existenceOf(run, element), depsOfCut(dependencies, { nodes: conditions, keys: premises }));
  for (let at = 1; at < literals.length; at++) deps = run.union(deps, graph.depsOf(literals[at].fact));
  clause.lastUse = run.clauses.learntCount;
  exclude(run, element, concept, deps);
}
