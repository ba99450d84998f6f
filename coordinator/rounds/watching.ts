// Lets the console record the rounds of a question.
import type { ComponentIndex } from "../../core/federation/model.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import type { Mode, StepResult } from "../../core/protocol/steps.ts";

/** One round of one completion graph, as the coordinator saw it. After a rollback, a round's number comes again. */
export interface Round {
  readonly graph: number;
  readonly round: number;
  readonly mode: Mode;
  readonly isRollback: boolean;
  readonly parts: readonly { readonly node: ComponentIndex; readonly result: StepResult }[];
}

/** The context of a question that hears of every round. */
export interface WatchedContext extends QuestionContext {
  readonly watch?: (round: Round) => void;
}
