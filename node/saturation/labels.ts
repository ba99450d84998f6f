import { enlarged, enlargedUncounted, type IntList } from "../compile/int-list.ts";
import type { Context } from "./context.ts";

/** The labels of all contexts, in one array. A label is a chain of segments: the one before, a count, the concepts. */
export class Labels {
  private items: Int32Array = new Int32Array(1024);
  private end = 1;

  /** Stores the concepts of `label` that the context did not have. */
  extend(context: Context, label: IntList): void {
    const count = label.length - context.size;
    if (count === 0) return;
    while (this.end + 2 + count > this.items.length) this.items = enlargedUncounted(this.items);
    const { items, end } = this;
    items[end] = context.lastSegment;
    items[end + 1] = count;
    const added = label.items;
    for (let from = context.size, to = end + 2; from < label.length; ) items[to++] = added[from++];
    context.lastSegment = end;
    context.size = label.length;
    this.end += 2 + count;
  }

  /** Replaces what `label` held. */
  read({ lastSegment, size }: Context, label: IntList): void {
    while (label.items.length < size) label.items = enlarged(label.items);
    const { items } = this;
    const concepts = label.items;
    let to = size;
    for (let segment = lastSegment; segment !== 0; segment = items[segment]) {
      for (let from = segment + 1 + items[segment + 1]; from > segment + 1; ) concepts[--to] = items[from--];
    }
    label.length = size;
  }
}
