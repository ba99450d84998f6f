import type { ResultFormat } from "../../../core/formats/sparql/results.ts";
import type { Solutions, Versions } from "../../../core/logic/questions.ts";
import type { Outline } from "../../connection.ts";
import type { Format } from "../request.ts";
import type { Result } from "./result.ts";
import { renderTsv } from "./tsv.ts";

export async function render(
  format: Format,
  result: Result,
  outline: Outline,
  warnings: readonly string[],
  versions?: Versions,
): Promise<Iterable<string>> {
  switch (format) {
    case "csv":
    case "xml":
      return renderResults(format, result as Solutions);
    case "tsv":
      return result.kind === "query" ? renderResults(format, result) : renderTsv(result, outline);
    case "json":
      return result.kind === "query"
        ? renderResults(format, result)
        : renderJson(result, { warnings, ...(versions && { versions }) });
    case "text":
      return (await import("./text.ts")).renderText(result, outline);
    case "ofn":
    case "ttl":
      return [(await import("./owl.ts")).renderOwl(format, result, outline)];
  }
}

async function renderResults(format: ResultFormat, solutions: Solutions): Promise<Iterable<string>> {
  return (await import("../../../core/formats/sparql/results.ts")).writeResults(format, solutions);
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
