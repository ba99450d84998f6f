// Choices among individuals, which the tableau can treat as an assignment problem.
import { type ConceptId, EVERYTHING, isNegative } from "../../core/logic/ids.ts";
import { assertable, type Compiler } from "./compiler.ts";
import { Op, type Program } from "./program.ts";

/** Each demand gets a concept for each member. */
const MOST_CASES = 128;

/** Marks the disjunctions that say which individual an element is, or to which one it has an edge by one role. */
export function markEnumerations(program: Program, disjunctions: readonly ConceptId[]): void {
  for (const disjunction of disjunctions) {
    const { disjuncts } = program.rule(disjunction);
    const { role } = program.rule(disjuncts[0]);
    const isEdge = (each: ConceptId): boolean =>
      program.rule(each).op === Op.Value &&
      program.rule(each).role === role &&
      isOwnNominal(program, program.rule(each).filler);
    if (listsIndividuals(program, disjunction) || disjuncts.every(isEdge))
      program.edit(disjunction).isEnumeration = true;
  }
}

/**
 * `∃R.{a, b}` is `∃R.{a} ⊔ ∃R.{b}`. In that form the choice is made at the element itself, with no successor, so
 * clauses can name it and it can be compared with the choices of other elements.
 */
export function addCases(compiler: Compiler): void {
  const { program, formulas, self } = compiler;
  if (!compiler.unordered.some((each) => listsIndividuals(program, each))) return;
  const witnessed = new Set<ConceptId>();
  for (let demand = 0, end = formulas.conceptCount; demand < end; demand += 2) {
    const { op, count, role, filler } = program.rule(demand);
    if (op !== Op.Demand || count !== 1 || filler === EVERYTHING || program.roles.table[role].target !== self) continue;
    const enumeration = [filler, ...program.rule(filler).implied].find((each) => listsIndividuals(program, each));
    if (enumeration === undefined) continue;
    const members = program.rule(enumeration).disjuncts;
    if (members.length > MOST_CASES) continue;
    if (enumeration === filler && !witnessed.has(filler)) for (const member of members) program.imply(member, filler);
    witnessed.add(filler);
    // The edge must meet the demand as well.
    if (!members.every((member) => program.rule(member).implied.includes(filler))) continue;
    const { property } = program.roles.table[role];
    const cases = formulas.or(members.map((member) => formulas.some(self, property, self, member)));
    program.edit(demand).cases = assertable(compiler, cases);
  }
}

function listsIndividuals(program: Program, concept: ConceptId): boolean {
  const { op, disjuncts } = program.rule(concept);
  return op === Op.Or && disjuncts.every((each) => isOwnNominal(program, each));
}

function isOwnNominal({ formulas, self }: Program, concept: ConceptId): boolean {
  return !isNegative(concept) && formulas.of(concept).kind === "nominal" && formulas.of(concept).at === self;
}
