import { linesOf, notesOf, titleOf, writeValue } from "../../../core/formats/write-elements.ts";
import { type CounterExample, EXTENTS } from "../../../core/logic/why-not.ts";
import type { Outline } from "../../connection.ts";
import type { Format } from "../request.ts";
import type { WhyNot } from "./result.ts";
import { asCell } from "./tsv.ts";

/** Of a longer list of what follows from a line, the text gives only the start. */
const MOST_IMPLIED = 6;

export function renderWhyNot(format: Format, { counterExample }: WhyNot, { standalone }: Outline): string[] {
  if (format === "tsv")
    return counterExample ? rowsOf(counterExample).map((row) => `${row.map(asCell).join("\t")}\n`) : [];
  if (!counterExample) return ["entailed, so there is no counter-example. Without --why-not, explain says why.\n"];
  return textOf(counterExample, standalone).map((line) => `${line}\n`);
}

function textOf(example: CounterExample, standalone: boolean): string[] {
  const { conclusion, failure, remarks, extent, elements } = example;
  const listed = (names: readonly string[]): string =>
    names.length <= MOST_IMPLIED || extent !== "part"
      ? names.join(", ")
      : `${names.slice(0, MOST_IMPLIED - 1).join(", ")} and ${names.length - MOST_IMPLIED + 1} more`;
  return [
    `not entailed: ${conclusion}`,
    ...remarks.map((remark) => `  ${remark}`),
    "",
    `counter-example: ${failure}`,
    ...elements.flatMap((element, at) => [
      `  ${titleOf(example, at + 1)}${standalone ? "" : `  [${element.domain}]`}`,
      ...linesOf(example, element).map(
        ({ head, body, implied }) => `    ${head} ${body}${implied.length > 0 ? `  (so ${listed(implied)})` : ""}`,
      ),
      ...notesOf(element).map((note) => `    (${note})`),
    ]),
    EXTENTS[extent] ?? "",
  ];
}

/** The element's number, its domain, the kind of line, a property and a value. 0 is the counter-example as a whole. */
function rowsOf({ conclusion, failure, remarks, extent, elements }: CounterExample): (string | number)[][] {
  return [
    ...Object.entries({ conclusion, failure, extent }).map(([kind, text]) => [0, "", kind, "", text]),
    ...remarks.map((remark) => [0, "", "remark", "", remark]),
    ...elements.flatMap((element, at) =>
      [
        ["element", "", element.count],
        ...element.individuals.map((iri) => ["individual", "", iri]),
        ...[...element.classes, ...element.inherited].map((iri) => ["class", "", iri]),
        ...element.edges.map(({ property, target }) => ["edge", property, target]),
        ...element.values.map((value) => ["value", value.property, writeValue(value)]),
        ...element.features.map((iri) => ["feature", iri, ""]),
        ...element.relations.map((each) => [
          "relation",
          each.feature,
          `${each.relation} ${each.target} ${each.targetFeature}`,
        ]),
        ...(element.repeats > 0 ? [["repeats", "", element.repeats]] : []),
        ...(element.hasMore ? [["more", "", ""]] : []),
        ...(element.withheld ? [["withheld", "", ""]] : []),
      ].map((row) => [at + 1, element.domain, ...row]),
    ),
  ];
}
