import { badInput, type OntofedError } from "../../errors.ts";
import type { Iri, Literal } from "../../logic/terms.ts";

/** A blank node is a variable whose name starts with `_:`. */
export interface Variable {
  readonly variable: string;
}

export type QueryTerm = Iri | Literal | Variable;

export interface Triple {
  readonly subject: QueryTerm;
  readonly predicate: Iri | Variable;
  readonly object: QueryTerm;
}

export type Path =
  | Iri
  | { readonly kind: "sequence" | "alternative"; readonly parts: readonly Path[] }
  | { readonly kind: "inverse" | "?" | "*" | "+"; readonly path: Path }
  | { readonly kind: "except"; readonly properties: readonly Iri[] };

export interface PathTriple {
  readonly subject: QueryTerm;
  readonly path: Path;
  readonly object: QueryTerm;
}

/** A variable that says whether the pattern has a match. */
export interface Exists extends Variable {
  readonly exists: Pattern;
}

export interface Operation {
  readonly operator: string;
  readonly operands: readonly Expression[];
  /** For "arithmetic": the sign before each operand but the first. They apply from left to right. */
  readonly signs?: string;
}

export type Expression = QueryTerm | Exists | Operation;

export interface BasicPattern {
  readonly kind: "basic";
  readonly triples: readonly Triple[];
  readonly paths: readonly PathTriple[];
  /** In the order of their first appearance. */
  readonly variables: readonly string[];
}

export interface Values {
  readonly kind: "values";
  readonly variables: readonly string[];
  readonly rows: readonly (Iri | Literal | null)[][];
}

export interface Assignment {
  readonly variable: string;
  readonly expression: Expression;
}

export type Step =
  | { readonly kind: "join" | "minus"; readonly pattern: Pattern }
  | { readonly kind: "optional"; readonly pattern: Pattern; readonly conditions: readonly Expression[] }
  | ({ readonly kind: "bind" } & Assignment);

/** Lists stand where the standard nests pairs, so that a long query is not a deep one. */
export type Pattern =
  | BasicPattern
  | Values
  | { readonly kind: "group"; readonly steps: readonly Step[]; readonly conditions: readonly Expression[] }
  | { readonly kind: "union"; readonly branches: readonly Pattern[] }
  | Selection;

export interface Aggregate {
  readonly as: string;
  readonly name: string;
  readonly distinct: boolean;
  /** Absent for `COUNT(*)`. */
  readonly of: Expression | undefined;
  readonly separator: string;
}

/** A pattern and its modifiers, in the order in which they apply. */
export interface Selection {
  readonly kind: "select";
  readonly pattern: Pattern;
  readonly groups: readonly Assignment[];
  readonly aggregates: readonly Aggregate[];
  readonly having: readonly Expression[];
  readonly values: Values | undefined;
  readonly assignments: readonly Assignment[];
  readonly order: readonly { readonly by: Expression; readonly descending: boolean }[];
  /** Absent for `SELECT *`. */
  readonly selected: readonly string[] | undefined;
  readonly distinct: boolean;
  readonly offset: number;
  readonly limit: number | undefined;
}

export interface Query extends Selection {
  readonly form: "select" | "ask" | "construct" | "describe";
  readonly prefixes: ReadonlyMap<string, Iri>;
  readonly base: Iri | undefined;
  readonly template: readonly Triple[];
  /** The names after DESCRIBE. Its variables are the selected ones. */
  readonly described: readonly Iri[];
}

export function isVariable(term: Expression): term is Variable {
  return typeof term !== "string" && "variable" in term;
}

export function isLiteral(term: Expression): term is Literal {
  return typeof term !== "string" && "datatype" in term;
}

/** Not a type guard, since what fails it may still be a variable. */
export function isBlank(term: QueryTerm): boolean {
  return isVariable(term) && term.variable.startsWith("_:");
}

export function describeTerm(term: QueryTerm): string {
  if (typeof term === "string") return `<${term}>`;
  if (isLiteral(term)) return JSON.stringify(term.text);
  if (!isBlank(term)) return `?${term.variable}`;
  return term.variable.startsWith("_:g_")
    ? "[]"
    : term.variable.replace(/^_:(e_|\?)/, (_, mark) => (mark === "?" ? "?" : "_:"));
}

export function unsupported(feature: string, advice = ""): OntofedError {
  return badInput(`${feature} is not supported in queries${advice && `: ${advice}`}`);
}

export function isOperation(expression: Expression): expression is Operation {
  return typeof expression !== "string" && "operator" in expression;
}

/** The variables that the reader makes up have a space in their names, and `SELECT *` leaves them out. */
export function isWritten(variable: string): boolean {
  return !variable.startsWith("_:") && !variable.startsWith(" ");
}
