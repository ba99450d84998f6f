// A run as a sequence diagram: a lane for each component, and a row for each parcel that crossed between two.

import type { FactKind } from "../../../../core/logic/questions.ts";
import type { Bundle, Crossing, RoundRecord, RunRecord } from "../../replies.ts";
import { chip, tinted } from "../shell/colours.ts";
import { counted } from "../shell/controls.ts";
import { type Child, h, styled } from "../shell/dom.ts";
import { federation } from "../shell/federation.ts";

const FACTS_IN_SIGHT = 3;
/** In pixels, for a lane to be as wide as the longest name. */
const LETTER_WIDTH = 7;
const CHIP_MARGIN = 22;

const NOUNS: Readonly<Record<FactKind, string>> = {
  linkEdge: "edge",
  concept: "concept",
  transitivityChain: "chain",
  nominalExport: "nominal",
  merge: "merge",
  distinct: "distinction",
  prune: "pruning",
  blocking: "blocking",
  saturation: "consequence",
};

const TURNS = {
  rollback: "Rolled back: the choice behind the clash goes another way.",
  restart: "Started again, on a graph of the individuals.",
};

export function drawTotals({ totals }: RunRecord): HTMLElement {
  const lines = totals.map(({ from, to, bundles }) =>
    h("li", { class: "row" }, h("span", { class: "pair" }, chip(from), " → ", chip(to)), ...bundles.map(tag)),
  );
  return h("ul", { class: "totals", "aria-label": "All that crossed" }, ...lines);
}

export function drawRounds({ rounds }: RunRecord): HTMLElement {
  const busy = new Set(rounds.flatMap(({ workers, crossings }) => [...workers, ...crossings.map(({ to }) => to)]));
  const lanes = federation.outline.components.filter((component) => busy.has(component));
  const heads = h("div", { class: "lanes" }, ...lanes.map((lane) => h("span", {}, chip(lane))));
  const head = h("tr", {}, h("th", {}, "Round"), h("th", {}, heads), h("th", {}, "What crossed"));
  const diagram = h(
    "table",
    { class: "diagram" },
    h("thead", {}, head),
    ...rounds.map((each) => drawRound(each, lanes)),
  );
  const narrowest = CHIP_MARGIN + LETTER_WIDTH * Math.max(0, ...lanes.map(({ length }) => length));
  return h("div", { class: "answers" }, styled(diagram, { "--lanes": lanes.length, "--narrowest": `${narrowest}px` }));
}

function drawRound(record: RoundRecord, lanes: readonly string[]): HTMLElement {
  const { round, mode, turn, workers, clashes, crossings } = record;
  const drawLanes = (crossing?: Crossing): HTMLElement => {
    const cells = lanes.map((lane) => {
      const isAtWork = crossing ? crossing.from === lane : workers.includes(lane);
      const mark = clashes.includes(lane) ? "clash" : isAtWork ? "working" : "";
      return tinted(h("span", { class: `lane ${mark}` }), lane);
    });
    return h("td", { class: "track" }, h("div", { class: "lanes" }, ...cells, crossing && drawArrow(crossing, lanes)));
  };
  const silence =
    clashes.length > 0
      ? h("strong", { class: "empty" }, `Clash in ${clashes.join(" and ")}`)
      : h("span", { class: "quiet" }, `Nothing. At work: ${workers.join(", ")}`);
  const parts = crossings.map((each) => [drawLanes(each), h("td", {}, ...each.bundles.map(listFacts))]);
  const [first, ...rest] = parts.length > 0 ? parts : [[drawLanes(), h("td", {}, silence)]];
  const heading = h("th", { scope: "rowgroup", rowspan: rest.length + 1 }, String(round), h("small", {}, mode));
  return h(
    "tbody",
    {},
    turn && h("tr", { class: "turn" }, h("td", { colspan: 3 }, TURNS[turn])),
    h("tr", {}, heading, ...first),
    ...rest.map((cells) => h("tr", {}, ...cells)),
  );
}

function drawArrow({ from, to, bundles }: Crossing, lanes: readonly string[]): HTMLElement {
  const [start, end] = [lanes.indexOf(from), lanes.indexOf(to)];
  const links = bundles.map(({ link }) => link).filter(Boolean);
  const attributes = { class: start < end ? "flight" : "flight back", role: "img", "aria-label": `${from} to ${to}` };
  const arrow = h("span", attributes, h("span", { title: links.join(", ") }, links.join(", ")));
  return styled(tinted(arrow, from), { "--first": Math.min(start, end), "--span": Math.abs(end - start) });
}

function tag({ kind, link, count }: Bundle): HTMLElement {
  return h("span", { class: "badge", "data-kind": kind }, counted(count, NOUNS[kind]), link && ` of ${link}`);
}

function listFacts(bundle: Bundle): HTMLElement {
  const { facts, count } = bundle;
  const lines = facts.map((fact) => h("code", {}, fact));
  const unrecorded = count > facts.length && h("span", { class: "quiet" }, `and ${count - facts.length} not recorded`);
  const rest: Child[] = [...lines.slice(FACTS_IN_SIGHT), unrecorded];
  const more = count > FACTS_IN_SIGHT && h("summary", {}, `${(count - FACTS_IN_SIGHT).toLocaleString("en")} more`);
  const folded = more && lines.length > FACTS_IN_SIGHT ? h("details", {}, more, ...rest) : unrecorded;
  return h(
    "div",
    { class: "bundle" },
    tag({ ...bundle, link: "" }),
    h("div", {}, ...lines.slice(0, FACTS_IN_SIGHT), folded),
  );
}
