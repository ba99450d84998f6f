import { badInput } from "../../core/errors.ts";
import { describeAxiom } from "../../core/formats/write-functional.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import { and, nominal, not, some } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { forEachName } from "../../core/logic/names.ts";
import { type Individual, invert, isAnonymous, type ObjectProperty } from "../../core/logic/terms.ts";

export interface Conclusions {
  /** Free of anonymous individuals. */
  readonly statements: Statement[];
  /** Each of these classes must have a member in every model. */
  readonly inhabited: ClassExpression[];
}

interface Edge {
  readonly property: ObjectProperty;
  readonly to: Individual;
  readonly statement: Statement;
}

interface Blank {
  readonly classes: ClassExpression[];
  readonly edges: Edge[];
}

const DEEPEST_TREE = 200;

/** An anonymous individual in a conclusion says "there is one". Each tree of them becomes one class expression. */
export function rollUp(conclusions: readonly Statement[]): Conclusions {
  const blanks = new Map<Individual, Blank>();
  const statements = conclusions.filter((statement) => !collect(statement, blanks));
  const inhabited: ClassExpression[] = [];
  const visited = new Set<Individual>();
  const describe = (individual: Individual, cameBy: Statement | undefined, depth: number): ClassExpression => {
    const blank = blanks.get(individual);
    if (!blank) return nominal(individual);
    if (visited.has(individual) || depth > DEEPEST_TREE) {
      throw badInput(
        `the anonymous individuals of a conclusion must form trees at most ${DEEPEST_TREE} deep, as in OWL 2 DL, but those at ${individual} do not`,
      );
    }
    visited.add(individual);
    const edges = blank.edges.filter(({ statement }) => statement !== cameBy);
    return and(
      ...blank.classes,
      ...edges.map(({ property, to, statement }) => some(property, describe(to, statement, depth + 1))),
    );
  };
  // A tree that touches a named individual is a class of that individual, which is far cheaper to test.
  for (const [individual, { edges }] of blanks) {
    const anchor = edges.find(({ to }) => !isAnonymous(to));
    if (!anchor || visited.has(individual)) continue;
    const tree = some(invert(anchor.property), describe(individual, anchor.statement, 0));
    statements.push({ kind: "classAssertion", class: tree, individual: anchor.to });
  }
  for (const individual of blanks.keys())
    if (!visited.has(individual)) inhabited.push(describe(individual, undefined, 0));
  return { statements, inhabited };
}

/** Says whether the statement is about an anonymous individual. */
function collect(statement: Statement, blanks: Map<Individual, Blank>): boolean {
  const mentioned: Individual[] = [];
  forEachName(statement, (kind, iri) => {
    if (kind === "individual" && isAnonymous(iri)) mentioned.push(iri);
  });
  if (mentioned.length === 0) return false;
  const blankOf = (individual: Individual): Blank => {
    if (!blanks.has(individual)) blanks.set(individual, { classes: [], edges: [] });
    return blanks.get(individual) as Blank;
  };
  if (statement.kind === "propertyAssertion") {
    const { subject, object, property } = statement;
    if (subject === object) blankOf(subject).classes.push({ kind: "self", property });
    else {
      const isRepeat = blanks
        .get(subject)
        ?.edges.some(
          (edge) =>
            edge.to === object && edge.property.iri === property.iri && edge.property.inverse === property.inverse,
        );
      if (isAnonymous(subject) && !isRepeat) blankOf(subject).edges.push({ property, to: object, statement });
      if (isAnonymous(object) && !isRepeat)
        blankOf(object).edges.push({ property: invert(property), to: subject, statement });
    }
    return true;
  }
  const description = mentioned.length === 1 ? describeOne(statement, mentioned[0]) : undefined;
  if (!description) throw badInput(`OWL 2 DL does not allow an anonymous individual here: ${describeAxiom(statement)}`);
  blankOf(mentioned[0]).classes.push(description);
  return true;
}

function describeOne(statement: Statement, blank: Individual): ClassExpression | undefined {
  if (statement.kind === "classAssertion" && statement.individual === blank) return statement.class;
  if (statement.kind === "dataAssertion")
    return { kind: "dataValue", property: statement.property, literal: statement.value };
  if (
    (statement.kind !== "sameIndividual" && statement.kind !== "differentIndividuals") ||
    statement.individuals.length !== 2
  )
    return undefined;
  const other = nominal(statement.individuals.find((each) => each !== blank) ?? blank);
  return statement.kind === "sameIndividual" ? other : not(other);
}
