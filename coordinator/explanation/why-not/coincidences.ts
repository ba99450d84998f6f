// The tableau merges individuals wherever that is the first way out. A reader takes two names for two things, so a
// counter-example keeps them apart if it can, and says so if it cannot.
import { and, nominal, not } from "../../../core/logic/build.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import type { Iri } from "../../../core/logic/terms.ts";
import type { CounterExample } from "../../../core/logic/why-not.ts";

export type Picture = Pick<CounterExample, "elements" | "extent">;

/** Names that are one element of a picture, and that the axioms do not make one. */
export interface Coincidence {
  readonly names: readonly Iri[];
  readonly element: number;
}

const MOST_REDRAWINGS = 3;
const MOST_NAMES = 8;

/** `drawApart` gives a picture in which the names of each group differ, if there is one. */
export async function keepApart(
  first: Picture,
  drawApart: (groups: readonly (readonly Iri[])[]) => Promise<Picture | undefined>,
  isSatisfiable: (expression: ClassExpression) => Promise<boolean>,
): Promise<{ picture: Picture; needed: readonly Coincidence[] }> {
  let picture = first;
  const groups: (readonly Iri[])[] = [];
  for (let round = 0; round < MOST_REDRAWINGS; round++) {
    const found = await findCoincidences(picture, isSatisfiable);
    if (found.length === 0) break;
    groups.push(...found.map(({ names }) => names));
    const next = await drawApart(groups);
    if (!next) return { picture, needed: found };
    picture = next;
  }
  return { picture, needed: [] };
}

async function findCoincidences(
  { elements }: Picture,
  isSatisfiable: (expression: ClassExpression) => Promise<boolean>,
): Promise<Coincidence[]> {
  const found: Coincidence[] = [];
  for (const [at, { individuals }] of elements.entries()) {
    const names: Iri[] = [];
    for (const name of individuals.slice(0, MOST_NAMES)) {
      const mayDiffer = await Promise.all(names.map((other) => isSatisfiable(and(nominal(name), not(nominal(other))))));
      if (!mayDiffer.includes(false)) names.push(name);
    }
    if (names.length > 1) found.push({ names, element: at + 1 });
  }
  return found;
}
