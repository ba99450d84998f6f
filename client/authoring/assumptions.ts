import type { Membership, QuestionContext, Questions } from "../../core/logic/questions.ts";
import { type Iri, isAnonymous } from "../../core/logic/terms.ts";
import type { Cut } from "./partition/cut.ts";
import type { Hierarchy } from "./partition/hierarchy.ts";

/** Two parts that the split makes disjoint, and the ontology does not. */
export interface Assumption {
  readonly parts: readonly [number, number];
  /** A class or individual of each, which can share an element in the ontology. */
  readonly example: readonly [Iri, Iri];
}

interface Top {
  readonly iri: Iri;
  readonly expression: string;
}

/** Asks the whole ontology, for each two parts, whether anything that one names can be in the other. */
export async function findAssumptions(
  cut: Cut,
  hierarchy: Hierarchy,
  individuals: readonly Membership[],
  whole: Questions,
  context: QuestionContext,
): Promise<Assumption[]> {
  const { signature } = cut.theory.ontology;
  const types = new Map(individuals.map(({ individual, classes }) => [individual, classes]));
  const tops = cut.parts.map(({ names }, index): Top[] => {
    const isLoose = (iri: Iri): boolean =>
      signature.individual.has(iri) && !isAnonymous(iri) && !types.get(iri)?.some((type) => cut.partOf(type) === index);
    return [
      ...hierarchy
        .topsOf(names.filter((iri) => signature.class.has(iri)))
        .map((iri) => ({ iri, expression: `<${iri}>` })),
      ...names.filter(isLoose).map((iri) => ({ iri, expression: `{<${iri}>}` })),
    ];
  });
  const union = (members: readonly Top[]): string => `(${members.map(({ expression }) => expression).join(" or ")})`;
  const overlap = (a: readonly Top[], b: readonly Top[]): Promise<boolean> =>
    whole.satisfiable(`${union(a)} and ${union(b)}`, context);

  /** The first of the candidates that can share an element with one of the others, given that one can. */
  async function firstMeeting(candidates: readonly Top[], others: readonly Top[]): Promise<Top> {
    if (candidates.length === 1) return candidates[0];
    const half = candidates.slice(0, candidates.length >> 1);
    return firstMeeting((await overlap(half, others)) ? half : candidates.slice(half.length), others);
  }

  async function exampleOf(a: readonly Top[], b: readonly Top[]): Promise<[Iri, Iri] | undefined> {
    if (a.length === 0 || b.length === 0) return undefined;
    if (await overlap([a[0]], [b[0]])) return [a[0].iri, b[0].iri];
    if (a.length + b.length === 2 || !(await overlap(a, b))) return undefined;
    const first = await firstMeeting(a, b);
    return [first.iri, (await firstMeeting(b, [first])).iri];
  }

  const assumptions: Assumption[] = [];
  for (let first = 0; first < tops.length; first++) {
    for (let second = first + 1; second < tops.length; second++) {
      const example = await exampleOf(tops[first], tops[second]);
      if (example) assumptions.push({ parts: [first, second], example });
    }
  }
  return assumptions;
}
