import type { QuestionKind, Term } from "../../replies.ts";
import { federation } from "../shell/federation.ts";
import { type Lexicon, spellingOf } from "../shell/vocabulary.ts";
import { AXIOM_WORDS, EXPRESSION_WORDS } from "./manchester.ts";

const MOST_SUGGESTIONS = 9;
const SPARQL_WORDS = "SELECT WHERE ASK DISTINCT FILTER OPTIONAL UNION VALUES ORDER LIMIT".split(" ");
const MOTION_WORDS = ["near(", "far(", "notNear(", "notFar(", "in(", "notIn("];
/** Whole tokens, the last of which may be a label that is not closed yet. */
const TOKEN = /'(?:[^'\\]|\\.)*'?|"[^"]*"?|<[^\s>]*>?|[?$]?[\p{L}\p{N}_:.-]+/gu;

export interface Suggestion {
  /** What replaces the word. */
  readonly text: string;
  readonly term?: Term;
}

/** The word that ends at the caret, if it could become a name or a keyword. */
export function wordBefore(text: string): string {
  const last = [...text.matchAll(TOKEN)].at(-1);
  if (!last || last.index + last[0].length < text.length) return "";
  return /^[\p{L}_]|^'(?:[^'\\]|\\.)*$/u.test(last[0]) ? last[0] : "";
}

export function suggest({ terms, keys }: Lexicon, word: string, kind: QuestionKind): Suggestion[] {
  const [, prefix, rest] = /^(?:([^':]*):|')?(.*)$/s.exec(word) as (string | undefined)[];
  const { prefixes } = federation.outline;
  const namespace = prefix !== undefined && Object.hasOwn(prefixes, prefix) ? prefixes[prefix] : "";
  const wanted = (rest ?? "").toLowerCase();
  const best: { rank: number; term: Term }[] = [];
  for (const [at, [name, local]] of keys.entries()) {
    const term = terms[at];
    const place = name.startsWith(wanted) || local.startsWith(wanted) ? 0 : name.indexOf(wanted);
    if (place < 0 || !term.iri.startsWith(namespace) || (kind === "motion" && term.kind !== "individual")) continue;
    const rank = (place > 0 ? 1_000 : 0) + name.length;
    if (best.length === MOST_SUGGESTIONS && rank >= best[MOST_SUGGESTIONS - 1].rank) continue;
    best.splice(best.findLastIndex((other) => other.rank <= rank) + 1, 0, { rank, term });
    best.length = Math.min(best.length, MOST_SUGGESTIONS);
  }
  const keywords = keywordsOf(kind).filter((each) => word && each.toLowerCase().startsWith(word.toLowerCase()));
  return [
    ...keywords.map((text) => ({ text })),
    ...best.map(({ term }) => ({ term, text: kind === "query" || namespace ? curieOf(term.iri) : spellingOf(term) })),
  ].slice(0, MOST_SUGGESTIONS);
}

function keywordsOf(kind: QuestionKind): string[] {
  const { domains, oracle } = federation.outline;
  if (kind === "query") return SPARQL_WORDS;
  if (kind === "motion") return MOTION_WORDS;
  return [
    ...EXPRESSION_WORDS,
    ...(kind === "entails" ? AXIOM_WORDS : []),
    ...(oracle ? MOTION_WORDS : []),
    ...["owl:Thing", "owl:Nothing", ...domains.map(({ name }) => `top:${name}`)],
  ];
}

function curieOf(iri: string): string {
  for (const [prefix, namespace] of Object.entries(federation.outline.prefixes)) {
    const local = iri.slice(namespace.length);
    if (iri.startsWith(namespace) && /^\w[\w-]*$/.test(local)) return `${prefix}:${local}`;
  }
  return `<${iri}>`;
}
