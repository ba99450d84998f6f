import { expect, test } from "vitest";
import { reasoner } from "./reasoner.ts";

async function refusalOf(sections: string, axioms) {
  const error = await (await reasoner(sections, axioms)).consistent().catch((thrown) => thrown);
  expect(error.code).toBe("bad-input");
  return error.message;
}

test.each([
  "SubClassOf(a:A ObjectMaxCardinality(1 ex:r))",
  "SubClassOf(a:A ObjectMinCardinality(2 ObjectInverseOf(ex:r)))",
  "FunctionalObjectProperty(ex:r)",
  "IrreflexiveObjectProperty(ex:r)",
  "AsymmetricObjectProperty(ex:r)",
  "DisjointObjectProperties(ex:r ex:t)",
])("a property that is not simple is refused in %s, with both axioms", async (axiom) => {
  const message = await refusalOf("", { a: `TransitiveObjectProperty(ex:s) SubObjectPropertyOf(ex:s ex:r)\n${axiom}` });
  expect(message).toMatch(/a\.ofn:3: .*simple/);
  expect(message).toMatch(/a\.ofn:2: TransitiveObjectProperty/);
});

test("an irregular pair of chains is refused with both", async () => {
  const a = `SubObjectPropertyOf(ObjectPropertyChain(ex:r ex:s) ex:s)
    SubObjectPropertyOf(ObjectPropertyChain(ex:s ex:r) ex:r)`;
  const message = await refusalOf("", { a });
  for (const text of ["not regular", "a.ofn:2", "a.ofn:3"]) expect(message).toContain(text);
});

test("an unowned individual that two components mention is refused with the remedy", async () => {
  const message = await refusalOf("", { a: "ClassAssertion(a:A ex:stray)", c: "ClassAssertion(c:C ex:stray)" });
  for (const text of ["a.ofn:2", "c.ofn:2", "ex#stray", "owns"]) expect(message).toContain(text);
});

test("a datatype with two definitions is refused", async () => {
  const a = "DatatypeDefinition(ex:t xsd:integer)\nDatatypeDefinition(ex:t xsd:string)";
  expect(await refusalOf("", { a })).toMatch(/a\.ofn:3: .*defined twice/);
});

test.each([
  ["[ex:r/ex:s/ex:g, ex:g] some allen(b)", "not functional"],
  ["[ex:r/ex:g, ex:s/ex:g] only allen(b)", "not functional"],
  ["[ex:t/ex:g, ex:g] only allen(b)", "simple"],
  ["near(1, 0, 1) some a:A", "motion theory"],
])("the expression %s is refused with its line and the reason", async (expression, reason) => {
  const a = `Declaration(ObjectProperty(ex:r)) Declaration(ObjectProperty(ex:s)) TransitiveObjectProperty(ex:t) Declaration(Class(a:A))
    AnnotationAssertion(fed:subClassOf a:A "${expression}")`;
  const message = await refusalOf("", { a });
  expect(message).toContain("a.ofn:3");
  expect(message).toContain(reason);
});

test("an unknown name suggests the nearest, and an ambiguous one lists its meanings", async () => {
  const { satisfiable } = await reasoner("", { a: "SubClassOf(a:Harbour a:Place)", b: "Declaration(Class(b:Place))" });
  await expect(satisfiable("Harbor")).rejects.toThrow(/Did you mean .*Harbour/);
  await expect(satisfiable("Place")).rejects.toThrow(/a#Place> or <.*b#Place/);
});

test("a count too large to build is no answer", async () => {
  const { satisfiable } = await reasoner("", { a: "Declaration(ObjectProperty(ex:r)) Declaration(DataProperty(a:d))" });
  expect(await satisfiable("r min 1000000000")).toBe(true);
  await expect(satisfiable("d min 1000000000")).rejects.toMatchObject({ code: "no-answer" });
  expect(await satisfiable("(r min 1000000000) and (r max 999999999)")).toBe(false);
});
