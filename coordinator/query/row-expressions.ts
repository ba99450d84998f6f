// Evaluates expressions on tables, and fetches only the names and values that they cannot do without.
import {
  type Expression,
  isOperation,
  isVariable,
  type Pattern,
  type Query,
} from "../../core/formats/sparql/algebra.ts";
import {
  compileConditions,
  compileExpression,
  IMPURE,
  type Scope,
} from "../../core/formats/sparql/evaluation/expressions.ts";
import { truth } from "../../core/formats/sparql/evaluation/functions.ts";
import { partsOfExpression, variablesIn } from "../../core/formats/sparql/structure.ts";
import type { Value } from "../../core/logic/questions.ts";
import { type Iri, type Literal, XSD } from "../../core/logic/terms.ts";
import type { Term, Terms } from "../retrieval/terms.ts";
import { type Candidates, columnOf, type Row, type Table, type Tables } from "./table.ts";

/** For each row of a table, whether the pattern has a match when the row's values are put into it. */
type TestExists = (pattern: Pattern, table: Table) => Promise<boolean[]>;

const OF_KIND = ["bound", "isiri", "isuri", "isblank", "isliteral"];
const OF_IDENTITY = ["=", "!=", "sameterm", "in", "notin"];

export class RowExpressions {
  private readonly terms: Terms;
  private readonly tables: Tables;
  private readonly testExists: TestExists;
  private readonly base: Iri | undefined;
  private readonly now: Literal = { text: new Date().toISOString(), datatype: `${XSD}dateTime` };
  /** The blank nodes that BNODE has made for a row. A row that is extended keeps them. */
  private readonly blanks = new WeakMap<Row, Map<string, Value>>();
  private blankCount = 0;

  constructor(terms: Terms, tables: Tables, { base }: Query, testExists: TestExists) {
    this.terms = terms;
    this.tables = tables;
    this.base = base;
    this.testExists = testExists;
  }

  newBlank(): Value {
    return `_:n${++this.blankCount}`;
  }

  /** The places of the rows that pass. Conditions with one variable come first, and the nodes apply them. */
  async passing(table: Table, conditions: readonly Expression[]): Promise<number[]> {
    let places = [...table.rows.keys()];
    const rest = (): Table => ({ ...table, rows: places.map((at) => table.rows[at]) });
    const byVariable = new Map<string | undefined, Expression[]>();
    for (const condition of conditions) {
      const name = soleVariableOf(condition);
      if (!byVariable.get(name)?.push(condition)) byVariable.set(name, [condition]);
    }
    for (const [name, own] of byVariable) {
      if (name === undefined) continue;
      const terms = columnOf(rest(), name);
      const passed = await this.terms.passing([...new Set(terms.filter((term) => typeof term === "number"))], own);
      const holds = compileConditions<Value | null>(own, { read: () => (value) => value ?? undefined });
      const verdicts = await this.tables.map(terms, (term) =>
        typeof term === "number" ? passed.has(term) : holds(term),
      );
      places = places.filter((_, at) => verdicts[at]);
    }
    for (const condition of byVariable.get(undefined) ?? []) {
      const ready = await this.prepare(rest(), condition);
      const verdicts = await this.tables.map(ready.rows, compileConditions([condition], this.scopeOf(ready)));
      places = places.filter((_, at) => verdicts[at]);
    }
    return places;
  }

  async filter(table: Table, conditions: readonly Expression[]): Promise<Table> {
    if (conditions.length === 0) return table;
    return { ...table, rows: (await this.passing(table, conditions)).map((at) => table.rows[at]) };
  }

  /** The expression's value in each row. An error gives `null`. */
  async evaluate(table: Table, expression: Expression): Promise<(Term | null)[]> {
    if (isVariable(expression) && !("exists" in expression)) return columnOf(table, expression.variable);
    const ready = await this.prepare(table, expression);
    const evaluate = compileExpression(expression, this.scopeOf(ready));
    return this.tables.map(ready.rows, (row) => evaluate(row) ?? null);
  }

  async extend(table: Table, variable: string, expression: Expression): Promise<Table> {
    return this.withColumn(table, variable, await this.evaluate(table, expression));
  }

