// The reduction to individuals: suppose that the first query has an answer, and ask whether the second must have it.
import { badInput, noAnswer, OntofedError } from "../../core/errors.ts";
import { isVariable, type QueryTerm } from "../../core/formats/sparql/algebra.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import { and, named, nominal, some } from "../../core/logic/build.ts";
import { type ClassExpression, NOTHING } from "../../core/logic/expressions.ts";
import { NAMED, UNKNOWN_VALUE } from "../../core/logic/ids.ts";
import { motionIri } from "../../core/logic/motion.ts";
import { type Individual, TOP } from "../../core/logic/terms.ts";
import { isAnySatisfiable, type Suppose } from "../questions/satisfiability.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { type Atom, substitute } from "./atoms.ts";
import { type ConjunctiveQuery, readConjunctiveQuery } from "./conjunctive-query.ts";
import { type Conditions, rollUpAtoms } from "./trees.ts";

const MOST_PLACEMENTS = 256;

interface Claim {
  readonly subject: Individual;
  readonly class: ClassExpression;
}

/** Whether, in every model, every answer of the first query is an answer of the second. */
export async function isContained(
  prover: Prover,
  suppose: Suppose,
  firstText: string,
  secondText: string,
): Promise<boolean> {
  const first = await within("first", () => readConjunctiveQuery(prover, firstText));
  const second = await within("second", () => readConjunctiveQuery(prover, secondText));
  if (first.selected.length !== second.selected.length)
    throw badInput(
      `the queries select ${first.selected.length} and ${second.selected.length} variables, so their answers cannot be compared`,
    );
  const mismatch = first.selected.findIndex(
    (name, at) => first.literals.has(name) !== second.literals.has(second.selected[at]),
  );
  if (mismatch >= 0) throw badInput(`column ${mismatch + 1} is a literal in one query and an individual in the other`);

  const names = [...first.individuals, ...first.literals];
  const freeze = (name: string): QueryTerm =>
    first.literals.has(name) ? { text: "", datatype: UNKNOWN_VALUE + names.indexOf(name) } : individualFor(name);
  const premises = substitute(first.atoms, freeze);
  const conclusions = substitute(second.atoms, (name) => {
    const column = second.selected.indexOf(name);
    return column >= 0 ? freeze(first.selected[column]) : { variable: name.startsWith("_:") ? name : `_:?${name}` };
  });
  // An answer is made of named individuals, to which keys apply.
  const answers = first.selected
    .filter((name) => first.individuals.has(name))
    .map((name) => ({ subject: individualFor(name), class: named(NAMED) }));
  const facts = [...claimsOf(rollUpAtoms(premises)), ...answers];
  const goal = await within("second", async () => rollUpAtoms(conclusions));
  const goals = [...claimsOf(goal).map((claim) => and(nominal(claim.subject), claim.class)), ...goal.inhabited];
  const axioms = facts.map(
    (fact): Statement => ({ kind: "subClassOf", sub: nominal(fact.subject), super: fact.class }),
  );

  for (const owners of await placementsOf(prover, suppose, first, { ...first.owners, ...second.owners })) {
    for (const denied of goals) {
      const all: Statement[] = [...axioms, { kind: "subClassOf", sub: denied, super: NOTHING }];
      if (!(await suppose({ axioms: all, owners, probes: [] }, (own) => own.isConsistent()))) continue;
      requireLocalValues(prover, [...premises, ...conclusions], owners);
      return false;
    }
  }
  return true;
}

function individualFor(variable: string): Individual {
  return `_: ?${variable}`;
}

async function within<Result>(which: string, read: () => Promise<Result>): Promise<Result> {
  return read().catch((error: unknown) => {
    throw error instanceof OntofedError && error.code === "bad-input"
      ? badInput(`in the ${which} query: ${error.message}`)
      : error;
  });
}

function claimsOf({ members, motions }: Conditions): Claim[] {
  const claims = [
    ...members,
    ...motions.map(({ atom, terms: [subject, other] }) => ({
      subject,
      class:
        other === undefined
          ? named(motionIri(atom))
          : some({ iri: motionIri(atom), inverse: false }, nominal(other as Individual)),
    })),
  ] as Claim[];
  const subjects = new Set(claims.map(({ subject }) => subject));
  return [...subjects].map((subject) => ({
    subject,
    class: and(...claims.filter((claim) => claim.subject === subject).map((claim) => claim.class)),
  }));
}

/** A supposed individual may live in any component that can have what is said of it, and each choice is a case. */
async function placementsOf(
  prover: Prover,
  suppose: Suppose,
  query: ConjunctiveQuery,
  owners: Owners,
): Promise<Owners[]> {
  const { components } = prover.session.manifest;
  let placements = [owners];
  for (const name of query.individuals) {
    const individual = individualFor(name);
    const homes: number[] = [];
    for (const [home, component] of components.entries()) {
      const outline = and(named(TOP + component.name), ...outlineOf(query.atoms, name));
      if (components.length === 1 || (await isAnySatisfiable(prover, suppose, [outline], owners))) homes.push(home);
    }
    placements = placements.flatMap((placement) => homes.map((home) => ({ ...placement, [individual]: home })));
    if (placements.length > MOST_PLACEMENTS)
      throw noAnswer(
        `the first query's variables can be placed in the components in more than ${MOST_PLACEMENTS} ways; give them classes`,
      );
  }
  return placements;
}

/** What the atoms say of one variable, leaving out who its neighbours are. */
function outlineOf(atoms: readonly Atom[], name: string): ClassExpression[] {
  const isIt = (term: QueryTerm): boolean => isVariable(term) && term.variable === name;
  return atoms.flatMap((atom) => {
    if (atom.kind === "member") return isIt(atom.subject) ? [atom.class] : [];
    if (atom.kind !== "edge") return [];
    return [atom.subject, atom.object].flatMap((end, at) =>
      isIt(end) ? [some({ iri: atom.property, inverse: at === 1 }, and())] : [],
    );
  });
}

/** Each node has unknown values of its own, so a counter-model in which two nodes share one proves nothing. */
function requireLocalValues({ session: { manifest } }: Prover, atoms: readonly Atom[], owners: Owners): void {
  const homes = new Map<string, number | undefined>();
  for (const atom of atoms) {
    if (manifest.components.length === 1 || atom.kind !== "value" || isVariable(atom.object)) continue;
    const {
      subject,
      object: { datatype },
    } = atom;
    if (!datatype.startsWith(UNKNOWN_VALUE)) continue;
    const home = isVariable(subject) ? undefined : (owners[subject] ?? manifest.ownerOf(subject));
    if (homes.has(datatype) && homes.get(datatype) !== home)
      throw badInput("containment cannot be decided where a variable for a literal may be shared between components");
    homes.set(datatype, home);
  }
}
