import { expect, test } from "vitest";
import { reasoner } from "./reasoner.ts";

test("a hierarchy can be direct, and can leave out what is stated", async () => {
  const a = "SubClassOf(a:A a:B) SubClassOf(a:B a:C) EquivalentClasses(a:D ObjectUnionOf(a:B a:C))";
  const { classify } = await reasoner("", { a });
  const direct = ["a:A < a:B", "a:B < a:C", "a:B < a:D", "a:C = a:D", "a:D = a:C"];
  expect(await classify({ all: false, onlyNew: false })).toEqual(direct);
  expect(await classify({ all: false, onlyNew: true })).toEqual(direct.slice(2));
});

test("an individual's direct classes include one that follows only by cases", async () => {
  const a = `SubClassOf(a:A a:C) SubClassOf(a:B a:C) SubClassOf(a:C a:D) ClassAssertion(ObjectUnionOf(a:A a:B) a:x)`;
  const { realize } = await reasoner("", { a });
  expect(await realize()).toEqual(["a:x a:C", "a:x a:D"]);
  expect(await realize({ all: false, onlyNew: false })).toEqual(["a:x a:C"]);
});

test("a listing of an inconsistent source is an error, and everything follows from it", async () => {
  const { classify, entails, satisfiable } = await reasoner("", {
    a: "Declaration(Class(a:A))",
    c: "SubClassOf(top:c owl:Nothing)",
  });
  await expect(classify()).rejects.toMatchObject({ code: "inconsistent" });
  expect(await entails("owl:Thing SubClassOf A")).toBe(true);
  expect(await satisfiable("A")).toBe(false);
});

test("a reflexive property is settled by saturation", async () => {
  const a = "ReflexiveObjectProperty(ex:r) EquivalentClasses(a:Near ObjectSomeValuesFrom(ex:r a:A))";
  const { classify, statistics } = await reasoner("", { a });
  expect(await classify()).toEqual(["a:A < a:Near"]);
  expect(statistics.runs).toBe(1);
});

test("properties are classified by what follows, and not only by what is stated", async () => {
  const a = `ReflexiveObjectProperty(ex:s) SubObjectPropertyOf(ObjectPropertyChain(ex:r ex:s) ex:t)
    ObjectPropertyRange(ex:never owl:Nothing) SubDataPropertyOf(ex:d ex:e)`;
  const { classifyProperties } = await reasoner("", { a });
  expect(await classifyProperties()).toEqual(["ex:d < ex:e", "ex:never empty", "ex:r < ex:t"]);
});

test("property values follow chains through unnamed elements and across links", async () => {
  const a = `TransitiveObjectProperty(ex:r) ClassAssertion(ObjectSomeValuesFrom(ex:r ObjectHasValue(ex:r b:y)) a:x)
    SubDataPropertyOf(ex:d ex:e) DataPropertyAssertion(ex:d a:x "7"^^xsd:integer)`;
  const { values } = await reasoner('links: { "ex:r": [a -> b, b -> b] }', { a });
  expect(await values({ all: true, onlyNew: true })).toEqual(["a:x ex:e 7", "a:x ex:r b:y"]);
});

test("a key compares values, not spellings, and binds only named individuals", async () => {
  const a = `HasKey(a:A () (ex:id)) ClassAssertion(a:A a:x) ClassAssertion(a:A a:y) ClassAssertion(a:A a:z)
    DataPropertyAssertion(ex:id a:x "1"^^xsd:integer) DataPropertyAssertion(ex:id a:y "1.0"^^xsd:decimal)
    ClassAssertion(DataSomeValuesFrom(ex:id xsd:integer) a:z)`;
  const { entails, satisfiable } = await reasoner("", { a });
  expect(await entails("x SameAs y")).toBe(true);
  expect(await entails("x SameAs z")).toBe(false);
  expect(await satisfiable("A and (id value 1) and not {x}")).toBe(true);
});

test("a key on a transitive property sees implied values", async () => {
  const a = `HasKey(a:A (ex:in) ()) TransitiveObjectProperty(ex:in) ClassAssertion(a:A a:x) ClassAssertion(a:A a:y)
    ClassAssertion(a:A a:z) ObjectPropertyAssertion(ex:in a:x a:town)
    ClassAssertion(ObjectSomeValuesFrom(ex:in ObjectHasValue(ex:in a:town)) a:y)`;
  const { entails, entailsFile } = await reasoner("", { a });
  expect(await entails("x SameAs y")).toBe(true);
  expect(await entails("x SameAs z")).toBe(false);
  expect(await entailsFile("HasKey(a:A (ex:in) ())")).toBe(true);
  expect(await entailsFile("HasKey(a:B (ex:in) ())")).toBe(false);
});

test("an anonymous individual in a conclusion may be anywhere", async () => {
  const a = "ClassAssertion(ObjectSomeValuesFrom(ex:r ObjectSomeValuesFrom(ex:r b:B)) a:x)";
  const { entailsFile } = await reasoner('links: { "ex:r": [a -> b, b -> b] }', { a });
  expect(await entailsFile("ObjectPropertyAssertion(ex:r _:p _:q) ClassAssertion(b:B _:q)")).toBe(true);
  expect(await entailsFile("ObjectPropertyAssertion(ex:r a:x _:q) ClassAssertion(b:B _:q)")).toBe(false);
  expect(await entailsFile("ObjectPropertyAssertion(ex:r _:q _:p) ClassAssertion(b:B _:q)")).toBe(false);
});

