// What a conclusion asks of its subject, and what the axioms say it takes to be in the classes that it names.
import type { Statement } from "../../../core/logic/axioms.ts";
import { and, nominal, not } from "../../../core/logic/build.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import { forEachNameIn } from "../../../core/logic/names.ts";
import type { Iri } from "../../../core/logic/terms.ts";
import type { Prover } from "../../session/prover.ts";
import { type Access, inspect } from "./access.ts";

/** Every member of the subject was to be in the goal. */
export interface Goal {
  readonly subject: ClassExpression;
  readonly goal: ClassExpression;
}

export interface Conditions {
  /** What the class is equivalent to. */
  readonly definitions: ClassExpression[];
  /** Compound classes that are stated to be below it. */
  readonly sufficient: ClassExpression[];
  readonly necessary: ClassExpression[];
}

/** How many definitions deep a goal is unfolded. */
export const DEEPEST_DEFINITION = 3;

/** `test` is the one of the statement's counter-example classes that has a member. Axioms about properties have no goal. */
export function goalOf(statement: Statement, test: ClassExpression, scope?: ClassExpression): Goal | undefined {
  switch (statement.kind) {
    case "propertyAssertion":
    case "negativePropertyAssertion": {
      const goal: ClassExpression = { kind: "value", property: statement.property, individual: statement.object };
      return { subject: nominal(statement.subject), goal: statement.kind === "propertyAssertion" ? goal : not(goal) };
    }
    case "subClassOf":
    case "equivalentClasses":
    case "disjointClasses":
    case "disjointUnion":
    case "classAssertion":
    case "sameIndividual":
    case "differentIndividuals":
    case "dataAssertion":
    case "negativeDataAssertion":
    case "domain":
    case "dataDomain": {
      const [subject, denial] = (test as ClassExpression & { kind: "and" | "or" }).operands;
      return {
        subject: scope && subject.kind !== "oneOf" ? and(scope, subject) : subject,
        goal: denial.kind === "not" ? denial.operand : not(denial),
      };
    }
    default:
      return undefined;
  }
}

/** For the classes in a goal and in their definitions, as far as the owners disclose. */
export async function gatherConditions(
  prover: Prover,
  { open }: Access,
  goal: ClassExpression,
): Promise<Map<Iri, Conditions>> {
  const found = new Map<Iri, Conditions>();
  let expressions = [goal];
  for (let depth = 0; depth < DEEPEST_DEFINITION; depth++) {
    const classes = namesOfKind(expressions, "class").filter((iri) => !found.has(iri));
    if (classes.length === 0) break;
    const axioms = (await Promise.all(open.map((node) => inspect(prover, node, "definitions", { classes })))).flat();
    const conditions = classes.map((iri) => conditionsOf(iri, axioms));
    for (const [at, iri] of classes.entries()) found.set(iri, conditions[at]);
    expressions = conditions.flatMap(({ definitions, sufficient }) => [...definitions, ...sufficient]);
  }
  return found;
}

export function namesOfKind(expressions: readonly ClassExpression[], ...kinds: string[]): Iri[] {
  const names = new Set<Iri>();
  for (const each of expressions) forEachNameIn(each, (kind, iri) => kinds.includes(kind) && names.add(iri));
  return [...names];
}

function conditionsOf(iri: Iri, axioms: readonly Statement[]): Conditions {
  const isIt = (each: ClassExpression): boolean => each.kind === "class" && each.iri === iri;
  const conditions: Conditions = { definitions: [], sufficient: [], necessary: [] };
  for (const axiom of axioms) {
    if (axiom.kind === "equivalentClasses" && axiom.classes.some(isIt))
      conditions.definitions.push(...axiom.classes.filter((each) => !isIt(each)));
    if (axiom.kind === "disjointUnion" && axiom.union === iri)
      conditions.definitions.push({ kind: "or", operands: axiom.classes });
    if (axiom.kind === "subClassOf" && isIt(axiom.sub)) conditions.necessary.push(axiom.super);
    if (axiom.kind === "subClassOf" && isIt(axiom.super) && axiom.sub.kind !== "class")
      conditions.sufficient.push(axiom.sub);
  }
  return conditions;
}
