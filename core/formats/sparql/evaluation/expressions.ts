import type { Value } from "../../../logic/questions.ts";
import { type Iri, type Literal, XSD } from "../../../logic/terms.ts";
import { resolveIri } from "../../iri.ts";
import { type Expression, isOperation, isVariable, unsupported } from "../algebra.ts";
import { castTo } from "./casts.ts";
import { areEqual, FUNCTIONS, isPlain, isTrue, negation, type Outcome, truth } from "./functions.ts";
import { calculate } from "./numbers.ts";
import { STRING_FUNCTIONS } from "./strings.ts";

export type Evaluate<Row> = (row: Row) => Outcome;

/** What an expression takes from its query. */
export interface Scope<Row> {
  read(variable: string): Evaluate<Row>;
  readonly base?: Iri;
  readonly now?: Literal;
  /** The same label gives the same blank node within one row. */
  newBlank?(row: Row, label: string | undefined): Value;
}

/** Their results depend on more than their operands. */
export const IMPURE = ["rand", "uuid", "struuid", "bnode", "now", "iri", "uri"];

/** Makes an expression a function of rows. */
export function compileExpression<Row>(expression: Expression, scope: Scope<Row>): Evaluate<Row> {
  if (isVariable(expression)) return scope.read(expression.variable);
  if (!isOperation(expression)) return () => expression;
  const { operator, signs = "" } = expression;
  const operands = expression.operands.map((operand) => compileExpression(operand, scope));
  const [first, ...rest] = operands;
  switch (operator) {
    case "||":
      return (row) => truth(anyOf(operands, (operand) => isTrue(operand(row))));
    case "&&":
      return (row) => truth(negation(anyOf(operands, (operand) => negation(isTrue(operand(row))))));
    case "in":
      return (row) => truth(isAmong(first(row), rest, row));
    case "notin":
      return (row) => truth(negation(isAmong(first(row), rest, row)));
    case "bound":
      return (row) => truth(first(row) !== undefined);
    case "coalesce":
      return (row) => operands.reduce<Outcome>((found, operand) => found ?? operand(row), undefined);
    case "if":
      return (row) => {
        const holds = isTrue(first(row));
        return holds === undefined ? undefined : rest[holds ? 0 : 1](row);
      };
    case "arithmetic":
      return (row) => rest.reduce((left, operand, at) => applySign(signs[at], left, operand(row)), first(row));
    case "now":
      return () => scope.now;
    case "iri":
    case "uri":
      return (row) => toIri(first(row), scope.base);
    case "bnode":
      return (row) => {
        if (!first) return scope.newBlank?.(row, undefined);
        const label = first(row);
        return label !== undefined && isPlain(label) ? scope.newBlank?.(row, label.text) : undefined;
      };
  }
  const apply = FUNCTIONS.get(operator) ?? STRING_FUNCTIONS.get(operator) ?? castTo(operator);
  if (!apply) throw unsupported(`the function <${operator}>`);
  if (operator.startsWith(XSD) && operands.length !== 1) throw unsupported(`a cast of ${operands.length} values`);
  return (row) => {
    const values = operands.map((operand) => operand(row));
    return values.includes(undefined) ? undefined : apply(...(values as Value[]));
  };
}

/** A condition that is an error does not hold. */
export function compileConditions<Row>(conditions: readonly Expression[], scope: Scope<Row>): (row: Row) => boolean {
  const tests = conditions.map((condition) => compileExpression(condition, scope));
  return (row) => tests.every((test) => isTrue(test(row)));
}

function applySign(sign: string, left: Outcome, right: Outcome): Outcome {
  return typeof left === "object" && typeof right === "object" ? calculate(sign as "+", left, right) : undefined;
}

function toIri(value: Outcome, base: Iri | undefined): Outcome {
  if (typeof value !== "object") return value?.startsWith("_:") ? undefined : value;
  if (!isPlain(value) || /[\0- <>"{}|^`\\]/.test(value.text)) return undefined;
  const iri = base === undefined ? value.text : resolveIri(value.text, base);
  return /^[a-z][a-z0-9+.-]*:/i.test(iri) ? iri : undefined;
}

/** One that holds outweighs an error. */
function anyOf<Item>(items: readonly Item[], holds: (item: Item) => boolean | undefined): boolean | undefined {
  let otherwise: false | undefined = false;
  for (const item of items) {
    const outcome = holds(item);
    if (outcome) return true;
    if (outcome === undefined) otherwise = undefined;
  }
  return otherwise;
}

function isAmong<Row>(value: Outcome, list: readonly Evaluate<Row>[], row: Row): boolean | undefined {
  return anyOf(list, (item) => {
    const other = item(row);
    return value === undefined || other === undefined ? undefined : areEqual(value, other);
  });
}
