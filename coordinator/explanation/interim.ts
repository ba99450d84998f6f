// Guesses what an argument has shown by some step. The reasoner checks the guesses, and the first that holds is said.
import type { Statement } from "../../core/logic/axioms.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { invert, type ObjectProperty } from "../../core/logic/terms.ts";
import type { Placed } from "./order.ts";

/** How many of the nearest subjects above a step are tried, beside the conclusion's. */
const MOST_SUBJECTS = 4;
/** A shorter chain of plain steps is taken in at a glance. */
const LONG_CHAIN = 3;

/** Something is to be concluded where several strands meet in a compound class, and where a long chain ends. */
export function guessConclusions(
  placed: Placed,
  statements: readonly Statement[],
  conclusion: readonly Statement[],
): Statement[] {
  const { rule } = placed;
  if (rule && rule.from.kind !== "class") return aboutSubjects(placed, rule.to, statements, conclusion);
  const isLink = (each: Placed): boolean =>
    rule
      ? each.rule?.from.kind === "class" && each.rule.to.kind === "class"
      : propertiesOf(statements[each.index]).length > 0;
  if (placed.children.length === 1 && isLink(placed.children[0])) return [];
  const chain: Placed[] = [];
  for (let each: Placed | undefined = placed; each && isLink(each); each = each.parent) {
    if (each !== placed && each.children.length > 1) break;
    chain.push(each);
  }
  if (chain.length < LONG_CHAIN) return [];
  const head = chain[chain.length - 1];
  if (rule)
    return aboutSubjects(placed, rule.to, statements, conclusion)
      .slice(0, 1)
      .concat({ kind: "subClassOf", sub: (head.rule ?? rule).from, super: rule.to });
  const [first, last] = [head, placed].map((each) => propertiesOf(statements[each.index]));
  const inner = new Set(
    chain.slice(1, -1).flatMap((each) => propertiesOf(statements[each.index]).map(({ iri }) => iri)),
  );
  const [sub, above] = [first, last].map((ends) => ends.find(({ iri }) => !inner.has(iri)));
  return sub && above ? [above, invert(above)].map((each) => ({ kind: "subPropertyOf", sub, super: each })) : [];
}

/** That something above is in the class. */
function aboutSubjects(
  placed: Placed,
  goal: ClassExpression,
  statements: readonly Statement[],
  conclusion: readonly Statement[],
): Statement[] {
  const aboutSubjectOf = (statement: Statement): Statement[] => {
    if (statement.kind === "subClassOf") return [{ kind: "subClassOf", sub: statement.sub, super: goal }];
    const individual = "individual" in statement ? statement.individual : "subject" in statement && statement.subject;
    return individual ? [{ kind: "classAssertion", individual, class: goal }] : [];
  };
  const nearest: Statement[] = [];
  for (let above = placed.parent; above && nearest.length < MOST_SUBJECTS; above = above.parent) {
    if (!above.rule) nearest.push(...aboutSubjectOf(statements[above.index]));
    else if (above.rule.from.kind === "class") nearest.push({ kind: "subClassOf", sub: above.rule.from, super: goal });
  }
  return [...conclusion.slice(0, 1).flatMap(aboutSubjectOf), ...nearest];
}

/** The two that an axiom ties together. */
function propertiesOf(statement: Statement): readonly ObjectProperty[] {
  if (statement.kind === "subPropertyOf") return [statement.sub, statement.super];
  if (statement.kind === "inverseProperties") return [statement.first, statement.second];
  return statement.kind === "equivalentProperties" && statement.properties.length === 2 ? statement.properties : [];
}
