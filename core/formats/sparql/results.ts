import { badInput } from "../../errors.ts";
import type { Solutions, Value } from "../../logic/questions.ts";
import { isAnonymous } from "../../logic/terms.ts";
import { XSD_STRING } from "../vocabulary.ts";
import { csvField } from "../write-csv.ts";

/** The W3C result formats, in the order of the server's preference. */
export const RESULT_TYPES = {
  json: "application/sparql-results+json",
  xml: "application/sparql-results+xml",
  tsv: "text/tab-separated-values",
  csv: "text/csv",
} as const;

export type ResultFormat = keyof typeof RESULT_TYPES;

/** Which ends of a document some rows have. */
export interface Ends {
  readonly isFirst: boolean;
  readonly isLast: boolean;
}

const WHOLE: Ends = { isFirst: true, isLast: true };

export function writeResults(format: ResultFormat, solutions: Solutions, writeField = csvField): string[] {
  return [...streamResults(format, solutions, WHOLE, writeField)];
}

/** Writes each row when it is asked for. What the format cannot hold is refused at once. */
export function streamResults(
  format: ResultFormat,
  solutions: Solutions,
  ends = WHOLE,
  writeField = csvField,
): Iterable<string> {
  if (format === "json") return writeJson(solutions, ends);
  if (format !== "xml") return writeTable(format, solutions, ends, writeField);
  for (const row of solutions.rows)
    for (const value of row)
      requireXml(value && typeof value === "object" ? value.text + value.datatype : (value ?? ""));
  return writeXml(solutions, ends);
}

/** The standards give ASK no form in TSV or CSV, so there it is `true` or `false`. */
function* writeTable(
  format: "csv" | "tsv",
  { variables, rows, holds }: Solutions,
  { isFirst }: Ends,
  writeField: typeof csvField,
): Iterable<string> {
  if (holds !== undefined) yield `${holds}${format === "csv" ? "\r\n" : "\n"}`;
  else if (format === "csv") {
    if (isFirst) yield `${variables.join(",")}\r\n`;
    for (const row of rows) yield `${row.map(plainText).map(writeField).join(",")}\r\n`;
  } else {
    if (isFirst) yield `${variables.map((name) => `?${name}`).join("\t")}\n`;
    for (const row of rows) yield `${row.map(turtleTerm).join("\t")}\n`;
  }
}

export function turtleTerm(value: Value | null): string {
  if (value === null) return "";
  if (typeof value === "string" && isAnonymous(value)) return value;
  if (typeof value === "string")
    return `<${value.replace(/[\0- <>"{}|^`\\]/g, (unsafe) => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, "0")}`)}>`;
  const { text, datatype, language } = value;
  return (
    JSON.stringify(text) + (language ? `@${language}` : datatype === XSD_STRING ? "" : `^^${turtleTerm(datatype)}`)
  );
}

export function plainText(value: Value | null): string {
  return value === null ? "" : typeof value === "string" ? value : value.text;
}

function bindingsOf(variables: readonly string[], row: readonly (Value | null)[]): [string, Value][] {
  return row.flatMap((value, column): [string, Value][] => (value === null ? [] : [[variables[column], value]]));
}

function* writeJson({ variables, rows, holds }: Solutions, { isFirst, isLast }: Ends): Iterable<string> {
  if (holds !== undefined) {
    yield `{"head":{},"boolean":${holds}}\n`;
    return;
  }
  if (isFirst) yield `{"head":{"vars":${JSON.stringify(variables)}},"results":{"bindings":[`;
  for (const [at, row] of rows.entries()) {
    const bindings = bindingsOf(variables, row).map(([name, value]) => [name, jsonTerm(value)]);
    yield `${isFirst && at === 0 ? "" : ","}\n${JSON.stringify(Object.fromEntries(bindings))}`;
  }
  if (isLast) yield "\n]}}\n";
}

function jsonTerm(value: Value): Record<string, string> {
  if (typeof value === "string")
    return isAnonymous(value) ? { type: "bnode", value: value.slice(2) } : { type: "uri", value };
  const { text, datatype, language } = value;
  if (language) return { type: "literal", value: text, "xml:lang": language };
  return datatype === XSD_STRING ? { type: "literal", value: text } : { type: "literal", value: text, datatype };
}

function* writeXml({ variables, rows, holds }: Solutions, { isFirst, isLast }: Ends): Iterable<string> {
  const head = variables.map((name) => `<variable name="${name}"/>`).join("");
  if (isFirst)
    yield `<?xml version="1.0"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n<head>${head}</head>\n`;
  if (isFirst) yield holds === undefined ? "<results>\n" : `<boolean>${holds}</boolean>\n`;
  for (const row of rows) {
    const bindings = bindingsOf(variables, row).map(
      ([name, value]) => `<binding name="${name}">${xmlTerm(value)}</binding>`,
    );
    yield `<result>${bindings.join("")}</result>\n`;
  }
  if (isLast) yield holds === undefined ? "</results>\n</sparql>\n" : "</sparql>\n";
}

function xmlTerm(value: Value): string {
  if (typeof value === "string" && isAnonymous(value)) return `<bnode>${escapeXml(value.slice(2))}</bnode>`;
  if (typeof value === "string") return `<uri>${escapeXml(value)}</uri>`;
  const { text, datatype, language } = value;
  const attribute = language
    ? ` xml:lang="${language}"`
    : datatype === XSD_STRING
      ? ""
      : ` datatype="${escapeXml(datatype)}"`;
  return `<literal${attribute}>${escapeXml(text)}</literal>`;
}

function requireXml(text: string): void {
  if (/[^\t\n\r -\uFFFD]/.test(text))
    throw badInput("a result has a control character that XML cannot hold; ask for JSON");
}

export function escapeXml(text: string): string {
  requireXml(text);
  return text.replace(/[<>&"\r]/g, (unsafe) => `&#${unsafe.charCodeAt(0)};`);
}
