import { randomUUID } from "node:crypto";
import type { Value } from "../../../logic/questions.ts";
import { isAnonymous, type Literal, XSD } from "../../../logic/terms.ts";
import { plainLiteral, typedLiteral } from "../../literals.ts";
import { XSD_STRING } from "../../vocabulary.ts";
import { booleanOf, compareLiterals, termKey, XSD_BOOLEAN } from "./literals.ts";
import {
  calculate,
  decimalText,
  floatingLiteral,
  hasNumericType,
  integerLiteral,
  numberOf,
  roundNumber,
} from "./numbers.ts";
import { durationOf, type Moment, momentOf, zoneAsDuration } from "./times.ts";

/** Nothing is an error, which an unbound variable is too. */
export type Outcome = Value | undefined;

export type Operation = (...values: Value[]) => Outcome;

const [TRUE, FALSE] = ["true", "false"].map((text): Literal => ({ text, datatype: XSD_BOOLEAN }));
const ZERO = integerLiteral(0);

export function truth(holds: boolean | undefined): Outcome {
  return holds === undefined ? undefined : holds ? TRUE : FALSE;
}

export function negation(holds: boolean | undefined): boolean | undefined {
  return holds === undefined ? undefined : !holds;
}

/** SPARQL's effective boolean value. */
export function isTrue(value: Outcome): boolean | undefined {
  if (typeof value !== "object") return undefined;
  if (value.datatype === XSD_BOOLEAN) return booleanOf(value) ?? false;
  if (isString(value)) return value.text !== "";
  return hasNumericType(value) ? Boolean(compareLiterals(value, ZERO)) : undefined;
}

/** Two literals that cannot be compared are an error, unless one has a language or both are durations. */
export function areEqual(first: Value, second: Value): boolean | undefined {
  if (typeof first === "string" || typeof second === "string") return first === second;
  const order = compareLiterals(first, second);
  if (order !== undefined) return order === 0;
  if (termKey(first) === termKey(second)) return true;
  return first.language || second.language || (durationOf(first) && durationOf(second)) ? false : undefined;
}

export function isString({ datatype, language }: Literal): boolean {
  return datatype === XSD_STRING || language !== undefined;
}

export function isPlain(value: Value): value is Literal {
  return typeof value !== "string" && value.datatype === XSD_STRING;
}

export function onLiterals(operation: (...literals: Literal[]) => Outcome): Operation {
  return (...values) => (values.every((value) => typeof value !== "string") ? operation(...values) : undefined);
}

function onDates(part: (moment: Moment) => Outcome): Operation {
  return onLiterals((literal) => {
    const moment = momentOf(literal);
    return moment && part(moment);
  });
}

function field(name: "year" | "month" | "day" | "hour" | "minute"): Operation {
  return onDates(({ [name]: value }) => (value === undefined ? undefined : integerLiteral(value)));
}

function comparison(holds: (order: number) => boolean): Operation {
  return onLiterals((first, second) => {
    const order = compareLiterals(first, second);
    return order === undefined ? undefined : truth(holds(order));
  });
}

/** The operators and functions that fail if any operand does. */
export const FUNCTIONS: ReadonlyMap<string, Operation> = new Map(
  Object.entries<Operation>({
    "!": (value) => truth(negation(isTrue(value))),
    "=": (first, second) => truth(areEqual(first, second)),
    "!=": (first, second) => truth(negation(areEqual(first, second))),
    "<": comparison((order) => order < 0),
    "<=": comparison((order) => order <= 0),
    ">": comparison((order) => order > 0),
    ">=": comparison((order) => order >= 0),
    uplus: onLiterals((number) => calculate("+", ZERO, number)),
    uminus: onLiterals((number) => calculate("-", ZERO, number)),
    abs: onLiterals((number) => calculate(number.text.trim().startsWith("-") ? "-" : "+", ZERO, number)),
    sameterm: (first, second) => truth(termKey(first) === termKey(second)),
    ceil: onLiterals((number) => roundNumber("ceil", number)),
    floor: onLiterals((number) => roundNumber("floor", number)),
    round: onLiterals((number) => roundNumber("round", number)),
    isiri: (value) => truth(typeof value === "string" && !isAnonymous(value)),
    isuri: (value) => truth(typeof value === "string" && !isAnonymous(value)),
    isblank: (value) => truth(typeof value === "string" && isAnonymous(value)),
    isliteral: (value) => truth(typeof value !== "string"),
    isnumeric: (value) => truth(typeof value !== "string" && numberOf(value) !== undefined),
    str: (value) => {
      if (typeof value !== "string") return plainLiteral(value.text);
      return isAnonymous(value) ? undefined : plainLiteral(value);
    },
    lang: onLiterals(({ language }) => plainLiteral(language ?? "")),
    datatype: onLiterals(({ datatype }) => datatype),
    strdt: (text, datatype) =>
      isPlain(text) && typeof datatype === "string" && !isAnonymous(datatype)
        ? typedLiteral(text.text, datatype)
        : undefined,
    year: field("year"),
    month: field("month"),
    day: field("day"),
    hours: field("hour"),
    minutes: field("minute"),
    seconds: onDates(({ second }) => second && { text: decimalText(second), datatype: `${XSD}decimal` }),
    timezone: onDates(({ zone }) => (zone === "" ? undefined : zoneAsDuration(zone))),
    tz: onDates(({ zone }) => plainLiteral(zone)),
    rand: () => floatingLiteral(Math.random(), "double"),
    uuid: () => `urn:uuid:${randomUUID()}`,
    struuid: () => plainLiteral(randomUUID()),
  }),
);
