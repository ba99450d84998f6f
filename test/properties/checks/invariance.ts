import { OPTIMISATIONS } from "../../../core/logic/optimisations.ts";
import { help } from "../../../node/saturation/helper.ts";
import type { Job, Report } from "../../../node/saturation/threads.ts";
import { Failure, requireSame } from "../ask.ts";
import { Random } from "../random.ts";
import { BASE, load, type Sample } from "../sample.ts";
import type { Trial } from "../trial.ts";

/** The lists whose order means nothing. */
const UNORDERED = new Set(
  `components axioms links pairs transitive subProperties along operands classes individuals properties literals facets
  objectProperties dataProperties`.split(/\s+/),
);

export async function checkRenaming(sample: Sample, trial: Trial) {
  const random = new Random(trial.seed);
  const stems = new Map();
  const rename = (_, value) => {
    if (typeof value !== "string" || !value.startsWith(BASE)) return value;
    if (!stems.has(value)) stems.set(value, `#n${random.between(0, 999)}_`);
    return value.replace("#", stems.get(value));
  };
  const answers = () => trial.answers(JSON.parse(JSON.stringify(sample), rename));
  const restore = (answer) => answer.map((line) => line.replace(/#n\d+_/g, "#")).sort();
  await compare("renamed", sample, trial, async () => (await answers()).map(restore));
}

export async function checkReordering(sample: Sample, trial: Trial) {
  const random = new Random(trial.seed);
  const reorder = (key, value) => (UNORDERED.has(key) ? random.shuffled(value) : value);
  await compare("reordered", sample, trial, () => trial.answers(JSON.parse(JSON.stringify(sample), reorder)));
}

export async function checkMessageOrder(sample: Sample, trial: Trial) {
  const manner = { shuffleMessages: new Random(trial.seed) };
  await compare("messages shuffled", sample, trial, () => trial.ask(load(sample), sample.questions, manner));
}

/** A helper that runs at once takes every root, so it does all that a helper can. */
export async function checkThreads(sample: Sample, trial: Trial) {
  const start = (job: Job) => {
    const report = help(structuredClone(job)) as Report;
    return { collect: () => [report] };
  };
  const helpers = { areWorthwhile: () => true, start };
  await compare("with a helper thread", sample, trial, () => trial.ask(load(sample), sample.questions, { helpers }));
}

/** Few samples are hard enough for learning or reuse to begin by themselves. */
export async function checkImpatience(sample: Sample, trial: Trial) {
  await compare("learning and reusing at once", sample, trial, () =>
    trial.ask(load(sample), sample.questions, { disabled: ["patience"] }),
  );
}

/** One is switched off, which the seed picks, and then a few together. */
export async function checkOptimisations(sample: Sample, trial: Trial) {
  const [first, ...others] = new Random(trial.seed).shuffled(OPTIMISATIONS);
  // Without absorption the search is exponential, and the rest would only make that worse.
  for (const disabled of [[first], others.filter((name) => name !== "absorption").slice(0, 3)]) {
    await compare(`without ${disabled}`, sample, trial, () => trial.ask(load(sample), sample.questions, { disabled }));
  }
}

export async function checkQuestionOrder(sample: Sample, trial: Trial) {
  const random = new Random(trial.seed);
  const questions = random.shuffled(sample.questions);
  for (const allAtOnce of [false, true]) {
    await compare(allAtOnce ? "asked at once" : "asked in another order", sample, trial, async () => {
      const answers = await trial.ask(load(sample), questions, { allAtOnce });
      return sample.questions.map((question) => answers[questions.indexOf(question)]);
    });
  }
}

export async function compare(what: string, sample: Sample, trial: Trial, askAgain) {
  const expected = await trial.answers(sample);
  const actual = await askAgain().catch((error) => {
    throw new Failure(
      error.kind === "refused" ? "disagreement" : (error.kind ?? "no-answer"),
      `${what}: ${error.message}`,
    );
  });
  for (const [index, question] of sample.questions.entries())
    requireSame(what, question, expected[index], actual[index]);
}
