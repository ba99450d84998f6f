import { Coordinator } from "../../coordinator/coordinator.ts";
import { OntofedError } from "../../core/errors.ts";
import { componentOf } from "../../core/federation/component.ts";
import { domainOf, isMember } from "../../core/federation/domains.ts";
import { OntologyBuilder } from "../../core/formats/builder.ts";
import { writeFunctional } from "../../core/formats/write-functional.ts";
import type { Optimisation } from "../../core/logic/optimisations.ts";
import { emptyStatistics, type HierarchyEntry, type QuestionContext } from "../../core/logic/questions.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { ComponentNode } from "../../node/component-node.ts";
import { Commons } from "../../node/membership/joined-domain.ts";
import { MemberNode } from "../../node/membership/member-node.ts";
import type { Helpers } from "../../node/saturation/threads.ts";
import { writeManchester } from "./manchester.ts";
import type { Random } from "./random.ts";
import type { Question } from "./sample.ts";
import { shufflingBus } from "./shuffling-bus.ts";

/** The lines that the engine claims to be entailed, sorted. A listing of an inconsistent source has INCONSISTENT. */
export type Answer = string[];

export const INCONSISTENT = "inconsistent";
export const ENTAILED = "entailed";
export const UNSATISFIABLE = "unsatisfiable";

export type FailureKind = "refused" | "disagreement" | "timeout" | "no-answer" | "unconfirmed";

export class Failure extends Error {
  readonly kind: FailureKind;

  constructor(kind: FailureKind, message: string) {
    super(message);
    this.kind = kind;
  }
}

export interface Manner {
  /** For each question. */
  deadlineMs: number;
  disabled?: readonly Optimisation[];
  shuffleMessages?: Random;
  allAtOnce?: boolean;
  helpers?: Helpers;
}

const EVERYTHING = { all: true, onlyNew: false };

/** Puts the questions to one coordinator. Anything but an answer is thrown as a Failure. */
export function ask(loaded, questions: readonly Question[], manner: Manner) {
  return withCoordinator(loaded, manner, async (coordinator) => {
    const answerOf = (question) =>
      inTime(question.kind, manner.deadlineMs, async (context) =>
        (await answer(coordinator, question, context)).sort(),
      );
    if (manner.allAtOnce) return Promise.all(questions.map(answerOf));
    const answers: Answer[] = [];
    for (const question of questions) answers.push(await answerOf(question));
    return answers;
  });
}

function startNodes({ manifest, components, members, inOneProcess }, { helpers }: Manner) {
  const settings = { discloses: true, helpers };
  if (!members) return components.map((component) => new ComponentNode(manifest, component, settings));
  const commons = manifest.components.map(() => (inOneProcess ? new Commons() : undefined));
  return members.map((files, index) => {
    if (isMember(manifest, index))
      return new MemberNode(manifest, index, files, undefined, commons[domainOf(manifest, index)]);
    const builder = new OntologyBuilder();
    void files.files[0].parse(builder);
    return new ComponentNode(manifest, componentOf(manifest, index, builder.build([])));
  });
}

export async function withCoordinator(loaded, manner: Manner, task) {
  const { manifest } = loaded;
  const nodes = startNodes(loaded, manner);
  const handlers = manifest.components.map(({ name }, index) => [name, (request) => nodes[index].handle(request)]);
  const direct = new InProcessBus(new Map(handlers));
  // It passes for a distant one, so that tests run side by side on copies of the model.
  const distant = { request: direct.request.bind(direct), close: () => direct.close() };
  const bus = manner.shuffleMessages ? shufflingBus(direct, manner.shuffleMessages) : distant;
  const coordinator = new Coordinator(manifest, bus, manner.disabled);
  try {
    return await task(coordinator);
  } finally {
    await coordinator.close();
  }
}

export async function inTime(kind: string, deadlineMs: number, task) {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), deadlineMs);
  const context = { signal: deadline.signal, strict: false, statistics: emptyStatistics(), warn() {}, progress() {} };
  try {
    return await task(context);
  } catch (error) {
    const code = error instanceof OntofedError ? error.code : undefined;
    if (code === "inconsistent") return [INCONSISTENT];
    if (code === "bad-input") throw new Failure("refused", error.message);
    if (deadline.signal.aborted) throw new Failure("timeout", `${kind} took over ${deadlineMs} ms`);
    throw new Failure("no-answer", `${kind}: ${code ? error.message : error.stack}`);
  } finally {
    clearTimeout(timer);
  }
}

export async function answer(coordinator: Coordinator, question: Question, context: QuestionContext): Promise<Answer> {
  switch (question.kind) {
    case "consistent":
      return (await coordinator.consistent(context)) ? [] : [INCONSISTENT];
    case "satisfiable":
      return (await coordinator.satisfiable(writeManchester(question.class), context)) ? [] : [UNSATISFIABLE];
    case "entails":
      return (await coordinator.entails(documentOf(question.axiom), context)) ? [ENTAILED] : [];
    case "instances":
      return coordinator.instances(writeManchester(question.class), context);
    case "classify":
      return (await coordinator.classify(EVERYTHING, context)).flatMap(linesOfEntry);
    case "classifyProperties": {
      const { objectProperties, dataProperties } = await coordinator.classifyProperties(EVERYTHING, context);
      return [...objectProperties, ...dataProperties].flatMap(linesOfEntry);
    }
    case "realize":
      return (await coordinator.realize(EVERYTHING, context)).flatMap(({ individual, classes }) =>
        classes.map((name) => `${individual} in ${name}`),
      );
    case "propertyValues":
      return (await coordinator.propertyValues(EVERYTHING, context)).map(
        ({ subject, property, value }) => `${subject} ${property} ${typeof value === "string" ? value : value.text}`,
      );
  }
}

export function documentOf(axiom) {
  const text = writeFunctional({ prefixes: new Map(), declarations: [], axioms: [axiom] });
  return { name: "conclusion.ofn", bytes: new TextEncoder().encode(text) };
}

function linesOfEntry({ component, iri, empty, universal, equivalents, parents }: HierarchyEntry) {
  const facts = [...equivalents, ...parents].map((above) => `below ${above}`);
  return [...facts, ...(empty ? ["empty"] : []), ...(universal ? ["universal"] : [])].map(
    (fact) => `${component}: ${iri} ${fact}`,
  );
}

export function requireSame(what: string, question: Question, expected: Answer, actual: Answer) {
  if (expected.join() === actual.join()) return;
  const lost = expected.filter((line) => !actual.includes(line));
  const gained = actual.filter((line) => !expected.includes(line));
  throw new Failure("disagreement", `${question.kind}, ${what}: lost [${lost}], gained [${gained}]`);
}
