import { badInput, OntofedError } from "../../core/errors.ts";
import { bindAtom, parseMotionQuestion } from "../../core/formats/motion/atoms.ts";
import type { QuestionContext, Solutions } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { rowOrder } from "../query/modifiers.ts";
import { extensionOf, requireOracle } from "../query/motion-part.ts";
import { Names } from "../questions/names.ts";
import type { Oracle } from "../session/oracle.ts";
import type { Prover } from "../session/prover.ts";

/** What a motion question needs to know of its source, besides the theory. */
interface Scope {
  resolve(name: string): Promise<Iri>;
  isConsistent(): Promise<boolean>;
}

/** A go-theory by itself has no axioms, so the oracle alone answers. */
export async function askTheory(oracle: Oracle, text: string, context: QuestionContext): Promise<Solutions> {
  const { objects, conflict, warnings } = await oracle.describe(context);
  for (const warning of [...warnings, ...(conflict ? [conflict] : [])]) context.warn(warning);
  return answer(oracle, text, context, {
    async resolve(name: string): Promise<Iri> {
      const found = [name, name.replace(/^<(.*)>$|^'(.*)'$|^"(.*)"$/s, "$1$2$3")].find((each) =>
        objects.includes(each),
      );
      if (found === undefined) throw badInput(`the theory has no object ${name}`);
      return found;
    },
    isConsistent: async () => true,
  });
}

export function askFederation(prover: Prover, text: string): Promise<Solutions> {
  const names = new Names(prover);
  const oracle = requireOracle(prover.session.oracle);
  return answer(oracle, text, prover.context, {
    async resolve(name: string): Promise<Iri> {
      await names.lookUp([name], true);
      const [{ iri }] = names.resolve(name);
      if (!(await oracle.describe(prover.context)).objects.includes(iri))
        throw badInput(`the theory has no object ${name}`);
      return iri;
    },
    isConsistent: () => prover.isConsistent(),
  });
}

async function answer(oracle: Oracle, text: string, context: QuestionContext, scope: Scope): Promise<Solutions> {
  const question = parseMotionQuestion(text);
  const atom = bindAtom(question.atom, context.parameters ?? {});
  const terms = await Promise.all(
    question.terms.map((term) => {
      if (!term.startsWith("?")) return scope.resolve(term);
      if (!/^\?[\p{L}\p{N}_]+$/u.test(term)) throw badInput(`"${term}" is not a variable. Write one such as ?ship.`);
      return { variable: term.slice(1) };
    }),
  );
  const isGround = terms.every((term) => typeof term === "string");
  if ((await oracle.describe(context)).conflict || !(await scope.isConsistent())) {
    const why = "the source is inconsistent: it has no model, so everything follows from it";
    if (!isGround) throw new OntofedError("inconsistent", why);
    context.warn(why);
    return { variables: [], rows: [], holds: true };
  }
  const tuples = await extensionOf(oracle, { kind: "motion", atom, terms }, () => undefined, context);
  if (isGround) return { variables: [], rows: [], holds: tuples.length > 0 };
  const names = terms.map((term) => (typeof term === "string" ? "" : term.variable));
  const variables = [...new Set(names)].filter(Boolean);
  const rows = tuples
    .filter((tuple) => names.every((name, at) => name === "" || tuple[at] === tuple[names.indexOf(name)]))
    .map((tuple) => variables.map((name) => tuple[names.indexOf(name)]));
  return { variables, rows: rows.sort(rowOrder()) };
}
