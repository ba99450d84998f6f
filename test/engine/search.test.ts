import { describe, expect, test } from "vitest";
import { Random } from "../properties/random.ts";
import { reasoner } from "./reasoner.ts";

const LINKS = 'links: { "ex:r": [a -> a, b -> a] }';
const range = (length: number) => Array.from({ length }, (_, index) => index);
const each = (length: number, axiom: (index: number) => string) => range(length).map(axiom).join("\n");
const names = (prefix: string, count: number) => each(count, (index) => `a:${prefix}${index}`);

describe("learning", () => {
  const literal = (number: number) => (number < 0 ? `ObjectComplementOf(a:P${-number})` : `a:P${number}`);
  const holdsIn = (model: number) => (clause: number[]) =>
    clause.some((number) => ((model >> (Math.abs(number) - 1)) & 1) === Number(number > 0));

  test.for(range(8))("the types that random clauses force are those of the truth table, with seed %i", async (seed) => {
    const random = new Random(seed);
    const clauses = range(66).map(() => range(3).map(() => random.between(1, 16) * random.pick([1, -1])));
    const models = range(2 ** 16).filter((model) => clauses.every(holdsIn(model)));
    const a = clauses.map((clause) => `ClassAssertion(ObjectUnionOf(${clause.map(literal).join(" ")}) a:x)`).join("\n");
    const { consistent, realize } = await reasoner("", { a });
    expect(await consistent()).toBe(models.length > 0);
    if (models.length === 0) return;
    const forced = range(16).filter((bit) => models.every((model) => (model >> bit) & 1));
    expect(await realize()).toEqual(forced.map((bit) => `a:x a:P${bit + 1}`).sort());
  });

  const ladder = (bottom: string[]) => `
    ${each(200, (at) => `SubClassOf(a:R${at} ObjectUnionOf(ObjectSomeValuesFrom(a:p a:R${at + 1}) ObjectSomeValuesFrom(a:q a:R${at + 1})))`)}
    ${bottom.map((clause) => `SubClassOf(a:R200 ObjectUnionOf(${clause}))`).join("\n")}`;
  const CORNERS = [1, -1].flatMap((first) => [2, -2].map((second) => `${literal(first)} ${literal(second)}`));

  test("a successor that has been refuted is not refuted again under every choice above it", async () => {
    expect(await (await reasoner("", { a: ladder(CORNERS) })).satisfiable("R0")).toBe(false);
    expect(await (await reasoner("", { a: ladder(CORNERS.slice(1)) })).satisfiable("R0")).toBe(true);
  });

  test("a label that clashes only with its parent is not remembered as refuted", async () => {
    const a = `SubClassOf(a:Child ObjectUnionOf(ObjectAllValuesFrom(ObjectInverseOf(a:p) a:A) ObjectAllValuesFrom(ObjectInverseOf(a:p) a:B)))
      SubClassOf(a:Parent ObjectUnionOf(ObjectSomeValuesFrom(a:p a:Child) ObjectMinCardinality(2 a:p a:Child)))`;
    const { satisfiable } = await reasoner("", { a });
    expect(await satisfiable("Parent and not A and not B")).toBe(false);
    expect(await satisfiable("Parent and not A")).toBe(true);
  });
});

