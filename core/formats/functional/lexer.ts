import type { Individual, Iri } from "../../logic/terms.ts";
import type { OntologyBuilder } from "../builder.ts";
import { LIMITS, STRING_TOO_LONG } from "../limits.ts";
import { plainLiteral, typedLiteral } from "../literals.ts";
import type { Name } from "../name-table.ts";
import type { Source } from "../source.ts";
import { closingQuote, countLines, detach, END_OF_FILE, excerpt, unescapeQuotes } from "../text.ts";
import { STANDARD_PREFIXES } from "../vocabulary.ts";
import { Tokens } from "./tokens.ts";

const ENDS_WORD = new Uint8Array(128).fill(1, 0, 33);
for (const character of '()<>"') ENDS_WORD[character.charCodeAt(0)] = 1;

const PREFIX_BINDING = /([^\s:=<>()]*):?\s*=\s*<([^<>\n]*)>/y;
const LANGUAGE = /[A-Za-z][A-Za-z0-9_-]*/y;
/** The arguments of an annotation assertion as editors write them, all on one line. It captures the property. */
const PLAIN_ANNOTATION = ((): RegExp => {
  const name = String.raw`(?:<[^<>\n]*>|(?:rdfs?|xsd|owl):\w+)`;
  const literal = String.raw`"[^"\\\n]{0,9999}(?:\\.[^"\\\n]{0,9999}){0,99}"(?:@[a-z]{2}|\^\^${name})?`;
  const value = `(?:${name}|${literal})`;
  return new RegExp(String.raw`(?:Annotation\(${name} ${value}\) ){0,99}(${name}) ${name} ${value}\)`, "y");
})();
/** In less text than this, compiling that pattern takes longer than it saves. */
const WORTH_SKIPPING = 50_000;

export class FunctionalLexer extends Tokens {
  readonly prefixes = new Map(STANDARD_PREFIXES);
  private readonly text: string;
  private readonly builder: OntologyBuilder;
  private readonly abbreviations = new Map<string, Name>();
  /** Those met so far, by a hash of their spelling. Reusing a string spares every look-up the hashing of it. */
  private readonly keywords = new Array<string>(256).fill("");
  private readonly anonymousFor: (label: string) => Individual;
  private readonly onlyLine: number | undefined;
  private position = 0;
  private start = 0;
  private currentLine = 1;

  constructor({ file, text }: Source, builder: OntologyBuilder, onlyLine?: number) {
    super(file);
    this.onlyLine = onlyLine;
    this.text = text;
    this.builder = builder;
    this.anonymousFor = builder.anonymousScope();
  }

  advance(): void {
    const code = this.skipSpace();
    this.builder.guard.spend(30);
    this.start = this.position;
    this.line = this.onlyLine ?? this.currentLine;
    if (code === 0x3c) {
      this.kind = "name";
      this.name = this.readFullIri();
    } else if (code === 0x29 || code === 0x28) {
      this.kind = code === 0x29 ? "close" : "open";
      this.position++;
    } else if (code === 0x22) this.readLiteral();
    else if (code < 0) this.kind = "end";
    else if (code === 0x3a || !this.readKnownKeyword()) this.readWord();
  }

  describe(): string {
    return this.kind === "end" ? END_OF_FILE : excerpt(this.text.slice(this.start, this.position));
  }

  /** Reads the `name:=<iri>` that follows `Prefix(`. */
  readPrefixBinding(): [string, Iri] {
    this.skipSpace();
    PREFIX_BINDING.lastIndex = this.position;
    const match = PREFIX_BINDING.exec(this.text);
    if (!match) this.fail("expected a prefix declaration such as Prefix(ex:=<http://example.org/>)");
    this.position = PREFIX_BINDING.lastIndex;
    this.currentLine += countLines(match[0]);
    this.prefixes.set(match[1], match[2]);
    this.advance();
    return [match[1], match[2]];
  }

  /** Passes over an annotation assertion that the builder has no use for, if one starts here and is plainly written. */
  skipIgnoredAnnotation(): boolean {
    const { text, builder } = this;
    if (!this.atKeyword("AnnotationAssertion") || text.length < WORTH_SKIPPING) return false;
    PLAIN_ANNOTATION.lastIndex = this.position;
    const written = PLAIN_ANNOTATION.exec(text)?.[1];
    if (written === undefined) return false;
    if (!builder.ignores(written.startsWith("<") ? written.slice(1, -1) : this.expand(written).iri)) return false;
    this.position = PLAIN_ANNOTATION.lastIndex;
    this.advance();
    return true;
  }

