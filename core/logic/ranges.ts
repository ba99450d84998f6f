import type { Statement } from "./axioms.ts";
import type { ClassExpression, DataRange } from "./expressions.ts";

/** Every class expression of a statement, the nested ones too. */
export function expressionsIn(statement: Statement): ClassExpression[] {
  const found: ClassExpression[] = "classes" in statement ? [...statement.classes] : [];
  if ("class" in statement) found.push(statement.class);
  if (statement.kind === "subClassOf") found.push(statement.sub, statement.super);
  // The iterator also visits the expressions that the loop adds.
  for (const expression of found) {
    if ("operands" in expression) for (const operand of expression.operands) found.push(operand);
    else if ("operand" in expression) found.push(expression.operand);
    else if ("filler" in expression) found.push(expression.filler);
  }
  return found;
}

/** The outermost data ranges of a statement. A lone literal counts as the range of that one value. */
export function rangesIn(statement: Statement): DataRange[] {
  if ("range" in statement) return [statement.range];
  if ("value" in statement) return [{ kind: "dataOneOf", literals: [statement.value] }];
  return expressionsIn(statement).flatMap((expression): DataRange[] => {
    if ("range" in expression) return [expression.range];
    return "literal" in expression ? [{ kind: "dataOneOf", literals: [expression.literal] }] : [];
  });
}

export function restrictionsIn(range: DataRange): (DataRange & { kind: "restriction" })[] {
  if ("operands" in range) return range.operands.flatMap(restrictionsIn);
  if ("operand" in range) return restrictionsIn(range.operand);
  return range.kind === "restriction" ? [range] : [];
}
