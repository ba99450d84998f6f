import type { ClassEntry } from "../../replies.ts";
import { chip, dot } from "../shell/colours.ts";
import { choice, counted, placeholder } from "../shell/controls.ts";
import { type Child, fill, h } from "../shell/dom.ts";
import { federation } from "../shell/federation.ts";
import { footnote, Outlet } from "../shell/outlet.ts";
import { parameterField } from "../shell/parameters.ts";
import { request } from "../shell/requests.ts";
import type { View } from "../shell/router.ts";
import { localNameOf } from "../shell/vocabulary.ts";
import { badge, describeItem } from "./details.ts";
import { Forest, type Item } from "./forest.ts";
import { type Row, Tree } from "./tree.ts";

const MODES = [
  ["inferred", "Inferred"],
  ["stated", "Stated"],
  ["new", "Only new"],
] as const;

export function createClassesView(): View {
  const outlet = new Outlet();
  const element = h("div", { class: "view classes" }, outlet.element);
  const basis = (): string => federation.edition + parameterField.value;
  let loaded: string | undefined;
  let chosen: ClassEntry | undefined;
  const show = (): void => {
    if (element.hidden || loaded === basis()) return;
    void outlet.run("Classifying…", async (signal) => {
      loaded = basis();
      const reply = await request("classes", {}, signal);
      if (reply.value.length === 0) return [placeholder("No classes", "No component reports a named class.")];
      const browser = createBrowser(reply.value, chosen, (entry) => {
        chosen = entry;
      });
      return [...browser, footnote(reply)];
    });
  };
  federation.addEventListener("change", show);
  parameterField.addEventListener("change", show);
  return { element, show };
}

/** `earlier` was chosen in the version before, and is chosen again if it is still there. */
function createBrowser(
  entries: readonly ClassEntry[],
  earlier: ClassEntry | undefined,
  remember: (entry: ClassEntry | undefined) => void,
): Child[] {
  const inferred = new Forest(entries, false);
  let stated: Forest | undefined;
  let forest = inferred;
  let selected: Item | undefined;
  const details = h("section", { class: "card details", "aria-label": "The chosen class" });
  const search = h("input", { type: "search", placeholder: "Search", "aria-label": "Search", "data-main": true });
  const tally = h("p", { class: "quiet tally", role: "status" });
  const select = (item: Item | undefined): void => {
    selected = item;
    remember(item === undefined ? undefined : entries[item]);
    fill(details, ...describeItem(forest, item, reveal));
  };
  const reveal = (item: Item): void => {
    search.value = "";
    if (mode.value === "new") mode.value = "inferred";
    select(item);
    list();
    tree.element.focus();
  };
  const list = (): void => {
    const isFlat = search.value.trim() !== "" || mode.value === "new";
    const found = isFlat ? inferred.search(search.value) : [];
    const items = mode.value === "new" ? found.filter((item) => inferred.isInferred(item)) : found;
    if (isFlat) tree.showList(items);
    else tree.showForest(forest, selected);
    const all = counted(entries.length, "class", "classes");
    fill(tally, isFlat ? `${items.length.toLocaleString("en")} of ${all}. Enter shows one in the tree.` : all);
  };
  const mode = choice("Hierarchy", MODES, () => {
    if (mode.value === "stated") stated ??= new Forest(entries, true);
    forest = (mode.value === "stated" && stated) || inferred;
    select(selected);
    list();
  });
  const tree = new Tree({ label: (row) => labelOf(forest, row), onSelect: select, onChoose: reveal });
  search.addEventListener("input", list);
  search.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowDown" && event.key !== "Enter") return;
    event.preventDefault();
    tree.select(0);
    tree.element.focus();
  });
  const again = entries.findIndex(({ iri, component }) => iri === earlier?.iri && component === earlier.component);
  select(again < 0 ? undefined : again);
  list();
  const tools = h("div", { class: "row tools" }, search, mode.element);
  return [h("section", { class: "card browser" }, tools, tree.element, tally), details];
}

function labelOf(forest: Forest, { item, parent }: Row): Child[] {
  const entry = forest.entries[item];
  const count = forest.countChildren(item);
  const size = count > 0 && h("span", { class: "count" }, count.toLocaleString("en"));
  if (forest.roots.includes(item)) return [chip(forest.componentOf(item))];
  if (!entry) return [h("span", { class: "empty" }, forest.nameOf(item)), size];
  const equivalents = entry.equivalents.slice(0, 3).map((other) => ` ≡ ${forest.nameOf(other)}`);
  return [
    dot(entry.component),
    h("span", { class: entry.empty ? "label empty" : "label" }, entry.name),
    equivalents.length > 0 && h("span", { class: "label quiet" }, equivalents.join("")),
    !parent && localNameOf(entry.iri) !== entry.name && h("span", { class: "count" }, localNameOf(entry.iri)),
    forest.isInferred(item, parent?.item) && badge(true),
    !parent && federation.outline.domains.length > 1 && chip(entry.component),
    parent && size,
  ];
}
