import { type Line, linesOf, notesOf, titleOf } from "../../../../core/formats/write-elements.ts";
import { type CounterExample, EXTENTS, MOST_ELEMENTS, USUAL_ELEMENTS } from "../../../../core/logic/why-not.ts";
import { chip, tinted } from "../shell/colours.ts";
import { button } from "../shell/controls.ts";
import { type Child, h } from "../shell/dom.ts";
import { federation } from "../shell/federation.ts";
import type { Outlet } from "../shell/outlet.ts";
import { request } from "../shell/requests.ts";
import { highlight } from "./manchester.ts";
import { drawModel } from "./model-diagram.ts";

/** Shows why an axiom does not follow. `onComponents` hears which components have the counter-example's elements. */
export function whyNotInto(
  outlet: Outlet,
  text: string,
  onComponents: (components: string[]) => void,
  most = USUAL_ELEMENTS,
): void {
  void outlet.run("Looking for a counter-example…", async (signal) => {
    const { value: example } = await request("whyNot", { text, most: String(most) }, signal);
    if (!example) return [h("p", { class: "quiet" }, "It follows now.")];
    onComponents(componentsOf(example));
    const mayGrow = example.extent === "part" && most < MOST_ELEMENTS;
    const more = (): void => whyNotInto(outlet, text, onComponents, Math.min(MOST_ELEMENTS, 3 * most));
    return [drawCounterExample(example), mayGrow && button("Show more of the model", more)];
  });
}

function componentsOf({ elements }: CounterExample): string[] {
  const domains = new Set(elements.map(({ domain }) => domain));
  return [...domains].flatMap(
    (domain) => federation.outline.domains.find(({ name }) => name === domain)?.members ?? domain,
  );
}

function drawCounterExample(example: CounterExample): HTMLElement {
  const { remarks, failure, extent, elements } = example;
  const reveal = (number: number): void => items[number - 1].focus();
  const items = elements.map((element, at) => {
    const heading = h("p", { class: "row" }, h("strong", {}, titleOf(example, at + 1)), chip(element.domain));
    const lines = linesOf(example, element).map((line) => drawLine(line, reveal));
    const notes = notesOf(element).map((note) => h("p", { class: "quiet" }, note));
    return tinted(h("li", { tabindex: -1 }, heading, ...lines, ...notes), element.domain);
  });
  return h(
    "article",
    { class: "why-not" },
    h("h3", {}, "Why not"),
    h("ul", { class: "remarks" }, ...remarks.map((remark) => h("li", {}, remark))),
    h("h3", {}, "A counter-example"),
    h("p", { class: "failure" }, failure),
    drawModel(example, reveal),
    h("ol", { class: "elements" }, ...items),
    h("p", { class: "quiet extent" }, EXTENTS[extent]),
  );
}

function drawLine({ head, body, target, implied }: Line, reveal: (number: number) => void): Child {
  return h(
    "p",
    {},
    highlight(head),
    " ",
    target > 0 ? button(body, () => reveal(target), "link") : highlight(body),
    implied.length > 0 && h("span", { class: "quiet implied" }, ` so ${implied.join(", ")}`),
  );
}
