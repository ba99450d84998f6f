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
