import { tinted } from "../shell/colours.ts";
import { h } from "../shell/dom.ts";
import { lexicon } from "../shell/vocabulary.ts";

export const AXIOM_WORDS = "SubClassOf EquivalentTo DisjointWith Type SameAs DifferentFrom SubPropertyOf".split(" ");
export const EXPRESSION_WORDS = "some only value min max exactly and or not inverse Self".split(" ");

const KEYWORDS = new Set([...AXIOM_WORDS, ...EXPRESSION_WORDS, "InverseOf", "Domain", "Range", "DisjointUnionOf"]);
const TOKEN = /('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|<[^\s>]*>|[\p{L}\p{N}_:.-]+)/u;

/** Marks the keywords, and gives each name its component's colour once the names are known. */
export function highlight(text: string): HTMLElement {
  const parts = text.split(TOKEN).map((part, at) => (at % 2 ? h(KEYWORDS.has(part) ? "i" : "span", {}, part) : part));
  void lexicon().then(({ bySpelling }) => {
    for (const part of parts) {
      if (typeof part === "string" || part.localName === "i") continue;
      const term = bySpelling.get(part.textContent ?? "");
      if (term) part.title = term.iri;
      if (term?.component && term.kind !== "property") tinted(part, term.component);
    }
  });
  return h("code", { class: "manchester" }, ...parts);
}
