// The page of one class, property or individual.
import type { EntityPage, TermKind } from "../../replies.ts";
import { chip, drawPairs } from "../shell/colours.ts";
import { type Child, h } from "../shell/dom.ts";
import { pageOf } from "../shell/pages.ts";
import { addressOf } from "../shell/router.ts";
import { drawPhrase } from "./lines.ts";

const ARTICLES: Readonly<Record<TermKind, string>> = {
  class: "a class",
  property: "a property",
  individual: "an individual",
};

/** All that stands above its sections. */
export function drawHeading(page: EntityPage): Child[] {
  const { subject, kind, spelling, puns, pairs, annotations, withheld } = page;
  const { iri, name, component } = subject;
  const arrows = drawPairs(pairs);
  const leads = [
    subject.kind === "class" && h("a", { href: addressOf("query", { text: spelling }) }, "DL query"),
    ...puns.map((other) => h("a", { href: pageOf({ kind: other, iri }) }, `Also ${ARTICLES[other]}`)),
  ];
  const notes = annotations.flatMap(({ property, name: heading, values }) => [
    h("dt", { title: property }, heading),
    h("dd", {}, ...values.map((value) => h("p", {}, ...drawPhrase([value])))),
  ]);
  return [
    h(
      "div",
      { class: "row heading" },
      h("h2", { class: "title" }, name),
      h("span", { class: "badge" }, kind),
      component && chip(component),
      h("span", { class: "row leads" }, ...leads),
    ),
    h("p", { class: "quiet iri" }, iri),
    arrows.length > 0 && h("p", { class: "row scope" }, ...arrows),
    drawScope(page),
    withheld.length > 0 &&
      h(
        "p",
        { class: "row scope withheld" },
        ...withheld.map(chip),
        `${withheld.length === 1 ? "does" : "do"} not disclose axioms, or annotations other than labels. What follows from them is here.`,
      ),
    notes.length > 0 && h("dl", { class: "annotations" }, ...notes),
  ];
}

function drawScope({ subject, domain, domains }: EntityPage): Child {
  if (domain === undefined) return undefined;
  const what = subject.kind === "class" ? "No component owns it" : "It is local";
  const others = domains.filter((each) => each !== domain).map((each) => h("a", { href: pageOf(subject, each) }, each));
  const elsewhere = others.length > 0 ? ["It has its own meaning in", ...others] : [];
  return h("p", { class: "row scope" }, `${what}, so all this holds within`, chip(domain), ...elsewhere);
}
