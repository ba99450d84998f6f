import { badInput } from "../../core/errors.ts";
import { isVariable, type Pattern, type Query, type QueryTerm } from "../../core/formats/sparql/algebra.ts";
import { parseQuery } from "../../core/formats/sparql/parse.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { type Atom, readAtoms } from "./atoms.ts";
import { termsOf } from "./trees.ts";
import { QueryVocabulary } from "./vocabulary.ts";

export interface ConjunctiveQuery {
  readonly selected: readonly string[];
  readonly atoms: readonly Atom[];
  /** Its variables and blank nodes, by what they stand for. */
  readonly individuals: ReadonlySet<string>;
  readonly literals: ReadonlySet<string>;
  readonly owners: Owners;
}

export async function readConjunctiveQuery(prover: Prover, text: string): Promise<ConjunctiveQuery> {
  const query = parseQuery(text, prover.session.manifest.prefixes);
  refuseModifiers(query);
  const triples = triplesOf(query.pattern);
  const vocabulary = await QueryVocabulary.of(prover, query);
  const atoms = readAtoms(triples, vocabulary, (complaint) => {
    throw badInput(complaint);
  });
  if (atoms.some(({ kind }) => kind === "anyClass" || kind === "anyProperty"))
    throw notConjunctive("a variable for a class or property");
  const namesIn = (terms: readonly QueryTerm[]): Set<string> =>
    new Set(terms.filter(isVariable).map(({ variable }) => variable));
  const literals = namesIn(atoms.flatMap((atom) => (atom.kind === "value" ? [atom.object] : [])));
  const individuals = namesIn(atoms.flatMap((atom) => (atom.kind === "value" ? [atom.subject] : termsOf(atom))));
  const both = [...literals].find((name) => individuals.has(name));
  if (both) throw badInput(`?${both} stands for both an individual and a literal`);
  const all = [...namesIn(atoms.flatMap(termsOf))];
  const selected = query.selected ?? all.filter((name) => !name.startsWith("_:"));
  const unused = selected.find((name) => !all.includes(name));
  if (unused) throw badInput(`?${unused} is selected, but is in no triple`);
  return { selected, atoms, individuals, literals, owners: vocabulary.owners };
}

export function substitute(atoms: readonly Atom[], replace: (variable: string) => QueryTerm): Atom[] {
  const term = (old: QueryTerm): QueryTerm => (isVariable(old) ? replace(old.variable) : old);
  return atoms.map((atom) => {
    if (atom.kind === "motion") return { ...atom, terms: atom.terms.map(term) };
    return { ...atom, subject: term(atom.subject), ...("object" in atom && { object: term(atom.object) }) };
  }) as Atom[];
}

function triplesOf(pattern: Pattern): (Pattern & { kind: "basic" })["triples"] {
  if (pattern.kind === "basic") return pattern.triples;
  if (pattern.kind === "join") return [...triplesOf(pattern.left), ...triplesOf(pattern.right)];
  throw notConjunctive(pattern.kind.toUpperCase());
}

function refuseModifiers({ counts, groups, values, offset, limit }: Query): void {
  if (counts.length > 0) throw notConjunctive("COUNT");
  if (groups.length > 0) throw notConjunctive("GROUP BY");
  if (values) throw notConjunctive("VALUES");
  if (offset > 0) throw notConjunctive("OFFSET");
  if (limit !== undefined) throw notConjunctive("LIMIT");
}

function notConjunctive(feature: string): Error {
  return badInput(`containment is decided for conjunctive queries, and ${feature} is not allowed in one`);
}
