import { badInput } from "../../../core/errors.ts";
import { forward } from "../../../core/federation/inclusions.ts";
import type { Manifest } from "../../../core/federation/model.ts";
import { pairsOf } from "../../../core/federation/pairs.ts";
import {
  type Domains,
  fillerOf,
  type ObjectRestriction,
  type Placement,
  targetsOf,
} from "../../../core/federation/placement.ts";
import { type ClassExpression, type FeaturePath, THING } from "../../../core/logic/expressions.ts";
import { TOP_OBJECT_PROPERTY } from "../../../core/logic/terms.ts";
import { allOf, anyOf, not, type Output, some, topOf } from "./building.ts";
import type { PrivateNames } from "./private-names.ts";
import type { Roles, Slice } from "./roles.ts";

/** What translating the axioms of one component needs. */
export interface Context {
  readonly manifest: Manifest;
  readonly placement: Placement;
  readonly names: PrivateNames;
  readonly roles: Roles;
  readonly output: Output;
}

const MOST_WAYS_TO_SHARE = 10_000;

/** An expression over helper properties that has the same members within the domains `here`. */
export function rewriteClass(context: Context, expression: ClassExpression, here: Domains): ClassExpression {
  const { names, placement, roles } = context;
  switch (expression.kind) {
    case "class":
      return expression;
    case "and":
    case "or": {
      const open = placement.undecidedIn(expression, here);
      return { ...expression, operands: expression.operands.map((operand) => rewriteClass(context, operand, open)) };
    }
    case "not":
      return { ...expression, operand: rewriteClass(context, expression.operand, here) };
    case "oneOf":
      return { ...expression, individuals: expression.individuals.map((name) => names.individual(name)) };
    case "some":
    case "only":
    case "value":
    case "self":
    case "min":
    case "max":
    case "exactly":
      return rewriteRestriction(context, expression, here);
    case "dataSome":
    case "dataOnly":
    case "dataValue":
    case "dataMin":
    case "dataMax":
    case "dataExactly": {
      const renamed = "range" in expression ? { ...expression, range: names.range(expression.range) } : expression;
      if (!roles.isSplit(expression.property)) return renamed;
      const at = (index: number): ClassExpression => ({ ...renamed, property: roles.data(expression.property, index) });
      return byDomain(context, here, at);
    }
    case "constraintSome":
    case "constraintOnly": {
      const [first, second] = expression.paths;
      if (![...first.properties, ...second.properties].some(({ iri }) => roles.isSplit(iri))) return expression;
      return byDomain(context, here, (index) => {
        const within = ({ properties, feature }: FeaturePath): FeaturePath => ({
          properties: properties.map((property) => roles.all({ property, pair: { from: index, to: index } })),
          feature,
        });
        return { ...expression, paths: [within(first), within(second)] };
      });
    }
  }
}

function rewriteRestriction(context: Context, restriction: ObjectRestriction, here: Domains): ClassExpression {
  const { manifest, names, placement, roles } = context;
  const { property } = restriction;
  const publicFacts = placement.pairsMeetingFiller(restriction, here);
  const filler = rewriteClass(context, fillerOf(restriction), targetsOf(publicFacts));
  if (!roles.isSplit(property.iri)) {
    if (restriction.kind === "value") return { ...restriction, individual: names.individual(restriction.individual) };
    return restriction.kind === "self" ? restriction : { ...restriction, filler };
  }

  return byDomain(context, here, (index) => {
    const pairs = restriction.kind === "only" ? pairsOf(manifest, property) : publicFacts;
    const slices = pairs.filter(({ from }) => from === index).map((pair): Slice => ({ property, pair }));
    const atLeast = (count: number): ClassExpression => anyOf(share(context, slices, count, filler).map(allOf));
    switch (restriction.kind) {
      case "some":
      case "value":
        return anyOf(slices.map((slice) => someIn(context, slice, filler)));
      case "only":
        return allOf(slices.map((slice) => not(someIn(context, slice, not(filler)))));
      case "self":
        if (property.iri === TOP_OBJECT_PROPERTY) return THING;
        return anyOf(slices.map((slice) => ({ kind: "self", property: roles.all(slice) })));
      case "min":
      case "max":
      case "exactly":
        if (slices.length === 1) return { ...restriction, property: roles.all(slices[0]), filler };
        return allOf([
          ...(restriction.kind === "max" ? [] : [atLeast(restriction.count)]),
          ...(restriction.kind === "min" ? [] : [not(atLeast(restriction.count + 1))]),
        ]);
    }
  });
}

function byDomain({ manifest }: Context, here: Domains, at: (index: number) => ClassExpression): ClassExpression {
  if (here.length === 1) return at(here[0]);
  return anyOf(here.map((index) => allOf([topOf(manifest, index), at(index)])));
}

function someIn({ manifest, roles, output }: Context, slice: Slice, filler: ClassExpression): ClassExpression {
  if (slice.property.iri === TOP_OBJECT_PROPERTY) {
    return some(forward(TOP_OBJECT_PROPERTY), allOf([topOf(manifest, slice.pair.to), filler]));
  }
  const [all, stated] = [roles.all(slice), roles.stated(slice)];
  // Whoever has such an edge gets a stated one too, which chains then see.
  if (all.iri !== stated.iri) output.subClassOf(some(all, filler), some(stated, filler));
  return some(all, filler);
}

/** Each way to have `count` neighbours in all, given that the slices lead to disjoint domains. */
function share(
  context: Context,
  slices: readonly Slice[],
  count: number,
  filler: ClassExpression,
): ClassExpression[][] {
  if (count === 0) return [[]];
  if (slices.length === 0) return [];
  const [first, ...others] = slices;
  const ways: ClassExpression[][] = [];
  for (let taken = count; taken >= (others.length > 0 ? 0 : count); taken--) {
    const part: ClassExpression = { kind: "min", count: taken, property: context.roles.all(first), filler };
    for (const rest of share(context, others, count - taken, filler)) ways.push(taken > 0 ? [part, ...rest] : rest);
    if (ways.length > MOST_WAYS_TO_SHARE) {
      throw badInput(
        `cannot flatten: a count can be shared among the targets of <${first.property.iri}> in more than ` +
          `${MOST_WAYS_TO_SHARE} ways. Narrow its filler to one component with a top: class.`,
        context.output.origin,
      );
    }
  }
  return ways;
}
