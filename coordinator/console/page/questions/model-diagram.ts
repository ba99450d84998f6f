// Draws a counter-example as a tree that grows to the right, with its other edges as arcs. The list below it has the
// same facts in words, so the picture leaves out the implied edges and takes no part in the order of the keyboard.
import { titleOf } from "../../../../core/formats/write-elements.ts";
import type { CounterExample } from "../../../../core/logic/why-not.ts";
import { tinted } from "../shell/colours.ts";
import { h, styled, svg } from "../shell/dom.ts";

const [WIDTH, HEIGHT] = [150, 40];
const [COLUMN, ROW] = [WIDTH + 128, HEIGHT + 14];
const MARGIN = 8;
/** A wider picture scrolls. */
const LEAST_SCALE = 0.8;
const [LETTERS_IN_BOX, LETTERS_ON_EDGE] = [21, 16];

interface Spot {
  readonly x: number;
  readonly y: number;
  /** The place of the element that it hangs from, or -1. */
  readonly parent: number;
}

export function drawModel(example: CounterExample, onPick: (number: number) => void): HTMLElement {
  const { elements, names } = example;
  const spots = layOut(example);
  const edges = elements.flatMap(({ edges: all, repeats }, from) => {
    const direct = all.filter(({ implied }) => !implied);
    const lines = [...new Set(direct.map(({ target }) => target))].map((target) => {
      const label = direct.flatMap((each) => (each.target === target ? [names[each.property]] : [])).join(", ");
      return drawEdge(spots, from, target - 1, label, "");
    });
    return repeats > 0 ? [...lines, drawEdge(spots, from, repeats - 1, "repeats", "repeats")] : lines;
  });
  const boxes = elements.map(({ domain, classes, count, withheld, hasMore }, at) => {
    const title = `${titleOf(example, at + 1)}${count > 1 ? ` × ${count.toLocaleString("en")}` : ""}${hasMore ? " …" : ""}`;
    const types = withheld ? "not disclosed" : classes.map((iri) => names[iri]).join(", ");
    const box = svg(
      "g",
      {
        class: `element${at === 0 ? " first" : ""}${withheld ? " withheld" : ""}`,
        transform: `translate(${spots[at].x} ${spots[at].y})`,
      },
      svg("title", {}, `${title} in ${domain}\n${types}`),
      svg("rect", { width: WIDTH, height: HEIGHT, rx: 8 }),
      svg("text", { x: 9, y: 16, class: "name" }, cut(title, LETTERS_IN_BOX)),
      svg("text", { x: 9, y: 32 }, cut(types || domain, LETTERS_IN_BOX)),
    );
    box.addEventListener("click", () => onPick(at + 1));
    return tinted(box, domain);
  });
  const arrow = svg(
    "marker",
    { id: "model-arrow", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 7, markerHeight: 7, orient: "auto" },
    svg("path", { d: "M0 0L8 4L0 8z" }),
  );
  const width = Math.max(...spots.map(({ x }) => x)) + WIDTH + 5 * MARGIN;
  const height = Math.max(...spots.map(({ y }) => y)) + HEIGHT + MARGIN;
  const picture = svg(
    "svg",
    { width, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The counter-example as a graph" },
    arrow,
    ...edges,
    ...boxes,
  );
  return h("div", { class: "model" }, styled(picture, { "min-width": `${LEAST_SCALE * width}px` }));
}

/** Each element hangs from the first before it that it has an edge with. A leaf has a row, and a parent its first child's. */
function layOut({ elements }: CounterExample): Spot[] {
  const isEdge = (from: number, to: number): boolean =>
    elements[from].edges.some(({ target, implied }) => target === to + 1 && !implied);
  const parents = elements.map((_, at) =>
    elements.findIndex((_, other) => other < at && (isEdge(other, at) || isEdge(at, other))),
  );
  const spots: Spot[] = [];
  let row = 0;
  const place = (at: number, depth: number): void => {
    spots[at] = { x: MARGIN + depth * COLUMN, y: MARGIN + row * ROW, parent: parents[at] };
    if (!parents.includes(at)) row++;
    for (const [child, parent] of parents.entries()) if (parent === at) place(child, depth + 1);
  };
  for (const [at, parent] of parents.entries()) if (parent < 0) place(at, 0);
  return spots;
}

function drawEdge(spots: readonly Spot[], from: number, to: number, label: string, kind: string): SVGElement {
  const [start, end] = [spots[from], spots[to]];
  const isTree = kind === "" && (end.parent === from || start.parent === to);
  const [path, x, y] = isTree ? branch(start, end) : arc(start, end);
  return svg(
    "g",
    { class: `edge ${kind || (isTree ? "" : "across")}` },
    svg("title", {}, `#${from + 1} ${label} #${to + 1}`),
    svg("path", { d: path, "marker-end": "url(#model-arrow)" }),
    // Arcs cross each other, so they are named only on hover and in the list.
    isTree && svg("text", { x, y, "text-anchor": "end" }, cut(label, LETTERS_ON_EDGE)),
  );
}

/** A path between a parent and its child, and the place of its label. One that leads up runs just below one that leads down. */
function branch(start: Spot, end: Spot): [string, number, number] {
  const isDown = start.x < end.x;
  const [parent, child] = isDown ? [start, end] : [end, start];
  const shift = HEIGHT / 2 + (isDown ? -3 : 5);
  const trunk = parent.x + WIDTH + (isDown ? 12 : 18);
  const points = [
    [parent.x + WIDTH, parent.y + shift],
    [trunk, parent.y + shift],
    [trunk, child.y + shift],
    [child.x, child.y + shift],
  ];
  return [`M${(isDown ? points : points.reverse()).join("L")}`, child.x - 9, child.y + shift + (isDown ? -4 : 12)];
}

/** From the right side of one box to that of another, or of itself. */
function arc(start: Spot, end: Spot): [string] {
  const [fromX, fromY, toX, toY] = [start.x + WIDTH, start.y + HEIGHT - 6, end.x + WIDTH, end.y + 6];
  if (start.x === end.x) return [`M${fromX} ${fromY}C${fromX + 44} ${fromY} ${toX + 44} ${toY} ${toX} ${toY}`];
  const [near, far] = start.x < end.x ? [start.x + WIDTH, end.x] : [start.x, end.x + WIDTH];
  const [middle, level] = [(near + far) / 2, end.y + HEIGHT - 4];
  return [`M${near} ${fromY}C${middle} ${fromY + 24} ${middle} ${level + 24} ${far} ${level}`];
}

function cut(text: string, most: number): string {
  const letters = [...text];
  return letters.length <= most ? text : `${letters.slice(0, most - 1).join("")}…`;
}
