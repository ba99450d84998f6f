import { expect, test } from "vitest";
import { serve } from "../../support/command.ts";
import { federationOf, halfEndless } from "../../support/sources.ts";
import { range } from "../support.ts";
import { eventually, useChromium } from "./support.ts";

const visit = useChromium();

const MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";
const asking = (http: string, text: string) => `${http}/#ask?${new URLSearchParams({ kind: "entails", text })}`;

test("the keyboard leads through a counter-example, and markup in its labels and values stays text", async () => {
  const source = federationOf(
    `EquivalentClasses(a:Brave ObjectSomeValuesFrom(l:to b:Wolf)) ObjectPropertyAssertion(l:to a:kim b:grey)
    DataPropertyAssertion(a:motto a:kim "${MARKUP}") AnnotationAssertion(rdfs:label b:grey "${MARKUP}")
    ${range(14)
      .map((at) => `ObjectPropertyAssertion(a:knows a:kim a:friend${at})`)
      .join(" ")}`,
    "Declaration(Class(b:Wolf)) ClassAssertion(b:Dog b:grey)",
  );
  const page = await visit(asking((await serve("up", source)).http, "kim Type Brave"));
  const elements = page.locator(".elements > li");
  await eventually(page.locator(".remarks li").last()).toEqual([`Nothing says that '${MARKUP}' is Wolf.`]);
  await eventually(page.locator(".why-not .extent")).toEqual([expect.stringContaining("only a part")]);
  expect(await elements.first().innerText()).toContain(`motto "${MARKUP}"`);
  expect([await elements.count(), await page.locator(".model .element").count()]).toEqual([12, 12]);
  expect(await page.locator("main img, main b").count()).toBe(0);

  const tabTo = async (text: string) => {
    for (let left = 40; (await page.evaluate(() => document.activeElement.textContent)) !== text; left--) {
      expect(left).toBeGreaterThan(0);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  };
  await page.getByRole("link", { name: "See the rounds" }).focus();
  await tabTo(`#2 '${MARKUP}'`);
  await eventually(page.locator(".elements > li:focus")).toEqual([`#2 '${MARKUP}' beta Type Dog`]);
  await tabTo("Show more of the model");
  await eventually(page.locator(".why-not .extent")).toEqual([expect.stringContaining("whole finite model")]);
  expect(await elements.count()).toBe(16);
});

test("an explanation is drawn while the next is looked for, and stays when that is cancelled", async () => {
  const page = await visit(asking((await serve("up", halfEndless())).http, "Hard SubClassOf owl:Nothing"));
  const premises = page.locator(".premises:not(.background) code");
  await page.getByRole("button", { name: "Look for more explanations" }).press("Enter");
  await page.getByRole("button", { name: "Cancel" }).waitFor();
  await eventually(premises).toEqual(["Hard SubClassOf Void", "Void SubClassOf owl:Nothing"]);
  await page.getByRole("button", { name: "Cancel" }).press("Enter");
  await eventually(page.getByRole("alert")).toEqual([expect.stringContaining("you cancelled it")]);
  expect(await premises.count()).toBe(2);
});
