// The constructor functions of XML Schema's datatypes, such as xsd:integer("7").
import type { Value } from "../../../logic/questions.ts";
import { type Iri, isAnonymous, type Literal, XSD } from "../../../logic/terms.ts";
import { plainLiteral } from "../../literals.ts";
import { XSD_STRING } from "../../vocabulary.ts";
import { isTrue, type Operation, type Outcome, onLiterals, truth } from "./functions.ts";
import { booleanOf } from "./literals.ts";
import {
  decimalOf,
  decimalText,
  exactly,
  floatingLiteral,
  type Numeric,
  numberOf,
  toFloating,
  typeOf,
} from "./numbers.ts";
import { durationOf, momentOf } from "./times.ts";

const TIME_TYPES = /^(date|time|dateTime|g(Year|YearMonth|MonthDay|Month|Day)|duration|(yearMonth|dayTime)Duration)$/;
const BITS = { byte: 8n, short: 16n, int: 32n, long: 64n };

export function castTo(datatype: Iri): Operation | undefined {
  const name = datatype.startsWith(XSD) ? datatype.slice(XSD.length) : "";
  if (name === "string") return toText;
  if (name === "boolean") return onLiterals(toBoolean);
  if (TIME_TYPES.test(name)) return onLiterals((literal) => toTime(literal, datatype));
  return typeOf({ text: "", datatype }) && onLiterals((literal) => toNumber(literal, datatype));
}

function toText(value: Value): Outcome {
  if (typeof value === "string") return isAnonymous(value) ? undefined : plainLiteral(value);
  const number = numberOf(value);
  if (number === undefined) return plainLiteral(String(booleanOf(value) ?? value.text));
  if (typeof number !== "number") return plainLiteral(decimalText(number));
  const { text } = floatingLiteral(number, typeOf(value) as "float" | "double");
  const size = Math.abs(number);
  if (size === 0 || !Number.isFinite(size) || (size >= 1e-6 && size < 1e6)) return plainLiteral(text);
  return plainLiteral(
    Number(text)
      .toExponential()
      .replace(/(\.\d+)?e\+?/, (_, fraction = ".0") => `${fraction}E`),
  );
}

function toBoolean(literal: Literal): Outcome {
  if (numberOf(literal) !== undefined) return truth(isTrue(literal));
  const isText = literal.datatype === XSD_STRING;
  return truth(booleanOf(isText ? { text: literal.text.trim(), datatype: `${XSD}boolean` } : literal));
}

function sourceNumberOf(literal: Literal, datatype: Iri): Numeric | undefined {
  if (literal.datatype === XSD_STRING) return numberOf({ text: literal.text, datatype });
  const holds = booleanOf(literal);
  return holds === undefined ? numberOf(literal) : decimalOf(holds ? "1" : "0");
}

function toNumber(literal: Literal, datatype: Iri): Outcome {
  const number = sourceNumberOf(literal, datatype);
  const type = typeOf({ text: "", datatype });
  if (number === undefined) return undefined;
  if (type === "float" || type === "double") return floatingLiteral(toFloating(number), type);
  if (typeof number === "number" && !Number.isFinite(number)) return undefined;
  const exact =
    typeof number === "number" ? exactly(Number(floatingLiteral(number, typeOf(literal) as "float").text)) : number;
  if (type === "decimal") return { text: decimalText(exact), datatype };
  const whole = exact.digits / 10n ** BigInt(exact.places);
  return isWithin(whole, datatype.slice(XSD.length).toLowerCase()) ? { text: String(whole), datatype } : undefined;
}

function isWithin(whole: bigint, type: string): boolean {
  const bits = BITS[type.replace("unsigned", "") as keyof typeof BITS];
  if (bits) return (type.startsWith("unsigned") ? BigInt.asUintN : BigInt.asIntN)(Number(bits), whole) === whole;
  if (type === "integer") return true;
  return (type.includes("positive") ? whole > 0n : whole < 0n) !== type.startsWith("non");
}

/** A date or a dateTime also casts to any of its parts. */
function toTime(literal: Literal, datatype: Iri): Outcome {
  const source = momentOf(literal);
  let text = literal.text.trim();
  if (source?.type === "dateTime" || source?.type === "date") {
    const padded = (field = 0, width = 2): string =>
      (field < 0 ? "-" : "") + String(Math.abs(field)).padStart(width, "0");
    const [year, month, day] = [padded(source.year, 4), padded(source.month), padded(source.day)];
    const time = padded(source.hour) + (/T\d\d([\d:.]+)/.exec(text)?.[1] ?? ":00:00");
    const date = `${year}-${month}-${day}`;
    const parts: Record<string, string | undefined> = {
      dateTime: `${date}T${time}`,
      date,
      time: source.type === "date" ? undefined : time,
      gYear: year,
      gYearMonth: `${year}-${month}`,
      gMonthDay: `--${month}-${day}`,
      gMonth: `--${month}`,
      gDay: `---${day}`,
    };
    text = `${parts[datatype.slice(XSD.length)]}${source.zone}`;
  } else if (literal.datatype !== XSD_STRING && literal.datatype !== datatype && !durationOf(literal)) return undefined;
  const cast = { text, datatype };
  return momentOf(cast) || durationOf(cast) ? cast : undefined;
}
