import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { serve } from "../../support/command.ts";
import { fileOf, folderOf } from "../../support/sources.ts";
import { range } from "../support.ts";
import { eventually, tabTo, useChromium } from "./support.ts";

const visit = useChromium();

test("answers are saved as CSV in which a formula stays text, and as JSON as they are", async () => {
  const { http } = await serve("up", fileOf(""));
  const text = 'SELECT * { VALUES (?a ?b) { (<urn:x> "=1+1"@en) (-5 UNDEF) } }';
  const page = await visit(`${http}/#ask?${new URLSearchParams({ kind: "query", text })}`);
  const saved = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save as CSV" }).press("Enter");
  expect(readFileSync(await (await saved).path(), "utf8")).toBe("\uFEFFa,b\r\nurn:x,'=1+1\r\n-5,\r\n");
  const savedAgain = page.waitForEvent("download");
  await tabTo(page.getByRole("button", { name: "Save as JSON" }));
  expect(JSON.parse(readFileSync(await (await savedAgain).path(), "utf8")).results.bindings[0]).toEqual({
    a: { type: "uri", value: "urn:x" },
    b: { type: "literal", value: "=1+1", "xml:lang": "en" },
  });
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

test("where every domain links to every other, no caption covers another or a box, and an arrow lists its links", async () => {
  const names = ["one", "two", "three", "four", "five"];
  const pairs = names.flatMap((from) => names.map((to) => `${from} -> ${to}`));
  const links = [...pairs, ...pairs].map((pair, at) => `  "urn:l#isSpecificComponentOf${at}": [${pair}]`);
  const source = folderOf({
    "federation.yaml": `components:
${names.map((name) => `  ${name}: { files: [${name}.ofn], owns: ["urn:${name}#*"] }`).join("\n")}
links:\n${links.join("\n")}\n`,
    ...Object.fromEntries(names.map((name) => [`${name}.ofn`, "Ontology()"])),
  });
  const page = await visit((await serve("up", source)).http);
  const areas = await page
    .locator(".arrow text, .node rect")
    .evaluateAll((parts) => parts.map((part) => part.getBoundingClientRect().toJSON()));
  expect(areas).toHaveLength(pairs.length + names.length);
  const overlapping = areas.filter((one, at) =>
    areas
      .slice(0, at)
      .some(
        (other) => one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom,
      ),
  );
  expect(overlapping).toEqual([]);
  await page.locator('.arrow[data-from="one"][data-to="two"] text').click();
  await page.reload();
  await eventually(page.locator(".links code")).toEqual(["isSpecificComponentOf1", "isSpecificComponentOf26"]);
});
