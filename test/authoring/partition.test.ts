import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { type Answers, compareAnswers, type Difference } from "../../client/authoring/comparison.ts";
import { Speller } from "../../client/authoring/draft/names.ts";
import { Hierarchy } from "../../client/authoring/partition/hierarchy.ts";
import { findCut } from "../../client/authoring/partition/search.ts";
import { Theory } from "../../client/authoring/partition/theory.ts";
import { partition } from "../../client/authoring/partition/write-partition.ts";
import { withPatience } from "../../client/authoring/patience.ts";
import { renderReport } from "../../client/authoring/report.ts";
import { saveFiles } from "../../client/authoring/saving.ts";
import { verifyCut } from "../../client/authoring/verification.ts";
import { noAnswer } from "../../core/errors.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { readOntology } from "../../core/formats/read.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import { untilAborted } from "../../core/transport/failures.ts";
import { fileOf, folderOf, RULE } from "../support/sources.ts";
import { answersFrom, entails, inquiryOf, linksOf, manifestIn } from "./support.ts";

/** Every split is also loaded from its files, and must have the ontology's answers. */
async function split(axioms: string) {
  const [source, folder] = [fileOf(axioms), folderOf({})];
  const warnings: string[] = [];
  const { report, files, speller } = await partition(source, manifestIn(folder), inquiryOf(warnings));
  saveFiles(files);
  expect(compareAnswers(await answersFrom(source), await answersFrom(folder))).toEqual([]);
  const names = report.components.map(({ name }) => name).sort();
  return {
    folder,
    report,
    names,
    warnings,
    text: renderReport(report, speller),
    links: linksOf(await loadManifest(folder)),
  };
}

const ZOO = `SubClassOf(a:Keeper a:Person) SubClassOf(a:Lion a:Animal) SubClassOf(a:Cage a:Place)
  EquivalentClasses(a:Tamer ObjectIntersectionOf(a:Person ObjectSomeValuesFrom(a:feeds a:Lion)))
  SubClassOf(a:Animal ObjectSomeValuesFrom(a:livesIn a:Place))
  ClassAssertion(a:Keeper a:kim) ClassAssertion(a:Lion a:leo) ObjectPropertyAssertion(a:feeds a:kim a:leo)`;

it("splits along properties, and reports only the disjointness that the ontology lacks", async () => {
  const { folder, names, links, report } = await split(
    `${ZOO} DisjointClasses(a:Place ObjectUnionOf(a:Person a:Animal))`,
  );
  expect(names).toEqual(["animal", "person", "place"]);
  expect(links).toEqual({ feeds: ["person -> animal"], livesIn: ["animal -> place"] });
  expect(report.assumedDisjoint).toEqual([
    { components: ["person", "animal"], example: ["urn:a#Person", "urn:a#Animal"] },
  ]);
  expect(await entails(folder, "kim Type Tamer")).toBe(true);
});

it.each([
  ["a common subclass", "SubClassOf(a:Sphinx a:Person) SubClassOf(a:Sphinx a:Animal)", "a:Sphinx SubClassOf a:Animal"],
  ["a common member", "ClassAssertion(a:Person a:leo)", "a:leo Type a:"],
  [
    "a universal restriction",
    "SubClassOf(a:Keeper ObjectAllValuesFrom(a:feeds a:Person))",
    "a:Keeper SubClassOf a:feeds only a:Person",
  ],
  ["a range", "ObjectPropertyRange(a:feeds a:Person)", "a:feeds Range a:Person"],
  [
    "a count",
    "FunctionalObjectProperty(a:feeds) SubClassOf(a:Keeper ObjectSomeValuesFrom(a:feeds a:Person))",
    "Functional: a:feeds",
  ],
  [
    "a definition",
    "SubClassOf(ObjectSomeValuesFrom(a:livesIn owl:Thing) a:Person)",
    "a:livesIn some owl:Thing SubClassOf a:Person",
  ],
  [
    "a data domain",
    'DataPropertyDomain(a:age a:Person) DataPropertyAssertion(a:age a:leo "1")',
    "a:age Domain a:Person",
  ],
  [
    "a key",
    'HasKey(owl:Thing () (a:id)) DataPropertyAssertion(a:id a:leo "1") DataPropertyAssertion(a:id a:kim "1")',
    "owl:Thing HasKey a:id",
  ],
])("keeps people and animals together for %s, and names the axiom", async (_, axioms, reason) => {
  const { folder, text } = await split(`${ZOO}\n${axioms}`);
  const { ownerOf } = await loadManifest(folder);
  expect(ownerOf("urn:a#Keeper")).toBe(ownerOf("urn:a#Lion"));
  expect(text).toMatch(new RegExp(`one\\.ofn:\\d+: ${reason}`));
});

