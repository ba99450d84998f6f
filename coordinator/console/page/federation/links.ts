import type { LinkOutline } from "../../replies.ts";
import { drawPairs } from "../shell/colours.ts";
import { card, counted, table } from "../shell/controls.ts";
import { type Child, fill, h } from "../shell/dom.ts";
import { federation } from "../shell/federation.ts";
import { pageOf } from "../shell/pages.ts";
import { note } from "../shell/router.ts";

/** So few are taken in at a glance. */
const MOST_WITHOUT_FILTER = 8;

export interface LinksCard {
  readonly element: HTMLElement;
  filterBy(text: string): void;
}

/** The card is kept across the view's redrawing, and so is what has been typed in its filter. */
export function createLinksCard(): LinksCard {
  const name = "Filter the links";
  const filter = h("input", { type: "search", placeholder: "Filter by link or component", "aria-label": name });
  const count = h("span", { class: "quiet", role: "status" });
  const controls = h("div", { class: "row tools" }, filter, count);
  const list = h("div", { class: "links" });
  const draw = (): void => {
    const { links } = federation.outline;
    controls.hidden = links.length <= MOST_WITHOUT_FILTER;
    filter.toggleAttribute("data-main", !controls.hidden);
    const words = controls.hidden ? [] : filter.value.toLowerCase().split(/\s+/);
    const shown = links.filter((link) => words.every((word) => wordsOf(link).includes(word)));
    count.textContent = `${shown.length.toLocaleString("en")} of ${counted(links.length, "link")}`;
    const none = links.length > 0 ? "No link matches." : "No link connects the components.";
    fill(list, shown.length > 0 ? table(["Link", "Pairs"], shown.map(linkRow)) : h("p", { class: "quiet" }, none));
  };
  filter.addEventListener("input", () => {
    note("federation", filter.value ? { find: filter.value } : {});
    draw();
  });
  federation.addEventListener("change", draw);
  draw();
  const filterBy = (text: string): void => {
    filter.value = text;
    draw();
  };
  return { element: card("Links", controls, list), filterBy };
}

function wordsOf({ name, pairs }: LinkOutline): string {
  return [name, ...pairs.map(({ from, to }) => `${from}->${to}`)].join(" ").toLowerCase();
}

function linkRow({ iri, name, pairs, entries }: LinkOutline): Child[] {
  const arrows = drawPairs(pairs);
  return [
    h("a", { class: "name", title: iri, href: pageOf({ kind: "property", iri }) }, h("code", {}, name)),
    h("div", {}, h("div", { class: "row" }, ...arrows), ...entries.map((entry) => h("p", { class: "quiet" }, entry))),
  ];
}
