import type { Manifest } from "../../core/federation/model.ts";
import type { QuestionContext, Solutions, Value } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { Coordinator } from "../coordinator.ts";
import { fetchLabels } from "../questions/labels.ts";
import { displayName, NO_LABELS, ownerName } from "./naming.ts";
import type { Answer, Cell, QuestionKind } from "./replies.ts";

const MOST_ROWS = 20_000;

export interface Question {
  readonly kind: QuestionKind;
  readonly text: string;
}

export async function answerQuestion(
  coordinator: Coordinator,
  manifest: Manifest,
  question: Question,
  context: QuestionContext,
): Promise<Answer> {
  const solved = await solve(coordinator, question, context);
  if (typeof solved === "boolean") return { holds: solved };
  if (solved.holds !== undefined) return { holds: solved.holds };
  const rows = solved.rows.slice(0, MOST_ROWS);
  const iris = [...new Set(rows.flat().filter((value): value is Iri => typeof value === "string"))];
  // A go-theory by itself has no labels, and its atoms need no session.
  const isBare = manifest.standalone && manifest.motion;
  const labels = isBare ? NO_LABELS : await coordinator.inspect(context, (prover) => fetchLabels(prover, iris));
  const cellOf = (value: Value): Cell =>
    typeof value === "string"
      ? { text: displayName(value, labels), iri: value, component: ownerName(manifest, value) }
      : { text: value.language ? `${value.text} @${value.language}` : value.text };
  return {
    columns: solved.variables,
    rows: rows.map((row) => row.map((value) => (value === null ? null : cellOf(value)))),
    total: solved.rows.length,
  };
}

export async function solve(
  coordinator: Coordinator,
  { kind, text }: Question,
  context: QuestionContext,
): Promise<boolean | Solutions> {
  switch (kind) {
    case "consistent":
      return coordinator.consistent(context);
    case "entails":
      return coordinator.entails(text, context);
    case "satisfiable":
      return coordinator.satisfiable(text, context);
    case "instances": {
      const members = await coordinator.instances(text, context);
      return { variables: ["individual"], rows: members.toSorted().map((iri) => [iri]) };
    }
    case "query":
      return coordinator.query(text, undefined, context);
    case "motion":
      return coordinator.motion(text, context);
  }
}
