import type { NodeHealth } from "../../replies.ts";
import { chip } from "../shell/colours.ts";
import { card, counted, table } from "../shell/controls.ts";
import { type Child, fill, h } from "../shell/dom.ts";
import { federation } from "../shell/federation.ts";
import { go, type View } from "../shell/router.ts";
import { drawFederation, spotlight } from "./graph.ts";
import { createLinksCard } from "./links.ts";

export function createFederationView(): View {
  const element = h("div", { class: "view federation" });
  const { element: links, filterBy } = createLinksCard();
  const draw = (): void => {
    const { outline, problem } = federation;
    const focused = element.querySelector<SVGElement>(".node:focus")?.dataset.component;
    const typing = links.querySelector<HTMLElement>(":focus");
    const graph = drawFederation();
    const trouble = problem
      ? `This may be out of date: ${problem}.`
      : !outline.answerable && "Questions have no answer until every component has a current node.";
    const { components, domains } = outline;
    const within = domains.length < components.length ? ` in ${counted(domains.length, "domain")},` : "";
    const size = `${counted(components.length, "component")}${within} and ${counted(outline.links.length, "link")}`;
    fill(
      element,
      trouble && h("p", { class: "warning wide", role: "alert" }, trouble),
      h("section", { class: "card wide" }, h("h2", {}, size), graph),
      card("Nodes", table(["Component", "Role", "State", "Version", "Size"], outline.nodes.map(nodeRow))),
      links,
    );
    for (const arrow of graph.querySelectorAll<SVGElement>(".arrow")) {
      arrow.addEventListener("click", () => {
        go("federation", { find: `${arrow.dataset.from}->${arrow.dataset.to}` });
        links.scrollIntoView({ block: "nearest" });
      });
    }
    typing?.focus({ preventScroll: true });
    for (const node of graph.querySelectorAll<SVGElement>(".node")) {
      const component = node.dataset.component as string;
      node.tabIndex = 0;
      for (const type of ["focus", "pointerenter"])
        node.addEventListener(type, () => spotlight(graph, [component], true));
      for (const type of ["blur", "pointerleave"]) node.addEventListener(type, () => spotlight(graph, []));
      if (component === focused) node.focus();
    }
  };
  federation.addEventListener("change", draw);
  draw();
  return { element, open: (fields) => filterBy(fields.get("find") ?? "") };
}

function nodeRow({ component, replica, state, problem, version, size, lag }: NodeHealth): Child[] {
  const detail = problem || (lag > 0 && `by ${counted(lag, "version")}`);
  const isKnown = state !== "down";
  return [
    chip(component),
    replica === 0 ? "primary" : `replica ${replica}`,
    h(
      "div",
      {},
      h("span", { class: "state", "data-state": state }, state),
      detail && h("p", { class: "quiet" }, detail),
    ),
    isKnown && String(version),
    isKnown && counted(size, component === federation.outline.oracle ? "leg" : "axiom"),
  ];
}
