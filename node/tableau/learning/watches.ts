// Unit propagation of learnt clauses, by two watched literals.
import { negate } from "../../../core/logic/ids.ts";
import { exclude, existenceOf } from "../facts.ts";
import { type FactId, NONE } from "../layout.ts";
import { NO_CLASH, type Run } from "../run.ts";
import { type Clause, INDEX, isInForce, LENGTH } from "./clause-store.ts";
import { depsOfCut } from "./cuts.ts";
import { NO_LITERAL, opposite } from "./literals.ts";
import { BOUNDS_WIDTH, END, START } from "./watch-lists.ts";

/** Visits the clauses that watch a fact which has come to hold. */
export function propagateClauses(run: Run, fact: FactId): void {
  const { graph, clauses } = run;
  const claim = graph.claimOf(fact);
  const literal = claim < 0 ? NO_LITERAL : clauses.literals.find(graph.elementOf(fact), claim);
  if (literal === NO_LITERAL) return;
  clauses.assign(literal, fact);
  clauses.scores.save(literal);
  const { watches } = clauses;
  const { facts } = clauses.literals;
  const rows = clauses.rows.items;
  const start = watches.bounds[literal * BOUNDS_WIDTH + START];
  // From the end, so that the watch that fills a gap has been visited.
  for (let at = watches.bounds[literal * BOUNDS_WIDTH + END] - 2; at >= start; at -= 2) {
    const { pool } = watches;
    if (facts[pool[at + 1]] !== NONE) continue;
    const place = pool[at];
    const end = place + rows[place + LENGTH];
    if (rows[place] === literal && end > place + 1) {
      rows[place] = rows[place + 1];
      rows[place + 1] = literal;
    }
    const satisfier = opposite(rows[place]);
    pool[at + 1] = satisfier;
    if (facts[satisfier] !== NONE) continue;
    let free = place + 2;
    while (free < end && facts[rows[free]] !== NONE) free++;
    if (free < end) {
      rows[place + 1] = rows[free];
      rows[free] = literal;
      watches.removeAt(literal, at);
      watches.add(rows[place + 1], place, satisfier);
    } else if (!isInForce(clauses.all[rows[place + INDEX]])) watches.removeAt(literal, at);
    else if (run.clash === NO_CLASH) apply(run, clauses.all[rows[place + INDEX]]);
    else return;
  }
}

/** Applies a clause that may have become unit with no news for its watches. */
export function examineClause(run: Run, clause: Clause): void {
  if (!isInForce(clause)) return;
  const { watches, literals } = run.clauses;
  const rows = run.clauses.rows.items;
  const { place } = clause;
  const end = place + rows[place + LENGTH];
  const ageAt = (at: number): number => literals.factOf(rows[at]) || Number.POSITIVE_INFINITY;
  for (let watched = place; watched < Math.min(place + 2, end); watched++) {
    let best = watched;
    for (let at = watched + 1; at < end && ageAt(best) !== Number.POSITIVE_INFINITY; at++)
      if (ageAt(at) > ageAt(best)) best = at;
    const former = rows[watched];
    if (best >= place + 2) {
      watches.remove(former, place);
      watches.add(rows[best], place, opposite(former));
    }
    rows[watched] = rows[best];
    rows[best] = former;
  }
  if (end > place + 1 && literals.factOf(rows[place + 1]) === NONE) return;
  run.clauses.noteApplied(clause, run.graph.factCount);
  if (literals.factOf(opposite(rows[place])) === NONE) apply(run, clause);
}

/** All its literals but the first hold. */
function apply(run: Run, clause: Clause): void {
  const { graph, dependencies, clauses } = run;
  const { literals } = clauses;
  const rows = clauses.rows.items;
  const { place, conditions, premises } = clause;
  const element = literals.elementOf(rows[place]);
  const concept = literals.conceptOf(rows[place]);
  // A rule may have drawn the conclusion, and its fact is still to be processed.
  if (graph.findClaim(element, negate(concept)) !== NONE) return;
  let deps = existenceOf(run, element);
  if (conditions.length > 0 || premises.length > 0)
    deps = run.union(deps, depsOfCut(dependencies, { nodes: conditions, keys: premises }));
  for (let at = place + 1; at < place + rows[place + LENGTH]; at++)
    deps = run.union(deps, graph.depsOf(literals.factOf(rows[at])));
  clause.lastUse = clauses.learntCount;
  exclude(run, element, concept, deps);
}
