import { badInput } from "../../core/errors.ts";
import {
  type BasicPattern,
  isVariable,
  isWritten,
  type Pattern,
  type Query,
  type QueryTerm,
} from "../../core/formats/sparql/algebra.ts";
import { parseQuery } from "../../core/formats/sparql/parse.ts";
import { THING } from "../../core/logic/expressions.ts";
import { OWL } from "../../core/logic/terms.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { type Atom, type Element, readAtoms, termsOf } from "./atoms.ts";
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
  const parts = basicPartsOf(query.pattern);
  if (parts.some(({ paths }) => paths.length > 0)) throw notConjunctive("a property path other than / and ^");
  const triples = parts.flatMap((part) => part.triples);
  const vocabulary = await QueryVocabulary.of(prover, query);
  const atoms = readAtoms({ triples, paths: [] }, vocabulary, (complaint) => {
    throw badInput(complaint);
  }).map((atom): Atom => {
    if (atom.kind !== "triple") return atom;
    if (atom.object === `${OWL}NamedIndividual`)
      return { kind: "member", subject: atom.subject as Element, class: THING };
    throw notConjunctive("a variable for a class or property, an annotation or a triple of the schema");
  });
  const namesIn = (terms: readonly QueryTerm[]): Set<string> =>
    new Set(terms.filter(isVariable).map(({ variable }) => variable));
  const literals = namesIn(atoms.flatMap((atom) => (atom.kind === "value" ? [atom.object] : [])));
  const individuals = namesIn(atoms.flatMap((atom) => (atom.kind === "value" ? [atom.subject] : termsOf(atom))));
  const both = [...literals].find((name) => individuals.has(name));
  if (both) throw badInput(`?${both} stands for both an individual and a literal`);
  const all = [...namesIn(atoms.flatMap(termsOf))];
  const selected = query.selected ?? all.filter(isWritten);
  const unused = selected.find((name) => !all.includes(name));
  if (unused) throw badInput(`?${unused} is selected, but is in no triple`);
  return { selected, atoms, individuals, literals, owners: vocabulary.owners };
}

function basicPartsOf(pattern: Pattern): BasicPattern[] {
  if (pattern.kind === "basic") return [pattern];
  if (pattern.kind !== "group")
    throw notConjunctive(pattern.kind === "select" ? "a subquery" : pattern.kind.toUpperCase());
  if (pattern.conditions.length > 0) throw notConjunctive("FILTER");
  return pattern.steps.flatMap((step) => {
    if (step.kind !== "join") throw notConjunctive(step.kind.toUpperCase());
    return basicPartsOf(step.pattern);
  });
}

function refuseModifiers({ form, aggregates, groups, having, assignments, values, offset, limit }: Query): void {
  if (form === "construct" || form === "describe") throw notConjunctive(form.toUpperCase());
  if (aggregates.length > 0) throw notConjunctive(aggregates[0].name.toUpperCase());
  if (groups.length + having.length > 0) throw notConjunctive("GROUP BY");
  if (assignments.length > 0) throw notConjunctive("an expression in SELECT");
  if (values) throw notConjunctive("VALUES");
  if (offset > 0) throw notConjunctive("OFFSET");
  if (limit !== undefined) throw notConjunctive("LIMIT");
}

function notConjunctive(feature: string): Error {
  return badInput(`containment is decided for conjunctive queries, and ${feature} is not allowed in one`);
}
