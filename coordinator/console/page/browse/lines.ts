import type { Line, Phrase } from "../../replies.ts";
import { markKeywords } from "../questions/manchester.ts";
import { chip, tinted } from "../shell/colours.ts";
import { originOf } from "../shell/controls.ts";
import { type Child, h } from "../shell/dom.ts";
import { explanationOf, pageOf } from "../shell/pages.ts";

const BADGES: Readonly<Record<Line["status"], readonly [word: string, meaning: string]>> = {
  stated: ["stated", "An axiom says so"],
  inferred: ["inferred", "It follows, and no axiom says so"],
  entailed: ["follows", "It follows. An axiom may also say so"],
};

export function badge(status: Line["status"]): HTMLElement {
  const [word, title] = BADGES[status];
  return h("span", { class: `badge ${status}`, title }, word);
}

/** Links to common classes and local properties keep to `domain`. */
export function drawLines(lines: readonly Line[], domain: string | undefined): Child {
  const items = lines.map(({ phrase, status, source, from, why }) => {
    const ending = source
      ? [originOf(source), chip(source.component)]
      : [badge(status), why !== undefined && h("a", { class: "why", href: explanationOf(why) }, "Why?")];
    const heritage = from && h("small", { class: "from" }, " from ", ...drawPhrase([from], domain));
    const words = h("span", { class: "phrase" }, ...drawPhrase(phrase, domain), heritage);
    return h("li", { class: status }, words, h("span", { class: "ending" }, ...ending));
  });
  return items.length > 0 && h("ul", { class: "lines" }, ...items);
}

export function drawPhrase(phrase: Phrase, domain?: string): Child[] {
  return phrase.flatMap((part): Child[] => {
    if (typeof part === "string") return markKeywords(part);
    if ("text" in part)
      return [h("span", { class: "literal" }, part.text), part.note && h("small", {}, ` ${part.note}`)];
    const href = pageOf(part, part.component === "" && part.kind !== "individual" ? domain : undefined);
    const link = h("a", { class: `name ${part.kind}`, href, title: part.iri }, part.name);
    return [part.component ? tinted(link, part.component) : link];
  });
}
