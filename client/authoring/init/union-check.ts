// Separate domains change what files mean wherever their subjects overlap. This asks the reasoner whether they do.
import { describeOrigin, OntofedError } from "../../../core/errors.ts";
import { completeComponent, loadComponent } from "../../../core/federation/component.ts";
import type { Component } from "../../../core/federation/model.ts";
import type { Ontology, ReadingOptions } from "../../../core/logic/ontology.ts";
import { emptyStatistics, type QuestionContext, type Questions } from "../../../core/logic/questions.ts";
import { isAnonymous, OWL_NOTHING } from "../../../core/logic/terms.ts";
import { firstLineOf } from "../../../core/transport/failures.ts";
import { type Answers, compareAnswers, EVERYTHING } from "../comparison.ts";
import { type Draft, startDraft } from "../draft/draft.ts";
import { countOf, Speller } from "../draft/names.ts";
import { mergeMembers } from "../flatten/merge-members.ts";
import { withReasoner } from "../reasoning.ts";
import { firstObstacleOf, proposeSeparate } from "./separate-domains.ts";
import { proposeShared } from "./shared-domain.ts";
import { nameEach, readSources, type Sources } from "./sources.ts";

/** It is plain data, as a verdict is, so that it can be handed to a thread. */
export interface UnionCheck {
  readonly args: readonly string[];
  readonly out: string;
  readonly reading?: ReadingOptions;
  /** The separate domains to check. Without it, they are drafted with a component for each file or name. */
  readonly draft?: Omit<Draft, "ownerOf">;
}

export type Verdict = Outcome & {
  /** The separate domains were found to be inconsistent. */
  readonly isRefuted?: boolean;
};

type Outcome =
  | { readonly kind: "same" | "both inconsistent" }
  | { readonly kind: "different" | "refused"; readonly examples: readonly string[] }
  | { readonly kind: "unknown"; readonly cause: string };

const MOST_EXAMPLES = 5;
const NAME_KINDS = ["class", "individual", "objectProperty", "dataProperty"] as const;

/** It has no limit of its own, and much of it is synchronous: only a thread around it can keep the time. */
export async function checkAgainstUnion(check: UnionCheck): Promise<Verdict> {
  const sources = await readSources(check.args, check.reading);
  const context: QuestionContext = {
    signal: new AbortController().signal,
    strict: false,
    statistics: emptyStatistics(),
    warn: () => {},
    progress: () => {},
  };
  let isLoaded = false;
  let isRefuted = false;
  try {
    const draft = await draftOf(check, sources);
    const speller = new Speller(draft.prefixes, sources.whole.labels);
    const components: Component[] = [];
    for (const index of draft.components.keys()) components.push(await loadComponent(draft, index));
    const misfit = findMisreading(components, sources.whole, speller) ?? findIdleAxiom(components, speller);
    if (misfit !== undefined && !check.draft) return { kind: "refused", examples: [misfit] };
    return await withReasoner(draft, components, async (separate) => {
      await separate.join(context);
      isLoaded = true;
      isRefuted = !(await separate.consistent(context));
      const merged = mergeMembers(proposeShared(sources, check.out).draft);
      const whole = completeComponent(merged, 0, sources.whole);
      const outcome = await withReasoner(merged, [whole], (union) => compare(union, separate, speller, context));
      return { ...outcome, isRefuted };
    });
  } catch (error) {
    if (!(error instanceof OntofedError)) throw error;
    if (!isLoaded && error.code === "bad-input") return { kind: "refused", examples: firstObstacleOf(error) };
    return { kind: "unknown", cause: firstLineOf(error), isRefuted };
  }
}

async function draftOf({ draft, out }: UnionCheck, sources: Sources): Promise<Draft> {
  if (draft) return { ...startDraft(draft.file, draft.prefixes, draft.components), ...draft };
  const named = { ...sources, inputs: nameEach(sources.inputs) };
  return (await proposeSeparate(named, { out, owns: [], common: [] }, () => {})).draft;
}

/** A file of mappings or data that is read alone may say something else, which no subsumption or type need show. */
function findMisreading(components: readonly Component[], whole: Ontology, speller: Speller): string | undefined {
  for (const { ontology } of components) {
    for (const kind of NAME_KINDS) {
      for (const [iri, origin] of ontology.signature[kind]) {
        // Blank nodes are numbered afresh in each reading.
        if (isAnonymous(iri) || whole.signature[kind].has(iri)) continue;
        return `${describeOrigin(origin)}: only the other files tell what kind of name ${speller.name(iri)} is.`;
      }
    }
  }
  return undefined;
}

/** Mappings between properties would hold in a domain of which nothing else speaks, and so nowhere that counts. */
function findIdleAxiom(components: readonly Component[], speller: Speller): string | undefined {
  const idle = components.find(
    ({ ontology: { signature }, privateAxioms }) =>
      privateAxioms.length > 0 && signature.class.size + signature.individual.size === 0,
  );
  return idle && `${speller.axiom(idle.privateAxioms[0])} would hold only in a domain with no class or individual.`;
}

/** Stops at the first question that shows a difference, since the later ones cost more. */
async function compare(
  union: Questions,
  separate: Questions,
  speller: Speller,
  context: QuestionContext,
): Promise<Outcome> {
  const consistent = await union.consistent(context);
  if (consistent !== (await separate.consistent(context))) {
    const example = consistent
      ? "gained: an inconsistency, which the union does not have"
      : "lost: the inconsistency of the union";
    return { kind: "different", examples: [example] };
  }
  if (!consistent) return { kind: "both inconsistent" };
  const none = { consistent, classes: [], individuals: [] };
  const stages: ((questions: Questions) => Promise<Answers>)[] = [
    async (questions) => ({ ...none, classes: await questions.classify(EVERYTHING, context) }),
    async (questions) => ({ ...none, individuals: await questions.realize(EVERYTHING, context) }),
  ];
  for (const ask of stages) {
    const examples = describeDifferences(await ask(union), await ask(separate), speller);
    if (examples.length > 0) return { kind: "different", examples };
  }
  return { kind: "same" };
}

/** One for each of the first few classes or individuals, with the classes that become unsatisfiable first. */
function describeDifferences(union: Answers, separate: Answers, speller: Speller): string[] {
  const above = new Map(union.individuals.map(({ individual, classes }) => [individual, classes]));
  for (const { iri, empty, equivalents, parents } of union.classes)
    above.set(iri, empty ? [OWL_NOTHING] : [...equivalents, ...parents]);
  const differences = compareAnswers(union, separate).filter((difference) => difference.kind !== "consistency");
  const distinct = [...new Map(differences.map((difference) => [difference.subject, difference])).values()];
  const examples = distinct
    .sort((a, b) => Number(b.class === OWL_NOTHING) - Number(a.class === OWL_NOTHING))
    .slice(0, MOST_EXAMPLES)
    .map(({ kind, subject, class: iri }) => {
      const change = above.get(subject)?.includes(iri) ? "lost" : "gained";
      return `${change}: ${speller.name(subject)} ${kind} ${speller.name(iri)}`;
    });
  const rest = distinct.length - examples.length;
  return rest > 0 ? [...examples, `… and answers about ${countOf(rest, "more name")}.`] : examples;
}
