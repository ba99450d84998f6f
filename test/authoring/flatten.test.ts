import { join } from "node:path";
import { expect, test } from "vitest";
import { flatten } from "../../client/authoring/flatten/flatten.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { describeAxiom, writeFunctional } from "../../core/formats/write-functional.ts";
import { EX, federation, writeFolder } from "../federation/folders.ts";

/** A helper reads as `all.a.b:p`. */
async function linesOf(sections, axioms) {
  const flat = await flatten(await federation(sections, axioms));
  return flat.axioms.map((axiom) =>
    describeAxiom(axiom, flat.prefixes).replace(/<urn:ontofed:helper:([^:>]*:)[^>]*%23(\w+)>/g, "$1$2"),
  );
}

test("domains partition everything, and each file speaks of its own", async () => {
  const lines = await linesOf('links: { "ex:p": [a -> b] }', {
    a: "SubClassOf(ex:Common ObjectSomeValuesFrom(ex:p b:B)) ClassAssertion(a:A ex:x) FunctionalObjectProperty(ex:r)",
    b: "ReflexiveObjectProperty(ex:r) HasKey(owl:Thing (ex:r) ())",
    c: "SubClassOf(c:C ObjectSomeValuesFrom(owl:topObjectProperty ex:Common))",
  });
  expect(lines).toEqual(
    expect.arrayContaining([
      "SubClassOf(owl:Thing ObjectUnionOf(top:a top:b top:c))",
      "DisjointClasses(top:a top:b top:c)",
      "SubClassOf(b:B top:b)",
      "ClassAssertion(top:a ex:x)",
      "SubClassOf(top:a ObjectAllValuesFrom(ex:p top:b))",
      "SubClassOf(top:b ObjectAllValuesFrom(ex:p owl:Nothing))",
      "SubClassOf(top:c ObjectAllValuesFrom(ex:r top:c))",
      "SubClassOf(ObjectIntersectionOf(top:a ex:Common) ObjectSomeValuesFrom(ex:p b:B))",
      "SubClassOf(top:a ObjectMaxCardinality(1 ex:r))",
      "SubClassOf(top:b ObjectHasSelf(<urn:ontofed:helper:identity.b>))",
      "SubObjectPropertyOf(<urn:ontofed:helper:identity.b> ex:r)",
      "HasKey(top:b (ex:r) ())",
      "SubClassOf(c:C ObjectSomeValuesFrom(owl:topObjectProperty ObjectIntersectionOf(top:c ex:Common)))",
    ]),
  );
});

test("a local property keeps its name while its users agree", async () => {
  const transitive = "TransitiveObjectProperty(ex:r)";
  const lines = await linesOf("", { a: transitive, b: transitive });
  expect(lines).toContain(transitive);
  expect(lines.join()).not.toContain("all.");
});

test("a local property is split where one user says more, even if the other uses it only through a filler", async () => {
  const lines = await linesOf('links: { "ex:p": [a -> b] }', {
    a: "TransitiveObjectProperty(ex:r) SubClassOf(a:A ObjectSomeValuesFrom(ex:p ObjectMaxCardinality(1 ex:r)))",
  });
  expect(lines.filter((line) => line.startsWith("Transitive"))).toEqual(["TransitiveObjectProperty(all.a:r)"]);
  expect(lines).toContain("SubClassOf(a:A ObjectSomeValuesFrom(ex:p ObjectMaxCardinality(1 all.b:r)))");
});

test("data properties and datatypes are split where components disagree", async () => {
  const lines = await linesOf("", {
    a: "SubDataPropertyOf(ex:d ex:e) DatatypeDefinition(ex:t xsd:int)",
    b: 'DataPropertyAssertion(ex:d b:y "1") DatatypeDefinition(ex:t xsd:string) DataPropertyRange(ex:e ex:t)',
  });
  expect(lines).toEqual(
    expect.arrayContaining([
      "SubDataPropertyOf(all.a:d ex:e)",
      expect.stringContaining("DataPropertyAssertion(all.b:d b:y"),
      "DatatypeDefinition(datatype.a:t xsd:int)",
      "SubClassOf(top:b DataAllValuesFrom(ex:e datatype.b:t))",
    ]),
  );
});

test("anonymous individuals of different components stay apart", async () => {
  const lines = await linesOf("", { a: "ClassAssertion(ex:A _:x)", b: "ClassAssertion(ex:A _:x)" });
  expect(lines.filter((line) => line.startsWith("ClassAssertion(ex:A"))).toHaveLength(2);
});

const CHAINED = `links: { "ex:p": [a -> b, a -> c, c -> b, c -> c, b -> b] }
transitive: [{ property: "ex:p", along: [b -> b] }]`;

test("a link may be counted on the pairs that no chain implies, with the count shared among them", async () => {
  expect(await linesOf(CHAINED, { a: "SubClassOf(a:A ObjectMinCardinality(2 ex:p))" })).toContain(
    "SubClassOf(a:A ObjectUnionOf(ObjectMinCardinality(2 all.a.b:p) " +
      "ObjectIntersectionOf(ObjectMinCardinality(1 all.a.b:p) ObjectMinCardinality(1 all.a.c:p)) " +
      "ObjectMinCardinality(2 all.a.c:p)))",
  );
});

test("an existential on a pair that chains imply also states its edge", async () => {
  const sections = CHAINED.replace("along: [", "along: [a -> b, ");
  expect(await linesOf(sections, { a: "SubClassOf(a:A ObjectSomeValuesFrom(ex:p b:B))" })).toContain(
    "SubClassOf(ObjectSomeValuesFrom(all.a.b:p b:B) ObjectSomeValuesFrom(stated.a.b:p b:B))",
  );
});

test.each([
  [{ b: "SubClassOf(b:B ObjectMaxCardinality(1 ex:p))" }, /b.ofn:2: .* needs ex:p to be simple/],
  [{ a: "SubObjectPropertyOf(ObjectPropertyChain(ex:s ex:r ex:s) ex:r)" }, /a.ofn:2: .* not regular/],
  [{ a: "ObjectPropertyAssertion(ex:p b:y a:x)" }, /ex:p needs the pair b -> a/],
  [{ a: "ClassAssertion(a:A ex:x)", b: "Declaration(NamedIndividual(ex:x))" }, /Add "ex:x" to the owns list/],
  [{ a: `Import(<${EX}absent>)` }, /absent> was not found/],
])("%j is refused", async (axioms, message) => {
  await expect(linesOf(CHAINED, axioms)).rejects.toThrow(message);
});

test("the written ontology reads back, and a lone ontology flattens to itself", async () => {
  const flat = await flatten(await federation(CHAINED, { a: "ObjectPropertyAssertion(ex:p a:x b:y)" }));
  const again = await flatten(await loadManifest(join(writeFolder({ "flat.ofn": writeFunctional(flat) }), "flat.ofn")));
  const spell = ({ axioms }) => axioms.map((axiom) => describeAxiom(axiom).replace(/_:[\w-]+/g, "_")).sort();
  expect(spell(again)).toEqual(spell(flat));
});
