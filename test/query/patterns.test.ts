import { expect, test } from "vitest";
import { federationOf, fileOf } from "../support/sources.ts";
import { askerOn, PREFIXES, reasonerOn } from "./support.ts";

const family = () =>
  federationOf(
    `SubObjectPropertyOf(a:parentOf a:ancestorOf) TransitiveObjectProperty(a:ancestorOf)
     ObjectPropertyAssertion(a:parentOf a:ann a:bob) ObjectPropertyAssertion(a:parentOf a:bob a:cy)
     SameIndividual(a:cy a:cyril) DifferentIndividuals(a:ann a:bob)
     SubClassOf(a:Keeper ObjectSomeValuesFrom(l:to b:Dog)) ClassAssertion(a:Keeper a:ann)
     ObjectPropertyAssertion(l:to a:bob b:rex)
     ClassAssertion(ObjectUnionOf(ObjectHasValue(l:to b:rex) ObjectHasValue(l:to b:tom)) a:cy)
     SubDataPropertyOf(a:age a:number) DataPropertyAssertion(a:age a:ann "70"^^xsd:integer)
     DataPropertyAssertion(a:age a:bob "40"^^xsd:int) DataPropertyAssertion(a:shoe a:ann "40.0"^^xsd:decimal)`,
    `SubClassOf(b:Dog b:Pet) SubClassOf(b:Cat b:Pet) DisjointClasses(b:Dog b:Cat)
     SubClassOf(b:Dog ObjectHasValue(b:eats b:meat)) ClassAssertion(b:Dog b:rex) ClassAssertion(b:Cat b:tom)`,
  );

test("edges follow hierarchies, transitivity and equality, but not choices", async () => {
  const ask = await askerOn(family());
  expect(await ask("SELECT * { ?x a:ancestorOf ?y }")).toEqual([
    "ann bob",
    "ann cy",
    "ann cyril",
    "bob cy",
    "bob cyril",
  ]);
  expect(await ask("SELECT * { ?x l:to ?y }")).toEqual(["bob rex"]);
  expect(await ask("SELECT * { b:rex ^l:to ?x }")).toEqual(["bob"]);
  expect(await ask("SELECT * { ?x a:ancestorOf ?x }")).toEqual([]);
  expect(await ask("SELECT * { ?x owl:sameAs ?y FILTER(?x != ?y) }")).toEqual(["cy cyril", "cyril cy"]);
  expect(await ask("SELECT * { ?x owl:differentFrom a:ann ; a top:alpha }")).toEqual(["bob"]);
});

test("a blank node may be unnamed, or differ from model to model, and a variable may not", async () => {
  const ask = await askerOn(family());
  expect(await ask("SELECT ?x { ?x l:to [ a b:Pet ] }")).toEqual(["ann", "bob", "cy", "cyril"]);
  expect(await ask("SELECT ?x { ?x l:to ?pet . ?pet a b:Pet }")).toEqual(["bob"]);
  expect(await ask("SELECT * { ?x l:to [ b:eats ?food ] }")).toEqual(["ann meat", "bob meat"]);
  expect(await ask("SELECT * { [ a:parentOf ?child ; l:to [ b:eats ?food ] ; ^a:parentOf ?parent ] }")).toEqual([
    "cy meat ann",
    "cyril meat ann",
  ]);
  expect(await ask("ASK { [] a a:Keeper ; l:to [ a b:Dog ] }")).toBe(true);
  expect(await ask("ASK { [] a a:Keeper ; l:to [ a b:Cat ] }")).toBe(false);
  expect(await ask("ASK { a:ann l:to [ b:eats b:meat ] }")).toBe(true);
});

