import type { HierarchyEntry } from "../../core/logic/questions.ts";
import { sortDistinct } from "../../core/logic/sort-distinct.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { Closure } from "../session/session.ts";

/** Answers questions about one closure of subsumption. */
export class Hierarchy {
  private readonly closure: Closure;
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(closure: Closure) {
    this.closure = closure;
    this.stamps = new Int32Array(closure.length);
  }

  /** One entry for each name, with its lists sorted. The closure may be about more classes than are named. */
  entries(names: readonly Iri[], component: string, all: boolean): HierarchyEntry[] {
    const universal = new Set(Array.from(this.closure.at(-1) ?? []));
    // IRIs share long prefixes and recur in many lists, so they are compared once, and the lists are sorted by rank.
    const order = names.map((_, index) => index).sort((one, other) => (names[one] < names[other] ? -1 : 1));
    const ranks = new Int32Array(names.length);
    for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
    const sorted = (indexes: readonly number[]): Iri[] =>
      sortDistinct(indexes.map((index) => ranks[index])).map((rank) => names[order[rank]]);
    return order.map((index) => {
      const supers = this.closure[index];
      const size = this.sizeOf(index);
      const same: number[] = [];
      const strict: number[] = [];
      for (let at = 0; supers && at < supers.length; at++) {
        const other = supers[at];
        if (other !== index && other < names.length) (this.sizeOf(other) === size ? same : strict).push(other);
      }
      return {
        iri: names[index],
        component,
        empty: !supers,
        universal: universal.has(index),
        equivalents: same.length === 0 ? [] : sorted(same),
        parents: sorted(all ? strict : this.mostSpecific(strict)),
      };
    });
  }

  /** Those of the classes that are strictly above none of the others. */
  mostSpecific(classes: readonly number[]): number[] {
    const stamp = ++this.stamp;
    for (const index of classes) {
      if (this.stamps[index] === stamp) continue;
      const supers = this.closure[index] ?? [];
      for (let at = 0; at < supers.length; at++) {
        if (this.sizeOf(supers[at]) < this.sizeOf(index)) this.stamps[supers[at]] = stamp;
      }
    }
    return classes.filter((index) => this.stamps[index] !== stamp);
  }

  /** A closure lists each class above itself, so a class above another is equivalent exactly if it has as many. */
  private sizeOf(index: number): number {
    return this.closure[index]?.length ?? 0;
  }
}

/** Leaves out what `isStated` knows of. */
export function onlyNew(entry: HierarchyEntry, isStated: (sub: Iri, above: Iri) => boolean): HierarchyEntry {
  const { iri, equivalents, parents } = entry;
  return {
    ...entry,
    equivalents: equivalents.filter((other) => !isStated(iri, other) || !isStated(other, iri)),
    parents: parents.filter((other) => !isStated(iri, other)),
  };
}
