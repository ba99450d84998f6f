import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { serve } from "../../support/command.ts";
import { fileOf, folderOf } from "../../support/sources.ts";
import { range } from "../support.ts";
import { eventually, useChromium } from "./support.ts";

const visit = useChromium();

test("answers are saved as CSV in which a formula stays text", async () => {
  const { http } = await serve("up", fileOf(""));
  const text = 'SELECT * { VALUES (?a ?b) { (<urn:x> "=1+1"@en) (-5 UNDEF) } }';
  const page = await visit(`${http}/#ask?${new URLSearchParams({ kind: "query", text })}`);
  const saved = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save as CSV" }).press("Enter");
  expect(readFileSync(await (await saved).path(), "utf8")).toBe("\uFEFFa,b\r\nurn:x,'=1+1\r\n-5,\r\n");
});

test("many links can be filtered from the keyboard, and their names stay on one line", async () => {
  const links = range(12).map(
    (at) => `  "urn:l#isSpecificStructuralComponentOf${at}": [${at < 2 ? "one -> two" : "one -> one"}]`,
  );
  const source = folderOf({
    "federation.yaml": `components:
  one: { files: [one.ofn], owns: ["urn:one#*"] }
  two: { files: [two.ofn], owns: ["urn:two#*"] }
links:\n${links.join("\n")}\n`,
    "one.ofn": "Ontology()",
    "two.ofn": "Ontology()",
  });
  const page = await visit((await serve("up", source)).http);
  const names = page.locator(".links code");
  await names.nth(11).waitFor();
  expect(await names.first().evaluate((name) => name.getClientRects().length)).toBe(1);
  await page.keyboard.press("/");
  await page.keyboard.type("two of1");
  await eventually(names).toEqual(["isSpecificStructuralComponentOf1"]);
  await page.keyboard.type("x");
  await eventually(page.locator(".links")).toEqual(["No link matches."]);
});
