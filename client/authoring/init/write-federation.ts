import { badInput, OntofedError } from "../../../core/errors.ts";
import { loadComponent } from "../../../core/federation/component.ts";
import type { Component } from "../../../core/federation/model.ts";
import type { ReadingOptions } from "../../../core/logic/ontology.ts";
import type { QuestionContext, Questions } from "../../../core/logic/questions.ts";
import { type Draft, type NewFile, writeDraft } from "../draft/draft.ts";
import { withPatience } from "../patience.ts";
import { withReasoner } from "../reasoning.ts";
import { proposeManifest } from "./init.ts";
import type { Hints } from "./told.ts";

const CONSISTENCY_SECONDS = 3;

export interface Initialisation {
  readonly draft: Draft;
  readonly files: readonly NewFile[];
}

/** A manifest for the files, which has passed the checks that any question would make. Writes nothing. */
export async function initialise(
  args: readonly string[],
  out: string,
  hints: Hints,
  context: QuestionContext,
  reading?: ReadingOptions,
): Promise<Initialisation> {
  context.progress({ stage: "reading", done: 0, total: 0 });
  const { draft, remarks } = await proposeManifest(args, {
    ...hints,
    out,
    reading,
    warn: (message) => context.warn(message),
  });
  try {
    const components: Component[] = [];
    for (const index of draft.components.keys()) components.push(await loadComponent(draft, index));
    await withReasoner(draft, components, async (questions) => {
      await questions.join(context);
      if (await isSoonRefuted(questions, context))
        context.warn(`the federation is inconsistent. To see why: ontofed explain ${out}`);
    });
  } catch (error) {
    if (!(error instanceof OntofedError) || error.code !== "bad-input") throw error;
    throw badInput(`these files are not yet a federation, and nothing was written:\n${error.message}`);
  }
  return { draft, files: writeDraft(draft, remarks) };
}

/** A courtesy, which must not hold up the manifest of a hard federation or of one that needs parameters. */
async function isSoonRefuted(questions: Questions, context: QuestionContext): Promise<boolean> {
  try {
    return (await withPatience(CONSISTENCY_SECONDS, context, (brief) => questions.consistent(brief))) === false;
  } catch (error) {
    if (error instanceof OntofedError && !context.signal.aborted) return false;
    throw error;
  }
}
