import type { Origin } from "../../../core/errors.ts";
import { type Inclusion, inclusionsOf, subjectsOf } from "../../../core/federation/inclusions.ts";
import { classesOf } from "../../../core/federation/placement.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import { type Iri, type ObjectProperty, TOP_OBJECT_PROPERTY } from "../../../core/logic/terms.ts";
import { isTransitivity } from "./relations.ts";

export interface Violation {
  readonly rule: "simple" | "regular";
  readonly property: Iri;
  readonly origin: Origin;
}

const NEED_SIMPLE = new Set(["functional", "inverseFunctional", "irreflexive", "asymmetric", "disjointProperties"]);

/** Where axioms break OWL 2 DL's two global rules: only simple properties are counted, and chains are regular. */
export function findViolations(axioms: readonly { statement: Statement; origin: Origin }[]): Violation[] {
  const inclusions = axioms.flatMap(({ statement, origin }) =>
    inclusionsOf(statement).map((inclusion) => ({ ...inclusion, origin })),
  );
  const parents = new Map<Iri, Set<Iri>>();
  for (const { chain, super: parent } of inclusions) {
    for (const { iri } of chain) parents.set(iri, (parents.get(iri) ?? new Set()).add(parent.iri));
  }
  const above = (start: readonly Iri[]): Set<Iri> => {
    const found = new Set(start);
    for (const iri of found) for (const parent of parents.get(iri) ?? []) found.add(parent);
    return found;
  };

  const violations: Violation[] = [];
  const chains = inclusions.filter(({ chain }) => chain.length > 1);
  for (const inclusion of chains) {
    const cycle = above([inclusion.super.iri]);
    if (!lowerSteps(inclusion).some(({ iri }) => cycle.has(iri))) continue;
    violations.push({ rule: "regular", property: inclusion.super.iri, origin: inclusion.origin });
  }
  const composite = above([TOP_OBJECT_PROPERTY, ...chains.map((inclusion) => inclusion.super.iri)]);
  for (const { statement, origin } of axioms) {
    const counted = NEED_SIMPLE.has(statement.kind) ? subjectsOf(statement) : classesOf(statement).flatMap(countedIn);
    for (const { iri } of counted) if (composite.has(iri)) violations.push({ rule: "simple", property: iri, origin });
  }
  return violations;
}

/** The steps that must rank strictly below the chain's parent. */
function lowerSteps(inclusion: Inclusion): readonly ObjectProperty[] {
  if (isTransitivity(inclusion)) return [];
  const { chain, super: parent } = inclusion;
  const isParent = ({ iri, inverse }: ObjectProperty): boolean => iri === parent.iri && inverse === parent.inverse;
  if (isParent(chain[0])) return chain.slice(1);
  return isParent(chain[chain.length - 1]) ? chain.slice(0, -1) : chain;
}

function countedIn(expression: ClassExpression): ObjectProperty[] {
  if (expression.kind === "not") return countedIn(expression.operand);
  if (expression.kind === "self") return [expression.property];
  if ("paths" in expression) return expression.paths.flatMap(({ properties }) => properties);
  if ("operands" in expression) return expression.operands.flatMap(countedIn);
  if (!("filler" in expression)) return [];
  return [...("count" in expression ? [expression.property] : []), ...countedIn(expression.filler)];
}
