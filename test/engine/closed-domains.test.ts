import { describe, expect, test } from "vitest";
import { reasoner } from "./reasoner.ts";

/** Whoever beats `wins` others, and is beaten by none of them, plays in a league of at least 2 × wins + 1. */
const league = (wins: number, size: number, hall: string) => `AsymmetricObjectProperty(a:beats)
  SubClassOf(a:Player ObjectMinCardinality(${wins} a:beats a:Player))
  SubClassOf(a:Player ObjectSomeValuesFrom(ex:in
    ObjectIntersectionOf(ObjectOneOf(${hall}) ObjectMaxCardinality(${size} ObjectInverseOf(ex:in)))))`;

describe.for([
  { hall: "a:hall", links: "" },
  { hall: "b:hall", links: 'links: { "ex:in": [a -> b] }' },
])("a league that $hall counts", ({ hall, links }) => {
  test.for([
    { wins: 2, size: 4, fits: false },
    { wins: 2, size: 5, fits: true },
    { wins: 3, size: 5, fits: false },
    { wins: 3, size: 7, fits: true },
  ])("of $size, in which all win $wins times", async ({ wins, size, fits }) => {
    const { satisfiable } = await reasoner(links, { a: league(wins, size, hall) });
    expect(await satisfiable("Player")).toBe(fits);
  });
});

test("neighbours that are known to differ meet a lower bound, and those that may be one do not", async () => {
  const a = `ObjectPropertyAssertion(a:r a:x a:y) ObjectPropertyAssertion(a:r a:x a:z)
    ClassAssertion(ObjectMinCardinality(2 a:r) a:x) ClassAssertion(ObjectAllValuesFrom(a:r ObjectOneOf(a:y a:z)) a:x)`;
  expect(await (await reasoner("", { a })).entails("y DifferentFrom z")).toBe(true);
});

test("keys are still compared after a search has started afresh", async () => {
  const kiln = (name: string) => `ClassAssertion(a:Kiln ${name}) DataPropertyAssertion(a:serial ${name} "7")
    ObjectPropertyAssertion(ex:at ${name} b:at-${name.slice(2)})`;
  // The last step on the node is to make a shed's successor, which it sends.
  const shed = (name: string) => `ClassAssertion(ObjectSomeValuesFrom(ex:at b:Yard) ${name})`;
  const a = `${shed("a:first")} ${kiln("a:one")} ${kiln("a:two")} ${shed("a:last")}
    HasKey(a:Covered () (a:serial)) DifferentIndividuals(a:one a:two)
    SubClassOf(a:Kiln ObjectUnionOf(ObjectAllValuesFrom(ex:at b:Dry) ObjectIntersectionOf(a:Covered ObjectAllValuesFrom(ex:at b:Wet))))`;
  const b = "ClassAssertion(ObjectComplementOf(b:Dry) b:at-one) ClassAssertion(ObjectComplementOf(b:Dry) b:at-two)";
  const { consistent, statistics } = await reasoner('links: { "ex:at": [a -> b] }', { a, b }, false, ["patience"]);
  expect(await consistent()).toBe(false);
  expect(statistics.rollbacks).toBeGreaterThan(0);
});

describe("two successors of one demand", () => {
  const onParent = (concept: string) => `SubClassOf(a:Twin ObjectAllValuesFrom(ObjectInverseOf(a:has) ${concept}))`;
  // Left and Right must each be one of the twins. The limits come from below, so no plan sees them in advance.
  const crowd = ["Left", "Right"]
    .map(
      (side) => `SubObjectPropertyOf(a:has a:near${side}) SubObjectPropertyOf(a:to${side} a:near${side})
        ${onParent(`ObjectSomeValuesFrom(a:to${side} a:${side})`)} ${onParent(`ObjectMaxCardinality(2 a:near${side})`)}`,
    )
    .join(" ");
  const colours = "DisjointClasses(a:Red a:Left) DisjointClasses(a:Blue a:Right)";

  test("are no longer alike once a choice is about one of them", async () => {
    const a = `${crowd} ${colours} SubClassOf(a:Twin ObjectUnionOf(a:Red a:Blue))`;
    expect(await (await reasoner("", { a })).satisfiable("has min 2 Twin")).toBe(true);
  });

  test("are not alike to an element below one of them", async () => {
    // Each can only pick itself, so the first is not the second's pick, and the second is.
    const a = `Declaration(ObjectProperty(a:has)) SubClassOf(a:Twin a:Guest) DisjointClasses(a:Guest a:Dog)
      SubClassOf(a:Guest ObjectSomeValuesFrom(a:in
        ObjectIntersectionOf(ObjectOneOf(a:hall) ObjectMaxCardinality(2 ObjectInverseOf(a:in)))))
      SubObjectPropertyOf(a:picks a:likes)
      SubClassOf(a:Twin ObjectIntersectionOf(ObjectSomeValuesFrom(a:picks a:Guest) ObjectHasSelf(a:likes)
        ObjectSomeValuesFrom(a:likes a:Dog) ObjectMaxCardinality(2 a:likes)))`;
    expect(await (await reasoner("", { a })).satisfiable("has min 2 Twin")).toBe(true);
  });

  test("teach no clause about one that needs both to be alike", async () => {
    const a = `${crowd} ${colours} ${onParent("ObjectUnionOf(a:AllBlue a:AllRed a:Mixed)")}
      SubClassOf(a:AllBlue ObjectAllValuesFrom(a:has a:Blue)) SubClassOf(a:AllRed ObjectAllValuesFrom(a:has a:Red))
      SubClassOf(a:Mixed ObjectAllValuesFrom(a:has ObjectUnionOf(a:Red a:Blue)))`;
    expect(await (await reasoner("", { a }, false, ["patience"])).satisfiable("has min 2 Twin")).toBe(true);
  });
});
