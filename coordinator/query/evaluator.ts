// SPARQL's algebra. Each operand is told which terms can still matter, so a selective query reads little of the model.
import type { BasicPattern, Pattern, Query, Selection, Step } from "../../core/formats/sparql/algebra.ts";
import { integerLiteral } from "../../core/formats/sparql/evaluation/numbers.ts";
import { expressionsOf, partsOf, scopeOf, variablesIn } from "../../core/formats/sparql/structure.ts";
import type { Literal } from "../../core/logic/terms.ts";
import type { Key } from "../retrieval/terms.ts";
import { aggregate, type Tools } from "./aggregates.ts";
import type { Atom } from "./atoms.ts";
import type { BasicPatterns } from "./basic-pattern.ts";
import type { Matchers } from "./matchers.ts";
import { arrange } from "./modifiers.ts";
import { confinedBy, RowExpressions } from "./row-expressions.ts";
import {
  type Candidates,
  candidatesIn,
  columnOf,
  NO_ROWS,
  project,
  type Row,
  type Table,
  UNIT,
  union,
} from "./table.ts";

const ANYTHING: Candidates = new Map();
/** The same for every LIMIT and OFFSET, so that slices of one query fit together. */
const FIRST_PAGE = 32;
const PAGE_GROWTH = 8;
const FULL_PAGE = 4096;
/** Each branch that is taken by itself evaluates the rest of its group again. */
const MOST_BRANCHES = 8;

export class Evaluator {
  readonly tools: Tools;
  private readonly matchers: Matchers;
  private readonly basics: BasicPatterns;
  private readonly atoms: ReadonlyMap<BasicPattern, readonly Atom[]>;
  private seedCount = 0;

  constructor(matchers: Matchers, basics: BasicPatterns, query: Query, atoms: Evaluator["atoms"]) {
    const { tables, retrieval } = matchers;
    this.matchers = matchers;
    this.basics = basics;
    this.atoms = atoms;
    const expressions = new RowExpressions(retrieval.terms, tables, query, (pattern, table) =>
      this.exists(pattern, table),
    );
    this.tools = { terms: retrieval.terms, tables, expressions };
  }

  /** The `final` rows have values in place of references. */
  async select(selection: Selection, given: Candidates, final: boolean): Promise<Table> {
    const { tools } = this;
    const { pattern, groups, aggregates, order, offset, limit } = selection;
    const selected = selection.selected ?? scopeOf(selection);
    const isGrouped = groups.length + aggregates.length > 0;
    const isWhole = !isGrouped && offset === 0 && limit === undefined;
    const outer = new Map([...given].filter(([name]) => isWhole && selected.includes(name)));
    if (limit === 0) return { columns: selected, rows: [] };
    if (isGrouped || isWhole || order.length > 0) {
      const matched = await this.evaluate(pattern, isGrouped ? outer : withValues(selection, outer), UNIT);
      return arrange(tools, await this.finish(selection, matched), selection, selected, final);
    }
    let table = NO_ROWS;
    for await (const page of this.inPages(selection, outer)) {
      table = table === NO_ROWS ? page : union([table, page]);
      if (selection.distinct) table = await tools.tables.distinct(table, true, selected);
      if (limit !== undefined && table.rows.length >= offset + limit) break;
    }
    return arrange(tools, table, selection, selected, final);
  }

  /** The solutions of a selection with no groups, before they are ordered, selected and sliced. */
  async *inPages(selection: Selection, given: Candidates): AsyncIterable<Table> {
    for (const part of branchesOf(selection.pattern))
      for await (const page of this.pages(part, withValues(selection, given))) yield await this.finish(selection, page);
  }

  private async finish(selection: Selection, matched: Table): Promise<Table> {
    const { tools } = this;
    const { having, values, assignments } = selection;
    let table = await tools.expressions.filter(await aggregate(tools, matched, selection), having);
    if (values) table = await tools.tables.join(table, tableOf(values));
    for (const { variable, expression } of assignments)
      table = await tools.expressions.extend(table, variable, expression);
    return table;
  }

  /** The pattern's solutions, for more and more of the individuals that one of its variables can be. */
  private async *pages(pattern: Pattern, given: Candidates): AsyncIterable<Table> {
    const { retrieval } = this.matchers;
    const [first] = pattern.kind === "group" ? pattern.steps : [];
    const known = pattern.kind === "group" ? confinedBy(pattern.conditions, given) : given;
    const atoms = first?.kind === "join" && first.pattern.kind === "basic" ? this.atoms.get(first.pattern) : undefined;
    const driver = atoms && (await this.basics.driverOf(atoms, known));
    if (!driver) return yield await this.evaluate(pattern, given, UNIT);
    const { variable, index, isComplete } = driver;
    const rowsWhere = async (table: Table, holds: (individual: number | undefined) => boolean): Promise<Table> => {
      const terms = columnOf(table, variable);
      await retrieval.terms.identify(terms);
      return { ...table, rows: table.rows.filter((_, at) => holds(retrieval.terms.individualOf(terms[at] ?? ""))) };
    };
    for (let [from, most] = [0, FIRST_PAGE]; ; from += most, most = pageAfter(from, most)) {
      const elements = await retrieval.levels.list(index, from, most);
      if (elements.length === 0) break;
      const page = new Set<number | undefined>(retrieval.individualsAt(elements));
      const table = await this.evaluate(pattern, new Map(given).set(variable, [...page] as number[]), UNIT);
      yield await rowsWhere(table, (individual) => page.has(individual));
    }
    if (!isComplete)
      yield await rowsWhere(await this.evaluate(pattern, given, UNIT), (individual) => individual === undefined);
  }