test("class expressions are written in RDF or in Manchester syntax", async () => {
  const ask = await askerOn(family());
  expect(await ask("SELECT * { ?x a b:Pet, [ a owl:Class ; owl:complementOf b:Dog ] }")).toEqual(["tom"]);
  expect(await ask("SELECT * { ?x a 'b:Pet and not Dog' }")).toEqual(["tom"]);
  expect(await ask("SELECT * { ?x a [ owl:unionOf (b:Cat [ owl:oneOf (a:ann) ]) ] }")).toEqual(["ann", "tom"]);
  expect(
    await ask(`SELECT * { ?x a [ a owl:Restriction ; owl:onProperty [ owl:inverseOf l:to ] ;
      owl:minQualifiedCardinality 1 ; owl:onClass [ owl:onProperty a:age ; owl:someValuesFrom
        [ owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:maxInclusive 50 ]) ] ] ] }`),
  ).toEqual(["rex"]);
});

test("literals match by value", async () => {
  const ask = await askerOn(family());
  expect(await ask("SELECT * { ?x a:number ?n }")).toEqual(["ann 70", "bob 40"]);
  expect(await ask("SELECT * { ?x a:age 40 }")).toEqual(["bob"]);
  expect(await ask("SELECT * { ?x a:shoe [] }")).toEqual(["ann"]);
  expect(await ask("SELECT ?x ?y { ?x a:age ?n . ?y a:shoe ?n }")).toEqual(["bob ann"]);
});

test("a variable may stand for a class or a property", async () => {
  const ask = await askerOn(family());
  expect(await ask("SELECT * { b:rex a ?class }")).toEqual(["Thing", "Dog", "Pet"]);
  expect(await ask("SELECT * { a:bob ?p ?o FILTER(?o != a:cyril) }")).toEqual([
    "type Thing",
    "age 40",
    "ancestorOf cy",
    "number 40",
    "parentOf cy",
    "to rex",
  ]);
});

test("an unknown name matches nothing, with a warning", async () => {
  const reasoner = await reasonerOn(family());
  expect(await reasoner.query(`${PREFIXES} SELECT * { { ?x a b:Dgo } UNION { ?x a b:Cat } }`)).toMatchObject({
    rows: [["urn:b#tom"]],
    warnings: [expect.stringContaining("unknown name <urn:b#Dgo>")],
  });
});

test.each(["SELECT * { ?x a a:A }", "ASK {}", "ASK { [] a a:A }"])(
  "an inconsistent source refuses %s",
  async (query) => {
    const ask = await askerOn(fileOf("ClassAssertion(a:A a:x) SubClassOf(a:A owl:Nothing)"));
    await expect(ask(query)).rejects.toMatchObject({ code: "inconsistent" });
  },
);

test("what cannot be answered is refused by name", async () => {
  const ask = await askerOn(family());
  for (const [query, name] of [
    ["INSERT DATA { a:ann a a:Keeper }", "Update"],
    ["SELECT * FROM <urn:g> { }", "FROM"],
    ["SELECT * { GRAPH ?g { } }", "GRAPH"],
    ["SELECT * { SERVICE <urn:s> { } }", "SERVICE"],
    ["SELECT * { FILTER(<urn:f>(1)) }", "<urn:f>"],
    ["SELECT * { ?r owl:onProperty ?p }", "onProperty"],
    ["SELECT * { ?x a b:Dog BIND(1 AS ?x) }", "before its BIND"],
    ["SELECT ?x (SUM(?y) AS ?s) { ?x a:age ?y }", "neither in GROUP BY"],
    ["ASK { _:x a:parentOf _:y . _:y a:parentOf _:x }", "cycle"],
    ["SELECT * { ?x a [ owl:complementOf ?c ] }", "?c inside a class expression"],
    ["ASK { a:ann a _:c . _:c owl:complementOf _:c }", "contains itself"],
    ["SELECT * { _:x a b:Dog OPTIONAL { _:x a b:Cat } }", "two basic patterns"],
    ["SELECT * { ?x fed:near (?y 1 2 3) }", "motion theory"],
    ["SELECT * { ?x a z:Dog }", 'prefix "z:"'],
    ["SELECT * {\n ?x ?y }", 'line 2: unexpected "}"'],
    ["", "empty"],
  ]) {
    await expect(ask(query), query).rejects.toMatchObject({
      code: "bad-input",
      message: expect.stringContaining(name),
    });
  }
});
