import { unpackLegs } from "../../../../core/protocol/packed-legs.ts";
import type { Shape, Table, TimeSpan, Tracks } from "../../replies.ts";
import { counted } from "../shell/controls.ts";
import { fill, h } from "../shell/dom.ts";
import { request } from "../shell/requests.ts";
import { lexicon } from "../shell/vocabulary.ts";
import { Chart } from "./chart.ts";
import { Clock } from "./clock.ts";
import { positionsAt } from "./positions.ts";
import { Roster } from "./roster.ts";
import type { Scene } from "./scene.ts";

const LEGEND = [
  ["certain", "on a leg"],
  ["possible", "perhaps on it"],
  ["stretch", "where it may be"],
  ["marked", "an answer"],
];

/** The chart, the clock and the roster of one version of the theory, kept in step. */
export class Atlas {
  readonly element: HTMLElement;
  readonly roster: Roster;
  readonly clock: Clock;
  private readonly chart: Chart;
  private readonly scene: Scene;
  private readonly note = h("span", { class: "note" });
  private readonly places: ReadonlyMap<string, number>;
  /** For a theory that is too large to send whole: how long a span to ask for, and the one that is loaded. */
  private readonly window: { width: number; span?: TimeSpan; isLoading?: boolean } | undefined;

  constructor(tracks: Tracks, extent: NonNullable<Tracks["extent"]>, onTick: () => void) {
    const legs = unpackLegs(tracks.legs);
    const names = tracks.objects.map(({ text }) => text);
    const unmarked = { marked: new Set<number>(), pairs: [], shapes: [], chosen: undefined };
    this.scene = { tracks, names, legs, positions: new Map(), ...unmarked };
    this.places = new Map(tracks.objects.map(({ iri }, object) => [iri, object]));
    const share = legs.length / tracks.total;
    this.window = share < 1 ? { width: ((extent.to - extent.from) * share) / 2 } : undefined;
    this.chart = new Chart(this.scene, extent, (object) => this.choose(object));
    this.roster = new Roster(this.scene, (object) => this.choose(object, true));
    this.clock = new Clock(extent, tracks.gauge, () => {
      this.place();
      onTick();
    });
    fill(this.note, `${counted(names.length, "object")}, ${counted(tracks.total, "leg")}`);
    const keys = LEGEND.map(([name, text]) => h("span", { class: `key ${name}` }, text));
    const legend = h("p", { class: "row quiet legend" }, ...keys, this.note);
    this.element = h("div", { class: "atlas" }, this.chart.element, this.clock.element, legend);
    this.roster.draw();
  }

  async fetchLabels(): Promise<void> {
    const { byIri } = await lexicon();
    this.scene.names = this.scene.tracks.objects.map(({ iri, text }) => byIri.get(iri)?.name ?? text);
    this.redraw();
  }

  /** Marks the moving objects in the rows, and says how many there are. */
  mark(rows: Table["rows"], shapes: readonly Shape[]): number {
    const groups = rows.map((row) => row.flatMap((cell) => this.places.get(cell?.iri ?? "") ?? []));
    this.scene.marked = new Set(groups.flat());
    this.scene.pairs = groups.flatMap(([first, ...others]) => others.map((other) => [first, other] as const));
    this.scene.shapes = shapes;
    this.redraw();
    return this.scene.marked.size;
  }

  private redraw(): void {
    this.roster.draw();
    this.chart.paint();
  }

  private choose(object: number | undefined, centres = false): void {
    this.scene.chosen = object;
    const position = object === undefined ? undefined : this.scene.positions.get(object);
    if (centres && position) this.chart.move((camera) => camera.bringIntoSight(position.middle));
    this.redraw();
  }

  private place(): void {
    this.scene.positions = positionsAt(this.scene.legs, this.clock.time);
    this.roster.drawLeg();
    this.chart.paint();
    void this.moveWindow();
  }

  private async moveWindow(): Promise<void> {
    const { window, clock } = this;
    const { time } = clock;
    if (!window || window.isLoading || (window.span && window.span.from <= time && time <= window.span.to)) return;
    const span = { from: time - window.width / 2, to: time + window.width / 2 };
    window.isLoading = true;
    const reply = await request("tracks", { from: String(span.from), to: String(span.to) }).catch((error: Error) => {
      fill(this.note, `The legs around this time are missing: ${error.message}`);
    });
    window.isLoading = false;
    if (!reply) return;
    const { legs, total, objects } = reply.value;
    // Another version may number the objects otherwise. The view is replaced when that is noticed.
    if (objects.some(({ iri }, object) => this.places.get(iri) !== object)) return;
    window.span = span;
    this.scene.legs = unpackLegs(legs);
    const part = this.scene.legs.length < total ? `${this.scene.legs.length.toLocaleString("en")} of ` : "";
    fill(this.note, `${part}the ${counted(total, "leg")} around this time`);
    this.chart.paint(true);
    this.place();
  }
}
