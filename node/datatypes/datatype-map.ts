import { type Iri, OWL, RDF, XSD } from "../../core/logic/terms.ts";
import type { Datatype } from "./datatype.ts";
import type { Region } from "./region.ts";
import { binaryType, booleanType } from "./spaces/binary.ts";
import { calendarType } from "./spaces/calendar.ts";
import { durationType } from "./spaces/durations.ts";
import { floatingType } from "./spaces/floats.ts";
import { decimalType, integerType, rationalType, realType } from "./spaces/numbers.ts";
import { plainLiteralType, stringType, uriType } from "./spaces/strings.ts";
import { xmlLiteralType } from "./spaces/xml-literal.ts";

export interface BuiltIn extends Datatype {
  /** Its `values`, made once. */
  readonly region: Region;
}

const signed = (bits: bigint): Datatype => integerType(-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n);
const unsigned = (bits: bigint): Datatype => integerType(0n, (1n << bits) - 1n);

const MAKERS: Readonly<Record<Iri, () => Datatype>> = {
  [`${OWL}real`]: realType,
  [`${OWL}rational`]: rationalType,
  [`${XSD}decimal`]: decimalType,
  [`${XSD}integer`]: () => integerType(),
  [`${XSD}nonNegativeInteger`]: () => integerType(0n),
  [`${XSD}positiveInteger`]: () => integerType(1n),
  [`${XSD}nonPositiveInteger`]: () => integerType(undefined, 0n),
  [`${XSD}negativeInteger`]: () => integerType(undefined, -1n),
  [`${XSD}long`]: () => signed(64n),
  [`${XSD}int`]: () => signed(32n),
  [`${XSD}short`]: () => signed(16n),
  [`${XSD}byte`]: () => signed(8n),
  [`${XSD}unsignedLong`]: () => unsigned(64n),
  [`${XSD}unsignedInt`]: () => unsigned(32n),
  [`${XSD}unsignedShort`]: () => unsigned(16n),
  [`${XSD}unsignedByte`]: () => unsigned(8n),
  [`${XSD}float`]: () => floatingType("float"),
  [`${XSD}double`]: () => floatingType("double"),
  [`${RDF}PlainLiteral`]: () => plainLiteralType(false),
  [`${RDF}langString`]: () => plainLiteralType(true),
  [`${XSD}string`]: () => stringType(),
  [`${XSD}normalizedString`]: () => stringType("[^\\t\\n\\r]*"),
  [`${XSD}token`]: () => stringType("(\\S+( \\S+)*)?"),
  [`${XSD}language`]: () => stringType("[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"),
  [`${XSD}NMTOKEN`]: () => stringType("\\c+"),
  [`${XSD}Name`]: () => stringType("\\i\\c*"),
  [`${XSD}NCName`]: () => stringType("[\\i-[:]][\\c-[:]]*"),
  [`${XSD}anyURI`]: uriType,
  [`${XSD}boolean`]: booleanType,
  [`${XSD}hexBinary`]: () => binaryType("hexBinary"),
  [`${XSD}base64Binary`]: () => binaryType("base64Binary"),
  [`${RDF}XMLLiteral`]: () => xmlLiteralType(),
  [`${XSD}dateTime`]: () => calendarType("dateTime"),
  [`${XSD}dateTimeStamp`]: () => calendarType("dateTime", true),
  [`${XSD}date`]: () => calendarType("date"),
  [`${XSD}time`]: () => calendarType("time"),
  [`${XSD}gYear`]: () => calendarType("gYear"),
  [`${XSD}gYearMonth`]: () => calendarType("gYearMonth"),
  [`${XSD}gMonth`]: () => calendarType("gMonth"),
  [`${XSD}gMonthDay`]: () => calendarType("gMonthDay"),
  [`${XSD}gDay`]: () => calendarType("gDay"),
  [`${XSD}duration`]: () => durationType("duration"),
  [`${XSD}yearMonthDuration`]: () => durationType("yearMonthDuration"),
  [`${XSD}dayTimeDuration`]: () => durationType("dayTimeDuration"),
};

const made = new Map<Iri, BuiltIn>();

/** Each datatype is built when it is first met. */
export function builtIn(iri: Iri): BuiltIn | undefined {
  const known = made.get(iri);
  if (known || !Object.hasOwn(MAKERS, iri)) return known;
  const datatype = MAKERS[iri]();
  const built = { ...datatype, region: datatype.values() };
  made.set(iri, built);
  return built;
}
