import { expect, it } from "vitest";
import { readOntology } from "../../core/formats/read.ts";
import { folder, lines, read, sample, ZOO } from "./support.ts";

const OBO = "http://purl.obolibrary.org/obo/";
const short = (ontology: Parameters<typeof lines>[0]) =>
  lines(ontology).map((line) => line.replaceAll(`<${OBO}`, "").replaceAll(">", ""));

it("reads terms, relations, instances and embedded OWL", async () => {
  const ontology = await read(sample("obo"));
  expect(lines(ontology)).toEqual([
    "ClassAssertion(:Lion :leo)",
    "EquivalentClasses(:Hunter ObjectIntersectionOf(:Animal ObjectSomeValuesFrom(:eats :Animal)))",
    "ObjectPropertyAssertion(:eats :leo :zed)",
    "ObjectPropertyDomain(:eats :Animal)",
    "SubClassOf(:Cage ObjectComplementOf(:Animal))",
    "SubClassOf(:Lion :Animal)",
    "SubClassOf(:Lion ObjectIntersectionOf(ObjectMinCardinality(1 :eats :Animal) ObjectMaxCardinality(3 :eats :Animal)))",
    "SubObjectPropertyOf(ObjectPropertyChain(:eats :holds) :eats)",
  ]);
  expect(ontology.axioms.slice(0, 3).map(({ line }) => line)).toEqual([5, 12, 13]);
  expect(ontology.iris).toEqual([`${OBO}zoo.owl`, `${OBO}zoo/2024-05-31/zoo.owl`]);
  expect(ontology.labels.get(`${ZOO}Lion`)).toEqual(["lion !"]);
});

it.each([
  ["is_a: B:x_y", "SubClassOf(A_1 B#_x_y)"],
  ["is_a: plain", "SubClassOf(A_1 t#plain)"],
  ["is_a: B:C:D", "SubClassOf(A_1 B_C%3AD)"],
  ["is_a: owl:Thing", "SubClassOf(A_1 owl:Thing)"],
  ["relationship: R:1 B:1 {cardinality=0}", "SubClassOf(A_1 ObjectAllValuesFrom(R_1 ObjectComplementOf(B_1)))"],
  ['relationship: R:1 B:1 {all_only="true"}', "SubClassOf(A_1 ObjectAllValuesFrom(R_1 B_1))"],
  [
    'disjoint_from: B:1 {gci_relation="R:1", gci_filler="C:1"}',
    "DisjointClasses(ObjectIntersectionOf(A_1 ObjectSomeValuesFrom(R_1 C_1)) B_1)",
  ],
  ["union_of: B:1\n[Term]\nid: A:1\nunion_of: C:1", "EquivalentClasses(A_1 ObjectUnionOf(B_1 C_1))"],
  [
    "relationship: r B:1\n[Typedef]\nid: r\nxref: X:1\nxref: BFO:1\nxref: Y:1\nis_class_level: true",
    "SubClassOf(A_1 ObjectHasValue(BFO_1 B_1))",
  ],
])("maps %j", async (clauses, axiom) => {
  expect(short(await read(`ontology: t\n[Term]\nid: A:1\n${clauses}\n`))).toEqual([axiom]);
});

it.each([
  ["[Term]\nname: x", /^input:1: the \[Term\] has no id/],
  ["[Term]\nid: A:1\nid: A:2", /^input:3: .*second id/],
  ["[Term]\nid: A:1\nrelationship: part_of", /^input:3: relationship takes a relation and an identifier/],
  ['[Term]\nid: A:1\nis_a: B:1 {gci_relation="r', /^input:3: .*not closed/],
  ["[Term]\nid: A:1\nis_a B:1", /^input:3: expected `tag: value`/],
])("refuses %j", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

it("follows imports by identifier and by path, and keeps annotations when asked", async () => {
  const path = folder({
    "a.obo": `import: b\nimport: lib/c.obo\n${sample("obo")}`,
    "other.obo": "ontology: b\n[Term]\nid: B:1\nis_a: B:2",
    "lib/c.obo": "[Term]\nid: C:1\nis_a: C:2",
  });
  const ontology = await readOntology([path("a.obo")], { keepsAnnotations: true });
  expect(short(ontology)).toEqual(expect.arrayContaining(["SubClassOf(B_1 B_2)", "SubClassOf(C_1 C_2)"]));
  expect(ontology.annotations).toEqual(
    expect.arrayContaining([
      expect.objectContaining({
        property: `${OBO}IAO_0000115`,
        value: expect.objectContaining({ text: 'A "large" cat.' }),
      }),
      expect.objectContaining({ property: expect.stringMatching(/#hasBroadSynonym$/), line: 13 }),
      expect.objectContaining({ property: `${OBO}zoo#seen_in`, value: `${ZOO}Cage` }),
    ]),
  );
});

it("reads OBO Graphs, and never takes part of a definition for all of it", async () => {
  const ontology = await read(sample("graphs.json"));
  expect(short(ontology).sort()).toEqual([
    "EquivalentClasses(Z_2 ObjectIntersectionOf(Z_1 ObjectSomeValuesFrom(RO_1 Z_1)))",
    "EquivalentClasses(Z_3 Z_4)",
    "ObjectPropertyAssertion(RO_1 :leo Z_9)",
    "ObjectPropertyRange(RO_1 Z_1)",
    "SubClassOf(:Lion ObjectSomeValuesFrom(RO_1 Z_1))",
    "SubClassOf(:Lion Z_1)",
    "SubClassOf(Z_3 Z_1)",
    "SubObjectPropertyOf(ObjectPropertyChain(RO_1 RO_1) RO_2)",
    "SubObjectPropertyOf(RO_1 RO_2)",
  ]);
  expect(ontology.unused).toMatchObject([{ kind: "axiom", line: 19 }]);
});
