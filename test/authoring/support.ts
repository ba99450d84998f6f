import { join } from "node:path";
import { type Answers, answersOf } from "../../client/authoring/comparison.ts";
import { checkAgainstUnion } from "../../client/authoring/init/union-check.ts";
import { type InitRequest, initialise } from "../../client/authoring/init/write-federation.ts";
import type { Connection } from "../../client/connection.ts";
import { connectEmbedded } from "../../client/embedded.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { describePair } from "../../core/federation/pairs.ts";
import { localName } from "../../core/formats/names.ts";
import { emptyStatistics, type QuestionContext } from "../../core/logic/questions.ts";

export function inquiryOf(warnings: string[] = [], signal = new AbortController().signal): QuestionContext {
  return {
    signal,
    strict: false,
    statistics: emptyStatistics(),
    warn: (message) => void warnings.push(message),
    progress: () => {},
  };
}

export function manifestIn(folder: string): string {
  return join(folder, "federation.yaml");
}

/** `init`, with its check in this thread and so with no limit of time. */
export function initialiseFiles(
  args: string[],
  out: string,
  flags: Partial<InitRequest> = {},
  warnings: string[] = [],
  check = checkAgainstUnion,
) {
  return initialise({ args, out, owns: [], common: [], ...flags }, inquiryOf(warnings), check);
}

/** Loads a source from its files, as any command would. */
export async function ask<Result>(
  source: string,
  task: (questions: Connection["questions"], context: QuestionContext) => Promise<Result>,
): Promise<Result> {
  const context = inquiryOf();
  const connection = await connectEmbedded(source, context);
  return task(connection.questions, context).finally(() => connection.close());
}

export function answersFrom(source: string): Promise<Answers> {
  return ask(source, answersOf);
}

export function entails(source: string, axiom: string): Promise<boolean> {
  return ask(source, (questions, context) => questions.entails(axiom, context));
}

/** The pairs of each link, by its local name. */
export function linksOf(manifest: Manifest): Record<string, string[]> {
  const entries = [...manifest.links].map(([iri, pairs]) => [
    localName(iri),
    pairs.map((pair) => describePair(manifest, pair)).sort(),
  ]);
  return Object.fromEntries(entries);
}
