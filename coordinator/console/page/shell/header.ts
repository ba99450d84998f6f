import { counted } from "./controls.ts";
import { fill, h } from "./dom.ts";
import { federation } from "./federation.ts";
import { parameterField } from "./parameters.ts";

export function createHeader(nav: HTMLElement): HTMLElement {
  const name = h("span", { class: "federation-name" });
  const health = h("span", { class: "state", role: "status" }, "connecting");
  const parameters = h("label", { class: "parameters", hidden: true }, "Parameters", parameterField);
  federation.addEventListener("change", () => {
    const { outline, problem } = federation;
    const ailing = outline.nodes.filter(({ state }) => state !== "up").length;
    const all = counted(outline.nodes.length, "node");
    fill(name, outline.name);
    fill(health, problem || (ailing > 0 ? `${ailing} of ${all} not up` : `${all} up`));
    health.dataset.state = problem || !outline.answerable ? "down" : ailing > 0 ? "behind" : "up";
    parameters.hidden = !outline.oracle && parameterField.value === "";
  });
  const brand = h("h1", {}, h("img", { src: "console/icon.svg", alt: "" }), "ontofed", name);
  return h("header", {}, brand, nav, parameters, health);
}
