import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { readOntology } from "../../core/formats/read.ts";
import { OWL, RDFS, XSD } from "../../core/logic/terms.ts";
import { documentOf } from "../support/hosting.ts";
import { federationOf, fileOf, folderOf, MANIFEST, ontology } from "../support/sources.ts";
import { copyOf, stored } from "./support.ts";

const axiomsOf = (lines: string[]) => lines.filter((line) => !line.startsWith("Declaration"));

test("an axiom is removed however its sets are ordered, from every file, and a chain only in its own order", async () => {
  const node = await stored(
    fileOf("DisjointClasses(a:A ObjectUnionOf(a:B a:C)) SubObjectPropertyOf(ObjectPropertyChain(a:p a:q) a:r)"),
    "ontology",
  );
  await node.update({ addAxioms: ["A DisjointWith B or C"] });
  expect(await node.update({ removeAxioms: ["C or B DisjointWith A"] })).toEqual({ version: 3, added: 0, removed: 2 });
  await expect(node.update({ removeAxioms: ["q o p SubPropertyOf r"] })).rejects.toThrow("is not there");
  await node.update({ removeAxioms: ["p o q SubPropertyOf r"] });
  expect(await node.lines()).toEqual([]);
});

test("a replaced file takes its declarations and labels with it, and leaves what others said", async () => {
  const source = folderOf({
    "federation.yaml": MANIFEST.replace("[alpha.ofn]", "[alpha.ofn, more.ttl]"),
    "alpha.ofn": ontology(
      'Declaration(Class(a:Old)) AnnotationAssertion(rdfs:label a:Old "old") Declaration(DataProperty(a:d))',
    ),
    "more.ttl": '<urn:a#x> <urn:a#d> "1" .',
  });
  const node = await stored(source, "alpha");
  await node.update({ addAxioms: ["a:New SubClassOf to some b:Offer"] });
  const replace = [documentOf("somewhere/alpha.ofn", ontology("Declaration(DataProperty(a:d)) SubClassOf(a:A a:B)"))];
  expect(await node.update({ replace })).toEqual({ version: 3, added: 1, removed: 0 });
  // Only the other file says that this is a data property, and not an annotation.
  await node.update({ replace: [documentOf("more.ttl", '<urn:a#x> <urn:a#d> "2" .')] });
  const lines = await node.lines();
  expect(lines.join()).not.toContain("Old");
  expect(axiomsOf(lines)).toEqual([
    "SubClassOf(a:A a:B)",
    'DataPropertyAssertion(a:d a:x "2")',
    "SubClassOf(a:New ObjectSomeValuesFrom(l:to b:Offer))",
  ]);
  expect(await (await stored(source, "alpha", copyOf(node.store))).lines()).toEqual(lines);
});

test("the anonymous individuals of two updates are different individuals", async () => {
  const node = await stored(fileOf("ClassAssertion(a:A _:x)"), "ontology");
  for (const name of ["a:B", "a:C"])
    await node.update({ add: [documentOf("more.ofn", ontology(`ClassAssertion(${name} _:x)`))] });
  expect(new Set((await node.lines()).join().match(/_:\w+/g)).size).toBe(3);
});

test.each([
  [{}, "the update is empty"],
  [{ addAxioms: ["a:New SubClassOf Byer"] }, "update 2:1: unknown name Byer. Did you mean Buyer?"],
  [{ addAxioms: ["a:Fine SubClassOf Buyer", "b:Offer SubClassOf Buyer"] }, /update 2:2: .*Offer/],
  [{ addAxioms: ["_:x Type Buyer"] }, "can only come in a file"],
  [{ add: [documentOf("cut.ofn", "Ontology(SubClassOf(")] }, "cut.ofn:1"],
  [{ add: [documentOf("", ontology(""))] }, "needs a name"],
  [{ remove: [documentOf("none.ofn", ontology(""))] }, "holds nothing"],
  [{ replace: [documentOf("alfa.ofn", ontology(""))] }, "stored files: alpha.ofn"],
])("the faulty change number %# is refused whole", async (change, message) => {
  const node = await stored(federationOf("SubClassOf(a:Buyer a:Person)", ""), "alpha");
  const before = await node.lines();
  await expect(node.update(change)).rejects.toThrow(message);
  expect(await node.lines()).toEqual(before);
  expect((await node.update({ addAxioms: ["Person SubClassOf Buyer"] })).version).toBe(2);
});

test("an update never makes the node read a file: not by its name, an import or an entity", async () => {
  const secret = fileOf("SubClassOf(a:Secret a:Secret)");
  const node = await stored(fileOf(""), "ontology");
  const url = pathToFileURL(secret).href;
  await node.update({ add: [documentOf(secret, `Ontology(Import(<${url}>))`)] });
  const xml = `<!DOCTYPE r [<!ENTITY e SYSTEM "${url}">]><Ontology xmlns="http://www.w3.org/2002/07/owl#">&e;</Ontology>`;
  await expect(node.update({ add: [documentOf("entity.owx", xml)] })).rejects.toMatchObject({ code: "bad-input" });
  expect(await node.lines()).toEqual([]);
});

