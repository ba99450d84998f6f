import type { DomainOutline, NodeHealth } from "../../replies.ts";
import { tinted } from "../shell/colours.ts";
import { counted } from "../shell/controls.ts";
import { styled, svg } from "../shell/dom.ts";
import { federation, healthOf } from "../shell/federation.ts";
import { type Placed, placeCaptions } from "./captions.ts";
import { type Arc, type Area, arcBetween, BOX, frameFor, loopAt, type Point, ring, type Size, seat } from "./layout.ts";

const MOST_LINK_NAMES = 3;
const MOST_IN_TITLE = 12;
/** So many names may have an arrow running through them. */
const MOST_CROSSED = 2;
const LONGEST_NAME = 17;
const LINE_HEIGHT = 16;
/** An upper estimate for the letters of a link's name. */
const LETTER_WIDTH = 7.5;

interface Route {
  readonly arc: Arc;
  readonly links: readonly string[];
}

type Worded = Placed & { readonly lines: readonly string[] };

/** The domains in a ring, with an arrow for each pair that some link connects. */
export function drawFederation(isNarrow = false): SVGElement {
  const { components, oracle, links } = federation.outline;
  const domains = [...federation.outline.domains, ...(oracle ? [{ name: oracle, members: [oracle] }] : [])];
  const names = domains.map(({ name }) => name);
  const sizes = domains.map((domain): Size => (isFramed(domain) ? frameFor(domain.members.length) : BOX));
  const points = ring(sizes, isNarrow);
  // Small print would be too small to read.
  const isSketch = isNarrow && components.length + (oracle ? 1 : 0) > 2;
  const pairs = new Map<string, { from: string; to: string; links: string[] }>();
  for (const { name, pairs: own } of links) {
    for (const pair of own) {
      const key = JSON.stringify(pair);
      pairs.set(key, { ...pair, links: [...(pairs.get(key)?.links ?? []), name] });
    }
  }
  const order = seat(names, [...pairs.values()]);
  const areas = names.map((name, at): Area => ({ ...sizes[at], ...points[order.indexOf(name)] }));
  const areaOf = (name: string): Area => areas[names.indexOf(name)];
  const routes = [...pairs.values()].map((pair) => {
    const { from, to } = pair;
    return { ...pair, arc: from === to ? loopAt(areaOf(from)) : arcBetween(areaOf(from), areaOf(to)) };
  });
  const captions = isSketch ? [] : captionsFor(routes, areas);
  const arrows = routes.map(({ from, to, links: carried, arc }, at) => {
    const more = carried.length > MOST_IN_TITLE ? ` and ${carried.length - MOST_IN_TITLE} more` : "";
    const title = svg("title", {}, `${from} → ${to}: ${carried.slice(0, MOST_IN_TITLE).join(", ")}${more}`);
    return tinted(
      svg("g", { class: "arrow", "data-from": from, "data-to": to }, title, ...drawArc(arc, captions[at])),
      from,
    );
  });
  const places = captions.flatMap((caption) => caption ?? []);
  // A loop that has no caption needs room too.
  const bends = routes.map(({ arc }) => ({ ...arc.at(0.5), width: 0, height: 0 }));
  const corners = [...areas, ...places, ...bends].flatMap(cornersOf);
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs) - 10, Math.min(...ys) - 10];
  const [width, height] = [Math.max(...xs) + 10 - left, Math.max(...ys) + 10 - top];
  const attributes = {
    class: isSketch ? "graph sketch" : "graph",
    viewBox: `${left} ${top} ${width} ${height}`,
    role: "group",
  };
  const boxes = domains.flatMap((domain, at) => drawDomain(domain, areas[at], isSketch));
  const graph = svg("svg", { ...attributes, "aria-label": "Components and links" }, ...arrows, ...boxes);
  return styled(graph, { "max-width": `${width * 1.25}px` });
}

/** Dims all but these components. `isWide` keeps the arrows that have just one end among them. */
export function spotlight(graph: Element, components: readonly string[], isWide = false): void {
  const domains = federation.outline.domains
    .filter(({ members }) => members.some((member) => components.includes(member)))
    .map(({ name }) => name);
  for (const part of graph.querySelectorAll<SVGElement>(".node, .domain, .arrow")) {
    const { component, domain, from = domain, to = domain } = part.dataset;
    const ends = [from, to].filter((end) => domains.includes(end as string)).length;
    const isLit = component ? components.includes(component) : ends >= (isWide ? 1 : 2);
    part.classList.toggle("dim", components.length > 0 && !isLit);
  }
}