describe.for(["top:a", "top:b"])("arithmetic on an element of %s", (top) => {
  const CUPS = "DisjointUnion(a:Cup a:Blue a:Red) Declaration(Class(a:Large)) Declaration(Class(a:Old))";

  test("disjoint fillers add up", async () => {
    const { satisfiable } = await reasoner(LINKS, { a: CUPS });
    const tray = `${top} and ex:r min 4000 Blue and ex:r min 3000 Red`;
    expect(await satisfiable(`${tray} and ex:r max 7000 Cup`)).toBe(true);
    expect(await satisfiable(`${tray} and ex:r max 6999 Cup`)).toBe(false);
  });

  test("upper bounds add up", async () => {
    const { satisfiable } = await reasoner(LINKS, { a: CUPS });
    const tray = `${top} and ex:r max 900 Blue and ex:r max 1100 Red`;
    expect(await satisfiable(`${tray} and ex:r min 2000 Cup`)).toBe(true);
    expect(await satisfiable(`${tray} and ex:r min 2001 Cup`)).toBe(false);
  });

  test("neighbours come whole", async () => {
    const { satisfiable } = await reasoner(LINKS, { a: CUPS });
    const pairs = ["Blue", "Large", "Old"].map((name) => `ex:r min 501 ${name}`).join(" and ");
    const tray = `${top} and ${pairs} and ex:r only (not (Blue and Large and Old))`;
    expect(await satisfiable(`${tray} and ex:r max 752`)).toBe(true);
    expect(await satisfiable(`${tray} and ex:r max 751`)).toBe(false);
  });

  test("a proxy does not pass for many where a nominal counts them", async () => {
    const a = `${CUPS} SubClassOf(a:Blue ObjectHasValue(a:on a:shelf))
      ClassAssertion(ObjectMaxCardinality(35 ObjectInverseOf(a:on)) a:shelf)`;
    const { satisfiable } = await reasoner(LINKS, { a });
    expect(await satisfiable(`${top} and ex:r min 35 Blue`)).toBe(true);
    expect(await satisfiable(`${top} and ex:r min 36 Blue`)).toBe(false);
  });

  test("successors that disagree about their parent cannot both exist", async () => {
    const a = `${CUPS} SubClassOf(a:Blue ObjectAllValuesFrom(ObjectInverseOf(ex:r) ex:Wet))
      SubClassOf(a:Red ObjectAllValuesFrom(ObjectInverseOf(ex:r) ObjectComplementOf(ex:Wet)))`;
    const { satisfiable } = await reasoner(LINKS, { a });
    const tray = `${top} and ex:r max 300 Blue and ex:r max 400 Red`;
    expect(await satisfiable(`${tray} and ex:r min 400 Cup`)).toBe(true);
    expect(await satisfiable(`${tray} and ex:r min 401 Cup`)).toBe(false);
  });
});

test("a parent is counted with the successors", async () => {
  const { satisfiable } = await reasoner(LINKS, { a: "Declaration(Class(a:A)) Declaration(Class(a:B))" });
  const child = "(inverse ex:r min 1000 A and inverse ex:r min 1000 B and inverse ex:r max 1000)";
  expect(await satisfiable(`top:a and A and ex:r some ${child}`)).toBe(true);
  expect(await satisfiable(`top:a and not B and ex:r some ${child}`)).toBe(false);
});

test("an explanation of a sum names the axioms that it needs, and no others", async () => {
  const a = `DisjointClasses(a:Blue a:Red)
    SubClassOf(a:Tray ObjectMinCardinality(100 a:has a:Blue))
    SubClassOf(a:Tray ObjectMinCardinality(100 a:has a:Red))
    SubClassOf(a:Tray ObjectMinCardinality(50 a:has a:Old))`;
  const { explain } = await reasoner("", { a });
  const text = JSON.stringify(await explain("Tray SubClassOf has min 200"));
  expect(text).toMatch(/Disjoint/);
  expect(text).not.toMatch(/Old/);
});