it("makes common a class that everything is in, and states its axiom in each part", async () => {
  const { folder, report, names } = await split(`${ZOO} SubClassOf(owl:Thing a:Entity)`);
  expect([names.length, report.commonClasses]).toEqual([3, ["urn:a#Entity"]]);
  expect(await entails(folder, "owl:Thing SubClassOf Entity")).toBe(true);
});

it("cuts a large ontology below its one top class", async () => {
  const branch = (name: string) =>
    `SubClassOf(a:${name} a:Entity) ${Array.from({ length: 12 }, (_, index) => `SubClassOf(a:${name}${index} a:${name})`).join(" ")}`;
  const { report, names } = await split(`${branch("Event")} ${branch("Object")}`);
  expect([names, report.commonClasses]).toEqual([["event", "object"], ["urn:a#Entity"]]);
});

it("says why a large part is not cut below its top class", async () => {
  const kinds = Array.from(
    { length: 24 },
    (_, index) => `SubClassOf(a:Kind${index} a:Event) SubClassOf(a:Kind${index} a:Object)`,
  );
  const { text } = await split(`SubClassOf(a:Event a:Entity) SubClassOf(a:Object a:Entity) ${kinds.join(" ")}
    SubClassOf(a:Kind0 ObjectUnionOf(${kinds
      .map((_, index) => `a:Kind${index}`)
      .slice(1)
      .join(" ")}))`);
  expect(text).toMatch(/It is no help to make a:Entity.* common\. This ties .*\n.*one\.ofn:\d+: a:Kind/);
});

it("keeps the axioms of a data property true of the parts that do not use it", async () => {
  const { folder } = await split(`${ZOO} DataPropertyDomain(a:salary a:Person)`);
  expect(await entails(folder, "salary some rdfs:Literal SubClassOf Person")).toBe(true);
});

it("keeps constraints, with the properties of their paths local", async () => {
  const { folder, links, names } = await split(`${ZOO} Declaration(ObjectProperty(a:within))
    AnnotationAssertion(<urn:ontofed:subClassOf> a:Cage "[a:area, a:within/a:area] some rcc8(ntpp)")`);
  expect([names.length, links.within]).toEqual([3, undefined]);
  expect(await entails(folder, "Cage SubClassOf [area, within/area] some rcc8(ntpp, tpp)")).toBe(true);
});

it("keeps annotations and unused declarations, and warns of rules", async () => {
  const { folder, warnings } = await split(
    `${ZOO} AnnotationAssertion(rdfs:label a:Lion "big cat") AnnotationAssertion(a:note a:Lion "roars"@en)
    Declaration(Class(a:Spare)) ${RULE}`,
  );
  expect(await entails(folder, "'big cat' SubClassOf Animal")).toBe(true);
  expect(readFileSync(join(folder, "person.ofn"), "utf8")).toContain("Declaration(Class(a:Spare))");
  expect(readFileSync(join(folder, "animal.ofn"), "utf8")).toContain('AnnotationAssertion(a:note a:Lion "roars"@en)');
  expect(warnings).toContainEqual(expect.stringContaining("1 SWRL rule"));
});

it("makes at most twelve components", async () => {
  const { names } = await split(
    Array.from({ length: 40 }, (_, index) => `SubClassOf(a:Sub${index} a:Top${index})`).join(" "),
  );
  expect(names).toHaveLength(12);
  expect(names).toContain("other");
});

