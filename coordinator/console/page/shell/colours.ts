import type { LinkOutline } from "../../replies.ts";
import { h, styled } from "./dom.ts";
import { federation } from "./federation.ts";

/** Neighbours in this list are far apart. Colour never stands alone: the component's name is always near. */
const HUES = [255, 55, 170, 320, 120, 15, 215, 290, 85, 350];

export function hueOf(component: string): number | undefined {
  const { components, oracle, domains } = federation.outline;
  const index = [...new Set([...components, ...(oracle ? [oracle] : []), ...domains.map(({ name }) => name)])].indexOf(
    component,
  );
  return index < 0 ? undefined : HUES[index % HUES.length] + 13 * Math.floor(index / HUES.length);
}

/** Gives an element its component's colours, or grey ones if it has no component. */
export function tinted<Target extends HTMLElement | SVGElement>(target: Target, component: string): Target {
  const hue = hueOf(component);
  target.classList.add("tinted");
  return styled(target, { "--hue": hue ?? 260, "--vivid": hue === undefined ? 0.12 : 1 });
}

export function chip(component: string): HTMLElement {
  return tinted(h("span", { class: "chip" }, component || "manifest"), component);
}

export function dot(component: string): HTMLElement {
  return tinted(h("span", { class: "dot", title: component }), component);
}

/** Each source once, with all its targets. */
export function drawPairs(pairs: LinkOutline["pairs"]): HTMLElement[] {
  return [...new Set(pairs.map(({ from }) => from))].map((source) => {
    const targets = pairs.filter(({ from }) => from === source).flatMap(({ to }) => [" ", chip(to)]);
    return h("span", { class: "pair" }, chip(source), " →", ...targets);
  });
}
