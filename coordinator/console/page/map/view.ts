import { countAnswers, verdict } from "../questions/answers.ts";
import { QuestionBox } from "../questions/box.ts";
import { recogniseKind } from "../questions/kinds.ts";
import { counted, placeholder } from "../shell/controls.ts";
import { type Child, fill, h } from "../shell/dom.ts";
import { federation } from "../shell/federation.ts";
import { footnote, Outlet } from "../shell/outlet.ts";
import { parameterField } from "../shell/parameters.ts";
import { request } from "../shell/requests.ts";
import { go, type View } from "../shell/router.ts";
import { Atlas } from "./atlas.ts";

const INVITATION = "Ask for a class, a motion atom or a SPARQL query. Its answers are marked, and follow the slider.";

export function createMapView(): View {
  const [stage, answer] = [new Outlet(), new Outlet()];
  const objects = h("div", { class: "slot" });
  const onSubmit = (): void => go("map", { text: box.text });
  const box = new QuestionBox({ id: "map", action: "Mark", kindOf: recogniseKind, onSubmit });
  box.field.placeholder = "near(?a, ?b, 10, $now, $now)";
  const question = h("section", { class: "card question" }, box.element);
  const side = h("aside", { class: "card side" }, answer.element, objects);
  const element = h("div", { class: "view map" }, question, h("section", { class: "card stage" }, stage.element), side);
  let atlas: Atlas | undefined;
  let edition: string | undefined;
  let text = "";
  /** The parameters that the latest question went with. */
  let asked: string | undefined;

  const mark = async (signal: AbortSignal): Promise<Child[]> => {
    const posed = { kind: recogniseKind(text), text };
    asked = parameterField.value;
    const reply = await request("mark", posed, signal).catch((error: unknown) => {
      if (!signal.aborted) atlas?.mark([], []);
      throw error;
    });
    const { answer: found, shapes } = reply.value;
    const count = atlas?.mark("rows" in found ? found.rows : [], shapes) ?? 0;
    if (!("rows" in found)) return [verdict(posed, found.holds), footnote(reply)];
    const size = h("span", { class: "quiet" }, `${counted(count, "object")} marked`);
    const heading = h("div", { class: "verdict" }, h("strong", { role: "status" }, countAnswers(found)), size);
    return [heading, footnote(reply)];
  };
  // One question at a time, and then one for wherever the slider has got to.
  const keepUp = (): void => {
    if (text && !answer.element.ariaBusy && asked !== parameterField.value) void answer.run("", mark).then(keepUp);
  };
  const ask = (): void => {
    atlas?.mark([], []);
    if (text && atlas) void answer.run("Reasoning…", mark).then(keepUp);
    else answer.show(h("p", { class: "quiet" }, INVITATION));
  };
  const load = async (signal: AbortSignal): Promise<Child[]> => {
    const { value: tracks, warnings } = await request("tracks", {}, signal);
    if (tracks.withheld) {
      const size = `It holds ${counted(tracks.total, "leg")} of ${counted(tracks.objects.length, "object")}. `;
      return [placeholder("The oracle does not disclose its legs", size, "Its owner can start it with --disclose.")];
    }
    if (!tracks.extent) return [placeholder("No tracks", "The motion theory has no legs.")];
    atlas = new Atlas(tracks, tracks.extent, keepUp);
    element.classList.remove("bare");
    fill(objects, atlas.roster.element);
    asked = undefined;
    atlas.clock.follow();
    void atlas.fetchLabels();
    ask();
    return [...warnings.map((warning) => h("p", { class: "warning" }, warning)), atlas.element];
  };
  const refresh = (): void => {
    if (element.hidden || edition === federation.edition) return;
    [edition, atlas] = [federation.edition, undefined];
    element.classList.add("bare");
    if (federation.outline.oracle) void stage.run("Fetching the tracks…", load);
    else stage.show(placeholder("Nothing moves here", "The map needs a motion theory, under motion in the manifest."));
  };
  federation.addEventListener("change", refresh);
  return {
    element,
    show(): void {
      refresh();
      atlas?.clock.follow();
    },
    open(fields): void {
      box.text = fields.get("text") ?? "";
      text = box.text;
      ask();
    },
  };
}
