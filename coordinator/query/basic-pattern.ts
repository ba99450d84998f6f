// Plans and solves a basic pattern. Each condition is asked only about the terms that those before it have left.
import { isDeepStrictEqual } from "node:util";
import { isBlank, isVariable, type QueryTerm, type Variable } from "../../core/formats/sparql/algebra.ts";
import { RDF_TYPE } from "../../core/formats/sparql/descriptions.ts";
import { named } from "../../core/logic/build.ts";
import type { Strategy } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { Index } from "../retrieval/levels.ts";
import { forEachAtOnce } from "../rounds/waiting.ts";
import { type Atom, type Element, NO_MATCH, substitute, termsOf } from "./atoms.ts";
import { type Condition, conditionsOf } from "./conditions.ts";
import type { Matchers } from "./matchers.ts";
import { chooseStrategy } from "./motion-part.ts";
import { type Candidates, candidatesIn, NO_ROWS, project, type Table, UNIT, union } from "./table.ts";

/** A variable whose individuals can be taken a page at a time. */
export interface Driver {
  readonly variable: string;
  readonly index: Index;
  /** It can stand for nothing but an individual. */
  readonly isComplete: boolean;
}

const Cost = { MotionFirst: -1, Check: 0, Extension: 1, Anchored: 2, Touching: 3, Scan: 4, Costly: 5, MotionLast: 6 };

export class BasicPatterns {
  private readonly matchers: Matchers;
  private readonly strategy: Strategy | undefined;
  /** The motion atoms are decided in the tableau, and not by the oracle. */
  private readonly withMotion: boolean;

  constructor(matchers: Matchers, strategy: Strategy | undefined, withMotion: boolean) {
    this.matchers = matchers;
    this.strategy = strategy;
    this.withMotion = withMotion;
  }

  async solve(atoms: readonly Atom[], given: Candidates): Promise<Table> {
    if (atoms.includes(NO_MATCH)) return NO_ROWS;
    if (!atoms.flatMap(termsOf).some(isBlank))
      return this.join(conditionsOf(this.matchers, atoms, this.withMotion), given);
    // A blank node says only that there is one, so its matches are not counted.
    const table = await this.solveWithBlanks(atoms, given);
    return this.matchers.tables.distinct(
      project(
        table,
        table.columns.filter((name) => !name.startsWith(" _:")),
      ),
      false,
    );
  }

  /** Nothing if the pattern starts from a constant, and so has few solutions anyway. */
  async driverOf(atoms: readonly Atom[], given: Candidates): Promise<Driver | undefined> {
    const [first] = atoms;
    if (!first || atoms.flatMap(termsOf).some(isBlank)) return undefined;
    const conditions = conditionsOf(this.matchers, atoms, this.withMotion);
    if (conditions.some(({ isAnchored, entrances }) => isAnchored || entrances.some((name) => given.has(name))))
      return undefined;
    const indexed = conditions.filter(({ indexes }) => indexes);
    if (indexed.length === 0)
      return { variable: conditions[0].variables[0], index: { kind: "all" }, isComplete: false };
    const { variables, indexes = [] } = await this.smallest(indexed);
    return { variable: variables[0], index: await this.matchers.retrieval.levels.smallest(indexes), isComplete: true };
  }

  private async solveWithBlanks(atoms: readonly Atom[], given: Candidates): Promise<Table> {
    const stated = atoms.filter(({ kind }) => kind === "triple" || kind === "path");
    const open = stated.find((atom) => openVariableOf(atom) !== undefined);
    if (open)
      return this.solveForEachName(
        open as Atom & { kind: "triple" },
        atoms.filter((atom) => atom !== open),
        given,
      );
    // Annotations, paths and the schema are about what has a name, so there a blank node is a variable that is not shown.
    const hidden = stated.flatMap(termsOf).filter(isBlank) as Variable[];
    return this.join(conditionsOf(this.matchers, hide(atoms, hidden), this.withMotion), given);
  }

  /** A blank node's class or property cannot be read off it, since it may differ from model to model. Each is tried. */
  private async solveForEachName(
    open: Atom & { kind: "triple" },
    others: readonly Atom[],
    given: Candidates,
  ): Promise<Table> {
    const { tables, triples } = this.matchers;
    const variable = openVariableOf(open) as string;
    const wanted = given.has(variable) ? await triples.schema.irisAmong(given.get(variable) ?? []) : undefined;
    const cases = (await this.casesOf(open, others)).filter(([iri]) => wanted?.includes(iri) ?? true);
    const found = [
      await this.solveWithBlanks(hide([open, ...others], termsOf(open).filter(isBlank) as Variable[]), given),
    ];
    await forEachAtOnce([...cases.entries()], async ([at, [iri, atom]]) => {
      const table = await this.solveWithBlanks([atom, ...others], new Map(given).set(variable, [iri]));
      found[at + 1] = await tables.join(table, { columns: [variable], rows: [[iri]] });
    });
    return union(found);
  }

