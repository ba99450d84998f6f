import { badInput } from "../../core/errors.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import { flatten } from "../authoring/flatten/flatten.ts";
import { isRemote } from "../connection.ts";
import { writeOntology } from "./render/owl.ts";
import type { Outcome, Request } from "./request.ts";
import { EXIT } from "./terminal.ts";

export async function flattenSource(
  { source, format, ...reading }: Request,
  context: QuestionContext,
): Promise<Outcome> {
  if (isRemote(source)) throw badInput("flatten needs the components' files: running nodes keep their axioms");
  context.progress({ stage: "reading", done: 0, total: 0 });
  const flat = await flatten(await loadManifest(source, reading));
  for (const warning of flat.warnings) context.warn(warning);
  return { status: EXIT.yes, output: [writeOntology(format, flat)] };
}
