import { CLASS_LISTS, type Difference, INCLUSION_LISTS } from "../../../../core/logic/differences.ts";

export interface Report {
  readonly difference: Difference;
  readonly warnings: readonly string[];
}

/** Reads the JSON of `update --dry-run`, which has the difference in a field, or of `diff`. It never leaves the browser. */
export function readReport(text: string): Report | undefined {
  let report: { difference?: Difference; warnings?: unknown } & Difference;
  try {
    report = JSON.parse(text);
  } catch {
    return undefined;
  }
  const difference = report?.difference ?? report;
  if (typeof difference?.consistent !== "boolean" || typeof difference.wasConsistent !== "boolean") return undefined;
  const isWhole = isListOf(
    difference.components,
    (changes) =>
      isText(changes?.component) &&
      CLASS_LISTS.every((list) => isListOf(changes[list], isText)) &&
      INCLUSION_LISTS.every((list) => isListOf(changes[list], (each) => isText(each?.subject) && isText(each.class))),
  );
  return isWhole
    ? { difference, warnings: Array.isArray(report.warnings) ? report.warnings.filter(isText) : [] }
    : undefined;
}

function isListOf<Item>(list: readonly Item[], isItem: (item: Item) => boolean): boolean {
  return Array.isArray(list) && list.every(isItem);
}

function isText(value: unknown): value is string {
  return typeof value === "string";
}
