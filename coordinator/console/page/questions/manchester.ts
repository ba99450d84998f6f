import { tinted } from "../shell/colours.ts";
import { h } from "../shell/dom.ts";
import { pageOf } from "../shell/pages.ts";
import { lexicon } from "../shell/vocabulary.ts";

export const AXIOM_WORDS = "SubClassOf EquivalentTo DisjointWith Type SameAs DifferentFrom SubPropertyOf".split(" ");
export const EXPRESSION_WORDS = "some only value min max exactly and or not inverse Self".split(" ");

const RARER_WORDS = "InverseOf Domain Range DisjointUnionOf HasKey o".split(" ");
const KEYWORDS = new Set([...AXIOM_WORDS, ...EXPRESSION_WORDS, ...RARER_WORDS]);
const TOKEN = /('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|<[^\s>]*>|[\p{L}\p{N}_:.-]+)/u;

export function markKeywords(text: string): (string | HTMLElement)[] {
  return text.split(TOKEN).map((part, at) => (at % 2 ? h(KEYWORDS.has(part) ? "i" : "a", {}, part) : part));
}

/** Marks the keywords. Once the names are known, each gets its component's colour, and a click leads to its page. */
export function highlight(text: string): HTMLElement {
  const parts = markKeywords(text);
  void lexicon().then(({ bySpelling }) => {
    for (const part of parts) {
      if (typeof part === "string" || part.localName === "i") continue;
      const term = bySpelling.get(part.textContent ?? "");
      // An explanation has too many names for Tab to stop at each.
      if (term) Object.assign(part, { title: term.iri, href: pageOf(term), tabIndex: -1, className: "name" });
      if (term?.component && term.kind !== "property") tinted(part, term.component);
    }
  });
  return h("code", { class: "manchester" }, ...parts);
}
