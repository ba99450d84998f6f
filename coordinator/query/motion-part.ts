import { badInput } from "../../core/errors.ts";
import { bindAtom } from "../../core/formats/motion/atoms.ts";
import { isVariable } from "../../core/formats/sparql/algebra.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { Oracle } from "../session/oracle.ts";
import type { Element } from "./atoms.ts";
import type { Candidates } from "./ontology-part.ts";
import { limitRows, matching, type Table } from "./table.ts";
import type { Conditions } from "./trees.ts";

export function requireOracle(oracle: Oracle | undefined): Oracle {
  if (oracle) return oracle;
  throw badInput("a motion atom needs a motion theory, and this source has none. Add `motion` to its manifest.");
}

/** A table for each atom, from one batch of questions. What is no object of the theory stands in no relation. */
export async function solveMotionPart(
  oracle: Oracle,
  motions: Conditions["motions"],
  candidates: Candidates,
  context: QuestionContext,
): Promise<Table[]> {
  const { objects } = await oracle.describe(context);
  const indexesOf = (term: Element | undefined): number[] | undefined => {
    const allowed = term === undefined ? undefined : isVariable(term) ? candidates.get(term.variable) : new Set([term]);
    return allowed && [...objects.keys()].filter((index) => allowed.has(objects[index]));
  };
  const questions = motions.map(({ atom, terms }) => ({
    atom: bindAtom(atom, context.parameters ?? {}),
    subjects: indexesOf(terms[0]),
    objects: indexesOf(terms[1]),
  }));
  return (await oracle.extensions(questions, context)).map((extension, at) => {
    const { terms } = motions[at];
    const length = extension.length / terms.length;
    limitRows(length);
    const tuples = Array.from({ length }, (_, row): Iri[] =>
      terms.map((_, place) => objects[extension[row * terms.length + place]]),
    );
    return matching(terms, tuples);
  });
}
