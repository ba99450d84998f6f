import type { Entry } from "../../replies.ts";
import { localNameOf } from "../shell/vocabulary.ts";

/** A name's place among the entries. After those come a root for each component, and the parent of its empty ones. */
export type Item = number;

const collator = new Intl.Collator("en", { numeric: true });

/** The names of each component under one root, by their inferred parents or by their stated ones. */
export class Forest {
  readonly entries: readonly Entry[];
  readonly roots: readonly Item[];
  private readonly components: readonly string[];
  private readonly isStated: boolean;
  private readonly children: (Item[] | undefined)[] = [];
  private readonly sorted = new Set<Item>();
  private keys: string[] | undefined;

  constructor(entries: readonly Entry[], isStated: boolean) {
    this.entries = entries;
    this.isStated = isStated;
    this.components = [...new Set(entries.map(({ component }) => component))];
    this.roots = this.components.map((_, at) => entries.length + 2 * at);
    const adopt = (item: Item): void => {
      for (const parent of this.parentsOf(item)) if (!this.children[parent]?.push(item)) this.children[parent] = [item];
    };
    this.children.length = entries.length + 2 * this.roots.length;
    for (const item of entries.keys()) adopt(item);
    for (const root of this.roots) if (this.children[root + 1]) adopt(root + 1);
  }

  nameOf(item: Item): string {
    return this.entries[item]?.name ?? (this.roots.includes(item) ? this.componentOf(item) : "Unsatisfiable");
  }

  componentOf(item: Item): string {
    return this.entries[item]?.component ?? this.components[(item - this.entries.length) >> 1];
  }

  parentsOf(item: Item): readonly Item[] {
    const root = this.roots[this.components.indexOf(this.componentOf(item))];
    const entry = this.entries[item];
    if (!entry) return item === root ? [] : [root];
    if (entry.empty) return [root + 1];
    // What is stated follows, so without the equivalent classes it has no cycle.
    const parents = this.isStated ? entry.stated.filter((each) => !entry.equivalents.includes(each)) : entry.parents;
    return parents.length > 0 ? parents : [root];
  }

  /** A link or a common class has an item in each domain that mentions it. */
  countNames(items: readonly Item[]): number {
    return new Set(items.map((item) => this.entries[item].iri)).size;
  }

  countChildren(item: Item): number {
    return this.children[item]?.length ?? 0;
  }

  /** Sorted when first asked for, since most are never shown. */
  childrenOf(item: Item): readonly Item[] {
    const children = this.children[item] ?? [];
    const isClass = (each: Item): number => Number(each < this.entries.length);
    if (!this.sorted.has(item))
      children.sort((a, b) => isClass(a) - isClass(b) || collator.compare(this.nameOf(a), this.nameOf(b)));
    this.sorted.add(item);
    return children;
  }

  /** From a root down to the item. */
  pathTo(item: Item): Item[] {
    const path = [item];
    for (let [above] = this.parentsOf(item); above !== undefined; [above] = this.parentsOf(above)) path.push(above);
    return path.reverse();
  }

  /** Whether reasoning found something of a name that no axiom states: its place below `parent`, or else anything. */
  isInferred(item: Item, parent?: Item): boolean {
    const entry = this.entries[item];
    if (!entry) return false;
    if (parent !== undefined) return parent < this.entries.length && !entry.stated.includes(parent);
    return entry.empty ?? [...entry.parents, ...entry.equivalents].some((each) => !entry.stated.includes(each));
  }

  /** Those whose name or local name has all the words: those that start so first, and then the shortest. */
  search(text: string): Item[] {
    const { entries } = this;
    this.keys ??= entries.map(({ name, iri }) => `${name}\n${localNameOf(iri)}`.toLowerCase());
    const wanted = text.trim().toLowerCase();
    const words = wanted.split(/\s+/);
    const ranks = new Int32Array(entries.length);
    const found: Item[] = [];
    for (const [item, key] of this.keys.entries()) {
      if (!words.every((word) => key.includes(word)) && entries[item].iri !== text) continue;
      ranks[item] = (key.startsWith(wanted) ? 0 : 1_000) + entries[item].name.length;
      found.push(item);
    }
    return found.sort((a, b) => ranks[a] - ranks[b]);
  }
}
