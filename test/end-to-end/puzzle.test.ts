import { expect, test } from "vitest";
import { EX, manifestText, writeFolder } from "../federation/folders.ts";
import { lines, ontofed } from "../support/command.ts";

const four = (name: string) => [1, 2, 3, 4].map((at) => `${name}${at}`).join(" ");
const file = (axioms: string) =>
  `${["a", "b", "c", "ex"].map((prefix) => `Prefix(${prefix}:=<${EX}${prefix}#>)`).join(" ")} Ontology(${axioms})`;

// Four tenants each have a flat and a pet of their own. No node has enough of the clues to place them.
const TENANTS = `EquivalentClasses(a:Tenant ObjectOneOf(${four("a:t")})) DifferentIndividuals(${four("a:t")})
  SubClassOf(a:Tenant ObjectSomeValuesFrom(ex:rents b:Flat)) FunctionalObjectProperty(ex:rents)
  SubClassOf(a:Tenant ObjectSomeValuesFrom(ex:keeps c:Pet)) FunctionalObjectProperty(ex:keeps)
  ClassAssertion(ObjectAllValuesFrom(ex:rents b:Upstairs) a:t1)
  ClassAssertion(ObjectAllValuesFrom(ex:keeps c:Furry) a:t1)
  ClassAssertion(ObjectAllValuesFrom(ex:keeps c:Furry) a:t2)
  ClassAssertion(ObjectAllValuesFrom(ex:rents ObjectComplementOf(b:Upstairs)) a:t3)
  EquivalentClasses(a:Answer ObjectIntersectionOf(ObjectHasValue(ex:rents b:f4) ObjectHasValue(ex:keeps c:p4)))`;
const FLATS = `EquivalentClasses(b:Flat ObjectOneOf(${four("b:f")})) DifferentIndividuals(${four("b:f")})
  SubClassOf(b:Flat ObjectMaxCardinality(1 ObjectInverseOf(ex:rents)))
  EquivalentClasses(b:Upstairs ObjectOneOf(b:f3 b:f4))
  ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(ex:rents) ObjectHasValue(ex:keeps c:p1)) b:f1)`;
const PETS = `EquivalentClasses(c:Pet ObjectOneOf(${four("c:p")})) DifferentIndividuals(${four("c:p")})
  SubClassOf(c:Pet ObjectMaxCardinality(1 ObjectInverseOf(ex:keeps)))
  EquivalentClasses(c:Furry ObjectOneOf(c:p1 c:p2))
  ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(ex:keeps) ObjectHasValue(ex:rents b:f3)) c:p2)
  ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(ex:keeps) ObjectHasValue(ex:rents b:f2)) c:p3)`;

test.for([
  ["all the clues", PETS, ["t4"]],
  ["one clue fewer", PETS.slice(0, PETS.lastIndexOf("\n")), []],
])("a puzzle whose clues lie on three nodes, over NATS, with %s", async ([, pets, answer]) => {
  const folder = writeFolder({
    "federation.yaml": manifestText('links: { "ex:rents": [a -> b], "ex:keeps": [a -> c] }'),
    "a.ofn": file(TENANTS),
    "b.ofn": file(FLATS),
    "c.ofn": file(pets),
  });
  const { status, stdout, stderr } = await ontofed("instances", folder, "Answer", "--distributed");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(lines(stdout)).toEqual(answer);
});
