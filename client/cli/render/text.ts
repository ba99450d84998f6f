import { localName } from "../../../core/formats/names.ts";
import { findingsAsText } from "../../../core/formats/write-findings.ts";
import type { Difference } from "../../../core/logic/differences.ts";
import type { HierarchyEntry, Solutions, Value } from "../../../core/logic/questions.ts";
import { type Iri, isAnonymous, XSD } from "../../../core/logic/terms.ts";
import type { Outline } from "../../connection.ts";
import { compareText, valueText } from "../../sorting.ts";
import { rowsOf, summaryOf, wordRow } from "./difference.ts";
import type { Hierarchy, Realization, Result, WhyNot } from "./result.ts";
import { renderTable } from "./table.ts";
import { verdictAsText } from "./verdict.ts";

type Namer = (iri: Iri) => string;

interface Line {
  readonly component: string;
  readonly text: string;
}

/** Manchester syntax with short names, under a heading for each component. */
export function renderText(result: Exclude<Result, WhyNot>, outline: Outline): Iterable<string> {
  switch (result.kind) {
    case "verdict":
      return [verdictAsText(result)];
    case "instances":
    case "classes": {
      const iris = result.kind === "classes" ? result.classes : result.instances;
      const name = createNamer(iris, outline);
      return iris.map((iri) => `${name(iri)}\n`).sort();
    }
    case "relations":
      return result.relations.map((relation) => `${relation}\n`);
    case "query":
    case "motion":
      return [solutionTable(result, outline)];
    case "difference": {
      const summary = summaryOf(result);
      return summary ? [`${summary}\n`] : byComponent(differenceLines(result, outline), outline);
    }
    case "findings":
      return result.holds === false ? ["not entailed\n"] : findingsAsText(result.findings, outline.standalone);
    case "hierarchy":
      return byComponent(hierarchyLines(result, outline), outline);
    case "realization":
      return byComponent(realizationLines(result, outline), outline);
  }
}

function solutionTable({ variables, rows, holds }: Solutions, outline: Outline): string {
  if (holds !== undefined) return holds ? "yes\n" : "no\n";
  const name = createNamer(
    rows.flat().filter((value) => typeof value === "string"),
    outline,
  );
  const cell = (value: Value | null): string => {
    if (value === null || typeof value === "string") return value === null ? "" : name(value);
    return valueText(value)
      .replace(XSD_SUFFIX, "^^xsd:$1")
      .replace(/\^\^xsd:string$/, "")
      .replace(/^"(.*)"\^\^xsd:(integer|decimal|boolean)$/, "$1");
  };
  return renderTable([variables.map((variable) => `?${variable}`), ...rows.map((row) => row.map(cell))]);
}

/** The local name where it is unique in the answer, else a CURIE, else the whole IRI. */
function createNamer(iris: Iterable<Iri>, { prefixes }: Outline): Namer {
  const distinct = new Set(iris);
  const uses = new Map<string, number>();
  for (const iri of distinct) uses.set(localName(iri), (uses.get(localName(iri)) ?? 0) + 1);
  const shorten = (iri: Iri): string => {
    const local = localName(iri);
    // The objects of a lone go-theory are plain names.
    if (!iri.includes(":") || isAnonymous(iri)) return iri;
    if (local !== "" && local !== iri && uses.get(local) === 1) return local;
    const prefix = [...prefixes].find(([, namespace]) => namespace + local === iri);
    return prefix ? `${prefix[0]}:${local}` : `<${iri}>`;
  };
  const names = new Map([...distinct].map((iri) => [iri, shorten(iri)]));
  return (iri) => names.get(iri) as string;
}

function clause(keyword: string, iris: readonly Iri[], name: Namer): string {
  return iris.length === 0 ? "" : ` ${keyword} ${iris.map(name).sort().join(", ")}`;
}

function hierarchyLines({ classes, objectProperties = [], dataProperties = [] }: Hierarchy, outline: Outline): Line[] {
  const entries = [...classes, ...objectProperties, ...dataProperties];
  const name = createNamer(
    entries.flatMap(({ iri, equivalents, parents }) => [iri, ...equivalents, ...parents]),
    outline,
  );
  const section = (listed: readonly HierarchyEntry[], under: string, top: string, bottom: string): Line[] =>
    sortLines(
      listed.map(({ iri, component, empty, universal, equivalents, parents }) => {
        const whole = outline.standalone || listed !== classes ? top : `top:${component}`;
        const same = [...(empty ? [bottom] : universal ? [whole] : []), ...equivalents.map(name).sort()];
        const equivalence = same.length === 0 ? "" : ` EquivalentTo ${same.join(", ")}`;
        return { component, text: name(iri) + equivalence + clause(under, parents, name) };
      }),
    );
  return [
    ...section(classes, "SubClassOf", "owl:Thing", "owl:Nothing"),
    ...section(objectProperties, "SubPropertyOf", "owl:topObjectProperty", "owl:bottomObjectProperty"),
    ...section(dataProperties, "SubPropertyOf", "owl:topDataProperty", "owl:bottomDataProperty"),
  ];
}

function realizationLines({ individuals, values = [] }: Realization, outline: Outline): Line[] {
  const name = createNamer(
    [
      ...individuals.flatMap(({ individual, classes }) => [individual, ...classes]),
      ...values.flatMap(({ subject, property, value }) => [
        subject,
        property,
        ...(typeof value === "string" ? [value] : []),
      ]),
    ],
    outline,
  );
  const homes = new Map(individuals.map(({ individual, component }) => [individual, component]));
  const types = individuals.map(({ individual, component, classes }) => ({
    component,
    text: name(individual) + clause("Type", classes, name),
  }));
  const facts = values.map(({ subject, property, value }) => {
    const object = typeof value === "string" ? name(value) : valueText(value).replace(XSD_SUFFIX, "^^xsd:$1");
    return { component: homes.get(subject) ?? "", text: `${name(subject)} ${name(property)} ${object}` };
  });
  return sortLines([...types, ...facts]);
}

function differenceLines({ components }: Difference, outline: Outline): Line[] {
  const rows = components.flatMap((changes) =>
    rowsOf(changes).map((row) => ({ ...row, component: changes.component })),
  );
  const name = createNamer(
    rows.flatMap((row) => [row.subject, row.class]),
    outline,
  );
  return rows.map((row) => ({ component: row.component, text: wordRow(row, name) }));
}

const XSD_SUFFIX = new RegExp(`\\^\\^<${XSD}(\\w+)>$`);

function sortLines(lines: Line[]): Line[] {
  return lines.sort((a, b) => compareText(a.text, b.text));
}

function* byComponent(lines: Line[], { standalone }: Outline): Iterable<string> {
  let heading = "";
  for (const { component, text } of lines.sort((a, b) => compareText(a.component, b.component))) {
    if (!standalone && component !== heading) yield `${component}:\n`;
    heading = component;
    yield `${standalone ? "" : "  "}${text}\n`;
  }
}
