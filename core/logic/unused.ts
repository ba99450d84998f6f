// Files can hold thousands of things that reasoning does not use, so they are told by cause and not one by one.
import { describeOrigin, type Origin } from "../errors.ts";
import type { Unused } from "./ontology.ts";

const EXAMPLES = 3;
const LONGEST_EXAMPLE = 200;

const NOUNS: Readonly<Record<Unused["kind"], readonly [string, string]>> = {
  rule: ["SWRL rule", "SWRL rules"],
  triple: ["triple that maps to no axiom", "triples that map to no axiom"],
  axiom: ["axiom", "axioms"],
  mapping: ["mapping", "mappings"],
};

export interface Example extends Origin {
  readonly text: string;
}

/** Counts what reasoning cannot use, with the first few of each kind and cause. Empty if there is nothing. */
export function describeUnused(unused: readonly Unused[]): string {
  const groups = new Map<string, Unused[]>();
  for (const item of unused) {
    const key = `${item.kind} ${item.cause}`;
    groups.get(key)?.push(item) ?? groups.set(key, [item]);
  }
  return [...groups.values()]
    .map((items) => {
      const [{ kind, cause }] = items;
      const what = `${items.length} ${NOUNS[kind][items.length === 1 ? 0 : 1]}`;
      return `reasoning does not use ${what}${cause ? ` (${cause})` : ""}:${listExamples(items)}`;
    })
    .join("\n");
}

/** The first few of `count` things, each on an indented line of its own. */
export function listExamples(items: readonly Example[], count = items.length): string {
  const shown = items.slice(0, EXAMPLES);
  const lines = shown.map((item) => `\n  ${describeOrigin(item)}: ${item.text.slice(0, LONGEST_EXAMPLE)}`);
  return lines.join("") + (count > shown.length ? `\n  and ${count - shown.length} more` : "");
}