test.each(["ofn", "omn", "owx", "rdf", "ttl", "nt", "jsonld"])(
  "an export of zoo.%s has all of its axioms",
  async (type) => {
    const file = `test/formats/samples/zoo.${type}`;
    const node = await stored(fileOf(""), "ontology");
    const { axioms, labels } = await readOntology([file]);
    const { added } = await node.update({ add: [{ name: file, content: readFileSync(file) }] });
    expect(added).toBe(axioms.length);
    for (const format of ["ofn", "ttl"]) {
      const exported = join(folderOf({}), `exported.${format}`);
      writeFileSync(exported, (await node.versions.export(format)).text);
      expect((await readOntology([exported])).labels).toEqual(labels);
      const again = await stored(exported, "ontology");
      const replace = [{ name: exported, content: readFileSync(file) }];
      // The axiom about an anonymous individual counts as another one in every reading.
      expect(await again.update({ replace })).toEqual({ version: 2, added: 1, removed: 1 });
    }
  },
);

test.each(["ofn", "ttl"])(
  "annotations of names outlast the store, and come back in an export as %s",
  async (format) => {
    const source = folderOf({
      "federation.yaml": MANIFEST.replace("[alpha.ofn]", "[alpha.ofn, notes.omn]"),
      "alpha.ofn": ontology(`SubClassOf(a:A a:B) AnnotationAssertion(rdfs:label a:A "Löwe"@de)
      AnnotationAssertion(a:note a:A "two\nlines") AnnotationAssertion(rdfs:seeAlso a:A a:B)`),
      "notes.omn": "Prefix: a: <urn:a#> Class: a:B Annotations: owl:deprecated true, a:rank 3, rdfs:seeAlso a:A",
    });
    const node = await stored(source, "alpha");
    await node.update({ add: [documentOf("more.ofn", ontology('AnnotationAssertion(rdfs:label a:A "lion"@en)'))] });
    const { text, warnings } = await (await stored(source, "alpha", copyOf(node.store))).versions.export(format);
    const exported = await readOntology([join(folderOf({ exported: text }), "exported")], { keepsAnnotations: true });
    expect(warnings).toEqual([]);
    expect(exported.axioms).toHaveLength(1);
    expect(exported.labels.get("urn:a#A")).toEqual(["lion", "Löwe"]);
    expect(exported.annotations).toMatchObject([
      { subject: "urn:a#A", property: `${RDFS}label`, value: { text: "Löwe", language: "de" } },
      { subject: "urn:a#A", property: "urn:a#note", value: { text: "two\nlines", datatype: `${XSD}string` } },
      { subject: "urn:a#A", property: `${RDFS}seeAlso`, value: "urn:a#B" },
      { subject: "urn:a#B", property: `${OWL}deprecated`, value: { text: "true", datatype: `${XSD}boolean` } },
      { subject: "urn:a#B", property: "urn:a#rank", value: { text: "3", datatype: `${XSD}integer` } },
      { subject: "urn:a#B", property: `${RDFS}seeAlso`, value: "urn:a#A" },
      { subject: "urn:a#A", property: `${RDFS}label`, value: { text: "lion", language: "en" } },
    ]);
  },
);

test("an export leaves out, with a warning, annotations that Turtle would turn into axioms", async () => {
  const file = fileOf(`Declaration(DataProperty(a:d)) AnnotationAssertion(a:d a:x "1")
    AnnotationAssertion(rdfs:subClassOf a:A a:B)`);
  const { text, warnings } = await (await stored(file, "ontology")).versions.export("ttl");
  expect((await readOntology([join(folderOf({ exported: text }), "exported")])).axioms).toEqual([]);
  expect(warnings).toEqual([expect.stringMatching(/annotations are left out.*: 2$/)]);
});

test("legs are appended to the oracle, removed, and exported as a go-theory", async () => {
  const node = await stored("examples/border-watch", "motion");
  const [headings, ...before] = await node.lines();
  const leg = "<http://example.org/air#kite>,0,0,3,4,0,0,5,5.5,0.5,1";
  const legs = documentOf("kite.csv", `${headings}\nair:kite,0,0,3,4,0,0,5,5.5,0.5,1\n`);
  expect(await node.update({ add: [legs] })).toEqual({ version: 2, added: 1, removed: 0 });
  expect((await node.lines()).slice(1).sort()).toEqual([...before, leg].sort());
  await node.update({ remove: [documentOf("all.csv", [headings, ...before].join("\n"))] });
  expect(await node.lines()).toEqual([headings, leg]);
  await expect(node.update({ addAxioms: ["A SubClassOf B"] })).rejects.toThrow("send it a go-theory");
});

test("a go-theory by itself can be stored, with its empty component", async () => {
  const plans = "examples/border-watch/plans.csv";
  expect(await (await stored(plans, "ontology")).lines()).toEqual([]);
  expect((await (await stored(plans, "motion")).lines())[1]).toMatch(/^air:albatross,/);
});