  private withColumn({ columns, rows }: Table, variable: string, terms: readonly (Term | null)[]): Table {
    const place = columns.indexOf(variable);
    const extended = rows.map((row, at) => {
      const longer = place < 0 ? [...row, terms[at]] : row.with(place, row[place] ?? terms[at]);
      if (this.blankCount > 0 && this.blanks.has(row))
        this.blanks.set(longer, this.blanks.get(row) as Map<string, Value>);
      return longer;
    });
    return { columns: place < 0 ? [...columns, variable] : columns, rows: extended };
  }

  /** Adds a column for each EXISTS, and has the terms at hand that the expression looks into. */
  private async prepare(table: Table, expression: Expression): Promise<Table> {
    let ready = table;
    const [opened, compared] = [new Set<string>(), new Set<string>()];
    const constants: Term[] = [];
    for (const part of partsOfExpression(expression)) {
      if (isVariable(part) && "exists" in part) {
        const verdicts = await this.testExists(part.exists, table);
        ready = this.withColumn(
          ready,
          part.variable,
          verdicts.map((holds) => truth(holds) as Value),
        );
      }
      if (!isOperation(part) || OF_KIND.includes(part.operator)) continue;
      const isIdentity = OF_IDENTITY.includes(part.operator) && !part.operands.some(isOperation);
      for (const operand of part.operands) {
        if (isVariable(operand)) (isIdentity ? compared : opened).add(operand.variable);
        else if (isIdentity && typeof operand === "string") constants.push(operand);
      }
    }
    const termsOf = (names: ReadonlySet<string>): Term[] =>
      [...names].flatMap((name) => columnOf(table, name).filter((term) => term !== null));
    const identities = termsOf(compared);
    if (identities.some((term) => typeof term === "number")) await this.terms.identify([...constants, ...identities]);
    await this.terms.reveal([...termsOf(opened), ...identities.filter((term) => this.terms.isLiteral(term))]);
    return ready;
  }

  private scopeOf({ columns }: Table): Scope<Row> {
    const { terms, base, now, blanks } = this;
    return {
      base,
      now,
      read: (variable) => {
        const place = columns.indexOf(variable);
        return ({ [place]: term }) => (term === null || term === undefined ? undefined : terms.valueOf(term));
      },
      newBlank: (row, label) => {
        if (label === undefined) return this.newBlank();
        const own = blanks.get(row) ?? new Map<string, Value>();
        blanks.set(row, own);
        if (!own.has(label)) own.set(label, this.newBlank());
        return own.get(label) as Value;
      },
    };
  }
}

function soleVariableOf(condition: Expression): string | undefined {
  const isLocal = partsOfExpression(condition).every((part) =>
    isOperation(part) ? !IMPURE.includes(part.operator) : !(isVariable(part) && "exists" in part),
  );
  const variables = variablesIn(condition);
  const asksOnlyKind =
    isOperation(condition) && OF_KIND.includes(condition.operator) && isVariable(condition.operands[0]);
  return isLocal && variables.length === 1 && !asksOnlyKind ? variables[0] : undefined;
}

/** Adds the IRIs to which filters such as `?x = :a || ?x IN (:b, :c)` confine their variables. */
export function confinedBy(conditions: readonly Expression[], given: Candidates): Candidates {
  const candidates = new Map(given);
  for (const condition of conditions) {
    const [variable, ...others] = variablesIn(condition);
    const iris = others.length === 0 && variable !== undefined ? allowedBy(condition) : undefined;
    if (iris && !given.has(variable)) candidates.set(variable, [...new Set(iris)]);
  }
  return candidates;
}

function allowedBy(condition: Expression): Iri[] | undefined {
  if (!isOperation(condition)) return undefined;
  const { operator, operands } = condition;
  if (operator === "||") {
    const lists = operands.map(allowedBy);
    return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  }
  const iris = operands.filter((operand) => typeof operand === "string");
  const isPlain = iris.length === operands.length - 1 && operands.some(isVariable);
  return isPlain && (operator === "=" || operator === "sameterm" || (operator === "in" && isVariable(operands[0])))
    ? iris
    : undefined;
}
