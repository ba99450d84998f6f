import { expect, onTestFinished, test, vi } from "vitest";
import { Compilation } from "../../node/compile/compilation.ts";
import { federationOf } from "../support/sources.ts";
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
