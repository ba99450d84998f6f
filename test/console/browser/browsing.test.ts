import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { careFederation } from "../../support/care.ts";
import { serve } from "../../support/command.ts";
import { fileOf } from "../../support/sources.ts";
import { range } from "../support.ts";
import { eventually, MARKUP, tabTo, useChromium } from "./support.ts";

const visit = useChromium();

const linesIn = (page: Page, name: string) => page.getByRole("region", { name, exact: true }).getByRole("listitem");
const titleOf = (page: Page) => eventually(page.locator(".details .title"));

test("the keyboard leads through the pages of a class, an individual and a property, and back", async () => {
  const annotated = ["a:Keeper", "a:kim", "a:trains"].map(
    (name, at) =>
      `AnnotationAssertion(rdfs:label ${name} "${at}${MARKUP}") AnnotationAssertion(rdfs:comment ${name} "${MARKUP}")`,
  );
  const source = fileOf(
    `EquivalentClasses(a:Keeper ObjectSomeValuesFrom(a:trains a:Wolf)) SubObjectPropertyOf(a:trains a:knows)
     ObjectPropertyDomain(a:knows a:Person) DisjointClasses(a:Person a:Wolf) ClassAssertion(a:Wolf a:grey)
     ObjectPropertyAssertion(a:trains a:kim a:grey) DataPropertyAssertion(a:motto a:kim "${MARKUP}") ${annotated.join(" ")}`,
  );
  const page = await visit((await serve("up", source)).http);
  const { keyboard } = page;
  const [keeper, kim, trains] = range(3).map((at) => at + MARKUP);
  const expectPage = async (title: string) => {
    await titleOf(page).toEqual([title]);
    await eventually(page.locator(".annotations dd")).toEqual([title, MARKUP]);
    await eventually(page.locator(".busy")).toEqual([]);
    expect(await page.locator("main img, main b").count()).toBe(0);
  };

  await keyboard.press("2");
  await page.getByRole("tree").waitFor();
  await keyboard.press("/");
  await keyboard.type("keep");
  await keyboard.press("Enter");
  await expectPage(keeper);
  await eventually(linesIn(page, "Equivalent to")).toEqual([`${trains} some Wolf one.ofn:3 ontology`]);
  await eventually(linesIn(page, "Subclass of")).toEqual(["Person inferred Why?"]);
  const backgrounds = await Promise.all(
    ["Equivalent to", "Subclass of"].map((name) =>
      linesIn(page, name).evaluate((line) => getComputedStyle(line).backgroundColor),
    ),
  );
  expect(backgrounds[0]).not.toBe(backgrounds[1]);
  await tabTo(page.getByRole("button", { name: "Find by reasoning" }));
  await eventually(linesIn(page, "Disjoint with")).toEqual(["Wolf inferred Why?"]);

  await tabTo(linesIn(page, "Members").getByRole("link").first());
  await expectPage(kim);
  await eventually(linesIn(page, "Values")).toEqual([
    `${trains} grey stated Why?`,
    "knows grey inferred Why?",
    `motto ${MARKUP} stated Why?`,
  ]);
  await tabTo(linesIn(page, "Values").getByRole("link").first());
  await expectPage(trains);
  await eventually(page.getByRole("treeitem", { selected: true })).toEqual([trains]);
  await eventually(linesIn(page, "Domain")).toEqual(["Person inferred Why?"]);
  await tabTo(linesIn(page, "Domain").getByRole("link", { name: "Why?" }));
  await eventually(page.locator(".premises:not(.background) code")).toEqual([
    `'${trains}' SubPropertyOf knows`,
    "knows Domain Person",
  ]);

  for (const title of [trains, kim, keeper]) {
    await page.goBack();
    await titleOf(page).toEqual([title]);
  }
  await page.reload();
  await eventually(linesIn(page, "Disjoint with")).toEqual(["Wolf inferred Why?"]);
  expect(await page.getByRole("searchbox").inputValue()).toBe("keep");
  await page.goForward();
  await titleOf(page).toEqual([kim]);

  await tabTo(page.getByRole("link", { name: "DL query" }));
  await page.getByRole("combobox").waitFor();
  await keyboard.press("/");
  await keyboard.type("knows some Wolf");
  await keyboard.press("Enter");
  await eventually(linesIn(page, "Subclasses")).toEqual([`${keeper} follows Why?`]);
  await eventually(linesIn(page, "Instances")).toEqual([`${kim} follows Why?`]);
  expect(await page.locator("main img, main b").count()).toBe(0);
  await tabTo(linesIn(page, "Superclasses").getByRole("link", { name: "Why?" }));
  await eventually(page.locator(".verdict strong")).toEqual(["Entailed"]);
});

