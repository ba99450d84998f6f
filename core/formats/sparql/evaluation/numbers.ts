// SPARQL's arithmetic: exact on integers and decimals, and floating once a float or double takes part.
import { type Literal, XSD } from "../../../logic/terms.ts";

/** `digits` divided by ten to the power of `places`. */
export interface Decimal {
  readonly digits: bigint;
  readonly places: number;
}

export type Numeric = Decimal | number;

const INTEGER_TYPE =
  /^((non)?(Positive|Negative)Integer|(positive|negative)Integer|integer|long|int|short|byte|unsigned(Long|Int|Short|Byte))$/;
const FLOATING = /^([+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|[+-]?INF|NaN)$/i;
const QUOTIENT_PLACES = 24;

export function typeOf({ datatype }: Literal): "integer" | "decimal" | "float" | "double" | undefined {
  const name = datatype.startsWith(XSD) ? datatype.slice(XSD.length) : "";
  if (name === "decimal" || name === "float" || name === "double") return name;
  return INTEGER_TYPE.test(name) ? "integer" : undefined;
}

export function hasNumericType(literal: Literal): boolean {
  return typeOf(literal) !== undefined;
}

export function numberOf(literal: Literal): Numeric | undefined {
  const type = typeOf(literal);
  if (type === undefined) return undefined;
  const text = literal.text.trim();
  if (type === "float" || type === "double") {
    if (!FLOATING.test(text)) return undefined;
    const number = Number(text.replace("INF", "Infinity"));
    return type === "float" ? Math.fround(number) : number;
  }
  if (!(type === "integer" ? /^[+-]?\d+$/ : /^[+-]?(\d+\.?\d*|\.\d+)$/).test(text)) return undefined;
  return decimalOf(text);
}

export function decimalOf(text: string): Decimal {
  const [whole, fraction = ""] = text.split(".");
  return { digits: BigInt(whole + fraction), places: fraction.length };
}

/** The shortest decimal that reads back as this finite number. */
export function exactly(number: number): Decimal {
  const [mantissa, exponent] = number.toExponential().split("e");
  const { digits, places } = decimalOf(mantissa);
  const shifted = places - Number(exponent);
  return shifted < 0 ? { digits: digits * 10n ** BigInt(-shifted), places: 0 } : { digits, places: shifted };
}

export function floatingLiteral(number: number, type: "float" | "double"): Literal {
  const shortest = type === "float" ? shortestFloat(Math.fround(number)) : number;
  return { text: Object.is(shortest, -0) ? "-0" : String(shortest).replace("Infinity", "INF"), datatype: XSD + type };
}

function shortestFloat(float: number): number {
  for (let digits = 1; digits < 9 && float !== 0 && Number.isFinite(float); digits++) {
    const shorter = Number(float.toPrecision(digits));
    if (Math.fround(shorter) === float) return shorter;
  }
  return float;
}

/** ROUND takes a half upwards. */
export function roundNumber(way: "floor" | "ceil" | "round", literal: Literal): Literal | undefined {
  const [number, type] = [numberOf(literal), typeOf(literal)];
  if (number === undefined) return undefined;
  if (typeof number === "number") return floatingLiteral(Math[way](number), type as "float" | "double");
  const unit = 10n ** BigInt(number.places);
  const raised = number.digits + { floor: 0n, ceil: unit - 1n, round: unit / 2n }[way];
  return { text: String(raised / unit - (raised % unit < 0n ? 1n : 0n)), datatype: XSD + type };
}

export function integerLiteral(count: number): Literal {
  return { text: String(count), datatype: `${XSD}integer` };
}

export function decimalText({ digits, places }: Decimal): string {
  const padded = String(digits < 0n ? -digits : digits).padStart(places + 1, "0");
  const fraction = padded.slice(padded.length - places).replace(/0+$/, "");
  return `${digits < 0n ? "-" : ""}${padded.slice(0, padded.length - places)}${fraction && `.${fraction}`}`;
}

export function toFloating(number: Numeric): number {
  return typeof number === "number" ? number : Number(decimalText(number));
}

function scaled({ digits, places }: Decimal, wanted: number): bigint {
  return digits * 10n ** BigInt(wanted - places);
}

export function compareOrdered<Item extends number | bigint>(first: Item, second: Item): number {
  return first < second ? -1 : first > second ? 1 : first === second ? 0 : Number.NaN;
}

export function compareNumbers(first: Numeric, second: Numeric): number {
  if (typeof first === "number" || typeof second === "number")
    return compareOrdered(toFloating(first), toFloating(second));
  const places = Math.max(first.places, second.places);
  return compareOrdered(scaled(first, places), scaled(second, places));
}

/** Nothing is a type error, or an exact division by zero. */
export function calculate(operator: "+" | "-" | "*" | "/", left: Literal, right: Literal): Literal | undefined {
  const [first, second] = [numberOf(left), numberOf(right)];
  if (first === undefined || second === undefined) return undefined;
  const types = [typeOf(left), typeOf(right)];
  if (typeof first === "number" || typeof second === "number") {
    const [x, y] = [toFloating(first), toFloating(second)];
    const result = { "+": x + y, "-": x - y, "*": x * y, "/": x / y }[operator];
    return floatingLiteral(result, types.includes("double") ? "double" : "float");
  }
  const result = calculateExactly(operator, first, second);
  const datatype = XSD + (operator === "/" || types.includes("decimal") ? "decimal" : "integer");
  return result && { text: decimalText(result), datatype };
}

export function calculateExactly(operator: string, first: Decimal, second: Decimal): Decimal | undefined {
  if (operator === "*") return { digits: first.digits * second.digits, places: first.places + second.places };
  const places = Math.max(first.places, second.places);
  const [x, y] = [scaled(first, places), scaled(second, places)];
  if (operator !== "/") return { digits: operator === "+" ? x + y : x - y, places };
  return y === 0n ? undefined : { digits: (x * 10n ** BigInt(QUOTIENT_PLACES)) / y, places: QUOTIENT_PLACES };
}
