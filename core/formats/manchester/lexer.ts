import { SYSTEMS } from "../../logic/constraints.ts";
import { MOTION_REGIONS, MOTION_RELATIONS } from "../../logic/motion.ts";
import { LIMITS, STRING_TOO_LONG } from "../limits.ts";
import { closingQuote, countLines } from "../text.ts";

/**
 * - `section`: a keyword with a colon that starts a frame or a part of one; `text` lacks the colon.
 * - `keyword`: an operator; `text` is its standard spelling.
 * - `call`: a motion query or a constraint system, with its arguments: `near(10, 1, 2)`, `allen(b, m)`.
 * - `string`: `text` is what stood between the quotes.
 */
export type TokenKind = "name" | "keyword" | "section" | "call" | "string" | "language" | "number" | "symbol" | "end";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly line: number;
  readonly offset: number;
}

export type Fail = (cause: string, token: Token) => never;

export const FRAMES: ReadonlySet<string> = new Set(
  `Prefix Ontology Import Class ObjectProperty DataProperty AnnotationProperty Individual Datatype EquivalentClasses
   DisjointClasses EquivalentProperties DisjointProperties SameIndividual DifferentIndividuals Rule`.split(/\s+/),
);

export const CLAUSES: ReadonlySet<string> = new Set(
  `SubClassOf SuperClassOf EquivalentTo DisjointWith DisjointUnionOf HasKey SubPropertyOf SuperPropertyOf InverseOf
   SubPropertyChain Domain Range Characteristics Type Types Facts SameAs DifferentFrom Individuals
   Annotations`.split(/\s+/),
);

export const RESTRICTIONS: ReadonlySet<string> = new Set([
  "some",
  "only",
  "onlysome",
  "value",
  "Self",
  "min",
  "max",
  "exactly",
]);

const INFIX = new Map([...RESTRICTIONS, "and", "or", "that"].map((word) => [word.toLowerCase(), word]));
const PREFIX = new Map([
  ["not", "not"],
  ["inverse", "inverse"],
  ["inv", "inverse"],
]);

