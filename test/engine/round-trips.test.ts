import { expect, test } from "vitest";
import { reasoner } from "./reasoner.ts";

const LINK = 'links: { "ex:r": [a -> b] }';
const range = (length: number) => Array.from({ length }, (_, index) => index);
const times = (count: number, line: (index: number) => string) => range(count).map(line).join("\n");
const says = (name: string, expression: string) =>
  `Declaration(Class(${name})) AnnotationAssertion(fed:subClassOf ${name} "${expression}")`;

/** Each class is below Warm only by cases on the other node's individuals. */
async function classifyDyes(count: number) {
  const a = `EquivalentClasses(a:Warm ObjectSomeValuesFrom(ex:r b:Glowing))
    ${times(count, (at) => `SubClassOf(a:Dye${at} ObjectSomeValuesFrom(ex:r ObjectOneOf(b:red b:tone${at})))`)}`;
  const b = `ClassAssertion(b:Glowing b:red) ${times(count, (at) => (at % 2 ? `Declaration(NamedIndividual(b:tone${at}))` : `ClassAssertion(b:Glowing b:tone${at})`))}`;
  const { classify, trips } = await reasoner(LINK, { a, b }, true);
  const even = range(count).filter((at) => at % 2 === 0);
  expect(await classify()).toEqual(even.map((at) => `a:Dye${at} < a:Warm`).sort());
  return trips();
}

test("tests on the model of the individuals share their round trips", async () => {
  expect(await classifyDyes(60)).toBeLessThanOrEqual((await classifyDyes(4)) + 2);
});

test("merges into one individual of another node take no more rounds for being many", async () => {
  const roundsFor = async (count: number) => {
    const a = `FunctionalObjectProperty(ex:r) SubClassOf(a:Cloth ObjectSomeValuesFrom(ex:r b:Glowing))
      ${times(count, (at) => `ClassAssertion(a:Cloth a:c${at}) ObjectPropertyAssertion(ex:r a:c${at} b:red)`)}`;
    const { realize, statistics } = await reasoner(LINK, { a, b: "Declaration(Class(b:Glowing))" });
    expect(await realize()).toContain("b:red b:Glowing");
    return statistics.rounds;
  };
  expect(await roundsFor(50)).toBe(await roundsFor(2));
});

test("a copy of the model has its network of constraints", async () => {
  const visit = (at: number) =>
    `${says(`a:Visit${at}`, `[ex:g, ex:from/ex:g] some allen(a) and [ex:g, ex:until/ex:g] some allen(${at % 2 ? "b" : "a"})`)}
    SubClassOf(a:Visit${at} ObjectIntersectionOf(ObjectHasValue(ex:from a:dusk) ObjectHasValue(ex:until a:dawn)))`;
  const a = `${says("a:Early", "[ex:g, ex:next/ex:g] some allen(b)")} ClassAssertion(a:Early a:dawn)
    ObjectPropertyAssertion(ex:next a:dawn a:dusk) ${times(12, visit)}
    FunctionalObjectProperty(ex:next) FunctionalObjectProperty(ex:from) FunctionalObjectProperty(ex:until)`;
  const { classify } = await reasoner(LINK, { a }, true);
  const odd = range(12).filter((at) => at % 2 === 1);
  expect((await classify()).filter((line) => line.endsWith("empty"))).toEqual(
    odd.map((at) => `a:Visit${at} empty`).sort(),
  );
});
