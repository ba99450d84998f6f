import { isUtf8 } from "node:buffer";
import { badInput } from "../../core/errors.ts";
import { unsupported } from "../../core/formats/sparql/algebra.ts";
import type { Parameters } from "../../core/logic/motion.ts";
import { readParameters, readStrategy, type Strategy } from "../../core/logic/questions.ts";
import { type HttpCall, HttpError } from "../../core/transport/http/route.ts";

const NOT_UTF8 = "the request is not valid UTF-8";
const FORM = "application/x-www-form-urlencoded";
const QUERY = "application/sparql-query";
const ALIASES: Readonly<Record<string, string>> = { json: "application/json", xml: "application/xml" };

export interface SparqlRequest {
  /** Absent if the client asks what the service is. */
  readonly query: string | undefined;
  readonly strategy: Strategy | undefined;
  readonly parameters: Parameters;
  readonly seconds: number;
  readonly asFound: boolean;
}

export async function readRequest(call: HttpCall): Promise<SparqlRequest> {
  const { request, search: fields } = call;
  const isBare = request.method !== "POST" && fields.size === 0;
  requireUtf8(request.url ?? "");
  if (request.method === "POST") for (const [name, value] of await readBody(call)) fields.append(name, value);
  if (fields.has("update")) throw unsupported("SPARQL Update");
  for (const name of ["default-graph-uri", "named-graph-uri"])
    if (fields.getAll(name).some(Boolean)) throw unsupported(name, "a query ranges over the whole federation");
  const queries = fields.getAll("query");
  if (queries.length !== 1 && !isBare) throw badInput("give exactly one query");
  const seconds = Number(fields.get("timeout") ?? Number.POSITIVE_INFINITY);
  if (!(seconds > 0)) throw badInput("timeout is a positive number of seconds");
  const asFound = fields.get("as-found") ?? "false";
  if (asFound !== "true" && asFound !== "false") throw badInput("as-found is true or false");
  return {
    // HTTP/1.0 has no way to tell a body that was cut short from a whole one.
    asFound: asFound === "true" && request.httpVersion !== "1.0",
    query: queries[0],
    strategy: readStrategy(fields.get("strategy")),
    parameters: readParameters(fields.getAll("param")),
    seconds,
  };
}

async function readBody({ request, body }: HttpCall): Promise<Iterable<[string, string]>> {
  const type = (request.headers["content-type"] ?? "").split(";")[0].trim().toLowerCase();
  if (type === "application/sparql-update") throw unsupported("SPARQL Update");
  if (type !== FORM && type !== QUERY) throw new HttpError(415, `send ${QUERY} or ${FORM}`);
  const charset = /;\s*charset="?([^";\s]+)/i.exec(request.headers["content-type"] ?? "")?.[1] ?? "utf-8";
  if (!/^(utf-?8|us-ascii)$/i.test(charset)) throw new HttpError(415, `send UTF-8, not ${charset}`);
  const bytes = await body();
  if (!isUtf8(bytes)) throw badInput(NOT_UTF8);
  const text = bytes.toString();
  if (type === FORM) requireUtf8(text);
  return type === FORM ? new URLSearchParams(text) : [["query", text]];
}

/** Decoding would put U+FFFD in place of such escapes, and the query would then match nothing in silence. */
function requireUtf8(encoded: string): void {
  for (const [escapes] of encoded.matchAll(/(?:%[0-9a-f]{2})+/gi))
    if (!isUtf8(Buffer.from(escapes.replaceAll("%", ""), "hex"))) throw badInput(NOT_UTF8);
}

export function negotiate<Format extends string>(
  accept: string | undefined,
  types: Readonly<Record<Format, string>>,
): Format {
  const format = preferred(accept, types);
  if (format === undefined) throw new HttpError(406, `accept one of ${Object.values(types).join(", ")}`);
  return format;
}

/** Each format has the quality of the most specific range that covers it. */
export function preferred<Format extends string>(
  accept: string | undefined,
  types: Readonly<Record<Format, string>>,
): Format | undefined {
  const qualities = new Map(
    (accept || "*/*")
      .split(",")
      .map((range) => [range.split(";")[0].trim().toLowerCase(), Number(/;\s*q=([\d.]+)/i.exec(range)?.[1] ?? 1)]),
  );
  const qualityOf = (format: Format): number => {
    const type = types[format];
    const range = [type, ALIASES[format] ?? type, type.replace(/\/.*/, "/*"), "*/*"].find((each) =>
      qualities.has(each),
    );
    return qualities.get(range ?? type) ?? 0;
  };
  const [best] = (Object.keys(types) as Format[]).sort((first, second) => qualityOf(second) - qualityOf(first));
  return qualityOf(best) > 0 ? best : undefined;
}
