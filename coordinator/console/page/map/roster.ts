import { writeLeg } from "../../../../core/formats/motion/write-leg.ts";
import { dot } from "../shell/colours.ts";
import { button, counted, originOf } from "../shell/controls.ts";
import { fill, h } from "../shell/dom.ts";
import type { Scene } from "./scene.ts";

const MOST_OBJECTS = 100;

/** The map's objects in words, answers first. It is also the way to choose one by keyboard. */
export class Roster {
  readonly element: HTMLElement;
  private readonly search = h("input", {
    type: "search",
    placeholder: "Find an object",
    "aria-label": "Find an object",
  });
  private readonly list = h("ul", { class: "roster", "aria-label": "Objects" });
  private readonly leg = h("div", { class: "leg" });
  private readonly scene: Scene;
  private readonly choose: (object: number) => void;

  constructor(scene: Scene, choose: (object: number) => void) {
    this.scene = scene;
    this.choose = choose;
    this.search.addEventListener("input", () => this.draw());
    this.element = h("div", { class: "objects" }, this.search, this.list, this.leg);
  }

  draw(): void {
    const { names, marked, chosen, tracks } = this.scene;
    const wanted = this.search.value.trim().toLowerCase();
    const found = [...new Set([...marked, ...names.keys()])].filter((each) =>
      names[each].toLowerCase().includes(wanted),
    );
    const focused = this.list.querySelector<HTMLElement>(":focus")?.dataset.object;
    const buttons = found.slice(0, MOST_OBJECTS).map((object) => {
      const { component, iri } = tracks.objects[object];
      const mark = marked.has(object) && h("span", { class: "badge marked" }, "answer");
      const label = h(
        "span",
        { class: "named" },
        dot(component),
        names[object],
        h("span", { class: "quiet" }, component),
        mark,
      );
      const element = button(label, () => this.choose(object));
      Object.assign(element, { title: iri, ariaPressed: String(object === chosen) }).dataset.object = String(object);
      return element;
    });
    const rest = found.length - buttons.length;
    const more = rest > 0 && h("li", { class: "quiet" }, `and ${counted(rest, "more object")}`);
    fill(this.list, ...buttons.map((each) => h("li", {}, each)), more);
    buttons.find((each) => each.dataset.object === focused)?.focus();
    this.drawLeg();
  }

  drawLeg(): void {
    const { chosen, names, positions, tracks } = this.scene;
    this.leg.hidden = chosen === undefined;
    if (chosen === undefined) return;
    const leg = positions.get(chosen)?.leg;
    const words = leg ? ` ${writeLeg(leg, tracks.gauge)}. ` : " has no leg on the map at this time.";
    fill(this.leg, h("strong", {}, names[chosen]), words, leg && originOf(leg));
  }
}
