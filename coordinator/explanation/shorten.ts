// Cuts a long axiom to the part that an explanation uses. A cut always follows from its axiom. The parts with names that
// nothing else mentions are the ones to go, and where that alone does not prove them idle, the reasoner checks.
import type { Statement } from "../../core/logic/axioms.ts";
import { named } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { bridgesIslands } from "./islands.ts";
import { namesOf } from "./order.ts";

export interface Cut {
  readonly statement: Statement;
  /** What to say after it. */
  readonly note: string;
}

/** Whether the conclusion still follows with the cut in the place of its axiom. */
export type IsEnough = (cut: Statement) => Promise<boolean>;

const LONGEST_LIST = 4;
const MOST_TRIES = 8;

/** `others` are the conclusion and the other premises. Only an axiom that `isLong` loses parts of its classes. */
export async function shorten(
  statement: Statement,
  others: readonly Statement[],
  isLong: boolean,
  isEnough: IsEnough,
): Promise<Cut | undefined> {
  const mentioned = new Set(others.flatMap(namesOf));
  for (const cut of cutsOfList(statement, mentioned)) {
    // A class or property that nothing else mentions can be empty, or equal to its list. An individual may be counted.
    const isSure =
      statement.kind === "differentIndividuals" ? !others.some(bridgesIslands) : statement.kind !== "disjointUnion";
    if (isSure || (await isEnough(cut.statement))) return cut;
  }
  for (const half of isLong ? halvesOf(statement) : []) {
    const cut = await prune(half, mentioned, isEnough);
    if (cut) return { statement: cut, note: "part of the axiom" };
  }
  return undefined;
}

function cutsOfList(statement: Statement, mentioned: ReadonlySet<Iri>): Cut[] {
  const cut = <Member>(
    members: readonly Member[],
    iriOf: (member: Member) => Iri | undefined,
    rebuild: (kept: Member[]) => Statement,
    least = 2,
  ): Cut[] => {
    if (members.length <= LONGEST_LIST) return [];
    const needed = new Set(
      members.filter((member) => iriOf(member) === undefined || mentioned.has(iriOf(member) as Iri)),
    );
    for (const member of members) if (needed.size < least) needed.add(member);
    const kept = members.filter((member) => needed.has(member));
    return kept.length < members.length
      ? [{ statement: rebuild(kept), note: `${kept.length} of the ${members.length} listed` }]
      : [];
  };
  const classIri = (member: ClassExpression): Iri | undefined =>
    member.kind === "class" && namesOf(holderOf(member)).length > 0 ? member.iri : undefined;
  const itself = (iri: Iri): Iri => iri;
  switch (statement.kind) {
    case "sameIndividual":
    case "differentIndividuals":
      return cut(statement.individuals, itself, (individuals) => ({ ...statement, individuals }));
    case "equivalentClasses":
    case "disjointClasses":
      return cut(statement.classes, classIri, (classes) => ({ ...statement, classes }));
    case "disjointUnion": {
      const below = (operands: ClassExpression[]): Statement => ({
        kind: "subClassOf",
        sub: { kind: "or", operands },
        super: named(statement.union),
      });
      return [
        ...cut(statement.classes, classIri, (classes) => ({ kind: "disjointClasses", classes })),
        ...cut(statement.classes, classIri, below, 1),
      ];
    }
    case "equivalentProperties":
    case "disjointProperties":
      return cut(
        statement.properties,
        ({ iri }) => iri,
        (properties) => ({ ...statement, properties }),
      );
    case "equivalentDataProperties":
    case "disjointDataProperties":
      return cut(statement.properties, itself, (properties) => ({ ...statement, properties }));
    default:
      return [];
  }
}

type Prunable = Statement & { kind: "subClassOf" | "classAssertion" };

/** A conjunct, a disjunct or a member of an enumeration. */
type Part = ClassExpression | Iri;

function halvesOf(statement: Statement): Prunable[] {
  if (statement.kind === "subClassOf" || statement.kind === "classAssertion") return [statement];
  if (statement.kind !== "equivalentClasses" || statement.classes.length !== 2) return [];
  return statement.classes.map((sub, at) => ({ kind: "subClassOf", sub, super: statement.classes[1 - at] }));
}

/** Tries without all the suspects, and failing that without one more at a time. */
async function prune(
  statement: Prunable,
  mentioned: ReadonlySet<Iri>,
  isEnough: IsEnough,
): Promise<Statement | undefined> {
  const isSuspect = (part: Part): boolean =>
    (typeof part === "string" ? [part] : namesOf(holderOf(part))).some((iri) => !mentioned.has(iri));
  const without = (isDropped: (part: Part) => boolean): Statement =>
    statement.kind === "classAssertion"
      ? { ...statement, class: drop(statement.class, true, isDropped) }
      : { ...statement, sub: drop(statement.sub, false, isDropped), super: drop(statement.super, true, isDropped) };
  const works = async (cut: Statement): Promise<boolean> =>
    JSON.stringify(cut) !== JSON.stringify(statement) && isEnough(cut);
  const suspects: Part[] = [];
  without((part) => {
    if (isSuspect(part)) suspects.push(part);
    return false;
  });
  if (await works(without(isSuspect))) return without(isSuspect);
  const dropped = new Set<Part>();
  for (const part of suspects.length > 1 ? suspects.slice(0, MOST_TRIES) : [])
    if (await works(without((each) => each === part || dropped.has(each)))) dropped.add(part);
  return dropped.size > 0 ? without((each) => dropped.has(each)) : undefined;
}

/** A class that is larger if `isToGrow`, and otherwise smaller. No list is left empty. */
function drop(expression: ClassExpression, isToGrow: boolean, isDropped: (part: Part) => boolean): ClassExpression {
  const keep = <Item extends Part>(items: readonly Item[]): readonly Item[] => {
    const kept = items.filter((item) => !isDropped(item));
    return kept.length > 0 ? kept : items.slice(0, 1);
  };
  switch (expression.kind) {
    case "and":
    case "or": {
      const operands = (expression.kind === "and") === isToGrow ? keep(expression.operands) : expression.operands;
      return { ...expression, operands: operands.map((each) => drop(each, isToGrow, isDropped)) };
    }
    case "oneOf":
      return isToGrow ? expression : { ...expression, individuals: keep(expression.individuals) };
    case "not":
      return { ...expression, operand: drop(expression.operand, !isToGrow, isDropped) };
    case "some":
    case "only":
    case "min":
    case "max":
      return { ...expression, filler: drop(expression.filler, isToGrow === (expression.kind !== "max"), isDropped) };
    default:
      return expression;
  }
}

function holderOf(expression: ClassExpression): Statement {
  return { kind: "disjointClasses", classes: [expression] };
}
