// Results to take away. A file has all the rows, however many the page shows, and its names are IRIs.
import type { Manifest } from "../../core/federation/model.ts";
import { writeGraph } from "../../core/formats/sparql/graphs.ts";
import { plainText, turtleTerm, writeResults } from "../../core/formats/sparql/results.ts";
import { spreadsheetFile } from "../../core/formats/write-csv.ts";
import { writeTurtle } from "../../core/formats/write-turtle.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import type { QuestionContext, Solutions } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { Coordinator } from "../coordinator.ts";
import { readExpression } from "../questions/expression.ts";
import { requireRoomForText } from "../rounds/room.ts";
import { type Question, solve } from "./answers.ts";
import type { FileFormat } from "./replies.ts";

const RESULT_SET = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#";

export async function saveAnswer(
  coordinator: Coordinator,
  { prefixes }: Manifest,
  question: Question,
  format: FileFormat,
  context: QuestionContext,
): Promise<string> {
  const solved = await solve(coordinator, question, context);
  const solutions = typeof solved === "boolean" ? { variables: [], rows: [], holds: solved } : solved;
  if (question.kind !== "instances") return writeFile(format, solutions, prefixes);
  const { expression } = await coordinator.inspect(context, (prover) => readExpression(prover, question.text));
  return writeFile(format, solutions, prefixes, () =>
    solutions.rows.map(([individual]) => ({
      kind: "classAssertion",
      class: expression,
      individual: individual as Iri,
    })),
  );
}

/** `axioms` gives what the rows say, if OWL can say it. */
export function writeFile(
  format: FileFormat,
  solutions: Solutions,
  prefixes: ReadonlyMap<string, Iri>,
  axioms?: () => Statement[],
): string {
  requireRoomForText(solutions);
  if (format === "csv") {
    const { variables, rows, holds } = solutions;
    return spreadsheetFile(
      holds === undefined ? [variables, ...rows.map((row) => row.map(plainText))] : [[`${holds}`]],
    );
  }
  if (solutions.graph) return writeGraph(format, solutions, prefixes).join("");
  if (format === "json") return writeResults(format, solutions).join("");
  return axioms ? writeTurtle({ prefixes, declarations: [], axioms: axioms() }) : writeResultSet(solutions);
}

/** A table is no graph, so it is described in the vocabulary that the W3C's SPARQL tests use for one. */
function writeResultSet({ variables, rows, holds }: Solutions): string {
  const solutions = rows.map((row, at) => {
    const bindings = row.flatMap((value, column) =>
      value === null
        ? []
        : [`rs:binding [ rs:variable ${JSON.stringify(variables[column])} ; rs:value ${turtleTerm(value)} ]`],
    );
    return `rs:solution [ ${[`rs:index ${at + 1}`, ...bindings].join(" ;\n    ")} ]`;
  });
  const head =
    holds === undefined
      ? variables.map((name) => `rs:resultVariable ${JSON.stringify(name)}`)
      : [`rs:boolean ${holds}`];
  return `@prefix rs: <${RESULT_SET}> .\n\n[] ${["a rs:ResultSet", ...head, ...solutions].join(" ;\n  ")} .\n`;
}
