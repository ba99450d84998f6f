import { badInput } from "../../core/errors.ts";
import { bindAtom } from "../../core/formats/motion/atoms.ts";
import {
  type BasicPattern,
  isBlank,
  isVariable,
  type Query,
  type Variable,
} from "../../core/formats/sparql/algebra.ts";
import { compileConditions } from "../../core/formats/sparql/evaluation/expressions.ts";
import { readQuery } from "../../core/formats/sparql/parse.ts";
import { basicPatternsOf, expressionsOf, partsOf, propertiesIn, scopeOf } from "../../core/formats/sparql/structure.ts";
import { named, some } from "../../core/logic/build.ts";
import { type ClassExpression, THING } from "../../core/logic/expressions.ts";
import { isRegion, motionIri } from "../../core/logic/motion.ts";
import type { Solutions, Strategy } from "../../core/logic/questions.ts";
import { type Suppose, warnOfMissingPairs, withSpecialNames } from "../questions/satisfiability.ts";
import { checkClasses } from "../retrieval/listings.ts";
import { Retrieval } from "../retrieval/retrieval.ts";
import type { Prover } from "../session/prover.ts";
import { type Atom, readAtoms, termsOf } from "./atoms.ts";
import { BasicPatterns } from "./basic-pattern.ts";
import { Evaluator } from "./evaluator.ts";
import { construct, describe } from "./graphs.ts";
import { Matchers } from "./matchers.ts";
import type { ValueRow } from "./modifiers.ts";
import { hasAliases, requireOracle } from "./motion-part.ts";
import type { RowStream } from "./row-stream.ts";
import { canStream, streamRows } from "./streaming.ts";
import { rollUpAtoms } from "./trees.ts";
import { QueryVocabulary } from "./vocabulary.ts";

type Atoms = ReadonlyMap<BasicPattern, readonly Atom[]>;

/** The entailment regime: basic patterns are matched by reasoning, and the rest is SPARQL's algebra on their rows. */
export async function answerQuery(
  prover: Prover,
  suppose: Suppose,
  text: string,
  strategy: Strategy | undefined,
  stream?: RowStream,
): Promise<Solutions> {
  const { session, context } = prover;
  stream?.startAttempt();
  const parsed = await readQuery(text, session.manifest.prefixes, context.signal);
  // All that can be refused is refused before any reasoning.
  compileConditions(partsOf(parsed).flatMap(expressionsOf), { read: () => () => undefined });
  const vocabulary = await QueryVocabulary.of(prover, parsed);
  const { owners } = vocabulary;
  const warn = (complaint: string): void => context.warn(`a triple matches nothing: ${complaint}`);
  const atoms: Atoms = new Map(basicPatternsOf(parsed).map((basic) => [basic, readAtoms(basic, vocabulary, warn)]));
  const query = withoutParameters(parsed, atoms);
  checkBlankNodes(atoms);
  const all = [...atoms.values()].flat();
  const classes = all.flatMap((atom) =>
    atom.kind === "member"
      ? [atom.class]
      : atom.kind === "triple"
        ? (atom.classes ?? []).flatMap((each) => each ?? [])
        : [],
  );
  const members = [...atoms.values()].flatMap((each) => rollUpAtoms(each).members);
  warnOfMissingPairs(
    prover,
    members.map((member) => member.class),
    owners,
  );
  const motions = all.filter((atom) => atom.kind === "motion");
  for (const { atom } of motions) bindAtom(atom, context.parameters ?? {});
  if (motions.length > 0) requireOracle(session.oracle);
  // The oracle knows nothing of a name that must be one of its objects. Only the tableau can answer for that.
  const withMotion = motions.length > 0 && (await hasAliases(await Retrieval.open(prover, suppose, owners)));
  return withSpecialNames(
    prover,
    suppose,
    [...classes, ...all.flatMap((atom) => propertiesAsClasses(atom, withMotion))],
    async (own) => {
      await checkClasses(own, classes, owners);
      const matchers = await Matchers.of(await Retrieval.open(own, suppose, owners));
      const evaluator = new Evaluator(matchers, new BasicPatterns(matchers, strategy, withMotion), query, atoms);
      return stream && canStream(query)
        ? streamRows(query, evaluator, stream, context.signal)
        : evaluate(query, matchers, evaluator);
    },
  );
}

async function evaluate(query: Query, matchers: Matchers, evaluator: Evaluator): Promise<Solutions> {
  const { form, limit = 1 } = query;
  const table = await evaluator.select(
    form === "ask" ? { ...query, order: [], limit: Math.min(limit, 1) } : query,
    new Map(),
    form === "select",
  );
  switch (form) {
    case "select":
      return { variables: table.columns, rows: table.rows as ValueRow[] };
    case "ask":
      return { variables: [], rows: [], holds: table.rows.length > 0 };
    case "construct":
      return construct(evaluator.tools, query, table);
    case "describe":
      return describe(evaluator.tools, matchers, query, table);
  }
}

/** Classes that mention the properties and regions which the nodes must know of to match an atom. */
function propertiesAsClasses(atom: Atom, withMotion: boolean): ClassExpression[] {
  const having = (iri: string): ClassExpression => some({ iri, inverse: false }, THING);
  if (atom.kind === "edge") return [having(atom.property)];
  if (atom.kind === "path") return propertiesIn(atom.path).map(having);
  if (atom.kind !== "motion" || !(withMotion || atom.terms.some(isBlank))) return [];
  return [(isRegion(atom.atom) ? named : having)(motionIri(atom.atom))];
}

/** To SPARQL, a parameter of a motion atom is a variable, which `SELECT *` must not select. */
function withoutParameters(query: Query, atoms: Atoms): Query {
  const all = [...atoms.values()].flat();
  const values = all.flatMap((atom) => (atom.kind === "motion" ? atom.atom.arguments : []));
  const parameters = values.filter((value) => value.startsWith("$")).map((value) => value.slice(1));
  if (parameters.length === 0) return query;
  const used = [
    ...all.flatMap(termsOf).flatMap((term) => (isVariable(term) ? [term.variable] : [])),
    ...partsOf(query).flatMap((part) => (part.kind === "values" ? part.variables : [])),
  ];
  const clash = parameters.find((name) => used.includes(name));
  if (clash)
    throw badInput(`$${clash} is a value in a motion atom, so it is a parameter and cannot also be a variable`);
  return { ...query, selected: query.selected ?? scopeOf(query).filter((name) => !parameters.includes(name)) };
}

function checkBlankNodes(atoms: Atoms): void {
  const blanks = [...atoms.keys()].flatMap(({ triples, paths }) => {
    const ends = [...triples, ...paths].flatMap(({ subject, object }) => [subject, object]);
    return [...new Set(ends.filter(isBlank).map((term) => (term as Variable).variable))];
  });
  if (new Set(blanks).size < blanks.length)
    throw badInput("a blank node label is used in two basic patterns; make it a variable");
}
