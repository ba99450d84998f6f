import { expect, test } from "vitest";
import { reasoner } from "./reasoner.ts";

test("opaque literals with different texts are one value where other axioms make them so", async () => {
  const serial = (kiln: string, text: string) =>
    `ClassAssertion(a:Kiln a:${kiln}) DataPropertyAssertion(a:serial a:${kiln} "${text}"^^a:code)`;
  const two = `HasKey(a:Kiln () (a:serial)) DifferentIndividuals(a:k a:l a:m) ${serial("k", "x")} ${serial("l", "y")}`;
  const isConsistent = async (more: string) => (await reasoner("", { a: `${two} ${more}` })).consistent();
  expect(await isConsistent("")).toBe(true);
  expect(await isConsistent(`FunctionalDataProperty(a:serial) ${serial("k", "y")}`)).toBe(false);
  expect(await isConsistent("DataPropertyRange(a:serial xsd:boolean)")).toBe(true);
  expect(await isConsistent(`DataPropertyRange(a:serial xsd:boolean) ${serial("m", "z")}`)).toBe(false);
});
