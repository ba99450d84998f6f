import { expect, it } from "vitest";
import { readConclusions } from "../../core/formats/read.ts";
import { RDFS } from "../../core/logic/terms.ts";
import { describeUnused } from "../../core/logic/unused.ts";
import { functional, lines, read, turtle, ZOO } from "./support.ts";

it.each([
  ["a definition on the class itself", ":A owl:unionOf (:B :C) .", "EquivalentClasses(:A ObjectUnionOf(:B :C))"],
  ["an empty union", ":A owl:unionOf () .", "EquivalentClasses(:A owl:Nothing)"],
  ["a named restriction", ":A owl:onProperty :p ; owl:hasValue :b .", "EquivalentClasses(:A ObjectHasValue(:p :b))"],
  [
    "two counts on one restriction",
    ':A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality "1" ; owl:maxCardinality 2 ] .',
    "SubClassOf(:A ObjectIntersectionOf(ObjectMinCardinality(1 :p) ObjectMaxCardinality(2 :p)))",
  ],
  ["owl:DataRange", ':p rdfs:range [ a owl:DataRange ; owl:oneOf ("x") ] .', 'DataPropertyRange(:p DataOneOf("x"))'],
  ["distinctMembers", "[] a owl:AllDifferent ; owl:distinctMembers (:a :b) .", "DifferentIndividuals(:a :b)"],
  [
    "an annotated axiom without its plain triple",
    "[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B ; :by :me .",
    "SubClassOf(:A :B)",
  ],
  [
    "a kind that follows from a parent",
    ":p rdfs:subPropertyOf :q . :q a owl:DatatypeProperty .",
    "SubDataPropertyOf(:p :q)",
  ],
  ["an undeclared annotation", ':A rdfs:subClassOf :B ; :note [ :by :me ] ; :said "x" .', "SubClassOf(:A :B)"],
  ["punning", ":A a owl:Class, :Species .", "ClassAssertion(:Species :A)"],
])("reads %s", async (_, body, axiom) => {
  const ontology = await read(turtle(body));
  expect(lines(ontology)).toEqual([axiom]);
  expect(ontology.unused).toEqual([]);
});

it.each([
  ["a misspelt term", ":A owl:subClassOf :B .", "triple"],
  ["a restriction with no property", ":A rdfs:subClassOf [ owl:someValuesFrom :B ] .", "axiom"],
  ["a cyclic expression", ":A rdfs:subClassOf _:x . _:x owl:complementOf _:x .", "axiom"],
  ["a cyclic list", ":A owl:unionOf _:x . _:x rdf:first :B ; rdf:rest [ rdf:first :C ; rdf:rest _:x ] .", "axiom"],
  ["a literal on an object property", ':p a owl:ObjectProperty . :a :p "x" .', "axiom"],
])("reports %s once", async (_, body, kind) => {
  const ontology = await read(turtle(body));
  expect(ontology.axioms).toEqual([]);
  expect(ontology.unused).toMatchObject([{ kind, file: "input", line: 2 }]);
});

it("tells a lost definition from harmless triples, in one line for each cause", async () => {
  const harmless = Array.from({ length: 50 }, (_, index) => `:p${index} a rdf:Property .`).join("\n");
  const { unused } = await read(turtle(`${harmless}\n:A rdfs:subClassOf [ owl:someValuesFrom :B ] .`));
  const headings = describeUnused(unused).match(/^\S.*/gm);
  expect(headings).toEqual([expect.stringMatching(/ 1 axiom /), expect.stringMatching(/ 50 triples .*harmless/)]);
});

const ODD = "[ owl:someValuesFrom :X ]";

it.each([
  [`:A owl:equivalentClass [ owl:intersectionOf (:B ${ODD}) ] .`, ["SubClassOf(:A :B)"]],
  [`:A owl:equivalentClass [ owl:unionOf (:B ${ODD}) ] .`, ["SubClassOf(:B :A)"]],
  [`:A rdfs:subClassOf [ owl:complementOf [ owl:unionOf (:B ${ODD}) ] ] .`, ["SubClassOf(:A ObjectComplementOf(:B))"]],
  [`[ owl:intersectionOf (:B ${ODD}) ] rdfs:subClassOf :A .`, []],
  [`:p rdfs:domain [ owl:intersectionOf (:B ${ODD}) ] .`, ["ObjectPropertyDomain(:p :B)"]],
])("keeps what holds whatever an unreadable operand means: %s", async (body, expected) => {
  const ontology = await read(turtle(body));
  expect(lines(ontology)).toEqual(expected);
  expect(ontology.unused).toMatchObject([{ kind: "axiom", cause: expect.stringContaining("an operand") }]);
});

