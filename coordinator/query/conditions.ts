// The parts of a basic pattern, each with what the planner must know of it.
import { isBlank, isLiteral, isVariable, type QueryTerm } from "../../core/formats/sparql/algebra.ts";
import { RDF_TYPE } from "../../core/formats/sparql/descriptions.ts";
import { and } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { type Index, indexesOf } from "../retrieval/levels.ts";
import type { Term } from "../retrieval/terms.ts";
import { type Atom, type Element, termsOf } from "./atoms.ts";
import type { Matchers } from "./matchers.ts";
import { matchMotion } from "./motion-part.ts";
import { matchPath } from "./paths.ts";
import type { End } from "./schema.ts";
import { type Candidates, NO_ROWS, type Table, UNIT } from "./table.ts";
import { matchTree } from "./tree-matches.ts";
import { rollUpAtoms, slotsOf } from "./trees.ts";
import { DIFFERENT_FROM, SAME_AS } from "./triples.ts";

export interface Condition {
  readonly variables: readonly string[];
  /** The variables from which it can be matched without a scan. */
  readonly entrances: readonly string[];
  /** It has a constant from which it can be. */
  readonly isAnchored: boolean;
  /** Each of these has all the individuals that its first variable can be. */
  readonly indexes?: readonly Index[];
  /** It may take a test for each row, or a session of its own. */
  readonly isCostly?: boolean;
  readonly motion?: Atom & { kind: "motion" };
  solve(given: Candidates): Promise<Table>;
}

type TripleAtom = Atom & { kind: "triple" };

export function conditionsOf(matchers: Matchers, atoms: readonly Atom[], withMotion: boolean): Condition[] {
  const direct = new Map(atoms.map((atom) => [atom, directCondition(matchers, atom)]));
  const { members, trees, inhabited, motions } = rollUpAtoms(
    atoms.filter((atom) => !direct.get(atom)),
    withMotion,
  );
  const classes = new Map<string, { subject: Element; operands: ClassExpression[] }>();
  for (const { subject, class: expression } of members) {
    const key = JSON.stringify(subject);
    if (!classes.get(key)?.operands.push(expression)) classes.set(key, { subject, operands: [expression] });
  }
  return [
    ...[...classes.values()].map(({ subject, operands }) => memberCondition(matchers, subject, and(...operands))),
    ...[...direct.values()].filter((condition) => condition !== undefined),
    ...trees.map((tree): Condition => {
      const ends = tree.map(({ term }) => term).filter((term) => !isBlank(term));
      const variables = namesOf(slotsOf(tree[0]).map(({ term }) => term));
      return {
        variables,
        entrances: namesOf(ends),
        isAnchored: !ends.every(isVariable),
        solve: (given) => matchTree(matchers, tree, given),
      };
    }),
    ...motions.map((motion): Condition => {
      const variables = namesOf(motion.terms);
      return {
        variables,
        entrances: variables,
        isAnchored: true,
        motion,
        solve: (given) => matchMotion(matchers, motion, given),
      };
    }),
    ...inhabited.map((expression): Condition => {
      const solve = async (): Promise<Table> => ((await matchers.isInhabited(expression)) ? UNIT : NO_ROWS);
      return { variables: [], entrances: [], isAnchored: false, isCostly: true, solve };
    }),
  ];
}

function namesOf(terms: readonly QueryTerm[]): string[] {
  return [...new Set(terms.filter(isVariable).map(({ variable }) => variable))];
}

function termsAt(term: QueryTerm, given: Candidates): readonly Term[] | undefined {
  return isVariable(term) ? given.get(term.variable) : [term];
}

function memberCondition({ retrieval, tables }: Matchers, subject: Element, expression: ClassExpression): Condition {
  const variables = namesOf([subject]);
  return {
    variables,
    entrances: variables,
    isAnchored: !isVariable(subject) || /"kind":"(oneOf|value|dataValue)"/.test(JSON.stringify(expression)),
    indexes: indexesOf(expression),
    async solve(given): Promise<Table> {
      const among = termsAt(subject, given);
      const members = await retrieval.members(expression, among && (await retrieval.terms.individualsAmong(among)));
      return tables.matching(
        [subject],
        members.map((member) => [member]),
      );
    },
  };
}

/** Nothing for an atom that is matched as part of a class. */
function directCondition(matchers: Matchers, atom: Atom): Condition | undefined {
  if (atom.kind === "member" || atom.kind === "motion" || termsOf(atom).some(isBlank)) return undefined;
  const { subject, object } = atom;
  const ends = namesOf([subject, object]);
  const isAnchored = !isVariable(subject) || !isVariable(object);
  const shape = { variables: namesOf(termsOf(atom)), entrances: ends, isAnchored };
  const asTriple = (property: string, more: Partial<Condition> = {}): Condition => ({
    ...shape,
    ...more,
    solve: (given) => matchTriple(matchers, { kind: "triple", subject, property, object }, given),
  });
  switch (atom.kind) {
    case "edge":
      return asTriple(atom.property, { indexes: [{ kind: "edge", property: { iri: atom.property, inverse: false } }] });
    case "value":
      return isLiteral(object)
        ? undefined
        : asTriple(atom.property, { indexes: [{ kind: "value", property: atom.property }] });
    case "same":
      return asTriple(SAME_AS, { indexes: [] });
    case "different":
      return asTriple(DIFFERENT_FROM, { isCostly: true });
    case "path":
      return { ...shape, solve: (given) => matchPath(matchers, atom, given) };
    case "triple":
      return { ...shape, solve: (given) => matchTriple(matchers, atom, given) };
  }
}

async function matchTriple({ triples, tables }: Matchers, atom: TripleAtom, given: Candidates): Promise<Table> {
  const { subject, property, object, classes } = atom;
  const { schema } = triples;
  const [subjects, objects] = [termsAt(subject, given), termsAt(object, given)];
  if (classes) {
    const endOf = async (at: number, terms: readonly Term[] | undefined): Promise<End> =>
      classes[at] ?? (terms && schema.irisAmong(terms));
    return tables.matching(
      [subject, object],
      await schema.match(property as string, await endOf(0, subjects), await endOf(1, objects)),
    );
  }
  const known = termsAt(property, given);
  const isAnchored = !isVariable(subject) || !isVariable(object);
  const facts = await triples.match(known && (await schema.irisAmong(known)), { subjects, objects, isAnchored });
  const table = await tables.matching([subject, property, object], facts);
  // Several components can state one annotation, and a name can be both an individual and a class.
  return isVariable(property) || property === RDF_TYPE || triples.isAnnotation(property)
    ? tables.distinct(table, false)
    : table;
}
