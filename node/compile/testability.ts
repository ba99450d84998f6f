import { CONTRADICTION, type ConceptId, EVERYTHING, isNegative, negate } from "../../core/logic/ids.ts";
import type { Compiler } from "./compiler.ts";
import type { Formula } from "./formulas.ts";

/** Whether Horn rules can find every element at which the concept holds, with no choice. */
export function isTestable(compiler: Compiler, concept: ConceptId): boolean {
  const positive = !isNegative(concept);
  if (compiler.formulas.isAtom(concept)) return positive && (compiler.lazy.size === 0 || !compiler.lazy.has(concept));
  const formula = compiler.formulas.of(concept) as Exclude<Formula, { kind: "atom" }>;
  switch (formula.kind) {
    case "top":
      return true;
    case "nominal":
      // Two data values can be equal without being one element.
      return positive && formula.at >= 0;
    case "self":
      return positive;
    case "reference":
      return formula.testable[concept & 1];
    case "some":
      return positive && isTestable(compiler, formula.filler);
    case "and": {
      let testable = compiler.testable.get(concept);
      if (testable === undefined) {
        testable = formula.operands.every((operand) => isTestable(compiler, positive ? operand : negate(operand)));
        compiler.testable.set(concept, testable);
      }
      return testable;
    }
    case "count":
    case "step":
    case "path":
    case "values":
    case "constraint":
    case "announce":
      return false;
  }
}

/** A testable concept that holds wherever this one does. */
export function guardOf(compiler: Compiler, concept: ConceptId): ConceptId {
  if (isTestable(compiler, concept)) return concept;
  let guard = compiler.guards.get(concept);
  if (guard === undefined) {
    guard = findGuard(compiler, concept);
    compiler.guards.set(concept, guard);
  }
  return guard;
}

function findGuard(compiler: Compiler, concept: ConceptId): ConceptId {
  const { formulas } = compiler;
  const formula = formulas.of(concept);
  if (formula.kind === "and") {
    return isNegative(concept)
      ? formulas.or(formulas.disjunctsOf(concept).map((disjunct) => guardOf(compiler, disjunct)))
      : formulas.and(formula.operands.map((operand) => guardOf(compiler, operand)));
  }
  if (isNegative(concept) || (formula.kind !== "some" && formula.kind !== "count")) return EVERYTHING;
  const parts = formula.kind === "some" ? [formula] : formula.parts;
  const guarded = parts.map(({ target, filler }) => ({ target, filler: guardOf(compiler, filler) }));
  return guarded.length === 0 ? CONTRADICTION : formulas.atLeast(formula.at, formula.property, 1, guarded);
}
