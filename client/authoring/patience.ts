import type { QuestionContext } from "../../core/logic/questions.ts";
import { deadlinePassed } from "../../core/transport/failures.ts";

/** Gives nothing if the task takes longer. The question's own deadline still ends it with no answer. */
export async function withPatience<Result>(
  seconds: number,
  context: QuestionContext,
  task: (context: QuestionContext) => Promise<Result>,
): Promise<Result | undefined> {
  const controller = new AbortController();
  const giveUp = (): void => controller.abort(context.signal.reason ?? deadlinePassed());
  const timer = setTimeout(giveUp, 1000 * seconds);
  context.signal.addEventListener("abort", giveUp);
  if (context.signal.aborted) giveUp();
  try {
    return await task({ ...context, signal: controller.signal });
  } catch (error) {
    if (controller.signal.aborted && !context.signal.aborted) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
    context.signal.removeEventListener("abort", giveUp);
  }
}
