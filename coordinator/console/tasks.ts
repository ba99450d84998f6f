// What the console's page can ask the coordinator for.
import { badInput } from "../../core/errors.ts";
import type { Manifest } from "../../core/federation/model.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import type { Bus } from "../../core/transport/bus.ts";
import type { Coordinator } from "../coordinator.ts";
import { answerQuestion, type Question } from "./answers.ts";
import { listClassEntries, listIndividualEntries, listPropertyEntries } from "./browsing/entries.ts";
import { listSection, saveSection } from "./browsing/listing.ts";
import { describeEntity, describeExpression } from "./browsing/pages.ts";
import { readSubject, type Subject } from "./browsing/subject.ts";
import { saveAnswer } from "./files.ts";
import { FILE_FORMATS, type FileFormat, QUESTION_KINDS, type Replies, type TimeSpan } from "./replies.ts";
import { traceRounds } from "./rounds.ts";
import { findShapes, listTracks, oracleOf } from "./tracks.ts";
import { listVocabulary } from "./vocabulary.ts";

export interface ConsoleRequest {
  readonly manifest: Manifest;
  readonly fields: URLSearchParams;
  readonly coordinator: Coordinator;
  readonly bus: Bus;
  readonly context: QuestionContext;
  /** Hands the page a piece of the reply ahead of the whole. */
  sendPart(part: unknown): void;
}

export const TASKS: { readonly [Name in keyof Replies]: (request: ConsoleRequest) => Promise<Replies[Name]> } = {
  names: ({ coordinator, context }) => coordinator.inspect(context, listVocabulary),
  classes: ({ coordinator, context }) => coordinator.inspect(context, listClassEntries),
  properties: ({ coordinator, context }) => coordinator.inspect(context, listPropertyEntries),
  individuals: ({ coordinator, context }) => coordinator.inspect(context, listIndividualEntries),
  entity: (request) => aboutSubject(request, describeEntity),
  expression: (request) => aboutSubject(request, describeExpression),
  listing: (request) =>
    aboutSubject(request, (subject) => listSection(subject, request.fields.get("section"), offsetIn(request.fields))),
  listingFile: (request) =>
    aboutSubject(request, (subject) => saveSection(subject, request.fields.get("section"), formatIn(request.fields))),
  answerFile: ({ coordinator, manifest, fields, context }) =>
    saveAnswer(coordinator, manifest, questionIn(fields), formatIn(fields), context),
  ask: ({ coordinator, manifest, fields, context }) =>
    answerQuestion(coordinator, manifest, questionIn(fields), context),
  explain: ({ coordinator, fields, context, sendPart }) =>
    coordinator.explain(fields.get("text") || undefined, Number(fields.get("most") ?? 1), context, sendPart),
  whyNot: async ({ coordinator, fields, context }) =>
    (await coordinator.whyNot(fields.get("text") ?? "", Number(fields.get("most")), context)) ?? null,
  rounds({ coordinator, fields, context }) {
    const question = questionIn(fields);
    return coordinator.inspect(context, (prover, suppose) => traceRounds(prover, suppose, question));
  },
  tracks: ({ manifest, bus, fields, context }) =>
    listTracks(oracleOf(manifest, bus), manifest, spanIn(fields), context),
  async mark({ coordinator, manifest, bus, fields, context }) {
    const [oracle, question] = [oracleOf(manifest, bus), questionIn(fields)];
    const answer = await answerQuestion(coordinator, manifest, question, context);
    return { answer, shapes: await findShapes(oracle, question.text, context) };
  },
};

function aboutSubject<Result>(
  { coordinator, context, fields }: ConsoleRequest,
  task: (subject: Subject) => Result | Promise<Result>,
): Promise<Result> {
  return coordinator.inspect(context, async (prover, suppose) =>
    task(await readSubject({ coordinator, prover, suppose }, fields)),
  );
}

function offsetIn(fields: URLSearchParams): number {
  const from = Number(fields.get("from") ?? 0);
  if (!Number.isSafeInteger(from) || from < 0) throw badInput("a listing starts at a whole number, 0 or more");
  return from;
}

function formatIn(fields: URLSearchParams): FileFormat {
  const format = FILE_FORMATS.find((each) => each === fields.get("format"));
  if (!format) throw badInput(`the format must be one of ${FILE_FORMATS.join(", ")}`);
  return format;
}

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