test("50,000 individuals are listed a page at a time, and saved whole", async () => {
  const axioms = range(50_000).map((at) => `ClassAssertion(a:Pup a:i${String(at).padStart(5, "0")})`);
  const { http } = await serve("up", fileOf(`SubClassOf(a:Pup a:Dog)\n${axioms.join("\n")}`));
  const page = await visit(`${http}/#classes?iri=urn:a%23Dog`);
  const members = page.getByRole("region", { name: "Members" });
  await eventually(members.getByRole("status")).toEqual(["1–25 of 50,000"]);
  await members.getByRole("button", { name: "Next page" }).press("Enter");
  await eventually(members.getByRole("status")).toEqual(["26–50 of 50,000"]);
  await page.keyboard.press("Enter");
  await eventually(members.getByRole("listitem").first()).toEqual(["i00050 inferred Why?"]);

  const saved = page.waitForEvent("download");
  await members.getByRole("button", { name: "Save as Turtle" }).press("Enter");
  expect(readFileSync(await (await saved).path(), "utf8").match(/^\S+ (a|rdf:type) \S+Dog>? \.$/gm)).toHaveLength(
    50_000,
  );

  await members.getByRole("link", { name: "i00060" }).press("Enter");
  await eventually(page.getByRole("treeitem", { selected: true })).toEqual(["i00060"]);
  expect(await page.getByRole("treeitem").count()).toBeLessThan(120);
  for (const key of ["ArrowDown", "ArrowDown", "End"]) await page.getByRole("tree").press(key);
  await titleOf(page).toEqual(["i49999"]);
  await page.goBack();
  await titleOf(page).toEqual(["i00060"]);
  await page.goBack();
  await eventually(members.getByRole("status")).toEqual(["51–75 of 50,000"]);
});

test("an inconsistent federation still shows what is stated, and says so once", async () => {
  const { http } = await serve("up", fileOf("SubClassOf(a:A owl:Nothing) ClassAssertion(a:A a:i)"));
  const page = await visit(`${http}/#classes?iri=urn:a%23A`);
  await eventually(linesIn(page, "Used in").locator(".phrase")).toEqual(["i Type A"]);
  await eventually(page.locator(".busy")).toEqual([]);
  await eventually(linesIn(page, "Subclass of").locator(".phrase")).toEqual(["owl:Nothing"]);
  await eventually(page.locator(".details .notice strong")).toEqual(["Inconsistent"]);
});

test("members that do not disclose show what follows from them all, and their concepts in no round", async () => {
  const { http } = await serve("up", careFederation(), "--no-disclose");
  const page = await visit(`${http}/#individuals?iri=urn:people%23ann`);
  await eventually(linesIn(page, "Types")).toEqual([
    "AtRisk inferred Why?",
    "Diabetic inferred Why?",
    "Smoker stated Why?",
  ]);
  await eventually(linesIn(page, "Same as")).toEqual(["anna follows Why?"]);
  await eventually(page.locator(".withheld")).toEqual([expect.stringMatching(/^north does not disclose/)]);
  await eventually(page.getByRole("region", { name: "Used in" }).locator(".none")).toEqual(["None disclosed"]);
  await page.goto(`${http}/#rounds?kind=consistent`);
  await page.locator(".bundle code").first().waitFor();
  const concepts = (await page.locator(".bundle code").allTextContents()).filter((fact) => fact.includes("satisf"));
  expect(new Set(concepts.map((fact) => fact.replace(/.*satisf\w+ /, "")))).toEqual(new Set(["‹undisclosed by care›"]));
});
