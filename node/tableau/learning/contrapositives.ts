// Absorption turns clauses into rules that work in one direction only. Where a search is hard, the rules of the
// concepts that clash become clauses again, so that a refuted conclusion also refutes its premise.
import { type ConceptId, negate } from "../../../core/logic/ids.ts";
import { Op, type Rule } from "../../compile/program.ts";
import { CERTAIN } from "../dependencies.ts";
import type { Run } from "../run.ts";
import { type Clause, type ClauseStore, GLUE_OF_RULE } from "./clause-store.ts";
import { type Literal, NO_LITERAL } from "./literals.ts";

const MOST_RULES = 64;

export function isReversed({ reversedFor }: ClauseStore, literal: Literal): boolean {
  return literal !== NO_LITERAL && reversedFor[literal]?.isValid === true;
}

export function addContrapositives(run: Run, literal: Literal): void {
  const { clauses, program } = run;
  const element = clauses.literals.elementOf(literal);
  if (isReversed(clauses, literal) || !run.isOwn(element)) return;
  const elementLease = clauses.elementLeases.on(element);
  clauses.reversedFor[literal] = elementLease;
  const rule = program.rule(clauses.literals.conceptOf(literal));
  const { op, implied, joins, disjuncts } = rule;
  // What a citation implies rests on its axiom too.
  if (op === Op.Cite || !hasFewRules(rule)) return;
  const forbid = (others: readonly ConceptId[]): void => {
    const clause: Clause = {
      place: 0,
      conditions: [],
      premises: [],
      elementLease,
      conditionLease: clauses.conditionLeases.on(CERTAIN),
      glue: GLUE_OF_RULE,
      lastUse: 0,
      isDeleted: false,
    };
    clauses.add(clause, [...new Set([literal, ...others.map((other) => clauses.literal(element, other))])]);
  };
  for (const conclusion of implied) forbid([negate(conclusion)]);
  for (let at = 0; at < joins.length; at += 2) {
    const isKnown =
      isReversed(clauses, clauses.literals.find(element, joins[at])) && hasFewRules(program.rule(joins[at]));
    if (!isKnown) forbid([joins[at], negate(joins[at + 1])]);
  }
  if (op === Op.Or) forbid(disjuncts.map(negate));
}

function hasFewRules({ implied, joins }: Rule): boolean {
  return implied.length + joins.length / 2 <= MOST_RULES;
}
