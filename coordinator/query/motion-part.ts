import { badInput } from "../../core/errors.ts";
import { bindAtom } from "../../core/formats/motion/atoms.ts";
import { isVariable } from "../../core/formats/sparql/algebra.ts";
import type { QuestionContext, Strategy } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { Retrieval } from "../retrieval/retrieval.ts";
import type { Term } from "../retrieval/terms.ts";
import type { Oracle } from "../session/oracle.ts";
import type { Atom, Element } from "./atoms.ts";
import type { Matchers } from "./matchers.ts";
import { type Candidates, limitRows, type Table } from "./table.ts";

type Motion = Atom & { kind: "motion" };

export function requireOracle(oracle: Oracle | undefined): Oracle {
  if (oracle) return oracle;
  throw badInput("a motion atom needs a motion theory, and this source has none. Add `motion` to its manifest.");
}

/**
 * The oracle's index answers `near` and `in` at the cost of their few answers, and any atom about one named object
 * in one pass. Those go first, and spare the ontology its tests of everyone else. The other atoms may hold of
 * nearly every pair, so the ontology narrows them. Parts that share no variable gain nothing from each other.
 */
export function chooseStrategy(
  conditions: readonly { readonly variables: readonly string[]; readonly motion?: Motion }[],
): Strategy {
  const constrained = new Set(conditions.flatMap(({ motion, variables }) => (motion ? [] : variables)));
  const coupled = conditions.filter(
    ({ motion, variables }) => motion && variables.some((name) => constrained.has(name)),
  );
  if (coupled.length === 0) return "join";
  const isCheap = coupled.every(({ motion, variables }) => motion?.atom.query === "near" || variables.length < 2);
  return isCheap ? "motion-first" : "ontology-first";
}

/** The tuples of objects that an atom holds of. What is no object of the theory stands in no relation. */
export async function extensionOf(
  oracle: Oracle,
  { atom, terms }: Motion,
  allows: (variable: string) => ((object: Iri) => boolean) | undefined,
  context: QuestionContext,
): Promise<Iri[][]> {
  const { objects } = await oracle.describe(context);
  const indexesOf = (term: Element | undefined): number[] | undefined => {
    const isAllowed =
      term === undefined ? undefined : isVariable(term) ? allows(term.variable) : (iri: Iri) => iri === term;
    return isAllowed && [...objects.keys()].filter((index) => isAllowed(objects[index]));
  };
  const question = {
    atom: bindAtom(atom, context.parameters ?? {}),
    subjects: indexesOf(terms[0]),
    objects: indexesOf(terms[1]),
  };
  const [extension] = await oracle.extensions([question], context);
  const length = extension.length / terms.length;
  limitRows(length);
  return Array.from({ length }, (_, row) => terms.map((_, place) => objects[extension[row * terms.length + place]]));
}

export async function matchMotion({ retrieval, tables }: Matchers, motion: Motion, given: Candidates): Promise<Table> {
  const { session, context } = retrieval.reader.prover;
  const oracle = requireOracle(session.oracle);
  const lists = motion.terms.flatMap((term) => (isVariable(term) ? (given.get(term.variable) ?? []) : []));
  if (lists.some((term) => typeof term === "number"))
    await retrieval.terms.identify((await oracle.describe(context)).objects);
  const allows = (variable: string): ((object: Iri) => boolean) | undefined => {
    const allowed = given.has(variable) ? new Set<Term | undefined>(given.get(variable)) : undefined;
    return allowed && ((object) => allowed.has(object) || allowed.has(retrieval.terms.individualOf(object)));
  };
  return tables.matching(motion.terms, await extensionOf(oracle, motion, allows, context));
}

/** Whether the model makes some other individual one of the moving objects. */
export function hasAliases(retrieval: Retrieval): Promise<boolean> {
  const { prover } = retrieval.reader;
  return prover.share("aliases", async () => {
    const { objects } = await requireOracle(prover.session.oracle).describe(prover.context);
    const moving = await retrieval.terms.individualsAmong(objects);
    return retrieval.individualsAt(moving.map((object) => retrieval.model.elementOf(object))).length > moving.length;
  });
}
