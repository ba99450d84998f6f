// Makes docs/console.png and docs/browse.png. Usage: npm run build && npx tsx scripts/screenshot.ts
import { join } from "node:path";
import { launchChromium } from "./chromium.ts";
import { ROOT } from "./project.ts";
import { withConsole } from "./with-console.ts";

const QUESTIONS = [
  { kind: "instances", text: "PetOwner" },
  { kind: "satisfiable", text: "CatPerson and owns some Beagle" },
  { kind: "entails", text: "CatPerson DisjointWith owns some Beagle" },
];

const browser = await launchChromium();
await withConsole("dist/cli.js", "examples/people-and-pets", async (address) => {
  const page = await browser.newPage({ viewport: { width: 1120, height: 668 }, deviceScaleFactor: 1.25 });
  for (const question of QUESTIONS) {
    await page.goto(`${address}/#ask?${new URLSearchParams(question)}`);
    await page.locator(".recent code").getByText(question.text, { exact: true }).waitFor();
  }
  await page.locator(".premises .manchester .tinted").first().waitFor();
  await page.screenshot({ path: join(ROOT, "docs", "console.png"), animations: "disabled" });
  await page.setViewportSize({ width: 1120, height: 620 });
  await page.goto(`${address}/#classes?${new URLSearchParams({ iri: "http://example.org/people#DogOwner" })}`);
  await page.getByRole("region", { name: "Members" }).getByRole("link", { name: "Why?" }).first().waitFor();
  await page.getByRole("treeitem", { selected: true }).waitFor();
  await page.screenshot({ path: join(ROOT, "docs", "browse.png"), animations: "disabled" });
}).finally(() => browser.close());
