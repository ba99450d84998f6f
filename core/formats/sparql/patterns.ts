import type * as Tree from "@traqula/rules-sparql-1-1";
import { badInput } from "../../errors.ts";
import {
  type Aggregate,
  type Assignment,
  type Expression,
  isOperation,
  isWritten,
  type Pattern,
  type Selection,
  type Step,
  unsupported,
  type Values,
} from "./algebra.ts";
import { scopeOf, variablesIn } from "./structure.ts";
import type { TermReader } from "./terms.ts";

const SIGNS = ["+", "-", "*", "/"];

/** Reads the parser's patterns, expressions and modifiers into the algebra. */
export class PatternReader {
  private readonly terms: TermReader;

  constructor(terms: TermReader) {
    this.terms = terms;
  }

  /** `needed` is what a form other than SELECT takes from the rows. */
  selection(tree: Tree.Query, needed?: readonly string[]): Selection {
    const { group, having, order, limitOffset } = tree.solutionModifiers;
    const aggregates: Aggregate[] = [];
    const items = tree.subType === "select" ? [...tree.variables] : [];
    const written = items.flatMap((item) =>
      item.type === "wildcard" ? [] : [item.type === "term" ? item.value : item.variable.value],
    );
    const selection: Selection = {
      kind: "select",
      pattern: this.group(tree.where?.patterns ?? []),
      groups: (group?.groupings ?? []).map((grouping) => this.grouping(grouping)),
      aggregates,
      having: (having?.having ?? []).map((condition) => this.expression(condition, aggregates)),
      values: tree.values && this.values(tree.values),
      assignments: items.flatMap((item) =>
        item.type === "pattern"
          ? [{ variable: item.variable.value, expression: this.expression(item.expression, aggregates) }]
          : [],
      ),
      order: (order?.orderDefs ?? []).map(({ expression, descending }) => ({
        by: this.expression(expression, aggregates),
        descending,
      })),
      selected: tree.subType !== "select" ? needed : written.length > 0 ? written : undefined,
      distinct: tree.subType === "select" && Boolean(tree.distinct || tree.reduced),
      offset: limitOffset?.offset ?? 0,
      limit: limitOffset?.limit,
    };
    if (tree.subType === "select") checkSelection(selection);
    return selection;
  }

  private grouping(tree: Tree.SolutionModifierGroup["groupings"][number]): Assignment {
    if ("variable" in tree) return { variable: tree.variable.value, expression: this.expression(tree.value) };
    const variable = tree.subType === "variable" ? tree.value : this.terms.newVariable();
    return { variable, expression: this.expression(tree) };
  }

  /** A filter holds for its whole group, so the triples on either side of it are one basic pattern. */
  private group(items: readonly Tree.Pattern[]): Pattern & { kind: "group" } {
    const conditions = items
      .flatMap((item) => (item.subType === "filter" ? [this.expression(item.expression)] : []))
      .flatMap((condition) =>
        isOperation(condition) && condition.operator === "&&" ? condition.operands : [condition],
      );
    const parts: Exclude<Tree.Pattern, Tree.PatternFilter>[] = [];
    for (const item of items) {
      const last = parts.at(-1);
      if (item.subType === "bgp" && last?.subType === "bgp")
        parts[parts.length - 1] = { ...last, triples: [...last.triples, ...item.triples] };
      else if (item.subType !== "filter") parts.push(item);
    }
    const steps = parts.map((part) => this.step(part));
    const bound = new Set<string>();
    for (const step of steps) {
      if (step.kind === "bind" && bound.has(step.variable))
        throw badInput(`?${step.variable} is used before its BIND; bind a new variable`);
      for (const name of scopeOf({ kind: "group", steps: [step], conditions: [] })) bound.add(name);
    }
    return { kind: "group", steps, conditions };
  }

