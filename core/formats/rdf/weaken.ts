// One operand that cannot be read should not cost a whole definition. What holds whatever that operand means is kept.
import type { Statement } from "../../logic/axioms.ts";
import { type ClassExpression, NOTHING, THING } from "../../logic/expressions.ts";
import { junction } from "../constructors.ts";

/** Stands for such an operand. It is known by its identity. */
export const UNREADABLE: ClassExpression = { kind: "and", operands: [] };

/** Axioms without `UNREADABLE` that follow from the statement. */
export function weaken(statement: Statement): Statement[] {
  const inclusion = (sub: ClassExpression, above: ClassExpression): Statement[] => {
    const [least, most] = [bound(sub, false), bound(above, true)];
    return least === NOTHING || most === THING ? [] : [{ kind: "subClassOf", sub: least, super: most }];
  };
  switch (statement.kind) {
    case "subClassOf":
      return inclusion(statement.sub, statement.super);
    case "equivalentClasses": {
      const [first, second] = statement.classes;
      return [...inclusion(first, second), ...inclusion(second, first)];
    }
    case "disjointClasses":
      return [{ ...statement, classes: statement.classes.map((each) => bound(each, false)) }];
    case "disjointUnion": {
      const { union, classes } = statement;
      return [
        ...weaken({ kind: "equivalentClasses", classes: [{ kind: "class", iri: union }, junction("or", classes)] }),
        ...(classes.length > 1 ? weaken({ kind: "disjointClasses", classes }) : []),
      ];
    }
    default:
      return "class" in statement ? [{ ...statement, class: bound(statement.class, statement.kind !== "hasKey") }] : [];
  }
}

/** An expression that includes this one, or else one that it includes. */
function bound(expression: ClassExpression, isAbove: boolean): ClassExpression {
  if (expression === UNREADABLE) return isAbove ? THING : NOTHING;
  switch (expression.kind) {
    case "and":
    case "or": {
      const [neutral, absorbing] = expression.kind === "and" ? [THING, NOTHING] : [NOTHING, THING];
      const operands = expression.operands.map((each) => bound(each, isAbove)).filter((each) => each !== neutral);
      return operands.includes(absorbing) ? absorbing : junction(expression.kind, operands);
    }
    case "not":
      return { kind: "not", operand: bound(expression.operand, !isAbove) };
    case "some":
    case "only":
    case "min":
    case "max":
      return { ...expression, filler: bound(expression.filler, isAbove !== (expression.kind === "max")) };
    case "exactly":
      // Reading the filler twice at every level would double the expression each time.
      if (expression.filler.kind === "class") return expression;
      return isAbove ? bound({ ...expression, kind: "min" }, true) : NOTHING;
    default:
      return expression;
  }
}
