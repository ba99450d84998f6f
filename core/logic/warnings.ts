import { describeOrigin } from "../errors.ts";
import { type Example, listExamples } from "./unused.ts";

const KEPT = 4;

/** Gives one warning to each cause in each file, with a count and a few examples. */
export class Warnings {
  private readonly groups = new Map<string, { readonly cause: string; readonly first: Example[]; count: number }>();

  add(cause: string, example: Example): void {
    const key = `${example.file}\n${cause}`;
    const group = this.groups.get(key) ?? { cause, first: [], count: 0 };
    this.groups.set(key, group);
    if (group.first.some(({ text }) => text === example.text)) return;
    if (group.count++ < KEPT) group.first.push(example);
  }

  /** Each starts with the file and line of its first example. */
  list(): string[] {
    return [...this.groups.values()].map(({ cause, first: [head, ...others], count }) => {
      const rest = count > 1 ? `. Likewise:${listExamples(others, count - 1)}` : "";
      return `${describeOrigin(head)}: ${cause}: ${head.text}${rest}`;
    });
  }
}
