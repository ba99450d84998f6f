// Small inputs that need much search, beside Konclude. Every answer is known by construction.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { inTurns, koncludeRunner, ontofedRunner } from "./compare.ts";
import { cell, printHeader, printRow, ratioCell } from "./report.ts";
import type { Settings, Workload } from "./workloads.ts";

interface Family {
  readonly command: Workload["command"];
  readonly axioms: string;
  /** Pairs of local names. */
  readonly answer: readonly (readonly [string, string])[];
}

const BASE = "http://example.org/search#";
const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
const each = (length: number, text: (index: number) => string): string => range(length).map(text).join("\n");
const some = (property: string, filler: string): string => `ObjectSomeValuesFrom(${property} ${filler})`;

/** Every path down ends in a contradiction, unless the top is `Safe`. */
function ladder(rungs: number): Family {
  const signs = (name: string): string[] => [name, `ObjectComplementOf(${name})`];
  const corners = signs(":P").flatMap((one) =>
    signs(":Q").map((other) => `SubClassOf(:R${rungs} ObjectUnionOf(${one} ${other}))`),
  );
  const rung = (at: number): string =>
    `SubClassOf(:R${at} ObjectUnionOf(${some(":r", `:R${at + 1}`)} ${some(":s", `:R${at + 1}`)}))`;
  const axioms = `${each(rungs, rung)} ${corners.join(" ")} ClassAssertion(ObjectUnionOf(:R0 :Safe) :top)`;
  return { command: "realize", axioms, answer: [["top", "Safe"]] };
}

function sum(count: number): Family {
  const axioms = `SubClassOf(:Blue :Cup) SubClassOf(:Red :Cup) DisjointClasses(:Blue :Red)
    SubClassOf(:Tray ObjectIntersectionOf(ObjectMinCardinality(${count} :has :Blue) ObjectMinCardinality(${count} :has :Red)))
    EquivalentClasses(:Full ObjectMinCardinality(${2 * count} :has :Cup))`;
  return {
    command: "classify",
    axioms,
    answer: [
      ["Blue", "Cup"],
      ["Red", "Cup"],
      ["Tray", "Full"],
    ],
  };
}

function overlap(count: number): Family {
  const axioms = `SubClassOf(:Tray ObjectIntersectionOf(ObjectMaxCardinality(${3 * count} :has)
      ObjectMinCardinality(${2 * count} :has :Blue) ObjectMinCardinality(${2 * count} :has :Large)))
    EquivalentClasses(:Good ObjectMinCardinality(${count} :has ObjectIntersectionOf(:Blue :Large)))`;
  return { command: "classify", axioms, answer: [["Tray", "Good"]] };
}

/** The guests fill the rooms, so the one who comes late stays outside. */
function pigeonhole(rooms: number): Family {
  const [allRooms, guests] = [":room", ":guest"].map((name) => each(rooms, (at) => name + at));
  const inside = some(":in", `ObjectOneOf(${allRooms})`);
  const axioms = `InverseFunctionalObjectProperty(:in) DifferentIndividuals(${guests} :late)
    ${each(rooms, (at) => `ClassAssertion(${inside} :guest${at})`)} ClassAssertion(ObjectUnionOf(${inside} :Outside) :late)`;
  return { command: "realize", axioms, answer: [["late", "Outside"]] };
}

function unstatedKeys(count: number): Family {
  const axioms = `HasKey(:Kiln () (:serial)) SubClassOf(:Kiln DataExactCardinality(1 :serial xsd:string))
    ${each(count, (at) => `ClassAssertion(:Kiln :k${at})`)}`;
  return { command: "realize", axioms, answer: range(count).map((at) => [`k${at}`, "Kiln"]) };
}

/** A tree of parts, all of which lead to one disjunction. */
function openDisjunction(classes: number): Family {
  const part = (at: number): string =>
    `SubClassOf(:C${at + 1} ObjectIntersectionOf(:Part ${some(":of", `:C${at >> 1}`)}))`;
  const axioms = `SubClassOf(:C0 ObjectUnionOf(:Left :Right)) ${each(classes, part)}`;
  return { command: "classify", axioms, answer: range(classes).map((at) => [`C${at + 1}`, "Part"]) };
}

/** Each player beats three, so a league needs seven, and the hall has too few seats. */
function league(seats: number): Family {
  const hall = `ObjectIntersectionOf(ObjectOneOf(:hall) ObjectMaxCardinality(${seats} ObjectInverseOf(:in)))`;
  const axioms = `AsymmetricObjectProperty(:beats) SubClassOf(:Player ObjectMinCardinality(3 :beats :Player))
    SubClassOf(:Player ${some(":in", hall)}) ClassAssertion(ObjectUnionOf(:Player :Outside) :guest)`;
  return { command: "realize", axioms, answer: [["guest", "Outside"]] };
}

/** On a ring with spokes across it, one corner meets an odd number of lit lines and the others an even. No lighting does that. */
function parity(corners: number): Family {
  const clausesAt = (corner: number): string[] => {
    const lines = [`Ring${corner}`, `Ring${(corner + 1) % corners}`, `Spoke${corner % (corners / 2)}`];
    const isWrong = (lit: number): boolean => ((lit ^ (lit >> 1) ^ (lit >> 2)) & 1) !== Number(corner === 0);
    const unlike = (lit: number): string[] =>
      lines.map((line, at) => ((lit >> at) & 1 ? `ObjectComplementOf(:${line})` : `:${line}`));
    return range(8)
      .filter(isWrong)
      .map((lit) => `SubClassOf(:Lit ObjectUnionOf(${unlike(lit).join(" ")}))`);
  };
  const axioms = `${range(corners).flatMap(clausesAt).join("\n")} ClassAssertion(ObjectUnionOf(:Lit :Dark) :wheel)`;
  return { command: "realize", axioms, answer: [["wheel", "Dark"]] };
}

const KONCLUDE_SECONDS = 20;

const FAMILIES: readonly (readonly [string, number, (size: number) => Family])[] = [
  ["ladder of choices", 1000, ladder],
  ["clauses of parity", 40, parity],
  ["league in a closed domain", 5, league],
  ["sum of counts", 100, sum],
  ["overlap of counts", 10, overlap],
  ["pigeonhole", 7, pigeonhole],
  ["keys without values", 1000, unstatedKeys],
  ["classes above a disjunction", 3000, openDisjunction],
];

export async function benchmarkSearch({ runs, only, scratch }: Settings): Promise<void> {
  printHeader("Search beside Konclude", "Family", "ms", "Konclude", "Ratio");
  for (const [name, size, generate] of FAMILIES.filter(([name]) => name.includes(only))) {
    const { command, axioms, answer } = generate(size);
    const source = join(scratch, "search.ofn");
    writeFileSync(
      source,
      `Prefix(:=<${BASE}>) Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>) Ontology(\n${axioms}\n)\n`,
    );
    const expected = (): string => answer.map(([one, other]) => `${BASE}${one}\t${BASE}${other}\n`).join("");
    const workload = { name, command, source, flat: source, expected };
    const [ontofed, konclude] = await inTurns(
      [ontofedRunner(workload, scratch), koncludeRunner(workload, scratch, KONCLUDE_SECONDS)],
      runs,
    );
    if (typeof ontofed === "string") process.exitCode = 1;
    printRow(
      `${name}, ${size}`,
      cell(ontofed, "milliseconds"),
      cell(konclude, "milliseconds"),
      ratioCell(ontofed, konclude, "milliseconds"),
    );
  }
}
