import type { ConceptId } from "../../core/logic/ids.ts";
import type { Relation } from "./program.ts";
import { Op, type Program } from "./program.ts";
import type { RoleId } from "./roles.ts";

export const NO_ROLE: RoleId = -1;
/** In place of a role: the other value is that of one particular fact of the run. */
export const ANCHORED: RoleId = -2;

export function relationConcept(program: Program, relation: Relation): ConceptId {
  const { feature, role, other, relations } = relation;
  const concept = program.formulas.atom(program.self, `_: relation ${feature} ${role} ${other} ${relations}`);
  const rule = program.edit(concept);
  rule.op = Op.Relate;
  rule.relation = relation;
  rule.asserted = true;
  return concept;
}
