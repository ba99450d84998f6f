import { badInput } from "../../errors.ts";
import { LIMITS, STRING_TOO_LONG } from "../limits.ts";
import type { Source } from "../source.ts";
import { closingQuote, countLines, END_OF_FILE, excerpt } from "../text.ts";

const NAME_CHARACTER = new Uint8Array(128);
for (let code = 0; code < 128; code++) NAME_CHARACTER[code] = /[\w.:%-]/.test(String.fromCharCode(code)) ? 1 : 0;

const ESCAPE = /\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|([\s\S]))/g;
const ESCAPED = new Map(
  Object.entries({ t: "\t", b: "\b", n: "\n", r: "\r", f: "\f", '"': '"', "'": "'", "\\": "\\" }),
);

/** The characters of a Turtle file. The parser looks at the next one and asks for the token that it starts. */
export class TurtleLexer {
  protected readonly text: string;
  protected position = 0;
  protected line = 1;
  private readonly file: string;

  constructor({ file, text }: Source) {
    this.file = file;
    this.text = text;
  }

  /** Moves to the next token and gives its first character, or -1 at the end. */
  protected peek(): number {
    const text = this.text;
    for (let position = this.position; position < text.length; position++) {
      const code = text.charCodeAt(position);
      if (code === 0x0a) this.line++;
      else if (code === 0x23) {
        const end = text.indexOf("\n", position);
        position = (end < 0 ? text.length : end) - 1;
      } else if (code > 0x20 && code !== 0xa0 && code !== 0xfeff) {
        this.position = position;
        return code;
      }
    }
    this.position = text.length;
    return -1;
  }

  protected accept(character: string): boolean {
    if (this.peek() !== character.charCodeAt(0)) return false;
    this.position++;
    return true;
  }

  protected sees(mark: string): boolean {
    return this.peek() >= 0 && this.text.startsWith(mark, this.position);
  }

  /** Passes over all from `open` to the `close` that matches it, and gives that text. */
  protected takeNested(open: string, close: string): string {
    const start = this.position;
    let depth = 0;
    do {
      const code = this.peek();
      if (code < 0) this.expected(`\`${close}\``);
      if (this.sees(open) || this.sees(close)) {
        depth += this.sees(open) ? 1 : -1;
        this.position += 2;
      } else if (code === 0x22 || code === 0x27) this.takeString();
      else if (code === 0x3c) this.takeBracketed();
      else if (this.takeWord() === "") this.position++;
    } while (depth > 0);
    return this.text.slice(start, this.position);
  }

  protected match(pattern: RegExp): string | undefined {
    const start = this.position;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return undefined;
    this.position = pattern.lastIndex;
    return this.text.slice(start, this.position);
  }

  /** What stands between `<` and `>`, unchecked. */
  protected takeBracketed(): string {
    const end = this.text.indexOf(">", this.position);
    if (end < 0) this.fail(`expected the \`>\` of an IRI, but found ${END_OF_FILE}`);
    const raw = this.text.slice(this.position + 1, end);
    this.position = end + 1;
    return raw;
  }

  protected decodeIri(raw: string): string {
    if (raw.includes("\n") || raw.includes("<")) this.fail(`the IRI <${excerpt(raw)} lacks its closing \`>\``);
    return this.unescape(raw);
  }

  /** A prefixed name, a blank node's label or a keyword. A full stop at its end closes the statement. */
  protected takeWord(): string {
    const { text, position: start } = this;
    let end = start;
    for (let position = start; position < text.length; position++) {
      const code = text.charCodeAt(position);
      if (code === 0x5c && text.charCodeAt(position + 1) > 0x20) position++;
      else if (code < 128 ? NAME_CHARACTER[code] === 0 : code === 0xa0) break;
      if (code !== 0x2e) end = position + 1;
    }
    this.position = end;
    return text.slice(start, end);
  }

  protected takeString(): string {
    const { text, position } = this;
    const mark = text[position];
    const quote = text[position + 1] === mark && text[position + 2] === mark ? mark.repeat(3) : mark;
    let end = closingQuote(text, quote, position + quote.length);
    if (end < 0) this.fail(`a string starts here and runs to ${END_OF_FILE}`);
    while (quote.length === 3 && text[end + 3] === mark) end++;
    const raw = text.slice(position + quote.length, end);
    const lines = countLines(raw);
    if (lines > 0 && quote.length === 1)
      this.fail("a string is not closed on its line; use triple quotes for several lines");
    const value = this.unescape(raw);
    this.line += lines;
    this.position = end + quote.length;
    return value;
  }

  protected expected(what: string): never {
    const atEnd = this.peek() < 0;
    const found = atEnd
      ? END_OF_FILE
      : `\`${excerpt(this.text.slice(this.position, this.position + 40).split(/\s/)[0])}\``;
    this.fail(`expected ${what}, but found ${found}`);
  }

  protected fail(cause: string): never {
    throw badInput(cause, { file: this.file, line: this.line });
  }

  private unescape(raw: string): string {
    if (raw.length > LIMITS.stringLength) this.fail(STRING_TOO_LONG);
    if (!raw.includes("\\")) return raw;
    return raw.replace(ESCAPE, (whole, short?: string, long?: string, single?: string) => {
      // Other tools keep an unknown escape as it is, and patterns such as "\d" are often written so.
      if (single !== undefined) return ESCAPED.get(single) ?? whole;
      const code = Number.parseInt(short ?? long ?? "", 16);
      return code <= 0x10ffff ? String.fromCodePoint(code) : this.fail(`${whole} is no character`);
    });
  }
}
