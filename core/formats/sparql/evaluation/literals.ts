// What literals mean to joins, filters and ordering.
import { createHash } from "node:crypto";
import type { Value } from "../../../logic/questions.ts";
import { isAnonymous, type Literal, XSD } from "../../../logic/terms.ts";
import { XSD_STRING } from "../../vocabulary.ts";
import { compareNumbers, decimalText, type Numeric, numberOf } from "./numbers.ts";
import { compareTimes, sortingPlaceOf } from "./times.ts";

export const XSD_BOOLEAN = `${XSD}boolean`;

export function booleanOf({ text, datatype }: Literal): boolean | undefined {
  return datatype === XSD_BOOLEAN && /^(true|false|1|0)$/.test(text) ? text === "true" || text === "1" : undefined;
}

/** Equal exactly for the same RDF term. */
export function termKey(value: Value | null): string {
  if (value === null) return "";
  return typeof value === "string" ? value : `"${value.language ?? value.datatype}"${value.text}`;
}

/** Equal also for two spellings of one number or truth value, which OWL does not tell apart. */
export function valueKey(value: Value): string {
  if (typeof value === "string" || value.datatype === XSD_STRING) return termKey(value);
  const number = numberOf(value);
  if (number === undefined) return termKey({ ...value, text: String(booleanOf(value) ?? value.text) });
  if (typeof number !== "number") return termKey({ text: decimalText(number), datatype: `${XSD}decimal` });
  return termKey({ ...value, text: Object.is(number, -0) ? "-0" : String(number) });
}

/** By code point, as SPARQL orders strings. */
export function compareCodePoints(first: string, second: string): number {
  const shorter = Math.min(first.length, second.length);
  let at = 0;
  while (at < shorter && first.charCodeAt(at) === second.charCodeAt(at)) at++;
  return (first.codePointAt(at) ?? -1) - (second.codePointAt(at) ?? -1);
}

/** The order of SPARQL's `<`: NaN for a number that has none, and nothing for literals that it cannot compare. */
export function compareLiterals(first: Literal, second: Literal): number | undefined {
  if (first.datatype === XSD_STRING && second.datatype === XSD_STRING)
    return compareCodePoints(first.text, second.text);
  const [number, otherNumber] = [numberOf(first), numberOf(second)];
  if (number !== undefined && otherNumber !== undefined) return compareNumbers(number, otherNumber);
  const [truth, otherTruth] = [booleanOf(first), booleanOf(second)];
  if (truth !== undefined && otherTruth !== undefined) return Number(truth) - Number(otherTruth);
  return compareTimes(first, second);
}

/** A value as ORDER BY sees it. Those of one family are ordered by their numbers, or else by their texts. */
export interface SortKey {
  readonly family: string;
  readonly number?: Numeric;
  readonly text: string;
}

/** Unbound, then blank nodes, IRIs and literals. Two spellings of one value tie. */
export function sortKeyOf(value: Value | null): SortKey {
  if (value === null) return { family: "0", text: "" };
  if (typeof value === "string") return { family: isAnonymous(value) ? "1" : "2", text: value };
  const { text } = value;
  if (value.datatype === XSD_STRING) return { family: "string", text };
  const number = numberOf(value);
  if (number !== undefined && !Number.isNaN(number)) return { family: "number", number, text };
  const truth = booleanOf(value);
  if (truth !== undefined) return { family: "boolean", number: Number(truth), text };
  return { family: "unordered", text: `${text}\0${termKey(value)}`, ...sortingPlaceOf(value) };
}

export function compareSortKeys(first: SortKey, second: SortKey): number {
  if (first.family !== second.family) return first.family < second.family ? -1 : 1;
  if (first.number !== undefined && second.number !== undefined) return compareNumbers(first.number, second.number);
  return first.text === second.text ? 0 : compareCodePoints(first.text, second.text);
}

/** Lets two parties compare values that they do not show each other. */
export function digestOfValue(value: Value, salt: string, exact: boolean): string {
  const key = exact ? termKey(value) : valueKey(value);
  return createHash("sha256").update(`${salt} ${key}`).digest("base64").slice(0, 22);
}
