import { expect, onTestFinished, test } from "vitest";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { openMemberFiles } from "../../core/federation/member-files.ts";
import { emptyStatistics } from "../../core/logic/questions.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import { MemberNode } from "../../node/membership/member-node.ts";
import { writeFolder } from "../federation/folders.ts";

const TURTLE = `@prefix : <urn:x#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix fed: <urn:ontofed:> .`;
const short = (iri: string) => iri.replace("urn:x#", "");

/** One domain, each file a member's. Members have nothing in common but the bus, and `traffic` is all that crossed it. */
async function domain(texts: Record<string, string>, others: Record<string, string> = {}) {
  const fileOf = (name: string, text: string) =>
    name.endsWith(".ttl") ? `${TURTLE}\n${text}` : `Prefix(:=<urn:x#>) Prefix(fed:=<urn:ontofed:>) Ontology(${text})`;
  const files = Object.entries({ ...texts, ...others }).map(([name, text]) => [name, fileOf(name, text)]);
  const entries = Object.keys(texts).map((name) => `  ${name.split(".")[0]}: { domain: d, files: [${name}] }\n`);
  const manifest = await loadManifest(
    writeFolder({ "federation.yaml": `components:\n${entries.join("")}`, ...Object.fromEntries(files) }),
  );
  const traffic: Buffer[] = [];
  const handlers = new Map();
  for (const [index, { name }] of manifest.components.entries()) {
    const node = new MemberNode(manifest, index, await openMemberFiles(manifest, index));
    handlers.set(name, async (request) => {
      const reply = await node.handle(request);
      traffic.push(Buffer.from(request), Buffer.from(reply));
      return reply;
    });
  }
  const coordinator = new Coordinator(manifest, new InProcessBus(handlers));
  onTestFinished(() => coordinator.close());
  const context = {
    signal: new AbortController().signal,
    strict: false,
    statistics: emptyStatistics(),
    warn() {},
    progress() {},
  };
  return {
    traffic: () => Buffer.concat(traffic).toString("latin1"),
    consistent: () => coordinator.consistent(context),
    entails: (axiom: string) => coordinator.entails(axiom, context),
    instances: async (expression: string) => (await coordinator.instances(expression, context)).map(short).sort(),
  };
}

test("a data file is read with another member's declarations", async () => {
  const { instances } = await domain({
    "data.ttl": ":a :note :b ; :knows :c . :d :note :e .",
    "schema.ttl": `:note a owl:AnnotationProperty . :Known a owl:Class .
      :knows rdfs:subPropertyOf :meets . :meets a owl:ObjectProperty ; rdfs:range :Known .`,
  });
  expect(await instances("Known")).toEqual(["c"]);
  expect(await instances("owl:Thing")).toEqual(["a", "c"]);
});

test("the kind of an undeclared property is inferred from all the members' files", async () => {
  const { instances } = await domain({
    "data.ttl": ":a :remark :b .",
    "schema.ttl": ':Person a owl:Class ; :remark "a class can only be annotated" . :c a :Person .',
  });
  expect(await instances("owl:Thing")).toEqual(["c"]);
});

test("blank nodes of different members stay different", async () => {
  const { consistent } = await domain({
    "one.ofn": "DisjointClasses(:A :B) ClassAssertion(:A _:x)",
    "two.ofn": "ClassAssertion(:B _:x)",
  });
  expect(await consistent()).toBe(true);
});

test("a fed: annotation may use the local names of another member, whose individual then is shared", async () => {
  const { instances } = await domain({
    "one.ofn": 'AnnotationAssertion(fed:equivalentTo :Fan "likes value idol")',
    "two.ofn": "ObjectPropertyAssertion(:likes :a :idol) ObjectPropertyAssertion(:likes :b :a)",
  });
  expect(await instances("Fan")).toEqual(["a"]);
});

test("an import of another member's ontology is a reference, even with an old copy beside the file", async () => {
  const { entails } = await domain(
    {
      "one.ofn": "Import(<urn:two>) ClassAssertion(:A :a) Declaration(Class(:Old))",
      "two.ofn": "<urn:two> SubClassOf(:A :New)",
    },
    { "copy.ofn": "<urn:two> SubClassOf(:A :Old)" },
  );
  expect([await entails("a Type New"), await entails("a Type Old")]).toEqual([true, false]);
});