it.each([
  [
    ':d a owl:AnnotationProperty, owl:DatatypeProperty . :a a :A ; :d "x" .',
    "ClassAssertion(:A :a)",
    /annotation and a data/,
  ],
  [
    ":p a owl:AnnotationProperty, owl:ObjectProperty . :a :p :b .",
    "ObjectPropertyAssertion(:p :a :b)",
    /and an object/,
  ],
  [
    ":p a owl:ObjectProperty . :A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom xsd:int ] .",
    "SubClassOf(:A DataSomeValuesFrom(:p xsd:int))",
    /restricted to a datatype/,
  ],
  ["[] a owl:AllDisjointClasses ; owl:members (:A) .", "DisjointClasses(:A owl:Thing)", /one operand/],
  [
    ":d rdfs:range [ owl:onDatatype xsd:float ; owl:withRestrictions ([ xsd:minInclusive 1 ]) ] .",
    'DataPropertyRange(:d DatatypeRestriction(xsd:float xsd:minInclusive "1"^^xsd:float))',
    /wrong datatype/,
  ],
  [
    ':d rdfs:range [ a owl:DataRange ; owl:onDataRange xsd:string ; owl:maxLength "9" ] .',
    'DataPropertyRange(:d DatatypeRestriction(xsd:string xsd:maxLength "9"^^xsd:decimal))',
    /wrong datatype/,
  ],
])("reads %s as it was meant, and warns", async (body, axiom, warning) => {
  const ontology = await read(turtle(body));
  expect(lines(ontology)).toEqual([axiom]);
  expect(ontology.unused).toEqual([]);
  expect(ontology.warnings[0]).toMatch(/^input:2: /);
  expect(ontology.warnings.join()).toMatch(warning);
});

it("keeps an assertion whose value is a list", async () => {
  expect(lines(await read(turtle(":a :p (:b :c) .")))).toEqual(["ObjectPropertyAssertion(:p :a _:x)"]);
});

it.each([
  turtle(":g { :A rdfs:subClassOf :B } GRAPH _:h { :B rdfs:subClassOf :C ; . } { }"),
  `<${ZOO}A> <${RDFS}subClassOf> <${ZOO}B> <urn:g> .\n<${ZOO}B> <${RDFS}subClassOf> <${ZOO}C> _:h.`,
])("merges named graphs", async (text) => {
  expect(lines(await read(text))).toEqual(["SubClassOf(:A :B)", "SubClassOf(:B :C)"]);
});

it("does not take a missing comma in Turtle for a graph", async () => {
  await expect(read(turtle(":A rdfs:subClassOf <urn:B> <urn:C> ."))).rejects.toThrow(/^input:2: expected `,`/);
});

it.each([
  turtle(`[] a swrl:Imp ; swrl:head () ; swrl:body ([ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 :x ]) .
    :x a swrl:Variable .`),
  functional("DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head())"),
  `Prefix: : <${ZOO}>\nRule: A(?x) -> B(?x)`,
])("reports a rule once", async (text) => {
  expect((await read(text)).unused).toMatchObject([{ kind: "rule", line: 2, text: expect.stringContaining("A") }]);
});

it("reads an unknown OWL type as a class, and warns", async () => {
  const ontology = await read(turtle(":a a owl:Individual ."));
  expect(lines(ontology)).toEqual(["ClassAssertion(owl:Individual :a)"]);
  expect(ontology.warnings).toEqual([expect.stringMatching(/^input:2: .*not a term of OWL 2/)]);
});

it("reads conclusions with the source's declarations", async () => {
  const bytes = Buffer.from(turtle(":p a owl:FunctionalProperty ."));
  const ontology = await readConclusions({ name: "input", bytes }, async (iris) =>
    iris.map((iri) => ({ kind: "dataProperty", iri })),
  );
  expect(lines(ontology)).toEqual(["FunctionalDataProperty(:p)"]);
});
