import type { Statement } from "../../../core/logic/axioms.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import { type Iri, type ObjectProperty, OWL_NOTHING } from "../../../core/logic/terms.ts";
import type { Namer } from "../../questions/labels.ts";
import type { Goal } from "./goals.ts";
import { quoteClass } from "./remarks.ts";

/** How a statement fails of the first element, which is in the class `test`. */
export function describeFailure(
  statement: Statement,
  test: ClassExpression,
  failed: Goal | undefined,
  nameOf: Namer,
): string {
  const quote = (expression: ClassExpression): string => quoteClass(expression, nameOf);
  if (failed) {
    const { subject, goal } = failed;
    if (goal.kind === "class" && goal.iri === OWL_NOTHING) return `#1 is ${quote(subject)}.`;
    return `#1 is ${quote(subject)}, and is ${goal.kind === "not" ? `also ${quote(goal.operand)}` : `not ${quote(goal)}`}.`;
  }
  const spell = (property: ObjectProperty | Iri): string =>
    typeof property === "string" ? nameOf(property) : `${property.inverse ? "inverse " : ""}${nameOf(property.iri)}`;
  const own = "property" in statement ? spell(statement.property) : "";
  const [first, second = first] = propertiesIn(test).map(spell);
  switch (statement.kind) {
    case "transitive":
      return `Two steps of ${own} lead from #1 to where one step does not.`;
    case "propertyChain":
      return `${statement.chain.map(spell).join(" o ")} leads from #1 to where ${spell(statement.super)} does not.`;
    case "reflexive":
      return `${own} does not lead from #1 to itself.`;
    case "irreflexive":
      return `${own} leads from #1 to itself.`;
    case "asymmetric":
      return `${own} leads from #1 to an element and back.`;
    case "functional":
    case "functionalData":
      return `#1 has two values of ${own}.`;
    case "inverseFunctional":
      return `${own} leads to #1 from two elements.`;
    case "range":
      return `#1 has a value of ${own} that is not ${quote(statement.class)}.`;
    case "dataRange":
      return `#1 has a value of ${own} outside that range.`;
    case "disjointProperties":
    case "disjointDataProperties":
      return `#1 has the same value for ${first} and for ${second}.`;
    case "hasKey":
      return `#1 and another member of ${quote(statement.class)} agree on the key, and both may have names.`;
    case "datatypeDefinition":
      return `Some data value is in just one of ${nameOf(statement.datatype)} and that range.`;
    default:
      return `#1 has a value for ${first} that it does not have for ${second}.`;
  }
}

/** Those of a test's conjuncts, with their directions. */
function propertiesIn(test: ClassExpression): (ObjectProperty | Iri)[] {
  if (test.kind === "and") return test.operands.flatMap(propertiesIn);
  if (test.kind === "not") return propertiesIn(test.operand);
  return "property" in test ? [test.property] : [];
}
