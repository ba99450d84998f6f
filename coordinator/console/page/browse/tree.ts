import { type Child, fill, h, styled } from "../shell/dom.ts";
import type { Forest, Item } from "./forest.ts";

const ROW_HEIGHT = 28;
const SPARE_ROWS = 8;

/** A name with several parents has a row under each. */
export interface Row {
  readonly item: Item;
  readonly parent: Row | undefined;
  readonly depth: number;
  readonly position: number;
  readonly siblings: number;
  isOpen: boolean;
}

interface Owner {
  /** It tells this tree's elements from another's. */
  readonly id: string;
  readonly title: string;
  label(row: Row): Child[];
  onSelect(item: Item, by: "key" | "pointer"): void;
  /** Enter on a row of a flat list. */
  onChoose(item: Item): void;
}

/** A tree, or a flat list, that has elements only for the rows in sight. */
export class Tree {
  readonly element = h("div", { class: "tree", role: "tree", tabindex: 0 });
  private readonly sheet = h("div", { role: "presentation" });
  private readonly owner: Owner;
  /** None for a flat list. */
  private forest: Forest | undefined;
  private rows: Row[] = [];
  private active = -1;
  private isOffCentre = false;

  constructor(owner: Owner) {
    this.owner = owner;
    this.element.ariaLabel = owner.title;
    this.element.append(this.sheet);
    this.element.addEventListener("scroll", () => this.draw());
    this.element.addEventListener("keydown", (event) => this.press(event));
    this.element.addEventListener(
      "focus",
      () => this.active < 0 && this.element.matches(":focus-visible") && this.select(0),
    );
    // Rows are replaced as they are drawn, so the two ends of a click may be on different elements.
    this.sheet.addEventListener("mousedown", (event) => this.point(event));
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  showList(items: readonly Item[], item?: Item): void {
    this.reset(undefined, items);
    this.centre(item === undefined ? -1 : items.indexOf(item));
  }

  /** Opens the roots, and the way down to `item`. */
  showForest(forest: Forest, item?: Item): void {
    this.reset(forest, forest.roots);
    for (let at = this.rows.length - 1; at >= 0; at--) this.setOpen(at, true);
    let at = -1;
    for (const step of item === undefined ? [] : forest.pathTo(item)) {
      const parent = this.rows[at];
      if (parent) this.setOpen(at, true);
      at = this.rows.findIndex((row) => row.item === step && row.parent === parent);
    }
    this.centre(at);
  }

  select(wanted: number, by: "key" | "pointer" = "key"): void {
    const { element, rows } = this;
    if (rows.length === 0) return;
    const at = Math.max(0, Math.min(rows.length - 1, wanted));
    const top = at * ROW_HEIGHT;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + ROW_HEIGHT - element.clientHeight));
    if (at !== this.active) this.owner.onSelect(rows[at].item, by);
    this.active = at;
    this.draw();
  }

  /** Without telling the owner. A tree that is not laid out yet scrolls once it is. */
  private centre(at: number): void {
    this.active = at;
    this.isOffCentre = true;
    this.draw();
  }

  private reset(forest: Forest | undefined, items: readonly Item[]): void {
    this.forest = forest;
    this.rows = rowsOf(items, undefined);
    this.active = -1;
    this.element.scrollTop = 0;
  }

  private setOpen(at: number, isOpen: boolean): void {
    const { rows, forest } = this;
    const row = rows[at];
    if (!forest?.countChildren(row.item) || row.isOpen === isOpen) return;
    row.isOpen = isOpen;
    let end = at + 1;
    while (end < rows.length && rows[end].depth > row.depth) end++;
    this.rows = rows.slice(0, at + 1).concat(isOpen ? rowsOf(forest.childrenOf(row.item), row) : [], rows.slice(end));
  }

  private activate(): void {
    const row = this.rows[this.active];
    if (this.forest) this.setOpen(this.active, !row.isOpen);
    else this.owner.onChoose(row.item);
    this.draw();
  }

  private point(event: MouseEvent): void {
    const at = Math.floor((event.clientY - this.sheet.getBoundingClientRect().top) / ROW_HEIGHT);
    if (event.button !== 0 || !this.rows[at]) return;
    const isOnTwisty = (event.target as Element).matches(".twisty") && this.forest;
    this.select(at, "pointer");
    this.element.focus();
    event.preventDefault();
    if (isOnTwisty || event.detail === 2) this.activate();
  }

  private press(event: KeyboardEvent): void {
    const { active, rows } = this;
    const row = rows[active];
    const page = Math.floor(this.element.clientHeight / ROW_HEIGHT) - 1;
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -rows.length, End: rows.length };
    const { key } = event;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (key in steps) this.select(active + steps[key as keyof typeof steps]);
    else if (!row) return;
    else if (key === "Enter" || key === " ") this.activate();
    else if (key === "ArrowRight" && row.isOpen) this.select(active + 1);
    else if (key === "ArrowLeft" && !row.isOpen && row.parent) this.select(rows.lastIndexOf(row.parent, active));
    else if (key === "ArrowRight" || key === "ArrowLeft") {
      this.setOpen(active, key === "ArrowRight");
      this.draw();
    } else return;
    event.preventDefault();
  }

  private draw(): void {
    const { element, rows, active } = this;
    styled(this.sheet, { height: `${rows.length * ROW_HEIGHT}px` });
    if (this.isOffCentre && element.clientHeight > 0) {
      element.scrollTop = active * ROW_HEIGHT - element.clientHeight / 2;
      this.isOffCentre = false;
    }
    const first = Math.max(0, Math.floor(element.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const end = Math.min(rows.length, first + Math.ceil(element.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS);
    const shown = Array.from({ length: Math.max(0, end - first) }, (_, offset) => first + offset);
    // A screen reader is on the active row, wherever that has scrolled to.
    if (active >= 0 && !shown.includes(active)) shown.push(active);
    fill(this.sheet, ...shown.map((at) => this.drawRow(at)));
    if (active >= 0) element.setAttribute("aria-activedescendant", `${this.owner.id}-row-${active}`);
    else element.removeAttribute("aria-activedescendant");
  }

  private drawRow(at: number): HTMLElement {
    const row = this.rows[at];
    const attributes = {
      id: `${this.owner.id}-row-${at}`,
      role: "treeitem",
      "aria-level": row.depth + 1,
      "aria-posinset": row.position + 1,
      "aria-setsize": row.siblings,
      "aria-selected": String(at === this.active),
      "aria-expanded": this.forest?.countChildren(row.item) ? String(row.isOpen) : undefined,
    };
    const element = h("div", attributes, h("span", { class: "twisty" }), ...this.owner.label(row));
    return styled(element, { top: `${at * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px`, "--depth": row.depth });
  }
}

function rowsOf(items: readonly Item[], parent: Row | undefined): Row[] {
  const depth = parent ? parent.depth + 1 : 0;
  return items.map((item, position) => ({ item, parent, depth, position, siblings: items.length, isOpen: false }));
}
