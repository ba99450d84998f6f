import type { ConceptId } from "../../core/logic/ids.ts";
import type { Relation } from "./program.ts";
import { Op, type Program } from "./program.ts";
import type { RoleId } from "./roles.ts";

export const NO_ROLE: RoleId = -1;
/** In place of a role: the other value is that of one particular fact of the run. */
export const ANCHORED: RoleId = -2;

/** Starts the names of the relations that completion chooses, which never leave their node. */
export const CHOSEN = "_: chosen ";

export function nameOfAtom({ formulas }: Program, atom: ConceptId): string {
  return (formulas.of(atom) as { name: string }).name;
}

export function relationConcept(program: Program, relation: Relation): ConceptId {
  const { feature, role, other, relations } = relation;
  const via = role === NO_ROLE ? "" : program.roles.spell(role);
  const ends = [nameOfAtom(program, feature), via, nameOfAtom(program, other)];
  return namedRelation(program, `_: relation ${JSON.stringify(ends)} ${relations}`, relation);
}

export function chosenRelation(program: Program, relation: Relation): ConceptId {
  const { feature, role, other, relations } = relation;
  return namedRelation(program, `${CHOSEN}${feature} ${role} ${other} ${relations}`, relation);
}

function namedRelation(program: Program, name: string, relation: Relation): ConceptId {
  const concept = program.formulas.atom(program.self, name);
  const rule = program.edit(concept);
  rule.op = Op.Relate;
  rule.relation = relation;
  rule.asserted = true;
  return concept;
}