test("an individual that has merged into another member's is still found by its name", async () => {
  const { entails } = await domain({
    "one.ofn": "FunctionalObjectProperty(:r) ObjectPropertyAssertion(:r :s :a)",
    "two.ofn": "ObjectPropertyAssertion(:r :s :b) ObjectPropertyAssertion(:r :t :c)",
  });
  const answers = ["a SameAs b", "b SameAs a", "a SameAs c"].map((axiom) => entails(axiom));
  expect(await Promise.all(answers)).toEqual([true, true, false]);
});

test("a key sees that values which nobody states cannot all differ", async () => {
  const bearers = (names: string) => [...names].map((name) => `ClassAssertion(:A :${name})`).join(" ");
  const schema = `HasKey(:A () (:flag)) SubClassOf(:A DataSomeValuesFrom(:flag xsd:boolean))`;
  const two = await domain({
    "one.ofn": `${schema} ${bearers("a")}`,
    "two.ofn": `${bearers("b")} DifferentIndividuals(:a :b)`,
  });
  const three = await domain({
    "one.ofn": `${schema} ${bearers("a")}`,
    "two.ofn": `${bearers("bc")} DifferentIndividuals(:a :b :c)`,
  });
  expect([await two.consistent(), await three.consistent()]).toEqual([true, false]);
});

test("a key on a transitive property joins individuals of two members", async () => {
  const { entails } = await domain({
    "one.ofn": `TransitiveObjectProperty(:in) HasKey(:Capital (:in) ()) ClassAssertion(:Capital :a)
      ObjectPropertyAssertion(:in :a :province) ObjectPropertyAssertion(:in :province :land)`,
    "two.ofn": "ClassAssertion(:Capital :b) ObjectPropertyAssertion(:in :b :land) ClassAssertion(:Capital :c)",
  });
  expect([await entails("a SameAs b"), await entails("a SameAs c")]).toEqual([true, false]);
});

test("a network of constraints may run through three members", async () => {
  const schema =
    'AnnotationAssertion(fed:subClassOf :Step "[when, :next/when] only allen(b) and [when, when] some allen(eq)")';
  const step = (from: string, to: string) =>
    `ClassAssertion(:Step :${from}) ObjectPropertyAssertion(:next :${from} :${to})`;
  const chain = { "schema.ofn": schema, "one.ofn": step("a", "b"), "two.ofn": step("b", "c") };
  expect(await (await domain({ ...chain, "three.ofn": step("c", "d") })).consistent()).toBe(true);
  expect(await (await domain({ ...chain, "three.ofn": step("c", "a") })).consistent()).toBe(false);
});

test("members give an opaque datatype one meaning", async () => {
  const five = (range: string, name: string) =>
    `DataPropertyAssertion(:p :${name} "5"^^xsd:integer) ClassAssertion(DataAllValuesFrom(:p ${range}) :${name})`;
  const schema = "Declaration(Datatype(:Odd))";
  const members = { "schema.ofn": schema, "one.ofn": five(":Odd", "a") };
  expect(await (await domain({ ...members, "two.ofn": five(":Odd", "b") })).consistent()).toBe(true);
  expect(await (await domain({ ...members, "two.ofn": five("DataComplementOf(:Odd)", "b") })).consistent()).toBe(false);
});

test("counting a member's individual, and keys, send neither its name nor its values", async () => {
  const { instances, traffic } = await domain({
    "schema.ofn": `FunctionalObjectProperty(:mother) SubClassOf(:Person ObjectSomeValuesFrom(:mother :Woman))
      HasKey(:Woman () (:number))`,
    "one.ofn":
      'ClassAssertion(:Person :child) ClassAssertion(:Young :child) DataPropertyAssertion(:number :SECRET1 "SECRET2")',
    "two.ofn": 'ObjectPropertyAssertion(:mother :child :SECRET3) DataPropertyAssertion(:number :SECRET3 "SECRET4")',
  });
  expect(await instances("mother some (number some xsd:string)")).toEqual(["child"]);
  expect(traffic()).toContain("urn:x#child");
  expect(traffic()).not.toContain("SECRET");
});

test("a misspelt name brings suggestions from the schema, and none from a member's own individuals", async () => {
  const { instances, traffic } = await domain({
    "one.ofn": "SubClassOf(:Patient ObjectHasValue(:in :hospital))",
    "two.ofn": 'ClassAssertion(:Patient :jonathan) AnnotationAssertion(rdfs:label :jonathan "Jonathan Doe")',
  });
  await expect(instances("Patiant")).rejects.toThrow("Did you mean Patient?");
  await expect(instances("{hospitel}")).rejects.toThrow("Did you mean hospital?");
  for (const token of ["jonathon", "<urn:x#jonathon>", "'Jonathon Doe'"])
    await expect(instances(`{${token}}`)).rejects.not.toThrow("Did you mean");
  expect(traffic()).not.toMatch(/jonathan/i);
});