const SPACE = /[\s]*/y;
const IRI = /<(?![=\d+-])[^\s<>"][^<>"\n]*>|<>/y;
const SYMBOL = /\^\^|->|[<>]=?|[()[\]{},^≤≥]/y;
const WORD = /[^\s()[\]{},<>"^≤≥]+/y;
const LANGUAGE = /@[A-Za-z][\w-]*/y;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?[fF]?$/;
/** The OWL API writes any float as its text and an `f`. */
const SPECIAL_FLOAT = /^(NaN|[+-]?INF|[+-]?Infinity)f$/;

const SYSTEM_NAMES = SYSTEMS.map(({ name }) => name);
const CALLS: ReadonlySet<string> = new Set([...SYSTEM_NAMES, ...MOTION_RELATIONS, ...MOTION_REGIONS]);
const ARGUMENTS = /\s*\([^()]*\)/y;
/** What follows a `[` that opens the paths of a constraint, and not facets. Only there does `/` end a name. */
const PATHS = new RegExp(
  String.raw`[^[\]']*(?:'[^']*'[^[\]']*){0,500}\]\s*(?:${[...RESTRICTIONS, ...SYSTEM_NAMES].join("|")})\b`,
  "iy",
);
const STEP = /[^\s()[\]{},<>"^≤≥/]+/y;
const SLASH = /\//y;

export class ManchesterLexer {
  private readonly text: string;
  private readonly fail: Fail;
  private position = 0;
  private line = 1;
  private inPaths = false;

  constructor(text: string, fail: Fail) {
    this.text = text;
    this.fail = fail;
  }

  /** Operators come out as names; `markKeywords` tells them apart. */
  next(): Token {
    this.skipSpace();
    const { line, position: offset } = this;
    const first = this.text[offset];
    if (first === undefined) return { kind: "end", text: "", line, offset };
    if (first === '"' || first === "'") return this.quoted(first);
    const iri = first === "<" ? this.take(IRI) : undefined;
    if (iri) return { kind: "name", text: iri, line, offset };
    const language = first === "@" ? this.take(LANGUAGE) : undefined;
    if (language) return { kind: "language", text: language.slice(1), line, offset };
    const symbol = this.take(this.inPaths && first === "/" ? SLASH : SYMBOL);
    if (symbol === "[" || symbol === "]") {
      PATHS.lastIndex = this.position;
      this.inPaths = symbol === "[" && PATHS.test(this.text);
    }
    if (symbol) return { kind: "symbol", text: symbol, line, offset };
    const word = this.take(this.inPaths ? STEP : WORD) ?? "";
    const list = CALLS.has(word) ? this.take(ARGUMENTS) : undefined;
    if (list) {
      this.line += countLines(list);
      return { kind: "call", text: word + list.trimStart(), line, offset };
    }
    if (word.endsWith(":") && (FRAMES.has(word.slice(0, -1)) || CLAUSES.has(word.slice(0, -1)))) {
      return { kind: "section", text: word.slice(0, -1), line, offset };
    }
    const isNumber = (first <= "9" && NUMBER.test(word)) || (word.endsWith("f") && SPECIAL_FLOAT.test(word));
    return { kind: isNumber ? "number" : "name", text: word, line, offset };
  }

  private quoted(quote: string): Token {
    const { line, position: offset } = this;
    const end = closingQuote(this.text, quote, offset + 1);
    if (end < 0) this.fail(`the quote ${quote} is never closed`, { kind: "symbol", text: quote, line, offset });
    if (end - offset > LIMITS.stringLength) this.fail(STRING_TOO_LONG, { kind: "symbol", text: quote, line, offset });
    const inner = this.text.slice(offset + 1, end);
    this.position = end + 1;
    this.line += countLines(inner);
    return quote === '"'
      ? { kind: "string", text: inner, line, offset }
      : { kind: "name", text: `'${inner}'`, line, offset };
  }

  private skipSpace(): void {
    for (;;) {
      this.line += countLines(this.take(SPACE) ?? "");
      if (this.text[this.position] !== "#") return;
      const end = this.text.indexOf("\n", this.position);
      this.position = end < 0 ? this.text.length : end;
    }
  }

  private take(pattern: RegExp): string | undefined {
    const start = this.position;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return undefined;
    this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }
}

/** A word is an operator only where one can stand, so that a class `Range` or a property `value` still works. */
export function markKeywords(tokens: Token[], clauseOf?: (word: string) => string | undefined): void {
  for (let index = 0; index < tokens.length - 1; index++) {
    const token = tokens[index];
    if (token.kind !== "name" || token.text.length > 16) continue;
    const lower = token.text.toLowerCase();
    const afterOperand = index > 0 && endsOperand(tokens[index - 1]);
    const infix = afterOperand ? (token.text === "o" ? "o" : INFIX.get(lower)) : undefined;
    const clause = afterOperand ? clauseOf?.(token.text) : undefined;
    const next = tokens[index + 1];
    // An operator with nothing after it is taken for a name only where a name would complete an assertion.
    const dangling = !startsOperand(next) && (infix === "o" || token.text !== infix) && infix !== "Self";
    if (clause && (startsOperand(next) || index !== 2)) tokens[index] = { ...token, kind: "section", text: clause };
    else if (infix && !dangling) tokens[index] = { ...token, kind: "keyword", text: infix };
    else if (PREFIX.has(lower) && (lower === "not" ? isNegation(token, next) : isInverse(token, next))) {
      tokens[index] = { ...token, kind: "keyword", text: PREFIX.get(lower) ?? lower };
    }
  }
}

/** The OWL API writes a name `not` as it is. */
function isNegation({ text }: Token, next: Token): boolean {
  return /^(not|NOT)$/.test(text) && next.kind !== "section" && next.text !== ",";
}

function isInverse(token: Token, next: Token): boolean {
  const operator = INFIX.has(next.text) || CLAUSES.has(next.text);
  return token.text !== "Inverse" && (next.text === "(" || (next.kind === "name" && !operator));
}

function endsOperand({ kind, text }: Token): boolean {
  if (kind === "symbol") return ")]}".includes(text);
  return kind === "keyword" ? text === "Self" : kind !== "section";
}

export function startsOperand({ kind, text }: Token): boolean {
  if (kind === "symbol") return text === "(" || text === "{" || text === "[";
  if (kind === "keyword") return text === "not" || text === "inverse";
  return kind === "name" || kind === "call" || kind === "string" || kind === "number";
}

export function partsOfCall({ text }: Token): [name: string, parts: string[]] {
  const [name, list] = text.slice(0, -1).split("(");
  return [name, list.trim() === "" ? [] : list.split(",").map((part) => part.trim())];
}
