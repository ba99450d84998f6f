import type { Branded } from "../../core/logic/ids.ts";
import type { ChoiceKey } from "../../core/protocol/rounds.ts";
import { enlarged, GROWTH } from "../compile/int-list.ts";

/** The choices that a fact rests on. */
export type Deps = Branded<"dependencies">;

export const CERTAIN: Deps = 0;

/** Sets of choices as lists, latest first, that share their tails. Backtracking frees them by truncation. */
export class Dependencies {
  size = 1;
  private keys = new Float64Array(16);
  private tails = new Int32Array(16);
  private readonly merged: ChoiceKey[] = [];
  private lastFirst = CERTAIN;
  private lastSecond = CERTAIN;
  private lastUnion = CERTAIN;

  latest(set: Deps): ChoiceKey {
    return this.keys[set];
  }

  earlier(set: Deps): Deps {
    return this.tails[set];
  }

  /** The choice must be later than all in the set. */
  with(key: ChoiceKey, set: Deps): Deps {
    if (this.size === this.keys.length) {
      const keys = new Float64Array(GROWTH * this.size);
      keys.set(this.keys);
      this.keys = keys;
      this.tails = enlarged(this.tails);
    }
    this.keys[this.size] = key;
    this.tails[this.size] = set;
    return this.size++;
  }

  union(first: Deps, second: Deps): Deps {
    if (second === CERTAIN || first === second) return first;
    if (first === CERTAIN) return second;
    if (first !== this.lastFirst || second !== this.lastSecond) {
      this.lastUnion = this.merge(first, second);
      this.lastFirst = first;
      this.lastSecond = second;
    }
    return this.lastUnion;
  }

  toArray(set: Deps): ChoiceKey[] {
    const keys: ChoiceKey[] = [];
    for (let cell = set; cell !== CERTAIN; cell = this.tails[cell]) keys.push(this.keys[cell]);
    return keys;
  }

  fromArray(keys: readonly ChoiceKey[]): Deps {
    return keys.reduceRight((set, key) => this.with(key, set), CERTAIN);
  }

  truncate(size: number): void {
    this.size = size;
    this.lastFirst = CERTAIN;
  }

  private merge(first: Deps, second: Deps): Deps {
    const { keys, tails, merged } = this;
    let left = first;
    let right = second;
    let count = 0;
    let leftAdds = false;
    let rightAdds = false;
    while (left !== right && left !== CERTAIN && right !== CERTAIN) {
      const order = keys[left] - keys[right];
      merged[count++] = keys[order > 0 ? left : right];
      if (order >= 0) left = tails[left];
      if (order <= 0) right = tails[right];
      leftAdds ||= order > 0;
      rightAdds ||= order < 0;
    }
    if (!rightAdds && (right === left || right === CERTAIN)) return first;
    if (!leftAdds && (left === right || left === CERTAIN)) return second;
    let union = left === CERTAIN ? right : left;
    while (count > 0) union = this.with(merged[--count], union);
    return union;
  }
}
