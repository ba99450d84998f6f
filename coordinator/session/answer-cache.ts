import type { QuestionContext } from "../../core/logic/questions.ts";

interface Entry {
  readonly answer: unknown;
  readonly warnings: readonly string[];
  readonly weight: number;
}

/** In items of listings, and characters of questions over 16. */
const MOST_WEIGHT = 500_000;
const LEAST_WEIGHT = 50;

/** The answers that one session has given. A session never sees its components change, so they stay true. */
export class AnswerCache {
  /** In the order of their last use. */
  private readonly entries = new Map<string, Entry>();
  private weight = 0;

  /** Gives the remembered answer, with its warnings, or works it out and remembers it. */
  async obtain<Answer>(
    key: string,
    context: QuestionContext,
    work: (context: QuestionContext) => Promise<Answer>,
  ): Promise<Answer> {
    const known = this.entries.get(key);
    if (known) {
      this.entries.delete(key);
      this.entries.set(key, known);
      for (const warning of known.warnings) context.warn(warning);
      return known.answer as Answer;
    }
    const warnings: string[] = [];
    const warn = (message: string): void => {
      warnings.push(message);
      context.warn(message);
    };
    const answer = await work({ ...context, warn });
    const weight = LEAST_WEIGHT + (key.length >> 4) + itemsIn(answer);
    if (weight <= MOST_WEIGHT && !this.entries.has(key)) this.add(key, { answer, warnings, weight });
    return answer;
  }

  private add(key: string, entry: Entry): void {
    this.entries.set(key, entry);
    this.weight += entry.weight;
    for (const [oldest, { weight }] of this.entries) {
      if (this.weight <= MOST_WEIGHT) return;
      this.entries.delete(oldest);
      this.weight -= weight;
    }
  }
}

function itemsIn(answer: unknown): number {
  if (Array.isArray(answer)) return answer.length;
  return typeof answer === "object" && answer ? Object.values(answer).reduce((sum, part) => sum + itemsIn(part), 0) : 0;
}
