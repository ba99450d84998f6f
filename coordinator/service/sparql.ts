// The query operation of the SPARQL 1.1 protocol.

import { once } from "node:events";
import { pipeline } from "node:stream/promises";
import { GRAPH_TYPES, writeGraph } from "../../core/formats/sparql/graphs.ts";
import { type Ends, RESULT_TYPES, streamResults } from "../../core/formats/sparql/results.ts";
import type { Solutions } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { RowStream } from "../query/row-stream.ts";
import { requireRoomForText } from "../rounds/room.ts";
import type { CoordinatorCall } from "./http-call.ts";
import { describeService } from "./sparql-description.ts";
import { negotiate, preferred, readRequest } from "./sparql-request.ts";

const MOST_WARNINGS = 8;
const CHUNK_CHARACTERS = 1 << 16;

export async function answerSparql(call: CoordinatorCall): Promise<void> {
  const { query, strategy, parameters, seconds, asFound } = await readRequest(call);
  const { request, response, manifest } = call;
  const run = query === undefined ? undefined : call.open({ question: "Query", parameters, seconds });
  let warned = 0;
  const begin = (solutions: Solutions, ends: Ends): Iterable<string> => {
    const { type, pieces } = write(solutions, ends, request.headers.accept, manifest.prefixes);
    if (!ends.isFirst) return inChunks(pieces);
    const { warnings = [], versions = {} } = run?.report() ?? {};
    warned = warnings.length;
    response.writeHead(200, {
      "Content-Type": `${type}; charset=utf-8`,
      Vary: "Accept, Origin",
      "Ontofed-Versions": Object.entries(versions)
        .map(([component, version]) => `${component}=${version}`)
        .join(", "),
      "Ontofed-Warning": asFields(warnings),
    });
    return inChunks(pieces);
  };
  // If the question fails after this, the server breaks the connection, so that the body has no last chunk.
  const stream = new RowStream(async (page, isFirst, signal) => {
    for (const chunk of begin(page, { isFirst, isLast: false }))
      if (!response.write(chunk)) await once(response, "drain", { signal });
  });
  // A client that accepts no format of rows is refused after the run, unless the answer is a graph.
  const isStreamed = asFound && preferred(request.headers.accept, RESULT_TYPES) !== undefined;
  const solutions =
    (await run?.ask((coordinator, context) =>
      coordinator.query(query as string, strategy, context, isStreamed ? stream : undefined),
    )) ?? describeService(endpointOf(call));
  if (solutions.graph) requireRoomForText(solutions);
  const rest = begin(solutions, { isFirst: !stream.hasBegun, isLast: true });
  const later = run?.report().warnings.slice(warned) ?? [];
  if (later.length > 0) response.addTrailers({ "Ontofed-Warning": asFields(later) });
  // It fails only if the client has gone.
  await pipeline(rest, response).catch(() => undefined);
}

function asFields(warnings: readonly string[]): string[] {
  return warnings.slice(0, MOST_WARNINGS).map((warning) => warning.slice(0, 500).replace(/[^ -~]/g, " "));
}

function* inChunks(pieces: Iterable<string>): Iterable<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

function write(
  solutions: Solutions,
  ends: Ends,
  accept: string | undefined,
  prefixes: ReadonlyMap<string, Iri>,
): { type: string; pieces: Iterable<string> } {
  if (solutions.graph) {
    const format = negotiate(accept, GRAPH_TYPES);
    return { type: GRAPH_TYPES[format], pieces: writeGraph(format, solutions, prefixes) };
  }
  const format = negotiate(accept, RESULT_TYPES);
  return { type: RESULT_TYPES[format], pieces: streamResults(format, solutions, ends) };
}

function endpointOf({ request, site, path }: CoordinatorCall): Iri {
  return `${site.gate.credentials ? "https" : "http"}://${request.headers.host ?? "localhost"}${path}`;
}