  private step(tree: Exclude<Tree.Pattern, Tree.PatternFilter>): Step {
    switch (tree.subType) {
      case "optional": {
        const group = this.group(tree.patterns);
        return { kind: "optional", pattern: { ...group, conditions: [] }, conditions: group.conditions };
      }
      case "minus":
        return { kind: "minus", pattern: this.group(tree.patterns) };
      case "bind":
        return { kind: "bind", variable: tree.variable.value, expression: this.expression(tree.expression) };
      case "bgp":
        return { kind: "join", pattern: this.terms.basicPattern(tree.triples) };
      case "group":
        return { kind: "join", pattern: this.group(tree.patterns) };
      case "union":
        return {
          kind: "join",
          pattern: { kind: "union", branches: tree.patterns.map((each) => this.group(each.patterns)) },
        };
      case "values":
        return { kind: "join", pattern: this.values(tree) };
      case "select":
        return { kind: "join", pattern: this.selection(tree) };
      case "graph":
      case "service":
        throw unsupported(tree.subType.toUpperCase(), "a query ranges over the whole federation, and nothing else");
    }
  }

  private values(clause: Tree.PatternValues): Values {
    const variables = clause.variables.map(({ value }) => value);
    if (new Set(variables).size < variables.length) throw badInput("VALUES names a variable twice");
    const rows = clause.values.map((row) =>
      variables.map((name) => {
        const term = Object.hasOwn(row, name) ? row[name] : undefined;
        return term ? this.terms.constant(term) : null;
      }),
    );
    return { kind: "values", variables, rows };
  }

  /** An aggregate is added to `aggregates`, where one is allowed, and a variable stands in for it. */
  private expression(tree: Tree.Expression, aggregates?: Aggregate[]): Expression {
    const { terms } = this;
    if (tree.type === "term") return terms.term(tree);
    switch (tree.subType) {
      case "operation":
        return this.operation(tree, aggregates);
      case "patternOperation": {
        const exists = { variable: terms.newVariable(), exists: this.group(tree.args.patterns) };
        return tree.operator === "exists" ? exists : { operator: "!", operands: [exists] };
      }
      case "functionCall":
        return {
          operator: terms.iri(tree.function),
          operands: tree.args.map((each) => this.expression(each, aggregates)),
        };
      case "aggregate": {
        const name = tree.aggregation.toLowerCase();
        if (!aggregates) throw badInput(`${name.toUpperCase()} can stand only in SELECT, HAVING and ORDER BY`);
        const [operand] = tree.expression;
        const of = operand.type === "wildcard" ? undefined : this.expression(operand);
        const as = terms.newVariable();
        aggregates.push({
          as,
          name,
          distinct: tree.distinct,
          of,
          separator: "separator" in tree ? tree.separator : " ",
        });
        return { variable: as };
      }
    }
  }

  /** The parser nests `a || b || c` to the left, as deeply as it is long. */
  private operation(tree: Tree.ExpressionOperation, aggregates: Aggregate[] | undefined): Expression {
    const operator = tree.operator.toLowerCase();
    const chained = SIGNS.includes(operator) ? SIGNS : operator === "||" || operator === "&&" ? [operator] : [];
    const links: Tree.ExpressionOperation[] = [];
    let first: Tree.Expression = tree;
    for (; first.subType === "operation" && chained.includes(first.operator); first = first.args[0]) links.push(first);
    links.reverse();
    const trees = links.length === 0 ? tree.args : [first, ...links.map(({ args }) => args[1])];
    const operands = trees.map((each) => this.expression(each, aggregates));
    if (chained !== SIGNS) return { operator, operands };
    return { operator: "arithmetic", operands, signs: links.map((link) => link.operator).join("") };
  }
}

function checkSelection({ pattern, selected, groups, aggregates, assignments }: Selection): void {
  const repeated = selected?.find((name, at) => selected.indexOf(name) !== at);
  if (repeated !== undefined) throw badInput(`?${repeated} is selected twice`);
  const isGrouped = groups.length + aggregates.length > 0;
  const keys = groups.map(({ variable }) => variable);
  const taken = new Set([...scopeOf(pattern), ...keys]);
  const reused = assignments.find(({ variable }) => taken.has(variable));
  if (reused) throw badInput(`?${reused.variable} is used in the pattern, so it cannot also name an expression`);
  if (!isGrouped) return;
  if (!selected) throw badInput("SELECT * cannot be used with GROUP BY or an aggregate; name the variables");
  const known = new Set([...keys, ...assignments.map(({ variable }) => variable)]);
  const used = [...selected, ...assignments.flatMap(({ expression }) => variablesIn(expression))];
  const loose = used.find((name) => isWritten(name) && !known.has(name));
  if (loose !== undefined) throw badInput(`?${loose} is selected, but is neither in GROUP BY nor in an aggregate`);
}
