import { expect, test } from "vitest";
import { renderWhyNot } from "../../client/cli/render/why-not.ts";
import { embedded, movingFederation, range } from "../console/support.ts";
import { context } from "../motion/support.ts";
import { federationOf, fileOf, ontology } from "../support/sources.ts";

const FAMILY = `ObjectPropertyAssertion(a:child a:ann a:bea) ObjectPropertyAssertion(a:child a:ann a:cat)
  ClassAssertion(a:Girl a:bea) ClassAssertion(a:Girl a:cat)`;
const between = (least: number, most: number) =>
  `DatatypeRestriction(xsd:integer xsd:minInclusive "${least}"^^xsd:integer xsd:maxInclusive "${most}"^^xsd:integer)`;

/** With `picture`, the lines of its elements as the command writes them. */
async function whyNot(source: string, conclusion, most = 12) {
  const { coordinator, manifest } = await embedded(source);
  const counterExample = await coordinator.whyNot(conclusion, most, context());
  const lines = renderWhyNot("text", { kind: "why-not", holds: false, counterExample }, manifest);
  const picture = lines.slice(lines.indexOf("\n") + 2, -1).map((line) => line.trim().replace(/ +/g, " "));
  return { ...counterExample, picture };
}

test("an open list of values is named as the cause, and the stranger is shown", async () => {
  const source = fileOf(`${FAMILY} ClassAssertion(a:Person a:ann)
    EquivalentClasses(a:AllGirls ObjectIntersectionOf(a:Person ObjectAllValuesFrom(a:child a:Girl)))`);
  const { remarks, picture, extent, failure } = await whyNot(source, "ann Type AllGirls");
  expect(remarks).toEqual([
    expect.stringContaining("The opposite does not follow either"),
    "AllGirls is defined as (Person and child only Girl).",
    "It does follow that ann is Person.",
    expect.stringContaining("Open world: ann may have more values of child"),
  ]);
  expect([failure, extent]).toEqual(["#1 is ann, and is not AllGirls.", "whole"]);
  expect(picture.join("; ")).toBe(
    "#1 ann; Type Person; child #2 bea; child #3 cat; child #4; #2 bea; Type Girl; #3 cat; Type Girl; #4",
  );
});

test("two names are one element only where the counter-example needs that, and it then says so", async () => {
  const source = fileOf(`${FAMILY} EquivalentClasses(a:Big ObjectMinCardinality(2 a:child))`);
  const needed = await whyNot(source, "ann Type Big");
  expect(needed.picture).toContain("child #2 bea = cat");
  expect(needed.remarks.at(-1)).toContain("No unique names: nothing says that bea and cat differ");
  const idle = await whyNot(source, "ann Type Girl");
  expect(idle.elements.map(({ individuals }) => individuals.length)).toEqual([1, 1, 1]);
  expect(idle.remarks.join()).not.toContain("unique");
});

test("it tells a class that lacks a definition, and a conclusion whose opposite follows", async () => {
  const source = fileOf(
    `${FAMILY} SubClassOf(a:Parent ObjectSomeValuesFrom(a:child a:Girl)) DisjointClasses(a:Girl a:Boy)`,
  );
  expect((await whyNot(source, "ann Type Parent")).remarks[1]).toContain("SubClassOf works one way");
  expect((await whyNot(source, "bea Type Boy")).remarks).toEqual(["The opposite follows: bea cannot be Boy."]);
  expect((await whyNot(source, "ann Type child only Boy")).remarks[0]).toContain("The opposite follows");
});

test("an endless chain shows where it repeats, across a link too, with the edges that are implied", async () => {
  const source = federationOf(
    "SubClassOf(a:Heir ObjectSomeValuesFrom(l:to b:Estate)) Declaration(Class(a:Rich))",
    `SubClassOf(b:Estate ObjectSomeValuesFrom(b:next b:Estate))
    SubObjectPropertyOf(b:next b:later) TransitiveObjectProperty(b:later)`,
  );
  const { picture, extent } = await whyNot(source, "Heir SubClassOf Rich");
  expect(extent).toBe("pattern");
  expect(picture.join("; ")).toBe(
    "#1 [alpha]; Type Heir; to #2; #2 [beta]; Type Estate; next #3 (so later); " +
      "#3 [beta]; Type Estate; (the pattern repeats: it goes on as #2 does)",
  );
});

test("hundreds of like successors are one element", async () => {
  const source = fileOf(`SubClassOf(a:Crowd ObjectMinCardinality(500 a:has a:Fan))
    SubClassOf(a:Crowd ObjectMaxCardinality(600 a:has)) Declaration(Class(a:Small))`);
  const { picture, extent } = await whyNot(source, "Crowd SubClassOf Small");
  expect([extent, ...picture.slice(-2)]).toEqual(["pattern", "Type Fan", "(there are 500 like this)"]);
});

test("data values get literals that fit and differ, or else keep their range", async () => {
  const source = fileOf(`SubClassOf(a:Teen DataMinCardinality(3 a:age ${between(16, 19)}))
    EquivalentClasses(a:Adult DataSomeValuesFrom(a:age ${between(19, 99)})) SubDataPropertyOf(a:age a:number)
    SubClassOf(a:Coded DataSomeValuesFrom(a:code DatatypeRestriction(xsd:string xsd:pattern "X[0-9]+")))`);
  const teen = await whyNot(source, "Teen SubClassOf Adult");
  expect([teen.extent, ...teen.picture.slice(2).sort()]).toEqual([
    "whole",
    ...[16, 17, 18].map((age) => `age ${age} (so number)`),
  ]);
  const coded = await whyNot(source, "Coded SubClassOf Adult");
  expect([coded.extent, coded.picture.at(-1)]).toEqual(["pattern", 'code some xsd:string[pattern "X[0-9]+"]']);
});

