import { type Conclusions, compare, type Difference } from "../core/logic/differences.ts";
import type { QuestionContext, Versions } from "../core/logic/questions.ts";
import { type ConnectOptions, connect } from "./connect.ts";
import { isRemote, type Outline } from "./connection.ts";
import { askWhole } from "./whole-answers.ts";

const EVERYTHING = { all: true, onlyNew: false, members: true };

/** Opens one source after the other, so that the two never need memory at once. */
export async function diffSources(
  sources: readonly [before: string, after: string],
  how: ConnectOptions,
  context: QuestionContext,
): Promise<{ difference: Difference; outline: Outline }> {
  // What says how to read files is for the source that has any.
  const optionsFor = (source: string): ConnectOptions =>
    isRemote(source) && !sources.every(isRemote) ? { credentials: how.credentials } : how;
  const before = await conclude(sources[0], optionsFor(sources[0]), context);
  const after = await conclude(sources[1], optionsFor(sources[1]), context);
  const outline = {
    ...after.outline,
    standalone: before.outline.standalone && after.outline.standalone,
    prefixes: new Map([...before.outline.prefixes, ...after.outline.prefixes]),
  };
  return { difference: compare(before.conclusions, after.conclusions), outline };
}

async function conclude(
  source: string,
  how: ConnectOptions,
  outer: QuestionContext,
): Promise<{ conclusions: Conclusions | undefined; outline: Outline }> {
  const used: Versions[] = [];
  const context: QuestionContext = { ...outer, rests: (versions) => used.push(versions) };
  const { questions, outline, close } = await connect(source, how, context);
  const ask = async (): Promise<Conclusions | undefined> =>
    (await questions.consistent(context))
      ? {
          classes: await questions.classify(EVERYTHING, context),
          individuals: await questions.realize(EVERYTHING, context),
        }
      : undefined;
  return { conclusions: await askWhole(ask, used).finally(close), outline };
}
