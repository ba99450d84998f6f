import { type ClassExpression, type DataRange, type Facet, THING } from "../../logic/expressions.ts";
import { type Individual, type Iri, invert, type ObjectProperty } from "../../logic/terms.ts";
import { ANY_LITERAL, dataEnumeration, dataJunction, enumeration, junction } from "../constructors.ts";
import { COUNT_TOO_LARGE, LIMITS, TOO_DEEP } from "../limits.ts";
import { KIND_BITS } from "../name-table.ts";
import { excerpt } from "../text.ts";
import type { Tokens } from "./tokens.ts";

type Arguments<Result> = (tokens: Tokens, depth: number) => Result;

const CLASS_CONSTRUCTORS = new Map<string, Arguments<ClassExpression>>([
  ["ObjectIntersectionOf", (tokens, depth) => junction("and", tokens.list(readClass, depth))],
  ["ObjectUnionOf", (tokens, depth) => junction("or", tokens.list(readClass, depth))],
  ["ObjectComplementOf", (tokens, depth) => ({ kind: "not", operand: readClass(tokens, depth) })],
  ["ObjectOneOf", (tokens) => enumeration(tokens.list(readIndividual))],
  ["ObjectSomeValuesFrom", quantifier("some")],
  ["ObjectAllValuesFrom", quantifier("only")],
  [
    "ObjectHasValue",
    (tokens) => ({ kind: "value", property: readProperty(tokens), individual: readIndividual(tokens) }),
  ],
  ["ObjectHasSelf", (tokens) => ({ kind: "self", property: readProperty(tokens) })],
  ["ObjectMinCardinality", cardinality("min")],
  ["ObjectMaxCardinality", cardinality("max")],
  ["ObjectExactCardinality", cardinality("exactly")],
  ["DataSomeValuesFrom", dataQuantifier("dataSome")],
  ["DataAllValuesFrom", dataQuantifier("dataOnly")],
  [
    "DataHasValue",
    (tokens) => ({ kind: "dataValue", property: readDataProperty(tokens), literal: tokens.takeLiteral() }),
  ],
  ["DataMinCardinality", dataCardinality("dataMin")],
  ["DataMaxCardinality", dataCardinality("dataMax")],
  ["DataExactCardinality", dataCardinality("dataExactly")],
]);

const RANGE_CONSTRUCTORS = new Map<string, Arguments<DataRange>>([
  ["DataIntersectionOf", (tokens, depth) => dataJunction("dataAnd", tokens.list(readRange, depth))],
  ["DataUnionOf", (tokens, depth) => dataJunction("dataOr", tokens.list(readRange, depth))],
  ["DataComplementOf", (tokens, depth) => ({ kind: "dataNot", operand: readRange(tokens, depth) })],
  ["DataOneOf", (tokens) => dataEnumeration(tokens.list(() => tokens.takeLiteral()))],
  [
    "DatatypeRestriction",
    (tokens) => ({ kind: "restriction", datatype: tokens.takeName("a datatype").iri, facets: tokens.list(readFacet) }),
  ],
]);

export function readClass(tokens: Tokens, depth = 0): ClassExpression {
  if (tokens.at("name")) return tokens.takeName("a class", KIND_BITS.class).asClass();
  return construct(tokens, CLASS_CONSTRUCTORS, "a class expression", depth);
}

export function readRange(tokens: Tokens, depth = 0): DataRange {
  if (tokens.at("name")) return { kind: "datatype", iri: tokens.takeName("a datatype").iri };
  return construct(tokens, RANGE_CONSTRUCTORS, "a data range", depth);
}

export function readProperty(tokens: Tokens, depth = 0): ObjectProperty {
  if (!tokens.atKeyword("ObjectInverseOf"))
    return tokens.takeName("an object property", KIND_BITS.objectProperty).asProperty();
  if (depth >= LIMITS.expressionDepth) tokens.fail(TOO_DEEP);
  tokens.advance();
  const property = invert(readProperty(tokens, depth + 1));
  tokens.close("ObjectInverseOf");
  return property;
}

export function readDataProperty(tokens: Tokens): Iri {
  return tokens.takeName("a data property").iri;
}

export function readIndividual(tokens: Tokens): Individual {
  if (!tokens.at("anonymous")) return tokens.takeName("an individual", KIND_BITS.individual).iri;
  const individual = tokens.anonymous;
  tokens.advance();
  return individual;
}

function construct<Result>(
  tokens: Tokens,
  constructors: ReadonlyMap<string, Arguments<Result>>,
  what: string,
  depth: number,
): Result {
  if (depth >= LIMITS.expressionDepth) tokens.fail(TOO_DEEP);
  const line = tokens.line;
  const keyword = tokens.takeKeyword(what);
  const read = constructors.get(keyword) ?? tokens.fail(`expected ${what}, but found ${excerpt(keyword)}`, line);
  const result = read(tokens, depth + 1);
  tokens.close(keyword);
  return result;
}

function quantifier(kind: "some" | "only"): Arguments<ClassExpression> {
  return (tokens, depth) => ({ kind, property: readProperty(tokens), filler: readClass(tokens, depth) });
}

function dataQuantifier(kind: "dataSome" | "dataOnly"): Arguments<ClassExpression> {
  return (tokens, depth) => ({ kind, property: readDataProperty(tokens), range: readRange(tokens, depth) });
}

function cardinality(kind: "min" | "max" | "exactly"): Arguments<ClassExpression> {
  return (tokens, depth) => ({
    kind,
    count: readCount(tokens),
    property: readProperty(tokens),
    filler: tokens.at("close") ? THING : readClass(tokens, depth),
  });
}

function dataCardinality(kind: "dataMin" | "dataMax" | "dataExactly"): Arguments<ClassExpression> {
  return (tokens, depth) => ({
    kind,
    count: readCount(tokens),
    property: readDataProperty(tokens),
    range: tokens.at("close") ? ANY_LITERAL : readRange(tokens, depth),
  });
}

function readCount(tokens: Tokens): number {
  if (!tokens.at("number")) tokens.expected("a cardinality");
  const count = tokens.number;
  if (count > LIMITS.cardinality) tokens.fail(COUNT_TOO_LARGE);
  tokens.advance();
  return count;
}

function readFacet(tokens: Tokens): Facet {
  return { facet: tokens.takeName("a facet").iri, value: tokens.takeLiteral() };
}
