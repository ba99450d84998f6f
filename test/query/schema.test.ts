import { expect, test } from "vitest";
import { federationOf } from "../support/sources.ts";
import { askerOn, reasonerOn } from "./support.ts";

const keepers = () =>
  federationOf(
    `EquivalentClasses(a:Owner ObjectSomeValuesFrom(l:to b:Pet)) SubClassOf(a:DogOwner ObjectSomeValuesFrom(l:to b:Dog))
     SubClassOf(a:Breeder a:DogOwner) SubClassOf(a:Owner a:Person) SubClassOf(a:Hunter ObjectAllValuesFrom(l:to b:Hound))
     SubObjectPropertyOf(a:motherOf a:parentOf) InverseObjectProperties(a:parentOf a:childOf) FunctionalDataProperty(a:age)
     ObjectPropertyDomain(a:parentOf a:Person) TransitiveObjectProperty(a:olderThan) DataPropertyRange(a:age xsd:integer)
     ClassAssertion(a:Breeder a:ann) ObjectPropertyAssertion(l:to a:ann b:rex)
     AnnotationAssertion(rdfs:label a:ann "Ann"@en) AnnotationAssertion(rdfs:label a:Breeder "breeder")
     AnnotationAssertion(a:note b:rex "bites") AnnotationAssertion(rdfs:seeAlso a:Owner a:ann)`,
    `SubClassOf(b:Dog b:Pet) SubClassOf(b:Cat b:Pet) DisjointClasses(b:Dog b:Cat) SubClassOf(b:Pug b:Dog)
     SubClassOf(b:Chimera ObjectIntersectionOf(b:Dog b:Cat)) ClassAssertion(b:Pug b:rex)
     AnnotationAssertion(rdfs:label b:rex "Rex")`,
  );

test("patterns about classes follow the inferred hierarchy, with an expression at either end", async () => {
  const ask = await askerOn(keepers());
  expect(await ask("SELECT * { a:Breeder rdfs:subClassOf ?c }")).toEqual([
    "Thing",
    "Breeder",
    "DogOwner",
    "Owner",
    "Person",
  ]);
  expect(await ask("SELECT * { ?c rdfs:subClassOf [ owl:onProperty l:to ; owl:someValuesFrom b:Dog ] }")).toEqual([
    "Nothing",
    "Breeder",
    "DogOwner",
    "Chimera",
  ]);
  expect(await ask("SELECT * { [ owl:unionOf (b:Pug b:Cat) ] rdfs:subClassOf ?c }")).toEqual(["Thing", "Pet"]);
  expect(await ask("SELECT * { ?c owl:equivalentClass 'l:to some b:Pet' }")).toEqual(["Owner"]);
  expect(await ask("SELECT * { ?c owl:disjointWith b:Cat ; rdfs:subClassOf b:Pet }")).toEqual([
    "Nothing",
    "Chimera",
    "Dog",
    "Pug",
  ]);
  expect(await ask("ASK { 'l:to some b:Pug' rdfs:subClassOf 'a:Person or b:Cat' }")).toBe(true);
  expect(await ask("SELECT DISTINCT ?x { ?x a/rdfs:subClassOf* b:Pet }")).toEqual(["rex"]);
  expect(await ask("SELECT * { b:Pug ?p b:Pet }")).toEqual(["subClassOf"]);
});

test("a class that only another component mentions is in the hierarchy too", async () => {
  const ask = await askerOn(keepers());
  expect(await ask("SELECT * { b:Hound a owl:Class ; rdfs:subClassOf ?c }")).toEqual(["Thing", "Hound"]);
});

test("patterns about properties hold where the property is used", async () => {
  const ask = await askerOn(keepers());
  expect(await ask("SELECT * { ?p rdfs:subPropertyOf a:parentOf }")).toEqual(["motherOf", "parentOf"]);
  expect(await ask("SELECT * { ?p owl:inverseOf a:childOf }")).toEqual(["parentOf"]);
  expect(await ask("SELECT * { a:motherOf rdfs:domain ?c }")).toEqual(["Thing", "Person"]);
  expect(await ask("SELECT * { ?p rdfs:range a:Person }")).toEqual(["childOf"]);
  expect(await ask("SELECT * { a:age rdfs:range ?d }")).toEqual(["Literal", "integer"]);
  // No two edges of the link can follow each other.
  expect(await ask("SELECT * { { ?p a owl:TransitiveProperty } UNION { ?p a owl:FunctionalProperty } }")).toEqual([
    "age",
    "olderThan",
    "to",
  ]);
});

test("annotations match as stated, in whichever component they are", async () => {
  const ask = await askerOn(keepers());
  expect(await ask("SELECT ?x ?l { ?x a a:Person ; a [ rdfs:label ?l ] }")).toEqual(["ann breeder"]);
  expect(await ask("SELECT ?l ?n { ?x rdfs:label 'Ann'@en ; l:to ?y . ?y rdfs:label ?l ; a:note ?n }")).toEqual([
    "Rex bites",
  ]);
  expect(await ask("SELECT ?y { a:Owner rdfs:seeAlso/l:to ?y }")).toEqual(["rex"]);
});

test("subclasses, superclasses and equivalents of an expression, direct or all", async () => {
  const reasoner = await reasonerOn(keepers());
  const names = async (answer) => (await answer).classes.map((iri: string) => iri.replace(/.*#/, ""));
  expect(await names(reasoner.subclasses("to some Pet"))).toEqual(["DogOwner"]);
  expect(await names(reasoner.subclasses("to some Pet", { all: true }))).toEqual(["Breeder", "DogOwner", "Chimera"]);
  expect(await names(reasoner.superclasses("to some Pug"))).toEqual(["Owner"]);
  expect(await names(reasoner.superclasses("to some Pug", { all: true }))).toEqual(["Owner", "Person"]);
  expect(await names(reasoner.equivalents("to some Pet"))).toEqual(["Owner"]);
  expect(await names(reasoner.equivalents("Pug and Cat"))).toEqual(["Nothing", "Chimera"]);
});