it.each([
  ["nothing", ""],
  [
    "the top property",
    `${ZOO} SubClassOf(a:Keeper ObjectAllValuesFrom(owl:topObjectProperty ObjectComplementOf(a:Cage)))`,
  ],
  ["a bound on the whole domain", `${ZOO} SubClassOf(owl:Thing ObjectOneOf(a:kim a:leo))`],
  ["an anonymous individual in a range", `${ZOO} ObjectPropertyRange(a:sees ObjectOneOf(_:x))`],
])("leaves an ontology with %s whole", async (_, axioms) => {
  const { names, text } = await split(axioms);
  expect(names).toEqual(["one"]);
  expect(text).toContain("No safe split");
});

it("says that an inconsistent ontology stays so", async () => {
  const { report, text } = await split(`${ZOO} ClassAssertion(ObjectComplementOf(a:Animal) a:leo)`);
  expect(report.consistent).toBe(false);
  expect(text).toContain("is inconsistent, and so is the federation");
});

it("refuses an ontology that speaks of components", async () => {
  await expect(split("SubClassOf(a:A <urn:ontofed:top:x>)")).rejects.toThrow(
    /one\.ofn:3: top:x is the domain of a component/,
  );
});

async function verifyZoo(compare: Parameters<typeof verifyCut>[2]) {
  const source = fileOf(ZOO);
  const cut = findCut(new Theory(await readOntology([source])), new Hierarchy((await answersFrom(source)).classes));
  const destination = {
    source,
    manifest: "federation.yaml",
    speller: new Speller(new Map([["a", "urn:a#"]]), new Map()),
  };
  return (await verifyCut(cut, destination, compare)).cut;
}

it("merges the parts of a difference, and checks again", async () => {
  const difference: Difference = { kind: "SubClassOf", subject: "urn:a#Lion", class: "urn:a#Place" };
  const checked: number[] = [];
  const cut = await verifyZoo(async ({ draft }) => {
    checked.push(draft.components.length);
    return draft.ownerOf("urn:a#Lion") === draft.ownerOf("urn:a#Place") ? [] : [difference];
  });
  expect(checked).toEqual([3, 2]);
  expect(cut.parts[0].ties[0].cause).toEqual({
    kind: "check",
    finding: "the answer on a:Lion SubClassOf a:Place changes.",
  });
});

it("tries coarser splits when the check is too slow, and takes none that it could not check", async () => {
  const checked: number[] = [];
  const cut = await verifyZoo(async ({ draft }) => void checked.push(draft.components.length));
  expect([checked, cut.parts.length]).toEqual([[3, 2], 1]);
});

it("tells running out of patience from the user's deadline", async () => {
  const endless = ({ signal }: QuestionContext) => untilAborted(new Promise(() => {}), signal);
  expect(await withPatience(0, inquiryOf(), endless)).toBeUndefined();
  await expect(withPatience(1000, inquiryOf([], AbortSignal.abort(noAnswer("too late"))), endless)).rejects.toThrow(
    "too late",
  );
});

it("does not take no answer for agreement", async () => {
  await expect(verifyZoo(() => Promise.reject(noAnswer("the deadline passed")))).rejects.toThrow("the deadline passed");
});

it("sees a lost, an added and an unlisted answer", () => {
  const answers = (parents: string[], types: string[]): Answers => ({
    consistent: true,
    classes: [{ iri: "A", component: "", empty: false, universal: false, equivalents: [], parents }],
    individuals: types.length === 0 ? [] : [{ individual: "a", component: "", classes: types }],
  });
  expect(compareAnswers(answers(["B"], ["A"]), answers([], ["A", "C"]))).toEqual([
    { kind: "SubClassOf", subject: "A", class: "B" },
    { kind: "Type", subject: "a", class: "C" },
  ]);
  expect(compareAnswers(answers([], ["A"]), answers([], []))).toEqual([{ kind: "Type", subject: "a", class: "A" }]);
});
