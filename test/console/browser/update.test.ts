import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ontofed, serve } from "../../support/command.ts";
import { secretsFor } from "../../support/secrets.ts";
import { federationOf, folderOf } from "../../support/sources.ts";
import { eventually, MARKUP, tabTo, useChromium } from "./support.ts";

const visit = useChromium();

const keepers = () =>
  federationOf(
    `SubClassOf(a:Keeper ObjectSomeValuesFrom(l:to b:Wolf)) SubClassOf(ObjectSomeValuesFrom(l:to b:Wild) a:Brave)
     AnnotationAssertion(rdfs:label a:Keeper "${MARKUP}")`,
    "SubClassOf(b:Wolf b:Wild) DisjointClasses(b:Wild b:Tame) ClassAssertion(b:Tame b:rex)",
  );

test("an update is previewed from the keyboard, with what it does to every owner, and is not applied", async () => {
  const { http } = await serve("up", keepers(), "--store", folderOf({}), "--max-runs", "1");
  const page = await visit(http);
  const { keyboard } = page;
  const changes = page.locator(".update .lines li");
  await keyboard.press("6");
  await tabTo(page.getByLabel("Component", { exact: true }), "b");
  await keyboard.press("Tab");
  await keyboard.type("Tame SubClassOf b:Pet");
  await keyboard.press("Escape");
  await tabTo(page.getByLabel("Axioms to remove"), "Home");
  await keyboard.type("Wolf SubClassOf Wild");
  await keyboard.press("Enter");
  await eventually(changes).toEqual([
    `− ${MARKUP} SubClassOf Brave Why now?`,
    "− Wolf SubClassOf Wild Why now?",
    "+ Tame SubClassOf Pet new",
    "+ rex Type Pet new",
  ]);
  expect(await page.locator("main img, main b").count()).toBe(0);
  const saved = page.waitForEvent("download");
  await tabTo(page.getByRole("button", { name: "Save as CSV" }));
  expect(readFileSync(await (await saved).path(), "utf8")).toContain(
    "alpha,lost,urn:a#Keeper,SubClassOf,urn:a#Brave\r\n",
  );
  await tabTo(page.getByRole("link", { name: "Why now?" }).first());
  await eventually(page.locator(".verdict strong")).toEqual(["Entailed"]);
  await eventually(page.locator(".ask footer")).toEqual([expect.stringContaining("beta v1")]);

  const propose = (fields: Record<string, string>) =>
    page.goto(`${http}/#update?${new URLSearchParams({ component: "beta", ...fields })}`);
  await propose({ add: "Wolf SubClassOf Tame" });
  await eventually(changes.locator(".phrase")).toEqual([
    `${MARKUP} becomes unsatisfiable`,
    "Wolf becomes unsatisfiable",
  ]);
  await propose({ add: "Wolf SubClassOf Tame", check: "coherence" });
  await eventually(page.getByRole("alert")).toEqual([
    expect.stringMatching(/^It would be refused.*2 classes unsatisfiable/),
  ]);
  await propose({ add: "rex Type Wolf" });
  await eventually(page.locator(".verdict strong")).toEqual(["It becomes inconsistent"]);
  await propose({ add: "rex Type Wolff" });
  await eventually(page.getByRole("alert")).toEqual([expect.stringContaining("Did you mean Wolf?")]);
  await page.goBack();
  await eventually(page.locator(".verdict strong")).toEqual(["It becomes inconsistent"]);
});

test("with credentials the console tries no update, and shows the report that the owner's command writes", async () => {
  const source = keepers();
  const secrets = await secretsFor(source);
  const { http, address } = await serve("up", source, "--store", folderOf({}), "--credentials", secrets.folder);
  const { token } = secrets.of("owner-beta");
  const proposal = { component: "beta", remove: "Wolf SubClassOf Wild" };
  const page = await visit(`${http}/#update?${new URLSearchParams(proposal)}`, {
    ignoreHTTPSErrors: true,
    httpCredentials: { username: "any", password: token },
  });
  await eventually(page.locator(".notice strong")).toEqual(["Only the owner of beta may try this"]);
  await eventually(page.locator(".command")).toEqual([
    "ontofed update grpc://COORDINATOR beta \\ --remove-axiom 'Wolf SubClassOf Wild' \\ --credentials owner-beta.json --dry-run --format json > report.json",
  ]);
  const headers = { authorization: `Bearer ${token}` };
  expect((await page.request.post(`${http}/console/api/preview`, { form: proposal, headers })).status()).toBe(403);

  const open = (text: string) =>
    page
      .getByLabel("Open a report")
      .setInputFiles({ name: "report.json", mimeType: "application/json", buffer: Buffer.from(text) });
  const flags = ["--credentials", secrets.file("owner-beta"), "--dry-run", "--format", "json"];
  const { stdout } = await ontofed("update", address, "beta", "--remove-axiom", proposal.remove, ...flags);
  await open(`\uFEFF${stdout}`);
  await eventually(page.locator(".update .phrase")).toEqual([`${MARKUP} SubClassOf Brave`, "Wolf SubClassOf Wild"]);
  const unchanged = (await ontofed("diff", source, source, "--format", "json")).stdout;
  for (const text of ["", "null", stdout.slice(0, 200), stdout.replace('"lostTypes": []', '"lostTypes": [null]')]) {
    await open(text);
    await eventually(page.getByRole("alert")).toEqual([expect.stringContaining("report.json is not what")]);
    await open(unchanged);
    await eventually(page.locator(".verdict strong")).toEqual(["No class and no individual gains or loses a class"]);
  }
});
