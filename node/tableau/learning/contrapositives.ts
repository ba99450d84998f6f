// Absorption turns clauses into rules that work in one direction only. Where a search is hard, the rules of the
// concepts that clash become clauses again, so that a refuted conclusion also refutes its premise.
import { type ConceptId, negate } from "../../../core/logic/ids.ts";
import { Op, type Rule } from "../../compile/program.ts";
import { CERTAIN } from "../dependencies.ts";
import type { Run } from "../run.ts";
import type { Literal } from "./clause-store.ts";

const MOST_RULES = 64;

export function addContrapositives(run: Run, literal: Literal): void {
  const { clauses, program } = run;
  const { element, concept } = literal;
  if (literal.reversedFor?.isValid || !run.isOwn(element)) return;
  const elementLease = clauses.elementLeases.on(element);
  literal.reversedFor = elementLease;
  const rule = program.rule(concept);
  const { op, implied, joins, disjuncts } = rule;
  // What a citation implies rests on its axiom too.
  if (op === Op.Cite || !hasFewRules(rule)) return;
  const forbid = (others: readonly ConceptId[]): void =>
    clauses.keep({
      literals: [...new Set([literal, ...others.map((other) => clauses.literal(element, other))])],
      conditions: [],
      premises: [],
      elementLease,
      conditionLease: clauses.conditionLeases.on(CERTAIN),
      glue: 0,
      lastUse: 0,
      isDeleted: false,
    });
  for (const conclusion of implied) forbid([negate(conclusion)]);
  for (let at = 0; at < joins.length; at += 2) {
    const isKnown = clauses.find(element, joins[at])?.reversedFor?.isValid && hasFewRules(program.rule(joins[at]));
    if (!isKnown) forbid([joins[at], negate(joins[at + 1])]);
  }
  if (op === Op.Or) forbid(disjuncts.map(negate));
}

function hasFewRules({ implied, joins }: Rule): boolean {
  return implied.length + joins.length / 2 <= MOST_RULES;
}
