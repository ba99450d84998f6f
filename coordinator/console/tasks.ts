import { badInput } from "../../core/errors.ts";
import type { Manifest } from "../../core/federation/model.ts";
import type { Inquiry } from "../../core/logic/questions.ts";
import type { Bus } from "../../core/transport/bus.ts";
import type { Coordinator } from "../coordinator.ts";
import { answerQuestion, type Question } from "./answers.ts";
import { listClassEntries } from "./classes.ts";
import { QUESTION_KINDS, type Replies, type TimeSpan } from "./replies.ts";
import { traceRounds } from "./rounds.ts";
import { findShapes, listTracks, oracleOf } from "./tracks.ts";
import { listVocabulary } from "./vocabulary.ts";

export interface Errand {
  readonly manifest: Manifest;
  readonly fields: URLSearchParams;
  readonly coordinator: Coordinator;
  readonly bus: Bus;
  readonly inquiry: Inquiry;
}

export const TASKS: { readonly [Name in keyof Replies]: (errand: Errand) => Promise<Replies[Name]> } = {
  names: ({ coordinator, inquiry }) => coordinator.inspect(inquiry, listVocabulary),
  classes: ({ coordinator, inquiry }) => coordinator.inspect(inquiry, listClassEntries),
  ask: ({ coordinator, manifest, fields, inquiry }) =>
    answerQuestion(coordinator, manifest, questionIn(fields), inquiry),
  explain: ({ coordinator, fields, inquiry }) =>
    coordinator.explain(fields.get("text") || undefined, Number(fields.get("most") ?? 1), inquiry),
  rounds({ coordinator, fields, inquiry }) {
    const question = questionIn(fields);
    return coordinator.inspect(inquiry, (prover, suppose) => traceRounds(prover, suppose, question));
  },
  tracks: ({ manifest, bus, fields, inquiry }) =>
    listTracks(oracleOf(manifest, bus), manifest, spanIn(fields), inquiry),
  async mark({ coordinator, manifest, bus, fields, inquiry }) {
    const [oracle, question] = [oracleOf(manifest, bus), questionIn(fields)];
    const answer = await answerQuestion(coordinator, manifest, question, inquiry);
    return { answer, shapes: await findShapes(oracle, question.text, inquiry) };
  },
};

function questionIn(fields: URLSearchParams): Question {
  const kind = QUESTION_KINDS.find((each) => each === fields.get("kind"));
  if (!kind) throw badInput(`the kind of question must be one of ${QUESTION_KINDS.join(", ")}`);
  return { kind, text: fields.get("text") ?? "" };
}

function spanIn(fields: URLSearchParams): TimeSpan | undefined {
  if (!fields.has("from") && !fields.has("to")) return undefined;
  const [from, to] = ["from", "to"].map((name) => Number(fields.get(name) || Number.NaN));
  if (!(from <= to)) throw badInput("from and to must be numbers, the earlier first");
  return { from, to };
}
