import type { Branded } from "../../core/logic/ids.ts";
import type { ChoiceKey } from "../../core/protocol/rounds.ts";
import { copyOfRows, enlarged, GROWTH } from "../compile/int-list.ts";

export type ChoiceSet = Branded<"choice set">;

export const NO_CHOICES: ChoiceSet = 0;

/** Sets of choices as lists, latest first, that share their tails. */
export class ChoiceSets {
  size = 1;
  private keys = new Float64Array(16);
  private tails = new Int32Array(16);
  private readonly merged: ChoiceKey[] = [];

  latest(set: ChoiceSet): ChoiceKey {
    return this.keys[set];
  }

  earlier(set: ChoiceSet): ChoiceSet {
    return this.tails[set];
  }

  /** The choice must be later than all in the set. */
  with(key: ChoiceKey, set: ChoiceSet): ChoiceSet {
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

  union(first: ChoiceSet, second: ChoiceSet): ChoiceSet {
    if (second === NO_CHOICES || first === second) return first;
    if (first === NO_CHOICES) return second;
    return this.merge(first, second);
  }

  toArray(set: ChoiceSet): ChoiceKey[] {
    const keys: ChoiceKey[] = [];
    for (let cell = set; cell !== NO_CHOICES; cell = this.tails[cell]) keys.push(this.keys[cell]);
    return keys;
  }

  copyFrom({ size, keys, tails }: ChoiceSets): void {
    this.size = size;
    this.keys = copyOfRows(keys, size);
    this.tails = copyOfRows(tails, size);
  }

  private merge(first: ChoiceSet, second: ChoiceSet): ChoiceSet {
    const { keys, tails, merged } = this;
    let left = first;
    let right = second;
    let count = 0;
    let leftAdds = false;
    let rightAdds = false;
    while (left !== right && left !== NO_CHOICES && right !== NO_CHOICES) {
      const order = keys[left] - keys[right];
      merged[count++] = keys[order > 0 ? left : right];
      if (order >= 0) left = tails[left];
      if (order <= 0) right = tails[right];
      leftAdds ||= order > 0;
      rightAdds ||= order < 0;
    }
    if (!rightAdds && (right === left || right === NO_CHOICES)) return first;
    if (!leftAdds && (left === right || left === NO_CHOICES)) return second;
    let union = left === NO_CHOICES ? right : left;
    while (count > 0) union = this.with(merged[--count], union);
    return union;
  }
}
