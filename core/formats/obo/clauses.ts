// The lines of an OBO file: `tag: value {qualifiers} ! comment`, under headings such as `[Term]`.
import { badInput } from "../../errors.ts";
import { LIMITS, STRING_TOO_LONG } from "../limits.ts";
import type { Source } from "../source.ts";
import { countLines, excerpt } from "../text.ts";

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
const WORD = /[ \t]*("(?:[^"\\]|\\.)*"|(?:[^\s"\\{![]|\\.)(?:[^\s\\{!]|\\.)*)/y;
const QUALIFIER = /[\s,]*([^\s=,{}]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,"}]+))/y;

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
  let position = 0;
  for (WORD.lastIndex = 0; WORD.test(rest); position = WORD.lastIndex) {
    const word = rest.slice(position, WORD.lastIndex).trimStart();
    words.push(unescapeText(word.startsWith('"') ? word.slice(0, -1) : word));
  }
  const tail = rest.slice(position).trimStart();
  if (!tail.startsWith("{")) return tail.startsWith('"') ? undefined : { words, qualifiers: NO_QUALIFIERS };
  const qualifiers = new Map<string, string>();
  for (position = 1; ; position = QUALIFIER.lastIndex) {
    QUALIFIER.lastIndex = position;
    const match = QUALIFIER.exec(tail);
    if (!match) return /^[\s,]*\}/.test(tail.slice(position)) ? { words, qualifiers } : undefined;
    qualifiers.set(match[1], unescapeText(match[2] ?? match[3]));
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
