import { badInput } from "../../../core/errors.ts";
import type { GraphFormat } from "../../../core/formats/sparql/graphs.ts";
import type { ResultFormat } from "../../../core/formats/sparql/results.ts";
import { csvField, spreadsheetField } from "../../../core/formats/write-csv.ts";
import type { Solutions, Versions } from "../../../core/logic/questions.ts";
import type { Outline } from "../../connection.ts";
import type { Format, QuestionFlags } from "../request.ts";
import type { Result } from "./result.ts";
import { renderTsv } from "./tsv.ts";
import { verdictAsText } from "./verdict.ts";

export async function render(
  { format, spreadsheet }: Pick<QuestionFlags, "format" | "spreadsheet">,
  result: Result,
  outline: Outline,
  warnings: readonly string[],
  versions?: Versions,
): Promise<Iterable<string>> {
  if (result.kind === "query" && (format !== "text" || result.graph))
    return renderQuery(format, result, outline, spreadsheet);
  if (result.kind === "why-not") {
    if (format !== "json") return (await import("./why-not.ts")).renderWhyNot(format, result, outline);
    return renderJson(result, { warnings, ...(versions && { versions }) });
  }
  switch (format) {
    case "tsv":
      return renderTsv(result, outline);
    case "json":
      return renderJson(result, { warnings, ...(versions && { versions }) });
    case "ofn":
    case "ttl":
      return [(await import("./owl.ts")).renderOwl(format, result, outline)];
    default:
      if (result.kind === "verdict") return [verdictAsText(result)];
      return (await import("./text.ts")).renderText(result, outline);
  }
}

/** A graph is Turtle for people, JSON-LD in JSON and RDF/XML in XML. In TSV and CSV it has three columns. */
async function renderQuery(
  format: Format,
  solutions: Solutions,
  { prefixes }: Outline,
  spreadsheet = false,
): Promise<Iterable<string>> {
  if (solutions.graph && format !== "tsv" && format !== "csv") {
    const { writeGraph } = await import("../../../core/formats/sparql/graphs.ts");
    return writeGraph(format === "text" ? "ttl" : (format as GraphFormat), solutions, prefixes);
  }
  if (format === "ttl" || format === "nt") throw badInput(`--format ${format} is for CONSTRUCT and DESCRIBE`);
  const { writeResults } = await import("../../../core/formats/sparql/results.ts");
  return writeResults(format as ResultFormat, solutions, spreadsheet ? spreadsheetField : csvField);
}

/** The library's answer, an item a line: a large listing would not fit in one string. */
function* renderJson(result: Result, report: object): Iterable<string> {
  const { kind: _, ...fields } =
    result.kind === "verdict" ? { kind: result.kind, [result.claim]: result.holds } : result;
  let separator = "{\n";
  for (const [name, value] of Object.entries({ ...fields, ...report })) {
    yield `${separator}  "${name}": `;
    separator = ",\n";
    if (!Array.isArray(value) || value.length === 0) {
      yield JSON.stringify(value);
      continue;
    }
    for (const [at, item] of value.entries()) yield `${at === 0 ? "[" : ","}\n    ${JSON.stringify(item)}`;
    yield "\n  ]";
  }
  yield "\n}\n";
}
