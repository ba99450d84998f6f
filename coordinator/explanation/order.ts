// Lays premises out as an argument. It starts from the subject of the conclusion, and takes up each premise as soon
// as the names that it depends on have come up.
import { isAssertion, type Statement } from "../../core/logic/axioms.ts";
import { named } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { forEachName, forEachNameIn } from "../../core/logic/names.ts";
import { type Iri, OWL_NOTHING, OWL_THING, TOP } from "../../core/logic/terms.ts";

export interface Placed {
  /** The statement's place among those that were given. */
  readonly index: number;
  readonly parent: Placed | undefined;
  readonly children: Placed[];
  /** Of an axiom between classes, the side that had come up, and the side that it leads to. */
  readonly rule: Rule | undefined;
}

export interface Rule {
  readonly from: ClassExpression;
  readonly to: ClassExpression;
}

/** Each comes after the premise that it follows on from, and before that one's next child. */
export function arrange(statements: readonly Statement[], conclusion: readonly Statement[]): Placed[] {
  const names = statements.map(namesOf);
  const waiting = new Set(statements.keys());
  const reached = new Set<Iri>();
  const order: Placed[] = [];
  const reach = (iri: Iri, parent: Placed | undefined): void => {
    if (reached.has(iri)) return;
    reached.add(iri);
    // All are claimed first, or one would be drawn under its sibling by a name that they share.
    const ready = [...waiting].filter((index) => names[index].includes(iri) && applies(statements[index], reached));
    for (const index of ready) waiting.delete(index);
    for (const index of ready) place(index, parent);
  };
  const place = (index: number, parent: Placed | undefined): void => {
    const placed = { index, parent, children: [], rule: ruleOf(statements[index], reached) };
    waiting.delete(index);
    order.push(placed);
    parent?.children.push(placed);
    for (const iri of names[index]) reach(iri, placed);
  };
  for (const iri of conclusion.flatMap(subjectNamesOf)) reach(iri, undefined);
  // What the argument uses backwards, or from another starting point, begins a strand of its own.
  while (waiting.size > 0) {
    const rest = [...waiting];
    const next =
      rest.find((index) => names[index].some((iri) => reached.has(iri))) ??
      rest.find((index) => isAssertion(statements[index]));
    place(next ?? rest[0], undefined);
  }
  return order;
}

/** A plain chain stays flush, so that only forks cost room. */
export function depthOf({ parent }: Placed, roots: number): number {
  if (!parent) return 0;
  const isChain = parent.children.length === 1 && (parent.parent?.children.length ?? roots) === 1;
  return depthOf(parent, roots) + (isChain ? 0 : 1);
}

export function namesOf(statement: Statement): Iri[] {
  const names: Iri[] = [];
  forEachName(statement, (_, iri) => names.push(iri));
  return names.filter((iri) => !isGiven(iri));
}

function isGiven(iri: Iri): boolean {
  return iri === OWL_THING || iri === OWL_NOTHING || iri.startsWith(TOP);
}

function subjectNamesOf(statement: Statement): Iri[] {
  if (statement.kind === "subClassOf") return namesOf({ kind: "disjointClasses", classes: [statement.sub] });
  if ("individual" in statement) return [statement.individual];
  return "subject" in statement ? [statement.subject] : namesOf(statement).slice(0, 1);
}

function hasComeUp(expression: ClassExpression, reached: ReadonlySet<Iri>): boolean {
  if (expression.kind === "or") return expression.operands.some((each) => hasComeUp(each, reached));
  let isWhole = true;
  forEachNameIn(expression, (kind, iri) => {
    isWhole &&= kind === "datatype" || isGiven(iri) || reached.has(iri);
  });
  return isWhole;
}

function ruleOf(statement: Statement, reached: ReadonlySet<Iri>): Rule | undefined {
  if (statement.kind === "subClassOf")
    return hasComeUp(statement.sub, reached) ? { from: statement.sub, to: statement.super } : undefined;
  if (statement.kind !== "equivalentClasses") return undefined;
  const from = statement.classes.find((each) => hasComeUp(each, reached));
  return from && { from, to: statement.classes.find((each) => each !== from) ?? from };
}

function applies(statement: Statement, reached: ReadonlySet<Iri>): boolean {
  const count = (classes: readonly ClassExpression[]): number =>
    classes.filter((each) => hasComeUp(each, reached)).length;
  switch (statement.kind) {
    case "subClassOf":
    case "equivalentClasses":
      return ruleOf(statement, reached) !== undefined;
    case "disjointClasses":
      return count(statement.classes) > 1;
    case "differentIndividuals":
      return statement.individuals.filter((each) => reached.has(each)).length > 1;
    case "disjointUnion":
      return count([named(statement.union), ...statement.classes]) > 0;
    case "classAssertion":
      return reached.has(statement.individual);
    case "subPropertyOf":
      return reached.has(statement.sub.iri);
    case "subDataPropertyOf":
      return reached.has(statement.sub);
    case "propertyChain":
      return statement.chain.every(({ iri }) => reached.has(iri));
    case "domain":
    case "range":
      return reached.has(statement.property.iri);
    case "dataDomain":
    case "dataRange":
      return reached.has(statement.property);
    default:
      if (!("subject" in statement)) return true;
      return reached.has(statement.subject) || ("object" in statement && reached.has(statement.object));
  }
}
