// The tree of a view, with its search and its choice of hierarchy.
import type { Entry, TermKind } from "../../replies.ts";
import { chip, dot } from "../shell/colours.ts";
import { type Choice, choice, counted, placeholder } from "../shell/controls.ts";
import { type Child, fill, h } from "../shell/dom.ts";
import { federation } from "../shell/federation.ts";
import { VIEW_OF } from "../shell/pages.ts";
import { localNameOf } from "../shell/vocabulary.ts";
import { Forest, type Item } from "./forest.ts";
import { badge } from "./lines.ts";
import { type Row, Tree } from "./tree.ts";

const MODES = [
  ["inferred", "Inferred"],
  ["stated", "Stated"],
  ["new", "Only new"],
] as const;

interface Listener {
  /** A root has a component and no entry. */
  onSelect(entry: Entry | undefined, component: string, by: "key" | "pointer"): void;
  onFilter(filter: { readonly find: string; readonly show: string }): void;
}

export class Browser {
  readonly parts: Child[];
  private readonly kind: TermKind;
  private readonly inferred: Forest;
  private readonly size: number;
  private stated: Forest | undefined;
  private selected: Item | undefined;
  private readonly search = h("input", {
    type: "search",
    placeholder: "Search",
    "aria-label": "Search",
    "data-main": true,
  });
  private readonly tally = h("p", { class: "quiet tally", role: "status" });
  private readonly mode: Choice<(typeof MODES)[number][0]>;
  private readonly tree: Tree;

  constructor(kind: TermKind, entries: readonly Entry[], listener: Listener) {
    const id = VIEW_OF[kind];
    const { search } = this;
    const filter = (): void => {
      this.list();
      listener.onFilter({ find: search.value, show: this.mode.value === "inferred" ? "" : this.mode.value });
    };
    this.kind = kind;
    this.inferred = new Forest(entries, false);
    this.size = this.inferred.countNames([...entries.keys()]);
    this.mode = choice(`Hierarchy of ${id}`, MODES, filter);
    this.tree = new Tree({
      id,
      title: id,
      label: (row) => labelOf(this.forest, row, kind === "individual"),
      onSelect: (item, by) => {
        this.selected = item;
        listener.onSelect(entries[item], this.inferred.componentOf(item), by);
      },
      onChoose: () => {
        search.value = "";
        if (this.mode.value === "new") this.mode.value = "inferred";
        filter();
      },
    });
    search.addEventListener("input", filter);
    search.addEventListener("keydown", (event) => {
      if (event.key !== "ArrowDown" && event.key !== "Enter") return;
      event.preventDefault();
      this.tree.select(0);
      this.tree.element.focus();
    });
    const tools = h("div", { class: "row tools" }, search, kind !== "individual" && this.mode.element);
    this.parts = [tools, this.tree.element, this.tally];
  }

  /** Shows what an address says. */
  open(fields: URLSearchParams): void {
    const { entries } = this.inferred;
    const places = [...entries.keys()].filter((item) => entries[item].iri === fields.get("iri"));
    this.selected = places.find((item) => entries[item].component === fields.get("in")) ?? places.at(0);
    this.search.value = fields.get("find") ?? "";
    this.mode.value =
      MODES.find(([mode]) => mode === fields.get("show") && this.kind !== "individual")?.[0] ?? "inferred";
    this.list();
  }

  /** Stands where the page would, while none is chosen. */
  summarise(component: string | null): HTMLElement {
    const { inferred, kind } = this;
    const own = [...inferred.entries.keys()].filter((each) => !component || inferred.componentOf(each) === component);
    const gained = inferred.countNames(own.filter((each) => inferred.isInferred(each))).toLocaleString("en");
    const empty = inferred.countNames(own.filter((each) => inferred.entries[each].empty));
    const hasHierarchy = kind !== "individual" && own.length > 0;
    return placeholder(
      `${counted(inferred.countNames(own), kind, VIEW_OF[kind])}${component ? ` in ${component}` : ""}`,
      hasHierarchy && `Reasoning adds to what is stated of ${gained}`,
      hasHierarchy && (empty > 0 ? `, and finds ${empty} unsatisfiable. ` : ". "),
      own.length > 0 ? "Choose one to see what is stated of it, what follows, and why." : "No component names any.",
    );
  }

  private get forest(): Forest {
    if (this.mode.value !== "stated") return this.inferred;
    this.stated ??= new Forest(this.inferred.entries, true);
    return this.stated;
  }

  private list(): void {
    const { inferred, search, mode, tree, kind } = this;
    const isFlat = search.value.trim() !== "" || mode.value === "new";
    const found = isFlat ? inferred.search(search.value) : [];
    const items = mode.value === "new" ? found.filter((item) => inferred.isInferred(item)) : found;
    if (isFlat) tree.showList(items, this.selected);
    else tree.showForest(this.forest, this.selected);
    const all = counted(this.size, kind, VIEW_OF[kind]);
    fill(
      this.tally,
      isFlat ? `${inferred.countNames(items).toLocaleString("en")} of ${all}. Enter shows one in the tree.` : all,
    );
  }
}

/** In a flat list, the local name tells apart two that have one label. */
function labelOf(forest: Forest, { item, parent }: Row, isFlat: boolean): Child[] {
  const entry = forest.entries[item];
  const count = forest.countChildren(item);
  const size = count > 0 && h("span", { class: "count" }, count.toLocaleString("en"));
  if (forest.roots.includes(item)) return [chip(forest.componentOf(item))];
  if (!entry) return [h("span", { class: "empty" }, forest.nameOf(item)), size];
  const equivalents = entry.equivalents.slice(0, 3).map((other) => ` ≡ ${forest.nameOf(other)}`);
  return [
    dot(entry.member ?? entry.component),
    h("span", { class: entry.empty ? "label empty" : "label" }, entry.name),
    equivalents.length > 0 && h("span", { class: "label quiet" }, equivalents.join("")),
    (!parent || isFlat) &&
      localNameOf(entry.iri) !== entry.name &&
      h("span", { class: "count" }, localNameOf(entry.iri)),
    entry.tag && h("span", { class: "badge" }, entry.tag),
    forest.isInferred(item, parent?.item) && badge("inferred"),
    !parent && federation.outline.components.length > 1 && chip(entry.member ?? entry.component),
    parent && size,
  ];
}
