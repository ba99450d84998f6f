// The lines of an OBO file: `tag: value {qualifiers} ! comment`, under headings such as `[Term]`.
import { badInput } from "../../errors.ts";
import { LIMITS, STRING_TOO_LONG } from "../limits.ts";
import type { Source } from "../source.ts";
import { closingQuote, countLines, excerpt } from "../text.ts";

export interface Clause {
  readonly tag: string;
  /** All that follows the colon. */
  readonly rest: string;
  readonly line: number;
}

export interface Stanza {
  /** Empty for the header. */
  readonly type: string;
  readonly line: number;
  readonly clauses: Clause[];
}

export interface Parts {
  /** Bare words and quoted strings. A string keeps its opening quote, which tells it from a word. */
  readonly words: readonly string[];
  readonly qualifiers: ReadonlyMap<string, string>;
}

const NO_QUALIFIERS: ReadonlyMap<string, string> = new Map();
const ESCAPED = new Map(Object.entries({ n: "\n", t: "\t", W: " " }));
const LONE_WORD = /^[^\s"\\{![]+(?=[ \t]*(!|$))/;
const BARE = /[^\s\\{!]*/y;
const QUALIFIER_NAME = /[\s,]*([^\s=,{}]+)\s*=\s*/y;
const BARE_VALUE = /[^\s,"}]+/y;

/** Reads the stanzas of one type, or else all. Clauses that `wanted` refuses are passed over unread. */
export function* stanzasOf({ file, text }: Source, wanted: (tag: string) => boolean, only?: string): Iterable<Stanza> {
  let stanza: Stanza | undefined = only === undefined ? { type: "", line: 1, clauses: [] } : undefined;
  for (let start = 0, line = 1; start < text.length; line++) {
    if (!stanza) {
      const next = text.indexOf(`[${only}]`, start);
      if (next < 0) return;
      const lineStart = text.lastIndexOf("\n", next) + 1;
      if (lineStart > start) [start, line] = [lineStart, line + countLines(text.slice(start, lineStart))];
    }
    let end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    while (start < end && text.charCodeAt(start) <= 0x20) start++;
    const first = text[start];
    if (first === "[") {
      if (stanza) yield stanza;
      const type = /^\[(\w+)\]\s*(!|$)/.exec(text.slice(start, end))?.[1];
      if (!type)
        throw badInput(`\`${excerpt(text.slice(start, end), 40)}\` is no heading such as [Term]`, { file, line });
      stanza = only === undefined || type === only ? { type, line, clauses: [] } : undefined;
    } else if (stanza && start < end && first !== "!" && first !== "#") {
      const colon = text.indexOf(":", start);
      const tag = colon < 0 || colon > end ? "" : text.slice(start, colon).trimEnd();
      if (tag === "" || tag.includes(" ")) {
        throw badInput(`expected \`tag: value\`, but found \`${excerpt(text.slice(start, end), 40)}\``, { file, line });
      }
      if (end - start > LIMITS.stringLength && tag !== "owl-axioms") throw badInput(STRING_TOO_LONG, { file, line });
      if (wanted(tag)) stanza.clauses.push({ tag, rest: text.slice(colon + 1, end).trim(), line });
    }
    start = end + 1;
  }
  if (stanza) yield stanza;
}

/** The words up to a list, the qualifiers or a comment. Nothing if the qualifiers are malformed. */
export function partsOf({ rest }: Clause): Parts | undefined {
  const lone = LONE_WORD.exec(rest);
  if (lone) return { words: [lone[0]], qualifiers: NO_QUALIFIERS };
  const words: string[] = [];
  let start = 0;
  while (start < rest.length && !"[{!".includes(rest[start])) {
    const isQuoted = rest[start] === '"';
    const end = isQuoted ? closingQuote(rest, '"', start + 1) : endOfWord(rest, start);
    if (end < 0) return undefined;
    if (end > start) words.push(unescapeText(rest.slice(start, end)));
    start = isQuoted || end === start ? end + 1 : end;
  }
  const qualifiers = rest[start] === "{" ? qualifiersIn(rest, start + 1) : NO_QUALIFIERS;
  return qualifiers && { words, qualifiers };
}

/** One expression for a word with its escapes would overflow the stack on a long one. */
function endOfWord(text: string, start: number): number {
  for (BARE.lastIndex = start; BARE.test(text); BARE.lastIndex += 2) {
    if (text[BARE.lastIndex] !== "\\") return BARE.lastIndex;
  }
  return text.length;
}

function qualifiersIn(text: string, start: number): Map<string, string> | undefined {
  const qualifiers = new Map<string, string>();
  for (let position = start; ; ) {
    QUALIFIER_NAME.lastIndex = position;
    const name = QUALIFIER_NAME.exec(text)?.[1];
    if (name === undefined) return /^[\s,]*\}/.test(text.slice(position)) ? qualifiers : undefined;
    const value = QUALIFIER_NAME.lastIndex;
    BARE_VALUE.lastIndex = value;
    const isQuoted = text[value] === '"';
    const end = isQuoted ? closingQuote(text, '"', value + 1) : BARE_VALUE.test(text) ? BARE_VALUE.lastIndex : -1;
    if (end < 0) return undefined;
    qualifiers.set(name, unescapeText(text.slice(isQuoted ? value + 1 : value, end)));
    position = isQuoted ? end + 1 : end;
  }
}

/** A value that is free text, without its qualifiers and comment. */
export function textOf({ rest }: Clause): string {
  const end = rest.search(/(?<!\\)(\s!|\{\s*[^\s={}]+\s*=)/);
  return unescapeText(end < 0 ? rest : rest.slice(0, end).trimEnd());
}

export function unescapeText(text: string): string {
  return text.includes("\\") ? text.replace(/\\(.)/g, (_, mark: string) => ESCAPED.get(mark) ?? mark) : text;
}
