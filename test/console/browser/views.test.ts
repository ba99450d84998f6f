import { expect, test } from "vitest";
import { serve } from "../../support/command.ts";
import { PATIENTLY } from "../../support/hosting.ts";
import { federationOf, fileOf, pigeonholes } from "../../support/sources.ts";
import { range } from "../support.ts";
import { eventually, MARKUP, useChromium } from "./support.ts";

const visit = useChromium();

const label = (name: string, text: string) => `AnnotationAssertion(rdfs:label ${name} "${text}")`;

test("the keyboard leads from a class to its explanation and its rounds, and markup in labels stays text", async () => {
  const source = federationOf(
    `SubClassOf(a:Keeper ObjectSomeValuesFrom(l:to b:Wolf)) SubClassOf(ObjectSomeValuesFrom(l:to b:Wild) a:Brave)
     SubClassOf(a:Keeper a:Person) ClassAssertion(a:Keeper a:kim) ObjectPropertyAssertion(l:to a:kim b:grey)
     ${label("a:Keeper", MARKUP)} ${label("a:kim", "<b>Kim</b>")}`,
    "SubClassOf(b:Wolf b:Wild) SubClassOf(b:Unicorn owl:Nothing)",
  );
  const page = await visit((await serve("up", source)).http);
  const { keyboard } = page;
  const press = async (...keys: string[]) => {
    for (const key of keys) await keyboard.press(key);
  };
  const injected = () => page.locator("main img, main b").count();
  await eventually(page.getByRole("row")).toEqual(
    expect.arrayContaining(["alpha primary up 1 5 axioms", "to alpha → beta"]),
  );

  await press("2");
  const rows = page.getByRole("treeitem");
  await eventually(rows).toEqual(["alpha", "Brave 1", "Person 1", "beta", "Unsatisfiable 1", "Wild 1"]);
  await press("/", "Tab", "ArrowRight");
  await eventually(rows).toEqual(["alpha", "Brave", "Person 1", "beta", "Unsatisfiable 1", "Wild 1"]);
  await press("ArrowLeft", "Tab", "ArrowDown", "ArrowRight", "ArrowRight");
  await eventually(page.getByRole("treeitem", { selected: true })).toEqual([`${MARKUP} inferred`]);
  expect(await page.getByRole("tree").evaluate((tree) => getComputedStyle(tree).outlineStyle)).toBe("solid");
  const parents = page.getByRole("region", { name: "Subclass of" });
  await eventually(parents.locator(".phrase")).toEqual(["Person", "to some Wolf", "Brave"]);
  await parents.getByRole("link", { name: "Why?" }).press("Enter");
  await eventually(page.locator(".premises:not(.background) code")).toEqual([
    `'${MARKUP}' SubClassOf to some Wolf`,
    "Wolf SubClassOf Wild",
    "to some Wild SubClassOf Brave",
  ]);
  expect(await injected()).toBe(0);

  await press("3", "/", "Control+a");
  await keyboard.type("'<img");
  await eventually(page.getByRole("option")).toEqual([`'${MARKUP}' class in alpha`]);
  await press("Tab");
  await keyboard.type("SubCl");
  await eventually(page.getByRole("option")).toEqual(["SubClassOf keyword"]);
  await press("ArrowDown", "Enter");
  await keyboard.type("Brave");
  await press("Enter");
  await eventually(page.locator(".verdict strong")).toEqual(["Entailed"]);
  const premises = page.locator(".ask .premises:not(.background) li");
  await eventually(premises.nth(1)).toEqual(["beta Wolf SubClassOf Wild beta.ofn:3"]);
  const colours = await premises.evaluateAll((items) => items.map((item) => getComputedStyle(item).borderLeftColor));
  expect(colours.map((colour) => colour === colours[0])).toEqual([true, false, true]);
  expect(await premises.evaluateAll((items) => items.map((item) => item.dataset.from ?? ""))).toEqual([
    "",
    "alpha",
    "beta",
  ]);

  await page.getByRole("link", { name: "See the rounds" }).press("Enter");
  await page.locator(".run summary").first().press("Enter");
  await eventually(page.locator(".diagram code")).toEqual(
    expect.arrayContaining(["'<b>Kim</b>' to grey", "x₁ to x₂, and x₂ is new"]),
  );
  await eventually(page.locator(".diagram .empty")).toEqual([expect.stringMatching(/^Clash in /)]);

  await page.goto(page.url().replace(/#.*/, "#ask?kind=instances&text=Brave"));
  await eventually(page.locator(".ask tbody tr")).toEqual(["<b>Kim</b> alpha Why?"]);
  expect(await injected()).toBe(0);
  await page.goto(page.url().replace(/#.*/, "#ask?kind=consistent"));
  await eventually(page.locator(".conclusion")).toEqual(["Unicorn is unsatisfiable root"]);
  await page.goBack();
  await eventually(page.locator(".verdict strong")).toEqual(["1 answer"]);
});

test("bad input gets its message, and a cancelled question has no answer", async () => {
  const page = await visit(`${(await serve("up", fileOf(pigeonholes()))).http}/#ask?kind=satisfiable&text=Endles`);
  await eventually(page.getByRole("alert")).toEqual([expect.stringContaining("Did you mean Endless?")]);
  await page.getByRole("combobox").fill("Endless");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Cancel" }).click();
  await eventually(page.getByRole("alert")).toEqual(["No answer you cancelled it Try again"]);
  expect(await page.locator(".verdict").count()).toBe(0);
});

test("a tree of 40,000 classes has elements only for the rows in sight", async () => {
  const axioms = range(40_000).map((at) => `SubClassOf(a:C${at} a:${at < 39_990 ? "Root" : `C${at - 1}`})`);
  const page = await visit(`${(await serve("up", fileOf(axioms.join("\n")))).http}/#classes`);
  const [rows, selected] = [page.getByRole("treeitem"), page.getByRole("treeitem", { selected: true })];
  await eventually(rows.last()).toEqual(["Root 39,990"]);
  for (const key of ["End", "ArrowRight", "End"]) await page.getByRole("tree").press(key);
  await eventually(selected).toEqual(["C39989 1"]);
  expect(await rows.count()).toBeLessThan(60);
  await page.getByRole("searchbox").fill("c39999");
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await eventually(selected).toEqual(["C39999"]);
  expect(await selected.getAttribute("aria-level")).toBe("13");
  expect(await rows.count()).toBeLessThan(60);
});

test("the map's marks follow the slider, in the dark scheme too", async () => {
  const { http } = await serve("up", "examples/border-watch");
  const page = await visit(`${http}/#classes`, { colorScheme: "dark" });
  await page.getByLabel("$now =").fill("30");
  await page.keyboard.press("Enter");
  await page.getByRole("tree").waitFor();
  expect(await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor)).toBe("rgb(16, 19, 25)");

  const markedPixels = () =>
    page.getByRole("application").evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xffa87aff).length;
    });
  await page.getByRole("link", { name: "Map", exact: true }).click();
  await eventually(page.locator(".reading")).toEqual(["$now = 30"]);
  expect(await markedPixels()).toBe(0);
  await page.getByRole("combobox").fill("Boeing747 and in(-20, -20, 20, 20, $now, $now)");
  await page.keyboard.press("Enter");
  const marked = page.locator(".roster li:has(.marked)");
  await eventually(marked).toEqual(["albatross air answer", "buzzard air answer"]);
  await expect.poll(markedPixels, PATIENTLY).toBeGreaterThan(0);
  await marked.first().getByRole("button").press("Enter");
  await eventually(page.locator(".leg")).toEqual([
    expect.stringMatching(/^albatross leaves \(-240, 0\).* plans\.csv:2$/),
  ]);

  await page.getByRole("slider").press("Home");
  await eventually(page.locator(".verdict strong")).toEqual(["No answers follow"]);
  expect(await page.getByLabel("Parameters").inputValue()).toBe("now=0");
  await expect.poll(markedPixels, PATIENTLY).toBe(0);
});
