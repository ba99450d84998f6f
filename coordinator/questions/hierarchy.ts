import type { HierarchyEntry } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { Closure } from "../session/session.ts";

/** Answers questions about one closure of subsumption. */
export class Hierarchy {
  private readonly closure: Closure;
  /** A closure lists each class above itself, so a class above another is equivalent exactly if it has as many. */
  private readonly sizes: Int32Array;
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(closure: Closure) {
    this.closure = closure;
    this.sizes = new Int32Array(closure.length);
    for (let index = 0; index < closure.length; index++) this.sizes[index] = closure[index]?.length ?? 0;
    this.stamps = new Int32Array(closure.length);
  }

  /** One entry for each name, with its lists sorted. The closure may be about more classes than are named. */
  entries(names: readonly Iri[], component: string, all: boolean): HierarchyEntry[] {
    const { closure, sizes } = this;
    const universal = new Set(Array.from(closure.at(-1) ?? []));
    // IRIs share long prefixes and recur in many lists, so they are compared once, and the lists are sorted by rank.
    const order = names.map((_, index) => index).sort((one, other) => (names[one] < names[other] ? -1 : 1));
    const ranked = order.map((index) => names[index]);
    const ranks = new Int32Array(names.length);
    for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
    const scratch = new Int32Array(names.length);
    const sorted = (indexes: readonly number[]): Iri[] => {
      const { length } = indexes;
      for (let at = 0; at < length; at++) scratch[at] = ranks[indexes[at]];
      sortStart(scratch, length);
      const iris = new Array<Iri>(length);
      for (let at = 0; at < length; at++) iris[at] = ranked[scratch[at]];
      return iris;
    };
    return order.map((index) => {
      const supers = closure[index];
      const same: number[] = [];
      const strict: number[] = [];
      for (let at = 0; supers && at < supers.length; at++) {
        const other = supers[at];
        if (other !== index && other < names.length) (sizes[other] === sizes[index] ? same : strict).push(other);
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
    const { sizes, stamps } = this;
    const stamp = ++this.stamp;
    // The deepest rules out the most, and those need no look of their own.
    let deepest = classes[0];
    for (let at = 1; at < classes.length; at++) if (sizes[classes[at]] > sizes[deepest]) deepest = classes[at];
    for (let next = -1; next < classes.length && classes.length > 1; next++) {
      const index = next < 0 ? deepest : classes[next];
      if (stamps[index] === stamp || (next >= 0 && index === deepest)) continue;
      const supers = this.closure[index] ?? [];
      for (let at = 0; at < supers.length; at++) if (sizes[supers[at]] < sizes[index]) stamps[supers[at]] = stamp;
    }
    return classes.filter((index) => stamps[index] !== stamp);
  }
}

/** Sorts the first `length` numbers. For a few, the built-in sort's set-up would dominate. */
function sortStart(numbers: Int32Array, length: number): void {
  if (length > 32) numbers.subarray(0, length).sort();
  else {
    for (let next = 1; next < length; next++) {
      const number = numbers[next];
      let at = next;
      for (; at > 0 && numbers[at - 1] > number; at--) numbers[at] = numbers[at - 1];
      numbers[at] = number;
    }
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
