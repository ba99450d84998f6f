import { OntofedError } from "../../core/errors.ts";
import { type Answer, ask, Failure, type Manner } from "./ask.ts";
import { load, type Question, type Sample } from "./sample.ts";

export interface Settings {
  deadlineMs: number;
  /** Also fail where the engine denies an entailment and no small model shows why. It may need an infinite one. */
  suspicious?: boolean;
}

export function emptyCounts() {
  return {
    federations: 0,
    refused: 0,
    inconsistent: 0,
    questions: 0,
    /** The lines that were put to the search for models: claimed, not claimed, and not claimed but never refuted. */
    entailments: 0,
    denials: 0,
    unconfirmed: 0,
    explanations: 0,
    /** The lines of arguments that are not whole premises: conclusions in between, and shortened axioms. */
    steps: 0,
    /** Counter-examples that were put to the evaluator: whole models, and patterns that it had to complete. */
    wholeModels: 0,
    patterns: 0,
    /** Checks whose variant of a legal federation was refused. */
    skipped: 0,
    disagreements: 0,
    timeouts: 0,
    noAnswers: 0,
  };
}

/** What the checks of one sample share. */
export class Trial {
  readonly seed: number;
  readonly settings: Settings;
  readonly counts: ReturnType<typeof emptyCounts>;
  private readonly known = new Map<Sample, Promise<Answer[]>>();

  constructor(seed: number, settings: Settings, counts = emptyCounts()) {
    this.seed = seed;
    this.settings = settings;
    this.counts = counts;
  }

  /** The answers to a sample's own questions, asked plainly. */
  answers(sample: Sample) {
    if (!this.known.has(sample)) this.known.set(sample, this.ask(load(sample), sample.questions));
    return this.known.get(sample);
  }

  ask(loaded, questions: readonly Question[], manner: Partial<Manner> = {}) {
    this.counts.questions += questions.length;
    return ask(loaded, questions, { deadlineMs: this.settings.deadlineMs, ...manner });
  }

  async failureOf(check, sample: Sample): Promise<Failure | undefined> {
    try {
      await check(sample, this);
      return undefined;
    } catch (error) {
      if (error instanceof OntofedError && error.code === "bad-input") return new Failure("refused", error.message);
      if (error instanceof Failure) return error;
      throw error;
    }
  }
}