  /** Moves to the next token and gives its first character, or -1 at the end. */
  private skipSpace(): number {
    const text = this.text;
    for (let position = this.position; position < text.length; position++) {
      const code = text.charCodeAt(position);
      if (code === 0x0a) this.currentLine++;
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

  private readFullIri(): Name {
    const end = this.text.indexOf(">", this.position);
    if (end < 0) this.fail(`expected the \`>\` of an IRI, but found ${END_OF_FILE}`);
    const iri = this.text.slice(this.position + 1, end);
    this.position = end + 1;
    const known = this.builder.names.find(iri);
    if (known) return known;
    if (iri.includes("\n") || iri.includes("<")) this.fail(`the IRI <${excerpt(iri)} lacks its closing \`>\``);
    return this.builder.names.create(iri);
  }

  private takeWord(): string {
    const { text, position: start } = this;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code < 128 ? ENDS_WORD[code] === 1 : code === 0xa0) break;
    }
    this.position = end;
    return text.slice(start, end);
  }

  private readKnownKeyword(): boolean {
    const { text, position } = this;
    const keyword = this.keywords[keywordSlot(text, position)];
    const end = position + keyword.length;
    if (keyword === "" || end >= text.length || text.charCodeAt(end) !== 0x28 || !text.startsWith(keyword, position))
      return false;
    this.position = end + 1;
    this.kind = "keyword";
    this.keyword = keyword;
    return true;
  }

  private readWord(): void {
    const word = this.takeWord();
    if (word.includes(":")) {
      if (word.startsWith("_:")) {
        this.kind = "anonymous";
        this.anonymous = this.anonymousFor(word);
      } else {
        this.kind = "name";
        this.name = this.expand(word);
      }
    } else if (word.charCodeAt(0) <= 0x39 && /^\+?\d+$/.test(word)) {
      this.kind = "number";
      this.number = Number(word);
    } else {
      const next = this.skipSpace();
      if (next < 0) this.fail(`after ${excerpt(word)} comes ${END_OF_FILE}`);
      if (next !== 0x28 || word === "") {
        this.fail(
          `unexpected \`${excerpt(word || ">")}\`: a name needs a prefix or <brackets>, and a keyword needs \`(\``,
        );
      }
      this.position++;
      this.kind = "keyword";
      this.keyword = detach(word);
      this.keywords[keywordSlot(this.text, this.start)] = this.keyword;
    }
  }

  private expand(word: string): Name {
    const known = this.abbreviations.get(word);
    if (known) return known;
    const colon = word.indexOf(":");
    const namespace = this.prefixes.get(word.slice(0, Math.max(colon, 0)));
    if (colon < 0 || namespace === undefined) this.fail(`the prefix of \`${excerpt(word)}\` is not declared`);
    const local = word.slice(colon + 1);
    const name = this.builder.names.get(namespace + (local.includes("\\") ? local.replace(/\\(.)/g, "$1") : local));
    this.abbreviations.set(detach(word), name);
    return name;
  }

  private readLiteral(): void {
    const end = closingQuote(this.text, '"', this.position + 1);
    if (end < 0) this.fail(`a string starts here and runs to ${END_OF_FILE}`);
    if (end - this.position > LIMITS.stringLength) this.fail(STRING_TOO_LONG);
    const raw = this.text.slice(this.position + 1, end);
    this.currentLine += countLines(raw);
    this.position = end + 1;
    this.kind = "literal";
    const next = this.skipSpace();
    if (next === 0x5e && this.text.charCodeAt(this.position + 1) === 0x5e) {
      this.position += 2;
      const datatype = this.skipSpace() === 0x3c ? this.readFullIri() : this.expand(this.takeWord());
      this.literal = typedLiteral(unescapeQuotes(raw), datatype.iri);
    } else if (next === 0x40) {
      LANGUAGE.lastIndex = this.position + 1;
      const language = LANGUAGE.exec(this.text)?.[0] ?? this.fail("expected a language tag after `@`");
      this.position = LANGUAGE.lastIndex;
      this.literal = plainLiteral(unescapeQuotes(raw), language);
    } else this.literal = plainLiteral(unescapeQuotes(raw));
  }
}

/** Three letters tell the common keywords apart, of which only `Class` is too short to have them. */
function keywordSlot(text: string, start: number): number {
  if (start + 9 >= text.length) return 0;
  const isShort = text.charCodeAt(start + 5) === 0x28;
  return (
    (text.charCodeAt(start) + (isShort ? 0 : 7 * text.charCodeAt(start + 6) + 31 * text.charCodeAt(start + 9))) & 255
  );
}