  /** The atom that a triple is, for each class or property that its variable can be. */
  private async casesOf(open: Atom & { kind: "triple" }, others: readonly Atom[]): Promise<[Iri, Atom][]> {
    const { terms } = this.matchers.retrieval;
    const { classes, objectProperties, dataProperties } = this.matchers.triples.schema.names;
    const [subject, object] = [open.subject as Element, open.object];
    const names = [subject, object].filter((end) => typeof end === "string");
    await terms.identify(names);
    const isElement = (end: QueryTerm): end is Element => isVariable(end) || terms.individualOf(end) !== undefined;
    if (!isElement(subject)) return [];
    if (!isVariable(open.property))
      return [...classes].map((iri) => [iri, { kind: "member", subject, class: named(iri) }]);
    const cases: [Iri, Atom][] = [];
    const isShared = isBlank(object) && others.flatMap(termsOf).some((term) => isDeepStrictEqual(term, object));
    if (typeof object !== "string" && !isShared && !isDeepStrictEqual(subject, object))
      for (const property of dataProperties) cases.push([property, { kind: "value", subject, property, object }]);
    if (isVariable(object)) cases.push([RDF_TYPE, { ...open, property: RDF_TYPE }]);
    else if (typeof object === "string" && classes.has(object))
      cases.push([RDF_TYPE, { kind: "member", subject, class: named(object) }]);
    if (isElement(object))
      for (const property of objectProperties) cases.push([property, { kind: "edge", subject, property, object }]);
    return cases;
  }

  private async join(conditions: readonly Condition[], given: Candidates): Promise<Table> {
    const strategy = this.strategy ?? chooseStrategy(conditions);
    const waiting = new Set(conditions);
    let table = UNIT;
    while (waiting.size > 0 && table.rows.length > 0) {
      const costs = [...waiting].map((condition) => costOf(condition, table.columns, given, strategy));
      const least = costs.reduce((one, other) => Math.min(one, other));
      const cheapest = [...waiting].filter((_, at) => costs[at] === least);
      const next = least === Cost.Scan ? await this.smallest(cheapest) : cheapest[0];
      waiting.delete(next);
      const candidates = next.motion && strategy === "join" ? given : candidatesIn(table, next.variables, given);
      table = await this.matchers.tables.join(table, await next.solve(candidates));
    }
    return table;
  }

  private async smallest(conditions: readonly Condition[]): Promise<Condition> {
    if (conditions.length === 1) return conditions[0];
    const { levels } = this.matchers.retrieval;
    const sizes = await Promise.all(
      conditions.map(async ({ indexes }) =>
        indexes ? levels.sizeOf(await levels.smallest(indexes)) : Number.POSITIVE_INFINITY,
      ),
    );
    return conditions[sizes.indexOf(sizes.reduce((one, other) => Math.min(one, other)))];
  }
}

function costOf(
  { variables, entrances, isAnchored, isCostly, motion }: Condition,
  bound: readonly string[],
  given: Candidates,
  strategy: Strategy,
): number {
  if (motion) return strategy === "motion-first" ? Cost.MotionFirst : Cost.MotionLast;
  if (isCostly) return Cost.Costly;
  if (variables.every((name) => bound.includes(name))) return Cost.Check;
  if (entrances.some((name) => bound.includes(name))) return Cost.Extension;
  if (isAnchored || entrances.some((name) => given.has(name))) return Cost.Anchored;
  return variables.some((name) => bound.includes(name)) ? Cost.Touching : Cost.Scan;
}

/** The variable for the property or class of a triple that has a blank node. */
function openVariableOf(atom: Atom): string | undefined {
  if (atom.kind !== "triple" || !termsOf(atom).some(isBlank)) return undefined;
  if (isVariable(atom.property)) return atom.property.variable;
  return atom.property === RDF_TYPE && isVariable(atom.object) && !isBlank(atom.object)
    ? atom.object.variable
    : undefined;
}

function hide(atoms: readonly Atom[], blanks: readonly Variable[]): Atom[] {
  const names = new Set(blanks.map(({ variable }) => variable));
  return substitute(atoms, (variable) => ({ variable: names.has(variable) ? ` ${variable}` : variable }));
}