test("a file that several members import counts for all", async () => {
  const { instances } = await domain(
    { "one.ofn": "Import(<urn:upper>) ClassAssertion(:A :a)", "two.ofn": "Import(<urn:upper>) ClassAssertion(:B :b)" },
    { "upper.ofn": "<urn:upper> SubClassOf(:A :B) SubClassOf(:B :C) ClassAssertion(:A :c)" },
  );
  expect(await instances("C")).toEqual(["a", "b", "c"]);
});

test("a local name at one member wins over a label at another, as in their union", async () => {
  const { instances } = await domain({
    "a.ofn": 'ClassAssertion(:Dog :d1) AnnotationAssertion(rdfs:label :d1 "rex")',
    "b.ofn": "ClassAssertion(:Dog :rex)",
  });
  expect(await instances("{rex}")).toEqual(["rex"]);
  expect(await instances("{'rex'}")).toEqual(["d1"]);
});

test("a question may name an individual by a label that another member gives it", async () => {
  const { instances } = await domain({
    "one.ofn": "ObjectPropertyAssertion(:likes :a :p1) ObjectPropertyAssertion(:likes :b :p2)",
    "two.ofn": `AnnotationAssertion(rdfs:label :p1 "Ada King") AnnotationAssertion(rdfs:label :p2 "Bo")
      AnnotationAssertion(rdfs:label :p2 "p1") AnnotationAssertion(rdfs:label :nobody "Cy")`,
  });
  const fans = ["'Ada King'", "Bo", "p1"].map((name) => instances(`likes value ${name}`));
  expect(await Promise.all(fans)).toEqual([["a"], ["b"], ["a"]]);
  await expect(instances("likes value Cy")).rejects.toThrow("unknown name Cy");
});

test("a fed: annotation may use a label that stands apart from its class", async () => {
  const { instances } = await domain({
    "one.ofn": `AnnotationAssertion(fed:equivalentTo :Both "'first class' and second")
      AnnotationAssertion(rdfs:label :C1 "first class")`,
    "two.ofn": "ClassAssertion(:C1 :a) ClassAssertion(:C2 :a) ClassAssertion(:C1 :b)",
    "three.ofn": 'AnnotationAssertion(rdfs:label :C2 "second")',
  });
  expect(await instances("Both")).toEqual(["a"]);
});

test("a key whose values depend on the meaning of an opaque datatype gives no answer", async () => {
  const { entails } = await domain({
    "a.ofn": `HasKey(:A () (:p)) DataPropertyRange(:p xsd:boolean) DataPropertyRange(:q DataComplementOf(:Odd))
      ClassAssertion(:A :a) ClassAssertion(DataSomeValuesFrom(:p :Odd) :a) DataPropertyAssertion(:q :z "true"^^xsd:boolean)`,
    "b.ofn": 'ClassAssertion(:A :b) DataPropertyAssertion(:p :b "false"^^xsd:boolean)',
  });
  await expect(entails("a SameAs b")).rejects.toThrow("unknown datatype");
});

test("key values that are not stated differ while all members together leave them room", async () => {
  const records = (count: number) =>
    Array.from({ length: count }, (_, at) => `DataPropertyAssertion(:number :q${at} "${at}"^^xsd:integer)`).join(" ");
  const withRoom = (most: number, count: number) =>
    domain({
      "a.ofn": `HasKey(:Person () (:number)) ClassAssertion(:Person :ann) SubClassOf(:Person DataSomeValuesFrom(:number
        DatatypeRestriction(xsd:nonNegativeInteger xsd:maxInclusive "${most}"^^xsd:integer)))`,
      "b.ofn": `ClassAssertion(:Person :bob) DataPropertyAssertion(:number :bob "7"^^xsd:integer)
        ClassAssertion(:Person :robert)`,
      "c.ofn": `DataPropertyAssertion(:number :robert "7"^^xsd:integer) ${records(count)}`,
    });
  const { entails } = await withRoom(999_999_999, 3);
  expect(await entails("bob SameAs robert")).toBe(true);
  expect(await entails("bob SameAs ann")).toBe(false);
  await expect((await withRoom(131_100, 22_000)).consistent()).rejects.toMatchObject({
    code: "no-answer",
    message: expect.stringContaining("131101 possible values"),
  });
});
