import { expect, it } from "vitest";
import { open } from "../../client/index.ts";
import { folder, functional, turtle } from "./support.ts";

const REST = "SubClassOf(:A :B) SubClassOf(:B :C) TransitiveObjectProperty(:t) SubObjectPropertyOf(:t :u)";
const faulty = (axiom: string) => functional(`${REST}\n${axiom}`);
const restricted = (facet: string) => faulty(`DataPropertyRange(:d DatatypeRestriction(${facet}))`);
const stated = (triples: string) => turtle(`:A rdfs:subClassOf :B . :B rdfs:subClassOf :C .\n${triples}`);

it.each([
  ["not found", functional(`\nImport(<urn:absent>) ${REST}`)],
  ["ill-typed", faulty('DataPropertyAssertion(:d :a "x"^^xsd:int)')],
  ["ill-typed", faulty('SubClassOf(:A ObjectSomeValuesFrom(:p DataHasValue(:d "300"^^xsd:byte)))')],
  ["does not take", restricted('xsd:int xsd:pattern "1"')],
  ["wrong kind", restricted('xsd:int xsd:minInclusive "2024-01-01"^^xsd:date')],
  ["malformed", restricted('xsd:string xsd:pattern "(?i)a"')],
  ["cyclic", faulty("DatatypeDefinition(:S :T) DatatypeDefinition(:T :S)")],
  ["twice", faulty("DatatypeDefinition(:S xsd:int) DatatypeDefinition(:S xsd:byte)")],
  ["topDataProperty", faulty("FunctionalDataProperty(owl:topDataProperty)")],
  ["not simple", faulty("SubClassOf(:A ObjectMaxCardinality(1 :u))")],
  ["not simple", faulty("SubClassOf(ObjectMinCardinality(2 ObjectInverseOf(:u)) :A)")],
  ["not simple", faulty("SubClassOf(ObjectHasSelf(:u) :A)")],
  ["not simple", faulty("InverseObjectProperties(:u :v) FunctionalObjectProperty(:v)")],
  ["not simple", faulty("AsymmetricObjectProperty(:t)")],
  ["not simple", faulty("DisjointObjectProperties(:p :t)")],
  [
    "cycle",
    faulty("SubObjectPropertyOf(ObjectPropertyChain(:p :q) :r) SubObjectPropertyOf(ObjectPropertyChain(:r :q) :p)"),
  ],
  ["quoted triple", stated('<< :a :p ">>" >> :by :me ; :on [ :day 1 ] .')],
  ["quoted triple", stated(":a :p :b {| :by :me |} .")],
])("refuses what is %s, and leaves it out when lenient (%#)", async (cause, text) => {
  const file = folder({ input: text })("input");
  await expect(open(file)).rejects.toThrow(/input:3: .*--lenient/s);
  const reasoner = await open(file, { lenient: true });
  const answer = await reasoner.entails({ axiom: "A SubClassOf C" });
  await reasoner.close();
  const listing = new RegExp(`^--lenient left out 1 \\w+, so the answer rests on the rest .*${cause}.*\\n.*input:3: `);
  expect(answer).toMatchObject({ entailed: true, warnings: expect.arrayContaining([expect.stringMatching(listing)]) });
});

it("keeps the uses of a property that need no counting", async () => {
  const file = folder({
    input: faulty(
      "SubClassOf(:A ObjectMinCardinality(1 :u)) SubClassOf(:B ObjectHasSelf(:t)) SubClassOf(:C ObjectMaxCardinality(0 :u))",
    ),
  });
  const reasoner = await open(file("input"), { lenient: true });
  expect(await reasoner.satisfiable("A")).toMatchObject({ satisfiable: false, warnings: [] });
  await reasoner.close();
});

it("shows every axiom that makes a property not simple", async () => {
  const axioms = "EquivalentObjectProperties(:u :v)\nInverseObjectProperties(:w :v)\nFunctionalObjectProperty(:w)";
  await expect(open(folder({ input: faulty(axioms) })("input"))).rejects.toThrow(
    /input:5: .*\n.*:2: Transitive.*\n.*:2: SubObjectPropertyOf.*\n.*:3: Equivalent.*\n.*:4: Inverse.*$/,
  );
});

it("leaves out what one member of a domain puts outside OWL 2 DL for another", async () => {
  const members = ["a", "b", "c"].map((name) => `${name}: { domain: d, files: [${name}] }`);
  const path = folder({
    "federation.yaml": `components: { ${members.join(", ")} }`,
    a: functional(REST),
    b: functional("FunctionalObjectProperty(:u) SubClassOf(:C :D)"),
    c: functional('Import(<urn:absent>) DataPropertyAssertion(:d :i "x"^^xsd:int) ClassAssertion(:A :i)'),
  });
  await expect(open(path("federation.yaml"))).rejects.toThrow(/--lenient/);
  const reasoner = await open(path("federation.yaml"), { lenient: true });
  const { entailed, warnings } = await reasoner.entails({ axiom: "i Type D" });
  const explained = await reasoner.explain({ axiom: "i Type D" });
  await reasoner.close();
  expect(entailed).toBe(true);
  expect(warnings).toEqual(
    [/<urn:absent>/, /b:2: Functional/, /c:2: DataPropertyAssertion/].map((each) => expect.stringMatching(each)),
  );
  expect(JSON.stringify({ ...explained, warnings: [] })).toContain('"i Type A"');
});