test("a stranger in a conclusion may live in any component", async () => {
  const everywhere = "SubClassOf(owl:Thing ex:Common)";
  const conclusion = "ClassAssertion(ex:Common ex:stranger)";
  expect(await (await reasoner("", { a: everywhere, b: everywhere })).entailsFile(conclusion)).toBe(false);
  expect(await (await reasoner("", { a: everywhere, b: everywhere, c: everywhere })).entailsFile(conclusion)).toBe(
    true,
  );
});

test("the top property in a question reaches the whole of one component", async () => {
  const { satisfiable } = await reasoner("", { a: "ClassAssertion(ex:A a:x)" });
  expect(await satisfiable("top:a and (owl:topObjectProperty only (not ex:A))")).toBe(false);
  expect(await satisfiable("top:b and (owl:topObjectProperty only (not ex:A))")).toBe(true);
});

test("a repeated question is answered from memory, with its warnings, and asks no node", async () => {
  const federation = await reasoner('links: { "ex:to": [a -> b] }', {
    a: "SubClassOf(a:A a:B)",
    c: "Declaration(Class(c:C))",
  });
  const ask = () => federation.satisfiable("A and to some C");
  const requests = () => federation.statistics.nodes.a.requests;
  expect(await ask()).toBe(false);
  const [before, warnings] = [requests(), federation.warnings.splice(0)];
  expect(await ask()).toBe(false);
  expect(requests()).toBe(before);
  expect(warnings).toHaveLength(1);
  expect(federation.warnings).toEqual(warnings);
});

test("classes that reach an individual are tested many to a request", async () => {
  const axioms = Array.from({ length: 400 }, (_, index) => `SubClassOf(a:C${index} ObjectHasValue(a:r a:i))`);
  const federation = await reasoner("", {
    a: `${axioms.join("\n")} ClassAssertion(a:D a:i) SubClassOf(ObjectSomeValuesFrom(a:r a:D) a:E)`,
  });
  expect((await federation.classify()).filter((line) => line.endsWith("< a:E"))).toHaveLength(400);
  expect(federation.statistics.nodes.a.requests).toBeLessThan(100);
});

test("an individual that only the question names is some element too", async () => {
  const single = await reasoner("", { a: "SubClassOf(owl:Thing ObjectOneOf(a:only))" });
  expect(await single.entailsFile("SameIndividual(a:only a:stranger)")).toBe(true);
  expect(await single.entailsFile("SubClassOf(ObjectOneOf(a:only) ObjectOneOf(a:stranger))")).toBe(true);
  const pair = await reasoner("", { a: "SubClassOf(owl:Thing ObjectOneOf(a:one a:other))" });
  expect(await pair.entailsFile("SubClassOf(ObjectOneOf(a:one) ObjectOneOf(a:stranger))")).toBe(false);
});

test("a domain and a range hold for implied edges, whether or not the chain's ends have them", async () => {
  const a = `SubObjectPropertyOf(ObjectPropertyChain(a:parent a:sister) a:aunt)
    SubObjectPropertyOf(ObjectPropertyChain(a:spouse a:aunt) a:inLaw)
    ObjectPropertyRange(a:sister a:Woman) SubClassOf(a:Woman a:Person) ObjectPropertyDomain(a:parent a:Child)
    ObjectPropertyRange(a:aunt a:Person) ObjectPropertyDomain(a:aunt a:Nephew)
    ObjectPropertyRange(a:inLaw a:Person) ObjectPropertyRange(a:inLaw a:Relative) ObjectPropertyDomain(a:inLaw a:Child)
    ObjectPropertyAssertion(a:spouse a:w a:x) ObjectPropertyAssertion(a:parent a:x a:y)
    ObjectPropertyAssertion(a:sister a:y a:z) ObjectPropertyAssertion(a:aunt a:u a:v)`;
  const { realize } = await reasoner("", { a });
  expect(await realize()).toEqual(
    ["u Nephew", "v Person", "w Child", "x Child", "x Nephew", "z Person", "z Relative", "z Woman"].map(
      (pair) => `a:${pair.replace(" ", " a:")}`,
    ),
  );
});

test("what one domain says of a common class is no superclass of it in another, unless a filler says so", async () => {
  const b = "SubClassOf(ex:Kind b:Local) SubClassOf(owl:Thing ObjectAllValuesFrom(ex:r ex:Kind))";
  const a = "SubClassOf(a:Target ObjectSomeValuesFrom(ObjectInverseOf(ex:r) owl:Thing))";
  const { superclasses, entails } = await reasoner('links: { "ex:r": [b -> a] }', { a, b });
  expect(await entails("Kind SubClassOf Local")).toBe(false);
  expect(await superclasses("Kind")).toEqual([]);
  expect(await superclasses("Target")).toEqual(["ex:Kind"]);
});
