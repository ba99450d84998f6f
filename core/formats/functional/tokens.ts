import { badInput } from "../../errors.ts";
import type { Individual, Literal } from "../../logic/terms.ts";
import { Name } from "../name-table.ts";

/** A `keyword` includes its opening parenthesis; `open` is a parenthesis without one. */
export type TokenKind = "keyword" | "name" | "anonymous" | "literal" | "number" | "open" | "close" | "end";

/**
 * A cursor over the tokens of the structural specification. Functional syntax and OWL/XML spell the same
 * grammar, so both supply this. The current token is held in fields, so that none is allocated.
 */
export abstract class Tokens {
  kind: TokenKind = "end";
  line = 1;
  keyword = "";
  name = new Name("");
  anonymous: Individual = "";
  literal: Literal = { text: "", datatype: "" };
  number = 0;
  /** Every name taken since this was last set is one that the signature lists as such. */
  isFamiliar = false;
  readonly file: string;

  constructor(file: string) {
    this.file = file;
  }

  abstract advance(): void;

  /** The current token, for a message. */
  abstract describe(): string;

  at(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  atKeyword(keyword: string): boolean {
    return this.kind === "keyword" && this.keyword === keyword;
  }

  takeKeyword(expected: string): string {
    if (this.kind !== "keyword") this.expected(expected);
    const keyword = this.keyword;
    this.advance();
    return keyword;
  }

  /** `kindBit` is the one of `KIND_BITS` that it is taken as. */
  takeName(expected: string, kindBit = 0): Name {
    if (this.kind !== "name") this.expected(expected);
    const name = this.name;
    if ((name.listed & kindBit) === 0) this.isFamiliar = false;
    this.advance();
    return name;
  }

  takeLiteral(): Literal {
    if (this.kind !== "literal") this.expected("a literal");
    const literal = this.literal;
    this.isFamiliar = false;
    this.advance();
    return literal;
  }

  close(keyword: string): void {
    if (this.kind !== "close") this.expected(`the end of ${keyword}`);
    this.advance();
  }

  /** Reads items up to the next closing parenthesis. */
  list<Item>(read: (tokens: Tokens, depth: number) => Item, depth = 0): Item[] {
    const items: Item[] = [];
    while (this.kind !== "close") items.push(read(this, depth));
    // The copy has no spare places, which would be most of the list.
    return items.slice();
  }

  /** Passes over everything up to the parenthesis that closes the current construct. */
  skipArguments(seen?: (token: string) => void): void {
    for (let depth = 0; depth > 0 || this.kind !== "close"; this.advance()) {
      if (this.kind === "end") this.expected("`)`");
      if (this.kind === "keyword" || this.kind === "open") depth++;
      else if (this.kind === "close") depth--;
      seen?.(this.kind === "keyword" ? `${this.keyword}(` : this.kind === "close" ? ")" : this.describe());
    }
  }

  expected(what: string): never {
    this.fail(`expected ${what}, but found ${this.describe()}`);
  }

  fail(cause: string, line = this.line): never {
    throw badInput(cause, { file: this.file, line });
  }
}
