import { expect, test } from "vitest";
import { listClassEntries } from "../../coordinator/console/browsing/entries.ts";
import { listVocabulary } from "../../coordinator/console/vocabulary.ts";
import { context } from "../motion/support.ts";
import { federationOf } from "../support/sources.ts";
import { embedded } from "./support.ts";

test("what one component states of common classes is not shown as stated in another", async () => {
  const source = federationOf(
    "SubClassOf(c:Low c:High) SubClassOf(a:Void a:Idle) SubClassOf(a:Void owl:Nothing)",
    "SubClassOf(c:Low ObjectIntersectionOf(c:High b:Other))",
  );
  const entries = await (await embedded(source)).coordinator.inspect(context(), listClassEntries);
  const names = (places: readonly number[]) => places.map((place) => entries[place].name).sort();
  const lines = entries
    .filter(({ name }) => name === "Low" || name === "Void")
    .map(({ component, name, common, parents, stated }) => [component, name, common, names(parents), names(stated)]);
  expect(lines.sort()).toEqual([
    ["alpha", "Low", true, ["High"], ["High"]],
    ["alpha", "Void", undefined, [], []],
    ["beta", "Low", true, ["High", "Other"], []],
  ]);
});

test("every name is completed to a spelling that means it alone", async () => {
  const label = (name: string, text: string) => `AnnotationAssertion(rdfs:label ${name} "${text}")`;
  const source = federationOf(
    `Declaration(Class(a:Twin)) Declaration(Class(a:Q)) ${label("a:Q", "5' end")} Declaration(Class(a:P)) ${label("a:P", "same")}`,
    `Declaration(Class(b:Twin)) Declaration(Class(b:R)) ${label("b:R", "same")}`,
  );
  const { coordinator } = await embedded(source);
  const { terms } = await coordinator.inspect(context(), listVocabulary);
  const classes = terms.filter(({ kind }) => kind === "class");
  expect(classes.map(({ name, spelling = name }) => spelling)).toEqual(["a:Twin", "'5\\' end'", "P", "b:Twin", "R"]);
  for (const { iri, name, spelling = name } of classes)
    expect(await coordinator.entails(`${spelling} EquivalentTo <${iri}>`, context())).toBe(true);
});
