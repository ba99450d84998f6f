import { OntofedError } from "../../../core/errors.ts";
import type { ReadingOptions } from "../../../core/logic/ontology.ts";
import type { QuestionContext, Questions } from "../../../core/logic/questions.ts";
import { TOP } from "../../../core/logic/terms.ts";
import { embed } from "../../embedded.ts";
import { type Draft, type NewFile, writeDraft } from "../draft/draft.ts";
import { withPatience } from "../patience.ts";
import { type DraftOptions, notYetAFederation, type Proposal, proposeSeparate } from "./separate-domains.ts";
import { proposeShared } from "./shared-domain.ts";
import { nameEach, readSources, type Sources } from "./sources.ts";
import type { UnionCheck, Verdict } from "./union-check.ts";

const CONSISTENCY_SECONDS = 3;

export interface InitRequest extends DraftOptions {
  /** Each is `FILE` or `NAME=FILE`. */
  readonly args: readonly string[];
  /** Without it, a check decides. */
  readonly domains?: "shared" | "separate";
  readonly reading?: ReadingOptions;
}

export interface Initialisation {
  readonly draft: Draft;
  readonly files: readonly NewFile[];
  /** Lines that say which kind of domain was chosen, and why. */
  readonly choice: readonly string[];
}

type Checker = (check: UnionCheck) => Promise<Verdict>;

/** A manifest for the files, which has passed the checks that any question would make. Writes nothing. */
export async function initialise(
  request: InitRequest,
  context: QuestionContext,
  checker: Checker,
): Promise<Initialisation> {
  const { args, out, reading, domains } = request;
  context.progress({ stage: "reading", done: 0, total: 0 });
  const sources = await readSources(args, reading);
  const named = { ...sources, inputs: nameEach(sources.inputs) };
  const top = [...sources.whole.signature.class.keys()].find((iri) => iri.startsWith(TOP));

  function check(draft?: UnionCheck["draft"]): Promise<Verdict> {
    context.progress({ stage: "comparing with the union", done: 0, total: 0 });
    return checker({ args, out, reading, draft });
  }
  const propose = (grouped: Sources): Promise<Proposal> =>
    proposeSeparate(grouped, request, (message) => context.warn(message));
  const share = (choice: readonly string[]): Promise<Initialisation> =>
    finish(proposeShared(sources, out), choice, context);

  if (domains === "shared") return share(["They share a domain, as --shared asks."]);
  if (new Set(named.inputs.map(({ component }) => component)).size === 1)
    return finish(await propose(sources), [], context);
  if (domains === "separate") {
    const proposal = await propose(sources);
    const { ownerOf: _, ...draft } = proposal.draft;
    const asked = "Each has a domain of its own, as asked.";
    if (draft.components.length === 1) return finish(proposal, [], context);
    // Files that name their domains have no union to compare with.
    if (top !== undefined) return finish(proposal, [asked], context);
    const result = await finish(proposal, [asked], context, { isChecked: true });
    const verdict = await check(draft);
    if (verdict.isRefuted) context.warn(describeInconsistency(out));
    warnOf(verdict, context);
    return verdict.kind === "same" ? { ...result, choice: [`${asked} ${SAME}`] } : result;
  }
  if (top !== undefined) {
    const reason = `Each has a domain of its own, because the files name one: top:${top.slice(TOP.length)}.`;
    return finish(await propose(named), [reason], context);
  }
  const verdict = await check();
  if (verdict.kind !== "same") return share(whyShared(verdict));
  return finish(await propose(named), [`Each has a domain of its own. ${SAME}`], context, { isChecked: true });
}

function describeInconsistency(out: string): string {
  return `the federation is inconsistent. To see why: ontofed explain ${out}`;
}

const SAME = "A check found the same subsumptions and types as in the union of the files.";

function indent(examples: readonly string[]): string[] {
  return examples.map((example) => `  ${example}`);
}

function whyShared(verdict: Verdict): string[] {
  const because = "They share a domain, because";
  switch (verdict.kind) {
    case "different":
      return [`${because} separate ones would change the answers of the union.`, ...indent(verdict.examples)];
    case "refused":
      return [`${because} the files do not fit into separate ones.`, ...indent(verdict.examples)];
    case "unknown":
      return [`${because} separate ones could not be checked.`, ...indent([verdict.cause])];
    default:
      return [`${because} the files are inconsistent, so that no check can show separate ones to be safe.`];
  }
}

function warnOf(verdict: Verdict, context: QuestionContext): void {
  if (verdict.kind === "unknown") context.warn(`the answers were not compared with the union's: ${verdict.cause}`);
  if (!("examples" in verdict)) return;
  const heading = "separate domains change the answers of the union of the files, which --shared would keep:";
  context.warn([heading, ...indent(verdict.examples)].join("\n"));
}

/** Loads the draft as a question would. Consistency is left to the check if there is one, since its time is bounded. */
async function finish(
  { draft, remarks }: Proposal,
  choice: readonly string[],
  context: QuestionContext,
  { isChecked = false } = {},
): Promise<Initialisation> {
  try {
    const { questions, close } = await embed(draft, context);
    try {
      await questions.join(context);
      if (!isChecked && (await isSoonRefuted(questions, context))) context.warn(describeInconsistency(draft.file));
    } finally {
      await close();
    }
  } catch (error) {
    if (!(error instanceof OntofedError) || error.code !== "bad-input") throw error;
    const isShared = draft.components.length > 1 && draft.components[0].domain !== undefined;
    const remedy = "\nIf the files are at fault only together, --separate gives each component a domain of its own.";
    throw notYetAFederation(error.message + (isShared ? remedy : ""));
  }
  // A manifest with one domain does not show why it has no more.
  const reason = draft.components[0].domain === undefined ? [] : choice.slice(0, 1);
  return { draft, choice, files: writeDraft(draft, { ...remarks, common: [...remarks.common, ...reason] }) };
}

/** A courtesy, which must not hold up the manifest of a hard federation or of one that needs parameters. */
async function isSoonRefuted(questions: Pick<Questions, "consistent">, context: QuestionContext): Promise<boolean> {
  try {
    return (await withPatience(CONSISTENCY_SECONDS, context, (brief) => questions.consistent(brief))) === false;
  } catch (error) {
    if (error instanceof OntofedError && !context.signal.aborted) return false;
    throw error;
  }
}