test("no successor or value is made up where a stated one will do, and none that a count needs is lost", async () => {
  const source = federationOf(
    `ObjectPropertyAssertion(l:to a:ann b:rex) DataPropertyAssertion(a:age a:ann "7"^^xsd:integer) Declaration(Class(a:Z))
    ClassAssertion(ObjectIntersectionOf(ObjectSomeValuesFrom(l:to b:Dog) DataSomeValuesFrom(a:age ${between(0, 9)})) a:ann)
    DataPropertyAssertion(a:bit a:ann "0"^^xsd:integer) ClassAssertion(DataMinCardinality(2 a:bit ${between(0, 1)}) a:ann)`,
    "ClassAssertion(b:Dog b:rex)",
  );
  expect((await whyNot(source, "ann Type Z")).picture.sort()).toEqual([
    "#1 ann [alpha]",
    "#2 rex [beta]",
    "Type Dog",
    "age 7",
    "bit 0",
    "bit 1",
    "to #2 rex",
  ]);
});

test("features get base relations that fit together", async () => {
  const source = fileOf(`Declaration(Class(a:Plan))
    AnnotationAssertion(<urn:ontofed:subClassOf> a:Plan "[a:when, a:step/a:when] some allen(b, m)")
    AnnotationAssertion(<urn:ontofed:subClassOf> a:Plan "[a:due, a:step/a:when] only allen(eq)")
    AnnotationAssertion(<urn:ontofed:subClassOf> a:Plan "[a:due, a:due] some allen(eq)")`);
  const { picture, extent } = await whyNot(source, "Plan SubClassOf [when, due] only allen(b)");
  expect(extent).toBe("whole");
  expect(picture).toEqual(expect.arrayContaining(["step #2", "when meets when of #2", "due equals when of #2"]));
  expect(picture.join()).toMatch(/when meets due of #1|due metBy when of #1/);
});

test("a motion relation has just the oracle's edges, and it says so", async () => {
  const source = movingFederation("", [
    "a:tug 0 0 10 0 0 0 10 10 1 1",
    "a:barge 0 1 10 1 0 0 10 10 1 1",
    "a:yacht 500 0 510 0 0 0 10 10 1 1",
  ]);
  const { picture, remarks } = await whyNot(source, "tug Type near(9, 5, 5) value yacht");
  expect(picture.filter((line) => line.startsWith("near"))).toEqual(["near(9, 5, 5) #3 barge", "near(9, 5, 5) #1 tug"]);
  expect(remarks.at(-1)).toContain("holds only where the legs imply it");
});

test("of a large model it shows the part along the conclusion's properties, and says that it is a part", async () => {
  const friends = range(300).map((at) => `ObjectPropertyAssertion(a:knows a:ann a:friend${at})`);
  const source = fileOf(`${friends.join(" ")} ObjectPropertyAssertion(a:owns a:ann a:rex) Declaration(Class(a:Dog))`);
  const { elements, picture, extent, remarks } = await whyNot(source, "ann Type owns some Dog", 3);
  expect([extent, elements.length, elements[0].hasMore]).toEqual(["part", 3, true]);
  expect(picture[1]).toBe("owns #2 rex");
  expect(remarks.at(-1)).toBe("Nothing says that rex is Dog.");
});

test("of a file it takes the first axiom that fails, even one that only says that something exists", async () => {
  const source = fileOf(`${FAMILY} Declaration(Class(a:Boy))`);
  const file = (axioms: string) => ({ name: "wanted.ofn", bytes: new TextEncoder().encode(ontology(axioms)) });
  const { conclusion, failure } = await whyNot(
    source,
    file("ClassAssertion(a:Girl a:bea) TransitiveObjectProperty(a:child)"),
  );
  expect([conclusion, failure]).toEqual([
    "Transitive: child",
    "Two steps of child lead from #1 to where one step does not.",
  ]);
  expect(await whyNot(source, file("ClassAssertion(a:Boy _:x)"))).toMatchObject({
    failure: "No element is Boy.",
    extent: "whole",
  });
  expect((await whyNot(source, file("ClassAssertion(a:Girl _:x)"))).elements).toBeUndefined();
});

test("a conclusion within one domain fails of an element there", async () => {
  const source = federationOf("SubClassOf(c:A c:B)", "Declaration(Class(c:A))");
  expect((await whyNot(source, "within alpha: A SubClassOf B")).elements).toBeUndefined();
  const { elements, failure } = await whyNot(source, "within beta: A SubClassOf B");
  expect([elements[0].domain, failure]).toEqual(["beta", "#1 is (top:beta and A), and is not B."]);
});

test("like successors across a link keep their count", async () => {
  const source = federationOf(
    `SubClassOf(a:Five ObjectExactCardinality(5 l:to)) ClassAssertion(a:Five a:ann) Declaration(Class(a:Z))
    ObjectPropertyAssertion(l:to a:ann b:rex)`,
    "",
  );
  const { elements, extent } = await whyNot(source, "ann Type Z");
  expect([extent, ...elements.map(({ count }) => count)]).toEqual(["pattern", 1, 1, 4]);
});
