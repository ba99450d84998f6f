import type { HierarchyEntry, Membership, QuestionContext, Questions } from "../../core/logic/questions.ts";
import { type Iri, OWL_NOTHING } from "../../core/logic/terms.ts";

export const EVERYTHING = { all: true, onlyNew: false } as const;

/** What a split must keep. */
export interface Answers {
  readonly consistent: boolean;
  readonly classes: readonly HierarchyEntry[];
  readonly individuals: readonly Membership[];
}

/** A class or individual, and a class that it is in on one side only. Without them, consistency differs. */
export type Difference =
  | { readonly kind: "SubClassOf" | "Type"; readonly subject: Iri; readonly class: Iri }
  | { readonly kind: "consistency" };

export async function answersOf(questions: Questions, context: QuestionContext): Promise<Answers> {
  if (!(await questions.consistent(context))) return { consistent: false, classes: [], individuals: [] };
  const classes = await questions.classify(EVERYTHING, context);
  return { consistent: true, classes, individuals: await questions.realize(EVERYTHING, context) };
}

/** Each component that lists a common class must find for it what the whole ontology does. */
export function compareAnswers(whole: Answers, split: Answers): Difference[] {
  if (whole.consistent !== split.consistent) return [{ kind: "consistency" }];
  const supers = ({ classes }: Answers): Listing =>
    classes.map(({ iri, empty, equivalents, parents }) => [iri, empty ? [OWL_NOTHING] : [...equivalents, ...parents]]);
  const types = ({ individuals }: Answers): Listing =>
    individuals.map(({ individual, classes }) => [individual, classes]);
  return [...compare("SubClassOf", supers(whole), supers(split)), ...compare("Type", types(whole), types(split))];
}

type Listing = readonly (readonly [subject: Iri, classes: readonly Iri[]])[];

function compare(kind: "SubClassOf" | "Type", whole: Listing, split: Listing): Difference[] {
  const expected = new Map(whole);
  const listed = new Set(split.map(([subject]) => subject));
  const absent: Listing = whole.filter(([subject]) => !listed.has(subject)).map(([subject]) => [subject, []]);
  return [...split, ...absent].flatMap(([subject, classes]): Difference[] => {
    const [before, after] = [new Set(expected.get(subject)), new Set(classes)];
    // An empty class lists no parents, though it has them all.
    const gained = before.has(OWL_NOTHING) ? undefined : classes.find((iri) => !before.has(iri));
    const changed = gained ?? [...before].find((iri) => !after.has(iri));
    return changed === undefined ? [] : [{ kind, subject, class: changed }];
  });
}
