// The query operation of the SPARQL 1.1 protocol.
import { RESULT_TYPES, writeResults } from "../../core/formats/sparql/results.ts";
import type { CoordinatorCall } from "./http-call.ts";
import { readRequest } from "./sparql-request.ts";

const MOST_WARNINGS = 8;

export async function answerSparql(call: CoordinatorCall): Promise<void> {
  const { query, format, strategy, parameters, seconds } = await readRequest(call);
  const run = call.open({ question: "Query", parameters, seconds });
  const pieces = writeResults(format, await run.ask((questions, context) => questions.query(query, strategy, context)));
  const { warnings, versions } = run.report();
  const { response } = call;
  response.writeHead(200, {
    "Content-Type": `${RESULT_TYPES[format]}; charset=utf-8`,
    Vary: "Accept",
    "Ontofed-Versions": Object.entries(versions)
      .map(([component, version]) => `${component}=${version}`)
      .join(", "),
    "Ontofed-Warning": warnings.slice(0, MOST_WARNINGS).map((warning) => warning.slice(0, 500).replace(/[^ -~]/g, " ")),
  });
  for (let at = 0; at < pieces.length; at += 1000) response.write(pieces.slice(at, at + 1000).join(""));
  response.end();
}