function cornersOf({ x, y, width, height }: Area): Point[] {
  return [-0.5, 0.5].map((half) => ({ x: x + half * width, y: y + half * height }));
}

/** The links' names where all of those fit, and otherwise fewer names and more counts. */
function captionsFor(routes: readonly Route[], boxes: readonly Area[]): (Worded | undefined)[] {
  const attempt = (mostNames: number): (Worded | undefined)[] => {
    const wanted = routes.map(({ arc, links }) => {
      const lines = links.length <= mostNames ? links.map((name) => shorten(name)) : [counted(links.length, "link")];
      const width = LETTER_WIDTH * Math.max(...lines.map(({ length }) => length));
      return { arc, lines, width, height: LINE_HEIGHT * lines.length };
    });
    return placeCaptions(wanted, boxes).map((place, at) => place && { ...place, lines: wanted[at].lines });
  };
  const attempts = [MOST_LINK_NAMES, 1, 0].map(attempt);
  const isTidy = (captions: readonly (Worded | undefined)[]): boolean =>
    captions.every(Boolean) && captions.filter((each) => !each?.isClear).length <= MOST_CROSSED;
  return attempts.find(isTidy) ?? attempts[attempts.length - 1];
}

function drawArc({ path, tip, angle }: Arc, caption: Worded | undefined): SVGElement[] {
  const { x = 0, y = 0, lines = [] } = caption ?? {};
  return [
    svg("path", { d: path, class: "shaft" }),
    svg("path", { d: "M2 0L-10 5L-10 -5z", class: "head", transform: `translate(${tip.x} ${tip.y}) rotate(${angle})` }),
    ...lines.map((line, at) => svg("text", { x, y: y + LINE_HEIGHT * (at - (lines.length - 1) / 2) + 4 }, line)),
  ];
}

function isFramed({ name, members }: DomainOutline): boolean {
  return members.length > 1 || members[0] !== name;
}

function drawDomain(domain: DomainOutline, area: Area, isSketch: boolean): SVGElement[] {
  const { name, members } = domain;
  if (!isFramed(domain)) return [drawNode(name, area, isSketch)];
  const { width, height, places } = frameFor(members.length);
  const [x, y] = [area.x - width / 2, area.y - height / 2];
  const frame = svg(
    "g",
    { class: "domain", "data-domain": name, role: "img" },
    svg("title", {}, `the domain ${name}: ${members.join(", ")}`),
    svg("rect", { x, y, width, height, rx: 16 }),
    svg("text", { x: x + 16, y: y + 24 }, shorten(name)),
  );
  const nodes = places.map((at, index) => drawNode(members[index], { x: area.x + at.x, y: area.y + at.y }, isSketch));
  return [tinted(frame, name), ...nodes];
}

function drawNode(name: string, { x, y }: Point, isSketch: boolean): SVGElement {
  const nodes = healthOf(name);
  const live = nodes.filter(({ state }) => state === "up");
  const state = federation.problem ? "unknown" : stateOf(nodes);
  const unit = name === federation.outline.oracle ? "leg" : "axiom";
  const replicas = nodes.length > 1 ? ` ${live.length}/${nodes.length}` : "";
  const health = federation.problem ? state : live.length > 0 ? `up${replicas} · v${live[0].version}` : state;
  const size = live.length > 0 ? counted(live[0].size, unit) : "";
  const { width, height } = BOX;
  const transform = `translate(${x - width / 2} ${y - height / 2})`;
  const words = isSketch
    ? [svg("text", { x: width / 2, y: 41, class: "name" }, shorten(name, 11))]
    : [
        svg("text", { x: 16, y: 27, class: "name" }, shorten(name)),
        svg("circle", { cx: 20, cy: 45, r: 4 }),
        svg("text", { x: 30, y: 49 }, health),
        svg("text", { x: width - 14, y: 49, "text-anchor": "end" }, size),
      ];
  const group = svg(
    "g",
    { class: "node", transform, "data-component": name, "data-state": state, role: "img" },
    svg("title", {}, `${name}: ${health} ${size}`),
    svg("rect", { width, height, rx: unit === "leg" ? 24 : 10 }),
    ...words,
  );
  return tinted(group, name);
}

function stateOf(nodes: readonly NodeHealth[]): string {
  const live = nodes.filter(({ state }) => state === "up").length;
  return live === 0 ? (nodes[0]?.state ?? "down") : live < nodes.length ? "behind" : "up";
}

function shorten(name: string, longest = LONGEST_NAME): string {
  return name.length > longest + 1 ? `${name.slice(0, longest)}…` : name;
}
