import { expect, onTestFinished, test, vi } from "vitest";
import { CombinedGraph } from "../../coordinator/rounds/combined-graph.ts";
import { Compilation } from "../../node/compile/compilation.ts";
import { Reading } from "../../node/membership/reading.ts";
import { documentOf } from "../support/hosting.ts";
import { federationOf, folderOf, MANIFEST, ontology } from "../support/sources.ts";
import { quietly, successive } from "./support.ts";

/** `after` gives the instances of a class after an update, and the components whose axioms were compiled for it. */
async function running(source: string) {
  const { nodes, next } = await successive(source);
  await next();
  const compiling = vi.spyOn(Compilation, "of");
  onTestFinished(() => compiling.mockRestore());
  return async (name: string, change: object, expression: string) => {
    compiling.mockClear();
    await nodes[name].update(change);
    const instances = await (await next()).instances(expression, quietly());
    return {
      found: instances.map((iri) => iri.replace(/.*#/, "")).sort(),
      compiled: compiling.mock.calls.map(([{ components }, { index }]) => components[index].name).sort(),
    };
  };
}

const ALPHA = `EquivalentClasses(a:Owner ObjectSomeValuesFrom(l:to b:Pet)) Declaration(Class(a:Fan))
  ObjectPropertyAssertion(l:to a:ann b:rex) ObjectPropertyAssertion(l:to a:bob b:tom) ClassAssertion(a:Fan a:bob)`;
const BETA =
  "SubClassOf(b:Dog b:Pet) ClassAssertion(b:Dog b:rex) ClassAssertion(b:Cat b:tom) Declaration(Class(b:Cat))";

test("a change of schema compiles only its own domain, and the others see what it means for them", async () => {
  const after = await running(federationOf(ALPHA, BETA));
  expect(await after("beta", { addAxioms: ["Cat SubClassOf Pet"] }, "Owner")).toEqual({
    found: ["ann", "bob"],
    compiled: ["beta"],
  });
  expect(await after("beta", { removeAxioms: ["Cat SubClassOf Pet"] }, "Owner")).toEqual({
    found: ["ann"],
    compiled: ["beta"],
  });
  const loves = "Fan SubClassOf l:to only b:Dog";
  expect(await after("alpha", { addAxioms: [loves] }, "Dog")).toEqual({ found: ["rex", "tom"], compiled: ["alpha"] });
  expect(await after("alpha", { removeAxioms: [loves] }, "Dog")).toEqual({ found: ["rex"], compiled: ["alpha"] });
});

test("so it does after updates of the others' assertions", async () => {
  const after = await running(federationOf(ALPHA, BETA));
  const change = { addAxioms: ["a:cat l:to b:tom"], removeAxioms: ["bob Type Fan", "bob to b:tom"] };
  expect(await after("alpha", change, "Owner")).toEqual({ found: ["ann"], compiled: [] });
  expect(await after("beta", { addAxioms: ["Cat SubClassOf Pet"] }, "Owner or Fan or not Fan")).toEqual({
    found: ["ann", "cat", "rex", "tom"],
    compiled: ["beta"],
  });
});

test("an axiom about a link touches every domain", async () => {
  const after = await running(federationOf(ALPHA, BETA));
  expect(await after("alpha", { addAxioms: ["l:to Range b:Pet"] }, "Owner")).toEqual({
    found: ["ann", "bob"],
    compiled: ["alpha", "beta"],
  });
});

const CROWD = Array.from({ length: 300 }, (_, at) => `a:many${at} a:sees a:doc .`).join("\n");
const TURTLE = "@prefix a: <urn:a#> . @prefix b: <urn:b#> . @prefix l: <urn:l#> .\n";

function sharedDomain() {
  return folderOf({
    "federation.yaml": MANIFEST.replace(
      /^ {2}alpha:.*$/m,
      `  terms: { domain: alpha, files: [terms.ofn], owns: ["a:*"] }
  north: { domain: alpha, files: [north.ttl] }
  south: { domain: alpha, files: [south.ofn] }`,
    ),
    "terms.ofn": ontology(`SubClassOf(a:Doctor ObjectAllValuesFrom(ObjectInverseOf(a:sees) a:Patient))
      SubClassOf(a:Ill ObjectAllValuesFrom(a:meets a:Ill)) SubClassOf(a:Surgeon a:Doctor)
      EquivalentClasses(a:Owner ObjectSomeValuesFrom(l:to b:Pet))`),
    "north.ttl": `${TURTLE} ${CROWD} a:ann a:sees a:eve ; a:meets a:bob ; l:to b:rex .`,
    "south.ofn": ontology("ClassAssertion(a:Doctor a:doc) ClassAssertion(a:Doctor a:doc2) ClassAssertion(a:Ill a:ann)"),
    "beta.ofn": ontology(BETA),
  });
}

test("in a shared domain, assertions come and go with no reading, no compiling and no new model", async () => {
  const after = await running(sharedDomain());
  await after("south", { addAxioms: ["a:doc3 Type Doctor"] }, "Ill");
  const spies = [vi.spyOn(Reading.prototype, "finish"), vi.spyOn(CombinedGraph.prototype, "build")];
  onTestFinished(() => void vi.restoreAllMocks());
  const inPlace = (...found: string[]) => ({ found, compiled: [] });
  const seen = "Patient and (meets some owl:Thing)";
  // The class is new to this member, and only another mentions the individual.
  expect(await after("south", { addAxioms: ["a:eve Type Surgeon"] }, seen)).toEqual(inPlace("ann"));
  const more = documentOf("more.ttl", `${TURTLE} a:bob a:meets a:cat .`);
  expect(await after("north", { add: [more] }, "Ill")).toEqual(inPlace("ann", "bob", "cat"));
  expect(await after("north", { removeAxioms: ["ann meets bob"] }, "Ill")).toEqual(inPlace("ann"));
  expect(await after("south", { removeAxioms: ["eve Type Surgeon"] }, "Doctor")).toEqual(
    inPlace("doc", "doc2", "doc3"),
  );
  expect(await after("beta", { addAxioms: ["b:kit Type Dog"] }, "Pet")).toEqual(inPlace("kit", "rex"));
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
});

test("an individual stays for as long as any member mentions it", async () => {
  const after = await running(sharedDomain());
  const named = async (member: string, change: object) => {
    const { found, compiled } = await after(member, change, "owl:Thing");
    expect(compiled).toEqual([]);
    return found.includes("new");
  };
  expect(await named("south", { addAxioms: ["a:new Type Ill"] })).toBe(true);
  expect(await named("north", { addAxioms: ["a:new meets a:bob"] })).toBe(true);
  expect(await named("south", { removeAxioms: ["new Type Ill"] })).toBe(true);
  expect(await named("north", { removeAxioms: ["new meets bob"] })).toBe(false);
  expect(await named("north", { addAxioms: ["a:new meets a:ann"] })).toBe(true);
});

test("a change of schema compiles the members of its domain, and not the domain beside it", async () => {
  const after = await running(sharedDomain());
  expect(await after("terms", { addAxioms: ["Ill SubClassOf Doctor"] }, "Ill and Doctor")).toEqual({
    found: ["ann", "bob"],
    compiled: ["north", "south", "terms"],
  });
  await after("north", { addAxioms: ["a:bob l:to b:rex"] }, "Owner");
  expect(await after("beta", { addAxioms: ["Cat SubClassOf Pet"] }, "Owner")).toEqual({
    found: ["ann", "bob"],
    compiled: ["beta"],
  });
});

test("explanations and exports of a member show the assertions that it has come to have", async () => {
  const { nodes, next } = await successive(sharedDomain(), { disclose: true });
  await next();
  await nodes.north.update({ addAxioms: ["a:bob meets a:cat"], removeAxioms: ["ann sees eve"] });
  const explained = JSON.stringify(await (await next()).explain("cat Type Ill", 1, quietly()));
  for (const file of ["update 2", "north.ttl", "south.ofn", "terms.ofn"]) expect(explained).toContain(file);
  const lines = (await nodes.north.lines()).join("\n");
  expect(lines).toContain("a:bob a:cat");
  expect(lines).not.toContain("a:eve");
});
