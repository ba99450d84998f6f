// XPath's regular expressions in JavaScript's syntax. They differ in their classes of characters. Nested classes become
// lookaheads, since Node 20 mismatches some repeated groups under the flag `v`.
import { NAME_REST, NAME_START, spansOfBlock } from "../../unicode-blocks.ts";

const TOKEN = /\\[pPu]\{[^}]*\}|\\.|-\[\^?|\[\^?|./gsu;

/** XPath may escape one anywhere, and JavaScript only in a class. */
const HYPHEN = "\\x2d";
/** It may come to stand first among the members, where it would negate them. */
const CARET = "\\^";

/** XPath's `\w` lacks the underscore, but queries are written for engines that have it. */
const CLASSES: Readonly<Record<string, string>> = {
  d: "\\p{Nd}",
  s: "\\t\\n\\r ",
  w: "_\\p{L}\\p{M}\\p{N}\\p{S}",
  i: rangesOf(NAME_START),
  c: rangesOf(`${NAME_START} ${NAME_REST}`),
};

/** A malformed pattern throws, or gives one that JavaScript refuses. */
export function fromXPath(pattern: string): string {
  const tokens: string[] = pattern.match(TOKEN) ?? [];
  let at = 0;
  const readClass = (opening: string): string => {
    const complements: string[] = [];
    let [members, subtracted] = ["", ""];
    for (let token = tokens[at++], afterSet = false; token !== "]"; token = tokens[at++]) {
      if (token === undefined || subtracted) throw new SyntaxError("a class of characters does not end");
      const set = setOf(token);
      const isRange = token === "-" && members !== "" && !afterSet && tokens[at] !== "]";
      if (token.startsWith("-[")) subtracted = `(?!${readClass(token.slice(1))})`;
      else if (set?.isComplement) complements.push(`[^${set.members}]`);
      else members += set?.members ?? (isRange ? token : token.replace(/^\\?-$/, HYPHEN).replace(/^\^/, CARET));
      afterSet = set !== undefined;
    }
    if (complements.length === 0)
      return subtracted ? `(?:${subtracted}${opening}${members}])` : `${opening}${members}]`;
    // A lookahead takes its first match and no other, so alternatives that overlap cause no backtracking.
    const union = [`[${members}]`, ...complements].join("|");
    return `(?:${subtracted}(?${opening === "[" ? "=" : "!"}${union})[^])`;
  };
  let source = "";
  while (at < tokens.length) {
    const token = tokens[at++];
    const set = setOf(token);
    if (token.startsWith("-[")) source += `-${readClass(token.slice(1))}`;
    else if (token.startsWith("[")) source += readClass(token);
    else if (set) source += `[${set.isComplement ? "^" : ""}${set.members}]`;
    else source += token === "\\-" ? HYPHEN : token;
  }
  return source;
}

function setOf(token: string): { members: string; isComplement: boolean } | undefined {
  const letter = token.startsWith("\\") ? (token[1] ?? "") : "";
  const block = /^\\p\{Is/i.test(token) ? spansOfBlock(token.slice(3, -1)) : undefined;
  const members = block ? rangesOf(block) : CLASSES[letter.toLowerCase()];
  return members ? { members, isComplement: letter !== letter.toLowerCase() } : undefined;
}

function rangesOf(spans: string): string {
  return spans.replace(/[0-9A-F]+/g, "\\u{$&}").replace(/[ ,]/g, "");
}
