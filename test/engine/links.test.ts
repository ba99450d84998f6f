import { expect, test } from "vitest";
import { reasoner } from "./reasoner.ts";

const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");

test("a limit on a link counts all its targets together", async () => {
  const { satisfiable } = await reasoner('links: { "ex:r": [a -> a, a -> b, a -> c] }', {});
  const two = "(r some top:b) and (r some top:c)";
  expect(await satisfiable(`${two} and (r max 1)`)).toBe(false);
  expect(await satisfiable(`${two} and (r max 2)`)).toBe(true);
  expect(await satisfiable("(r min 4) and (r max 1 top:a) and (r max 1 top:b) and (r max 1 top:c)")).toBe(false);
  expect(await satisfiable("(r min 3) and (r max 1 top:a) and (r max 1 top:b) and (r max 1 top:c)")).toBe(true);
});

const MACHINES = `links:
  "ex:part": [a -> b, a -> c, b -> b, b -> c]
  "ex:directPart": [a -> b, a -> c, b -> b, b -> c]
transitive: [{ property: "ex:part", along: [a -> b, b -> b, b -> c] }]`;

test("transitivity gives a machine the parts of its parts, but not as direct parts", async () => {
  const { satisfiable } = await reasoner(MACHINES, { a: "SubObjectPropertyOf(ex:directPart ex:part)" });
  const nested = "top:a and (directPart some (top:b and (directPart some top:c)))";
  expect(await satisfiable(`${nested} and not (part some top:c)`)).toBe(false);
  expect(await satisfiable(`${nested} and not (directPart some top:c)`)).toBe(true);
});

test("a link is simple on the pairs that no chain implies", async () => {
  const sections = `links: { "ex:r": [a -> b, b -> b, c -> a] }
transitive: [{ property: "ex:r", along: [a -> b, b -> b] }]`;
  const { satisfiable } = await reasoner(sections, { c: "SubClassOf(c:One ObjectMaxCardinality(1 ex:r))" });
  expect(await satisfiable("One and (r some top:a)")).toBe(true);
  await expect(satisfiable("r max 1")).rejects.toMatchObject({
    code: "bad-input",
    message: expect.stringMatching(/not simple on . -> b/),
  });
  expect(await satisfiable("One")).toBe(true);
});

test("an endless chain across a link is blocked, and its clash is still found", async () => {
  // The disjuncts bring successors, so saturation leaves the class to the tableau.
  const a = `SubClassOf(a:Day ObjectSomeValuesFrom(ex:r b:Night))
    SubClassOf(a:Day ObjectUnionOf(ObjectSomeValuesFrom(a:sky a:Wet) ObjectSomeValuesFrom(a:sky a:Dry)))
    SubClassOf(a:First ObjectIntersectionOf(a:Day ObjectAllValuesFrom(ObjectInverseOf(ex:r) owl:Nothing)))`;
  const b = "SubClassOf(b:Night ObjectSomeValuesFrom(ex:r a:Day)) InverseFunctionalObjectProperty(ex:r)";
  const { satisfiable, statistics } = await reasoner('links: { "ex:r": [a -> b, b -> a] }', { a, b });
  expect(await satisfiable("First")).toBe(true);
  expect(statistics.facts.linkEdge).toBeGreaterThan(0);
  expect(await satisfiable("First and (r only (r only (r only (r only First))))")).toBe(false);
});

test("a nominal that counts its predecessors bounds an endless chain on another node", async () => {
  const a = `SubClassOf(a:Member ObjectIntersectionOf(ObjectHasValue(ex:r b:club) ObjectSomeValuesFrom(ex:brings a:Member)))
    InverseFunctionalObjectProperty(ex:brings)`;
  const b = "ClassAssertion(ObjectMaxCardinality(2 ObjectInverseOf(ex:r)) b:club)";
  const { satisfiable, statistics } = await reasoner('links: { "ex:r": [a -> b] }', { a, b });
  expect(await satisfiable("Member")).toBe(true);
  expect(statistics.facts.nominalExport).toBeGreaterThan(0);
  expect(await satisfiable("Member and not (inverse brings some owl:Thing)")).toBe(false);
});

test("Horn classes are settled across links with no test of their own", async () => {
  const a = `SubClassOf(a:Owner ObjectSomeValuesFrom(ex:r b:Dog))
    EquivalentClasses(a:Busy ObjectSomeValuesFrom(ex:r ObjectSomeValuesFrom(ex:needs b:Walk)))`;
  const b = "SubClassOf(b:Dog ObjectSomeValuesFrom(ex:needs b:Run)) SubClassOf(b:Run b:Walk)";
  const { classify, statistics } = await reasoner('links: { "ex:r": [a -> b] }', { a, b });
  expect(await classify()).toEqual(["a:Owner < a:Busy", "b:Run < b:Walk"]);
  expect(statistics.runs).toBe(1);
});

