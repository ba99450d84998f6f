import { Unusable } from "../unusable.ts";
import { allBut, type Characters, span, subtract, unite } from "./characters.ts";
import { charactersNamed, charactersOfEscape } from "./unicode.ts";

export type Pattern =
  | { readonly kind: "character"; readonly set: Characters }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Pattern[] }
  | { readonly kind: "repeat"; readonly body: Pattern; readonly least: number; readonly most: number };

const DEEPEST_NESTING = 200;
const CONTROL_ESCAPES = new Map(Object.entries({ n: 10, r: 13, t: 9 }));

/** Parses a regular expression of XML Schema. It matches whole texts, and `^` and `$` are ordinary characters. */
export function parsePattern(source: string): Pattern {
  return new Parser(source).parse();
}

class Parser {
  private readonly source: string;
  private position = 0;

  constructor(source: string) {
    this.source = source;
  }

  parse(): Pattern {
    const pattern = this.choice(0);
    if (this.position < this.source.length) this.fail('")" closes nothing');
    return pattern;
  }

  private choice(depth: number): Pattern {
    const branches: Pattern[] = [];
    do {
      const parts: Pattern[] = [];
      while (!this.sees(/[|)]|$/y)) parts.push(this.quantified(this.atom(depth)));
      branches.push({ kind: "sequence", parts });
    } while (this.take(/\|/y));
    return { kind: "choice", parts: branches };
  }

  private quantified(body: Pattern): Pattern {
    const match = this.take(/[?*+]|\{(\d+)(,?)(\d*)\}/y);
    if (!match) return body;
    const [symbol, first, comma, second] = match;
    const least = Number(first ?? symbol === "+");
    let most = symbol === "?" ? 1 : Infinity;
    if (first !== undefined) most = comma ? Number(second || Infinity) : least;
    if (most < least) this.fail(`${symbol} has its limits in the wrong order`);
    return { kind: "repeat", body, least, most };
  }

  private atom(depth: number): Pattern {
    if (depth > DEEPEST_NESTING) this.fail(`it is nested more than ${DEEPEST_NESTING} deep`);
    if (this.take(/\(/y)) {
      const group = this.choice(depth + 1);
      return this.take(/\)/y) ? group : this.fail('")" is missing');
    }
    if (this.take(/\[/y)) return { kind: "character", set: this.characterClass(depth) };
    if (this.take(/\./y)) return { kind: "character", set: allBut(unite([span(10), span(13)])) };
    if (this.sees(/[?*+{}\]]/y)) this.fail(`"${this.source[this.position]}" is out of place; escape it with "\\"`);
    const item = this.item();
    return { kind: "character", set: typeof item === "number" ? span(item) : item };
  }

  private characterClass(depth: number): Characters {
    if (depth > DEEPEST_NESTING) this.fail(`it is nested more than ${DEEPEST_NESTING} deep`);
    const isNegated = this.take(/\^/y);
    const members: Characters[] = [];
    while (!this.sees(/\]|-\[|$/y)) members.push(this.classMember());
    if (members.length === 0) this.fail("a character class is empty");
    let set = isNegated ? allBut(unite(members)) : unite(members);
    if (this.take(/-\[/y)) set = subtract(set, this.characterClass(depth + 1));
    return this.take(/\]/y) ? set : this.fail('"]" is missing');
  }

  private classMember(): Characters {
    if (this.sees(/\[/y)) this.fail('"[" is out of place; escape it with "\\"');
    const first = this.item();
    if (typeof first !== "number") return first;
    if (!this.take(/-(?![[\]]|-\[|$)/y)) return span(first);
    const last = this.item();
    return typeof last === "number" && first <= last ? span(first, last) : this.fail("a range has no proper end");
  }

  /** One character as its code point, or an escape that stands for a set. */
  private item(): number | Characters {
    const property = this.take(/\\([pP])\{([^}]*)\}/y);
    if (property) {
      const set = charactersNamed(property[2]) ?? this.fail(`${property[0]} names no known category or block`);
      return property[1] === "P" ? allBut(set) : set;
    }
    const isEscaped = this.take(/\\/y);
    const [character] = this.take(/./suy) ?? this.fail("it ends too early");
    const code = character.codePointAt(0) ?? 0;
    // XSD lets only its own symbols be escaped, but people also escape "/" and the like, and mean the same.
    if (!isEscaped || !/[A-Za-z0-9]/.test(character)) return code;
    return CONTROL_ESCAPES.get(character) ?? charactersOfEscape(character) ?? this.fail(`\\${character} is no escape`);
  }

  private sees(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.position;
    return token.exec(this.source);
  }

  private take(token: RegExp): RegExpExecArray | null {
    const match = this.sees(token);
    if (match) this.position += match[0].length;
    return match;
  }

  private fail(cause: string): never {
    throw new Unusable(
      "a pattern is malformed",
      `the pattern "${this.source}" is not an XML Schema regular expression: ${cause} (character ${this.position + 1}).`,
    );
  }
}