  /** Within EXISTS, every group starts from the `seed`: the outer rows, numbered. That puts their values into it. */
  private async evaluate(pattern: Pattern, given: Candidates, seed: Table): Promise<Table> {
    await this.tools.tables.breathe();
    switch (pattern.kind) {
      case "basic":
        return this.basics.solve(this.atoms.get(pattern) as Atom[], given);
      case "values":
        return tableOf(pattern);
      case "select":
        return this.select(pattern, given, false);
      case "union": {
        const tables: Table[] = [];
        for (const branch of pattern.branches) tables.push(await this.evaluate(branch, given, seed));
        return union(tables);
      }
      case "group": {
        const confined = confinedBy(pattern.conditions, given);
        let table = seed;
        for (const step of valuesFirst(pattern.steps))
          if (table.rows.length > 0) table = await this.step(table, step, confined, seed);
        return this.tools.expressions.filter(table, pattern.conditions);
      }
    }
  }

  private async step(left: Table, step: Step, given: Candidates, seed: Table): Promise<Table> {
    const { tables, expressions } = this.tools;
    if (step.kind === "bind") return expressions.extend(left, step.variable, step.expression);
    const candidates = candidatesIn(left, scopeOf(step.pattern), step.kind === "join" ? given : ANYTHING);
    const right = await this.evaluate(step.pattern, candidates, seed === UNIT || isPlain(step.pattern) ? UNIT : seed);
    if (step.kind === "minus") return tables.minus(left, right, seed.columns);
    if (step.kind !== "optional") return tables.join(left, right);
    const { joined, origins } = await tables.pairs(left, right);
    const partners: Row[][] = [];
    for (const at of await expressions.passing(joined, step.conditions))
      if (!partners[origins[at]]?.push(joined.rows[at])) partners[origins[at]] = [joined.rows[at]];
    const rows = left.rows.flatMap(
      (row, at) => partners[at] ?? [joined.columns.map((_, column) => row[column] ?? null)],
    );
    return { columns: joined.columns, rows };
  }

  private async exists(pattern: Pattern, table: Table): Promise<boolean[]> {
    const mentioned = new Set(
      partsOf(pattern).flatMap((part) => [...scopeOf(part), ...expressionsOf(part).flatMap(variablesIn)]),
    );
    const outer = project(
      table,
      table.columns.filter((name) => mentioned.has(name)),
    );
    const keys = await this.tools.tables.keysOf(outer, outer.columns, true);
    const places = new Map<Key, number>(keys.map((key, at) => [key, at]));
    const number = ` row ${++this.seedCount}`;
    const seed = {
      columns: [...outer.columns, number],
      rows: [...places.values()].map((at) => [...outer.rows[at], integerLiteral(at)]),
    };
    const matched = new Set(
      columnOf(await this.evaluate(pattern, ANYTHING, seed), number).map((term) => Number((term as Literal).text)),
    );
    return keys.map((key) => matched.has(places.get(key) as number));
  }
}

/** A page repeats the work that its individuals do not confine, so large ones go on growing, slowly. */
function pageAfter(done: number, size: number): number {
  return Math.min(PAGE_GROWTH * size, Math.max(FULL_PAGE, done >> 2));
}

function withValues({ values }: Selection, given: Candidates): Candidates {
  return values ? candidatesIn(tableOf(values), values.variables, given) : given;
}

/** Groups that have the pattern's solutions between them, and that start with neither a union nor another group. */
function branchesOf(pattern: Pattern, room = MOST_BRANCHES): Pattern[] {
  const [first, ...rest] = pattern.kind === "group" ? pattern.steps : [];
  if (pattern.kind !== "group" || first?.kind !== "join") return [pattern];
  const start = first.pattern;
  if (start.kind === "group" && start.conditions.length === 0)
    return branchesOf({ ...pattern, steps: [...start.steps, ...rest] }, room);
  if (start.kind === "group" && rest.length === 0)
    return branchesOf({ ...start, conditions: [...start.conditions, ...pattern.conditions] }, room);
  if (start.kind !== "union" || start.branches.length > room) return [pattern];
  return start.branches.flatMap((branch) =>
    branchesOf({ ...pattern, steps: [{ kind: "join", pattern: branch }, ...rest] }, room / start.branches.length),
  );
}

function tableOf({ variables, rows }: Pattern & { kind: "values" }): Table {
  return { columns: variables, rows };
}

/** Joins commute, so a VALUES clause can narrow the patterns that are joined before it. */
function valuesFirst(steps: readonly Step[]): readonly Step[] {
  const end = steps.findIndex(({ kind }) => kind !== "join");
  const values = steps
    .slice(0, end < 0 ? undefined : end)
    .filter((step) => step.kind === "join" && step.pattern.kind === "values");
  return values.length === 0 ? steps : [...new Set([...values, ...steps])];
}

/** It has only joins and unions, so putting values into it is the same as joining them with its solutions. */
function isPlain(pattern: Pattern): boolean {
  return partsOf(pattern).every(
    (part) =>
      part.kind !== "group" || (part.conditions.length === 0 && part.steps.every(({ kind }) => kind === "join")),
  );
}