test("many choices that only another node can refute cost one rollback", async () => {
  const a = `SubClassOf(a:Lamp ObjectUnionOf(a:On a:Off))
    SubClassOf(a:On ObjectAllValuesFrom(ex:r b:Bright)) SubClassOf(a:Off ObjectAllValuesFrom(ex:r b:Dark))
    ${times(200, (index) => `ClassAssertion(a:Lamp a:l${index}) ObjectPropertyAssertion(ex:r a:l${index} b:r${index})`)}`;
  const b = `DisjointClasses(b:Bright b:Dark)
    ${times(200, (index) => `ClassAssertion(${index % 3 === 0 ? "b:Bright" : "b:Dark"} b:r${index})`)}`;
  const { consistent, instances, statistics } = await reasoner('links: { "ex:r": [a -> b] }', { a, b });
  expect(await consistent()).toBe(true);
  expect(statistics.rollbacks).toBe(1);
  expect(await instances("On")).toEqual(
    times(67, (index) => `a:l${3 * index}`)
      .split("\n")
      .sort(),
  );
});

test("a question that needs a missing pair is answered, with a warning", async () => {
  const { satisfiable, warnings } = await reasoner('links: { "ex:r": [a -> b] }', { c: "Declaration(Class(c:C))" });
  expect(await satisfiable("top:a and (r some C)")).toBe(false);
  expect(warnings.join()).toContain("a -> c");
});

test("a coordinator joins again when its nodes have restarted", async () => {
  const { satisfiable, restartNodes } = await reasoner("", { a: "DisjointClasses(a:A a:B)" });
  expect(await satisfiable("A")).toBe(true);
  restartNodes();
  expect(await satisfiable("A and B")).toBe(false);
});

test("nothing more is built while a nominal's limit waits for another node", async () => {
  const a = `SubClassOf(a:B ObjectSomeValuesFrom(ex:r ObjectIntersectionOf(a:A ObjectMaxCardinality(1 ObjectInverseOf(ex:r) ex:K))))
    SubClassOf(ex:K ObjectSomeValuesFrom(ex:r ObjectIntersectionOf(ObjectOneOf(a:o) ObjectMaxCardinality(2 ObjectInverseOf(ex:r)))))
    SubClassOf(a:A ObjectSomeValuesFrom(ObjectInverseOf(ex:s) ex:K))
    SubClassOf(a:A ObjectSomeValuesFrom(ObjectInverseOf(ex:s)
      ObjectIntersectionOf(a:B ObjectAllValuesFrom(ex:s ObjectAllValuesFrom(ex:r a:B)))))`;
  const c = `FunctionalObjectProperty(ex:s) SubClassOf(c:C ObjectSomeValuesFrom(ObjectInverseOf(ex:s) a:B))
    SubClassOf(c:C ObjectSomeValuesFrom(ObjectInverseOf(ex:s) ex:K))`;
  const { satisfiable } = await reasoner('links: { "ex:s": [a -> a, a -> c] }', { a, c });
  expect(await satisfiable("c:C")).toBe(true);
});

test("a blocker is found again after a failed choice had changed its label", async () => {
  const a = `ClassAssertion(ObjectMaxCardinality(1 ex:s ObjectHasValue(ObjectInverseOf(ex:s) a:y)) a:x)
    SubClassOf(a:B ObjectSomeValuesFrom(ObjectInverseOf(ex:s)
      ObjectIntersectionOf(a:B ObjectMaxCardinality(1 ex:s ObjectMaxCardinality(1 ObjectInverseOf(ex:r) a:B)))))
    SubClassOf(a:A ObjectSomeValuesFrom(ex:r ObjectIntersectionOf(ObjectOneOf(a:x) ObjectMaxCardinality(1 ObjectInverseOf(ex:r)))))
    SubClassOf(a:A ObjectSomeValuesFrom(ex:r a:B)) SubClassOf(a:A ObjectSomeValuesFrom(ex:s a:B))
    SubClassOf(a:A ObjectSomeValuesFrom(ObjectInverseOf(ex:r) ObjectIntersectionOf(ObjectOneOf(a:y) ObjectMaxCardinality(3 ex:r))))
    SubClassOf(a:B ObjectSomeValuesFrom(ex:s a:A)) SubClassOf(a:B ObjectSomeValuesFrom(ObjectInverseOf(ex:s) a:A))
    ClassAssertion(a:A a:y) ClassAssertion(ObjectComplementOf(a:A) a:x)`;
  expect(await (await reasoner("", { a })).classify()).toEqual([]);
});

test("the rounds of a realisation do not grow with the choices that only another node can refute", async () => {
  const roundsWith = async (count: number) => {
    const all = Array.from({ length: count }, (_, index) => index);
    const federation = await reasoner('links: { "ex:to": [a -> b] }', {
      a: `SubClassOf(a:A ObjectUnionOf(ObjectAllValuesFrom(ex:to b:P) ObjectAllValuesFrom(ex:to b:Q)))
        ${all.map((at) => `ClassAssertion(a:A a:i${at}) ObjectPropertyAssertion(ex:to a:i${at} b:j${at})`).join(" ")}`,
      b: all
        .map(
          (at) =>
            `ClassAssertion(${["ObjectComplementOf(b:P)", "ObjectComplementOf(b:Q)", "b:Free"][at % 3]} b:j${at})`,
        )
        .join(" "),
    });
    const expected = all.flatMap((at) => [`a:i${at} a:A`, `b:j${at} b:${["Q", "P", "Free"][at % 3]}`]);
    expect(await federation.realize()).toEqual(expected.sort());
    return federation.statistics.rounds;
  };
  expect(await roundsWith(300)).toBe(await roundsWith(30));
});
