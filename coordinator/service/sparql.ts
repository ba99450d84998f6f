// The query operation of the SPARQL 1.1 protocol.

import { pipeline } from "node:stream/promises";
import { GRAPH_TYPES, writeGraph } from "../../core/formats/sparql/graphs.ts";
import { RESULT_TYPES, streamResults } from "../../core/formats/sparql/results.ts";
import type { Solutions } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { requireRoomForText } from "../rounds/room.ts";
import type { CoordinatorCall } from "./http-call.ts";
import { describeService } from "./sparql-description.ts";
import { negotiate, readRequest } from "./sparql-request.ts";

const MOST_WARNINGS = 8;
const CHUNK_CHARACTERS = 1 << 16;

export async function answerSparql(call: CoordinatorCall): Promise<void> {
  const { query, strategy, parameters, seconds } = await readRequest(call);
  const { request, response, manifest } = call;
  const run = query === undefined ? undefined : call.open({ question: "Query", parameters, seconds });
  const solutions =
    (await run?.ask((questions, context) => questions.query(query as string, strategy, context))) ??
    describeService(endpointOf(call));
  if (solutions.graph) requireRoomForText(solutions);
  const { type, pieces } = write(solutions, request.headers.accept, manifest.prefixes);
  const { warnings = [], versions = {} } = run?.report() ?? {};
  response.writeHead(200, {
    "Content-Type": `${type}; charset=utf-8`,
    Vary: "Accept, Origin",
    "Ontofed-Versions": Object.entries(versions)
      .map(([component, version]) => `${component}=${version}`)
      .join(", "),
    "Ontofed-Warning": warnings.slice(0, MOST_WARNINGS).map((warning) => warning.slice(0, 500).replace(/[^ -~]/g, " ")),
  });
  // It fails only if the client has gone.
  await pipeline(inChunks(pieces), response).catch(() => undefined);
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
  accept: string | undefined,
  prefixes: ReadonlyMap<string, Iri>,
): { type: string; pieces: Iterable<string> } {
  if (solutions.graph) {
    const format = negotiate(accept, GRAPH_TYPES);
    return { type: GRAPH_TYPES[format], pieces: writeGraph(format, solutions, prefixes) };
  }
  const format = negotiate(accept, RESULT_TYPES);
  return { type: RESULT_TYPES[format], pieces: streamResults(format, solutions) };
}

function endpointOf({ request, site, path }: CoordinatorCall): Iri {
  return `${site.gate.credentials ? "https" : "http"}://${request.headers.host ?? "localhost"}${path}`;
}