describe("matching", () => {
  const hotel = (guests: number, limit: string) => `
    EquivalentClasses(a:Room ObjectOneOf(${names("room", 15)}))
    DifferentIndividuals(${names("guest", guests)})
    SubClassOf(a:Guest ObjectSomeValuesFrom(a:in a:Room)) ${limit}
    ${each(guests, (at) => `ClassAssertion(a:Guest a:guest${at})`)}`;

  test.for([
    ["InverseFunctionalObjectProperty(a:in)", 15],
    ["SubClassOf(a:Room ObjectMaxCardinality(2 ObjectInverseOf(a:in) a:Guest))", 30],
  ])("with %s, 15 rooms take %i guests", async ([limit, most]) => {
    expect(await (await reasoner("", { a: hotel(most, limit) })).consistent()).toBe(true);
    expect(await (await reasoner("", { a: hotel(most + 1, limit) })).consistent()).toBe(false);
  });

  test("what the others need is left to them", async () => {
    const a = `DifferentIndividuals(${names("x", 13)}) ClassAssertion(a:Last a:v12)
      ${each(12, (at) => `ClassAssertion(ObjectOneOf(${names("v", 12)}) a:x${at})`)}
      ClassAssertion(ObjectOneOf(${names("v", 13)}) a:x12)`;
    expect(await (await reasoner("", { a })).instances("Last")).toEqual(["a:v12", "a:x12"]);
  });
});

describe("keys", () => {
  const kilns = (count: number, range: string) => `HasKey(a:Kiln () (a:serial))
    SubClassOf(a:Kiln DataExactCardinality(1 a:serial)) DataPropertyRange(a:serial ${range})
    DifferentIndividuals(${names("k", count)}) ${each(count, (at) => `ClassAssertion(a:Kiln a:k${at})`)}`;

  test("values that are not stated differ where they have room, and only there", async () => {
    expect(await (await reasoner("", { a: kilns(2000, "xsd:string") })).consistent()).toBe(true);
    expect(await (await reasoner("", { a: kilns(2, "xsd:boolean") })).consistent()).toBe(true);
    expect(await (await reasoner("", { a: kilns(3, "xsd:boolean") })).consistent()).toBe(false);
  });
});

test("a disjunction below a class hides none of its subsumers, and invents none", async () => {
  const a = `SubClassOf(a:Hand ObjectUnionOf(a:Left a:Right)) SubClassOf(a:Left a:Sided) SubClassOf(a:Right a:Sided)
    SubClassOf(a:Arm ObjectSomeValuesFrom(a:has a:Hand)) SubClassOf(ObjectSomeValuesFrom(a:has a:Sided) a:Limb)
    SubClassOf(a:Rack ObjectSomeValuesFrom(a:holds a:Hand)) SubClassOf(ObjectSomeValuesFrom(a:holds a:Left) a:Odd)`;
  expect(await (await reasoner("", { a })).classify()).toEqual([
    "a:Arm < a:Limb",
    "a:Hand < a:Sided",
    "a:Left < a:Sided",
    "a:Right < a:Sided",
  ]);
});

test("where trees grow too large to be blocked, successors are reused, and only true subsumptions are found", async () => {
  const a = `ClassAssertion(ObjectSomeValuesFrom(a:r a:Seed) a:x) SubClassOf(a:Seed a:Cell)
    SubClassOf(a:Cell ObjectIntersectionOf(ObjectSomeValuesFrom(a:left a:Cell) ObjectSomeValuesFrom(a:right a:Cell)))
    ${Array.from({ length: 24 }, (_, at) => {
      const [now, next] = [at, at + 1].map((place) => `a:Went${place}`);
      const passOn = (role) => `ObjectAllValuesFrom(a:${role} ${next})`;
      return `SubClassOf(${now} ObjectIntersectionOf(${passOn("left")} ${passOn("right")}))`;
    }).join("\n")}
    SubClassOf(a:Cell ObjectUnionOf(ObjectAllValuesFrom(a:left a:Bad) ObjectAllValuesFrom(a:left a:Went0)))
    SubClassOf(ObjectIntersectionOf(a:Bad a:Cell) owl:Nothing)`;
  const { consistent, entails } = await reasoner("", { a });
  expect(await consistent()).toBe(true);
  expect(await entails("Seed SubClassOf left only (right only Went1)")).toBe(true);
  expect(await entails("Seed SubClassOf right only (right only Went1)")).toBe(false);
});
