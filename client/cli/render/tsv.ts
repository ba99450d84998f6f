import type { Finding } from "../../../core/logic/explanations.ts";
import type { HierarchyEntry } from "../../../core/logic/questions.ts";
import { BOTTOM_DATA_PROPERTY, BOTTOM_OBJECT_PROPERTY, type Iri, OWL_NOTHING } from "../../../core/logic/terms.ts";
import type { Outline } from "../../connection.ts";
import { valueText } from "../../sorting.ts";
import { differenceAsTsv } from "./difference.ts";
import type { Result, WhyNot } from "./result.ts";

export function* renderTsv(result: Exclude<Result, WhyNot>, { standalone }: Outline): Iterable<string> {
  switch (result.kind) {
    case "verdict":
      yield `${result.holds}\n`;
      return;
    case "instances":
      yield lines("", result.instances, "\n");
      return;
    case "classes":
      yield lines("", result.classes, "\n");
      return;
    case "relations":
      yield lines("", result.relations, "\n");
      return;
    case "motion":
      if (result.holds !== undefined) yield `${result.holds}\n`;
      for (const row of result.rows) yield `${row.join("\t")}\n`;
      return;
    case "difference":
      yield* differenceAsTsv(result);
      return;
    case "findings":
      yield* findingLines(result.findings);
      return;
    case "hierarchy":
      yield* hierarchyLines(result.classes, OWL_NOTHING, standalone);
      yield* hierarchyLines(result.objectProperties ?? [], BOTTOM_OBJECT_PROPERTY, standalone);
      yield* hierarchyLines(result.dataProperties ?? [], BOTTOM_DATA_PROPERTY, standalone);
      return;
    case "realization":
      for (const { individual, classes } of result.individuals) yield lines(`${individual}\t`, classes, "\n");
      for (const { subject, property, value } of result.values ?? []) {
        yield `${subject}\t${property}\t${valueText(value)}\n`;
      }
  }
}

/** One native join for all the lines that share their first column. */
function lines(start: string, middles: readonly string[], end: string): string {
  return middles.length === 0 ? "" : start + middles.join(end + start) + end;
}

function* hierarchyLines(entries: readonly HierarchyEntry[], bottom: Iri, standalone: boolean): Iterable<string> {
  const above = ({ empty, equivalents, parents }: HierarchyEntry): readonly Iri[] =>
    empty ? [bottom] : equivalents.length === 0 ? parents : [...equivalents, ...parents].sort();
  const ending = ({ component }: HierarchyEntry): string => (standalone ? "\n" : `\t${component}\n`);
  for (let first = 0, next = 1; first < entries.length; first = next++) {
    const entry = entries[first];
    while (next < entries.length && entries[next].iri === entry.iri) next++;
    if (next === first + 1) {
      yield lines(`${entry.iri}\t`, above(entry), ending(entry));
    } else {
      // Several components report a common class, and their lines interleave.
      const rests = entries.slice(first, next).flatMap((each) => above(each).map((iri) => iri + ending(each)));
      yield lines(`${entry.iri}\t`, rests.sort(), "");
    }
  }
}

/** `first` is the number of each finding's first explanation. */
export function* findingLines(findings: readonly Finding[], first = 1): Iterable<string> {
  for (const { conclusion, explanations } of findings) {
    for (const [index, { premises, withheld, background }] of explanations.entries()) {
      const rows = [
        ...premises.map(({ kind, component, file, line, text }) => [kind, component, file, line, text]),
        ...Object.entries(withheld).map(([component, count]) => ["withheld", component, "", 0, count]),
        ...background.map(({ component, file, line, text }) => ["background", component, file, line, text]),
      ];
      for (const row of rows) yield `${[conclusion, first + index, ...row].map(asCell).join("\t")}\n`;
    }
  }
}

export function asCell(value: string | number): string {
  return String(value).replace(/[\t\r\n]/g, " ");
}
