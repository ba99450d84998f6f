// What a query holds: its parts, and the variables that each can bind.

import type { Iri } from "../../logic/terms.ts";
import { type BasicPattern, type Expression, isOperation, isVariable, type Path, type Pattern } from "./algebra.ts";

/** The expression and all within it, but not the patterns of its EXISTS. */
export function partsOfExpression(expression: Expression): Expression[] {
  const parts = [expression];
  for (const part of parts) if (isOperation(part)) for (const operand of part.operands) parts.push(operand);
  return parts;
}

export function variablesIn(expression: Expression): string[] {
  return [...new Set(partsOfExpression(expression).flatMap((part) => (isVariable(part) ? [part.variable] : [])))];
}

/** The pattern's own, without those of its parts. */
export function expressionsOf(pattern: Pattern): Expression[] {
  if (pattern.kind === "group") {
    const inSteps = pattern.steps.flatMap((step) =>
      step.kind === "bind" ? [step.expression] : step.kind === "optional" ? step.conditions : [],
    );
    return [...inSteps, ...pattern.conditions];
  }
  if (pattern.kind !== "select") return [];
  return [
    ...[...pattern.groups, ...pattern.assignments].map(({ expression }) => expression),
    ...pattern.aggregates.flatMap(({ of }) => of ?? []),
    ...pattern.having,
    ...pattern.order.map(({ by }) => by),
  ];
}

function childrenOf(pattern: Pattern): readonly Pattern[] {
  if (pattern.kind === "group") return pattern.steps.flatMap((step) => (step.kind === "bind" ? [] : [step.pattern]));
  if (pattern.kind === "select") return pattern.values ? [pattern.pattern, pattern.values] : [pattern.pattern];
  return pattern.kind === "union" ? pattern.branches : [];
}

/** The pattern and all within it, those of EXISTS included. */
export function partsOf(pattern: Pattern): Pattern[] {
  const parts = [pattern];
  for (const part of parts) {
    for (const child of childrenOf(part)) parts.push(child);
    for (const each of expressionsOf(part).flatMap(partsOfExpression))
      if (isVariable(each) && "exists" in each) parts.push(each.exists);
  }
  return parts;
}

export function basicPatternsOf(pattern: Pattern): BasicPattern[] {
  return partsOf(pattern).filter((part) => part.kind === "basic");
}

/** The variables that a pattern can bind, in the order of their first appearance. */
export function scopeOf(pattern: Pattern): readonly string[] {
  if (pattern.kind === "basic" || pattern.kind === "values") return pattern.variables;
  if (pattern.kind === "select" && pattern.selected) return pattern.selected;
  if (pattern.kind !== "group") return [...new Set(childrenOf(pattern).flatMap(scopeOf))];
  const names = pattern.steps.flatMap((step) =>
    step.kind === "bind" ? [step.variable] : step.kind === "minus" ? [] : scopeOf(step.pattern),
  );
  return [...new Set(names)];
}

export function propertiesIn(path: Path): Iri[] {
  if (typeof path === "string") return [path];
  if (path.kind === "except") return [];
  return "parts" in path ? path.parts.flatMap(propertiesIn) : propertiesIn(path.path);
}
