import type { Iri } from "../../core/logic/terms.ts";
import type { Assumption } from "./assumptions.ts";
import type { Draft, Remarks } from "./draft/draft.ts";
import { countOf, type Speller } from "./draft/names.ts";
import type { Cut } from "./partition/cut.ts";
import type { Tie } from "./partition/groups.ts";
import type { Hierarchy } from "./partition/hierarchy.ts";

export interface Reason {
  readonly text: string;
  /** Each with its file and line. */
  readonly axioms: readonly string[];
}

export interface ComponentReport {
  readonly name: string;
  readonly classes: number;
  readonly individuals: number;
  /** Why it is not split further. */
  readonly reasons: readonly Reason[];
}

/** What `--format json` prints. */
export interface Report {
  readonly manifest: string;
  readonly consistent: boolean;
  readonly components: readonly ComponentReport[];
  readonly commonClasses: readonly Iri[];
  /** The properties that cross between components. */
  readonly crossing: readonly Iri[];
  readonly assumedDisjoint: readonly { readonly components: readonly string[]; readonly example: readonly Iri[] }[];
}

interface Findings {
  readonly consistent: boolean;
  readonly assumptions: readonly Assumption[];
  readonly hierarchy: Hierarchy;
  readonly speller: Speller;
}

const MOST_NAMES_SHOWN = 8;

export function reportOn(
  { theory, parts, common, deeper }: Cut,
  draft: Draft,
  { consistent, assumptions, hierarchy, speller }: Findings,
): Report {
  const { signature } = theory.ontology;
  const components = draft.components.map(({ name }, index): ComponentReport => {
    const { names = [], ties = [], guests = 0 } = parts.at(index) ?? {};
    const tops = hierarchy.topsOf(names.filter((iri) => signature.class.has(iri) && theory.used.has(iri)));
    const reasons: Reason[] = [];
    const say = (text: string): void => void reasons.push({ text, axioms: [] });
    if (names.length - guests < 2)
      say(`It has ${names.length === 0 ? "no" : "only one"} class or individual of its own.`);
    else if (consistent && tops.length > 0)
      say(`A class keeps its subclasses and members. Here the top ones are: ${speller.list(tops, MOST_NAMES_SHOWN)}.`);
    reasons.push(...describeTies(ties, speller));
    if (index === 0 && deeper && deeper.parts[0].ties.length > 0) {
      const [{ text, axioms }] = describeTies(deeper.parts[0].ties, speller);
      const upper = [...deeper.common].filter((iri) => !common.has(iri));
      reasons.push({ text: `It is no help to make ${speller.list(upper, 3)} common. ${text}`, axioms });
    }
    if (guests > 0) say(`It takes in ${countOf(guests, "name")} from groups too small to be components.`);
    const count = (kind: "class" | "individual"): number => names.filter((iri) => signature[kind].has(iri)).length;
    return { name, classes: count("class"), individuals: count("individual"), reasons };
  });
  return {
    manifest: draft.file,
    consistent,
    components,
    commonClasses: [...common].sort(),
    crossing: [...draft.links]
      .flatMap(([iri, pairs]) => (pairs.some(({ from, to }) => from !== to) ? [iri] : []))
      .sort(),
    assumedDisjoint: assumptions.map(({ parts, example }) => ({
      components: parts.map((index) => components[index].name),
      example,
    })),
  };
}

/** One axiom can make many ties, and is shown once. */
function describeTies(ties: readonly Tie[], speller: Speller): Reason[] {
  const reasons = ties.map((tie) => describeTie(tie, speller));
  const keys = reasons.map(({ text, axioms }) => axioms.join() || text);
  return reasons.filter((_, index) => keys.indexOf(keys[index]) === index);
}

function describeTie({ names, cause }: Tie, speller: Speller): Reason {
  const both = names.map((iri) => speller.name(iri)).join(" and ");
  if (cause.kind === "check") return { text: `With ${both} apart, ${cause.finding}`, axioms: [] };
  const text =
    cause.kind === "element" ? `This ties ${both}:` : `This bears on both ${both}, and cannot be said of each apart:`;
  return { text, axioms: cause.axioms.map((axiom) => speller.axiom(axiom)) };
}

function sizeOf({ classes, individuals }: ComponentReport): string {
  return `${countOf(classes, "class", "classes")}, ${countOf(individuals, "individual")}`;
}

function describeCommon({ commonClasses }: Report, speller: Speller): string[] {
  if (commonClasses.length === 0) return [];
  return [`Common classes, which may have members in any component: ${speller.list(commonClasses, MOST_NAMES_SHOWN)}.`];
}

function describeAssumptions({ assumedDisjoint, components, consistent }: Report, speller: Speller): string[] {
  if (!consistent || components.length === 1) return [];
  if (assumedDisjoint.length === 0)
    return ["The split assumes no disjointness: the ontology implies all that it needs."];
  return [
    "The split assumes disjointness that the ontology does not imply:",
    ...components.flatMap(({ name }) => {
      const own = assumedDisjoint.filter((assumption) => assumption.components[0] === name);
      if (own.length === 0) return [];
      const others = own.map((assumption) => assumption.components[1]).join(", ");
      return [
        `  ${name} from ${others} (in the ontology, ${own[0].example.map((iri) => speller.name(iri)).join(" and ")} may overlap)`,
      ];
    }),
  ];
}

export function remarksOn(report: Report, source: string, speller: Speller): Remarks {
  return {
    heading: [`A federation that \`ontofed partition\` split from ${source}.`, ...describeAssumptions(report, speller)],
    components: report.components.map((component) => [sizeOf(component)]),
    common: describeCommon(report, speller),
    links: new Map(),
  };
}

export function renderReport(report: Report, speller: Speller): string {
  const { manifest, components, crossing, consistent } = report;
  const verdict = !consistent
    ? "The ontology is inconsistent, and so is the federation."
    : components.length > 1
      ? "The reasoner found the same subsumptions and class memberships in both."
      : "No safe split was found.";
  const paragraphs = [
    [
      `Wrote ${manifest}: ${countOf(components.length, "component")}, with ${countOf(crossing.length, "link")} between them.`,
      verdict,
    ],
    ...components.map((component) => [
      `${component.name}: ${sizeOf(component)}. Why it is not split further:`,
      ...component.reasons.flatMap(({ text, axioms }) => [`  ${text}`, ...axioms.map((axiom) => `    ${axiom}`)]),
    ]),
    describeCommon(report, speller),
    describeAssumptions(report, speller),
  ];
  return `${paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
