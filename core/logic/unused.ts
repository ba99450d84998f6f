// Files can hold thousands of things that reasoning does not use, so they are told by cause and not one by one.
import { describeOrigin, type Origin } from "../errors.ts";
import type { Unused } from "./ontology.ts";

const EXAMPLES = 3;
const LONGEST_EXAMPLE = 200;

export const LENIENT_HINT = "In a file, --lenient leaves it out.";

/** The gravest first. */
const NOUNS: Readonly<Record<Unused["kind"], readonly [string, string]>> = {
  omitted: ["part", "parts"],
  axiom: ["axiom", "axioms"],
  rule: ["SWRL rule", "SWRL rules"],
  mapping: ["mapping", "mappings"],
  triple: ["triple that maps to no axiom", "triples that map to no axiom"],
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
  const kinds = Object.keys(NOUNS);
  return [...groups.values()]
    .sort(([first], [second]) => kinds.indexOf(first.kind) - kinds.indexOf(second.kind))
    .map((items) => {
      const [{ kind, cause }] = items;
      const what = `${items.length} ${NOUNS[kind][items.length === 1 ? 0 : 1]}`;
      if (kind === "omitted") return describeOmitted(what, cause, items);
      return `reasoning does not use ${what}${cause ? ` (${cause})` : ""}:${listExamples(items)}`;
    })
    .join("\n");
}

/** The user chose to go on without these, so each one is listed. */
export function describeOmitted(what: string, cause: string | undefined, items: readonly Example[]): string {
  return `--lenient left out ${what}, so the answer rests on the rest (${cause}):${listExamples(items, items.length, Infinity)}`;
}

/** The first few of `count` things, each on an indented line of its own. */
export function listExamples(items: readonly Example[], count = items.length, most = EXAMPLES): string {
  const shown = items.slice(0, most);
  const lines = shown.map((item) => `\n  ${describeOrigin(item)}: ${item.text.slice(0, LONGEST_EXAMPLE)}`);
  return lines.join("") + (count > shown.length ? `\n  and ${count - shown.length} more` : "");
}
