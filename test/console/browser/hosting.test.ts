import { expect, test } from "vitest";
import { careFederation } from "../../support/care.ts";
import { serve } from "../../support/command.ts";
import { httpGet } from "../../support/http.ts";
import { natsServer } from "../../support/nats.ts";
import { secretsFor } from "../../support/secrets.ts";
import { federationOf } from "../../support/sources.ts";
import { movingFederation } from "../support.ts";
import { eventually, useChromium } from "./support.ts";

const visit = useChromium();

test("the page and its routes need an asker's token, and refuse what is malformed", async () => {
  const source = federationOf("SubClassOf(a:A a:B)", "");
  const secrets = await secretsFor(source);
  const { http } = await serve("up", source, "--credentials", secrets.folder);
  const { authority, monitorToken } = secrets;
  const { token } = secrets.of("asker");
  const get = (path: string, bearer?: string) =>
    httpGet(http + path, { authority, headers: bearer ? { authorization: `Bearer ${bearer}` } : {} });
  for (const path of ["/", "/console/page.js"]) {
    const replies = await Promise.all([undefined, monitorToken, token].map((bearer) => get(path, bearer)));
    expect(replies.map(({ status }) => status)).toEqual([401, 403, 200]);
  }
  expect((await get("/", token)).headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self';/);
  expect((await get("/console/cli.js", token)).status).toBe(404);

  const page = await visit(`${http}/#ask?kind=entails&text=A+SubClassOf+B`, {
    ignoreHTTPSErrors: true,
    httpCredentials: { username: "any", password: token },
  });
  await eventually(page.locator(".verdict strong")).toEqual(["Entailed"]);
  const post = async (route: string, form: Record<string, string> = {}, bearer = token) => {
    const headers = { authorization: `Bearer ${bearer}` };
    return (await page.request.post(`${http}/console/api/${route}`, { form, headers })).status();
  };
  expect(await post("names", {}, monitorToken)).toBe(403);
  expect(await post("outline", {}, monitorToken)).toBe(403);
  expect(await post("constructor")).toBe(404);
  const malformed = [
    post("ask", { kind: "guess" }),
    post("explain", { most: "0" }),
    post("rounds", { kind: "query" }),
    post("names", { param: "now" }),
    post("tracks"),
  ];
  expect(await Promise.all(malformed)).toEqual([400, 400, 400, 400, 400]);
});

test("nodes that do not disclose show no axiom and no leg, and one that ends is shown as down", async () => {
  const source = movingFederation("SubClassOf(a:A a:B) SubClassOf(a:B a:C)", ["a:tug 0 0 10 0 0 0 10 10 1 1"]);
  const { url } = await natsServer();
  const [{ http }, , beta] = await Promise.all([
    serve("coordinator", source, "--nats", url),
    ...["alpha", "beta", "motion"].map((name) => serve("node", source, name, "--nats", url)),
  ]);
  const page = await visit(`${http}/#ask?kind=entails&text=A+SubClassOf+C`);
  await eventually(page.locator(".premises li")).toEqual(["alpha 2 axioms that it does not disclose"]);
  await page.keyboard.press("5");
  await eventually(page.locator(".placeholder strong")).toEqual(["The oracle does not disclose its legs"]);

  await page.keyboard.press("1");
  await eventually(page.locator("header .state")).toEqual(["3 nodes up"]);
  await beta.stop();
  await eventually(page.locator("td .state")).toEqual(["up", "down", "up"]);
  await eventually(page.locator("header .state")).toEqual(["1 of 3 nodes not up"]);
});

test("members are framed by their domain, links join domains, and rounds have a lane for each member", async () => {
  const { http } = await serve("up", careFederation());
  const page = await visit(http);
  await eventually(page.locator(".federation .wide h2")).toEqual(["4 COMPONENTS IN 2 DOMAINS, AND 1 LINK"]);
  await eventually(page.locator(".pair")).toEqual(["care → places"]);
  expect(await page.locator(".domain title").textContent()).toBe("the domain care: vocabulary, north, south");
  expect(await page.locator('.node[data-component="north"] title').textContent()).toContain("11 axioms");
  await page.goto(`${http}/#rounds?kind=consistent`);
  await eventually(page.locator("thead .chip")).toEqual(["vocabulary", "north", "south", "places"]);
  const facts = await page.locator(".bundle code").allTextContents();
  expect(facts).toEqual(expect.arrayContaining(["ann livesIn leeds", "bob has an edge to secretHouse"]));
  expect(facts.join()).not.toMatch(/undefined|_:/);
  expect(facts).toContainEqual(expect.stringMatching(/^\w+ must satisfy \{\w+\}$/));
});
