import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { status } from "@grpc/grpc-js";
import { expect, test } from "vitest";
import { CARE_FILES, CARE_MANIFEST, careFederation, extended, turtle } from "../support/care.ts";
import { lines, ontofed, serve } from "../support/command.ts";
import { opened, ownerOf } from "../support/hosting.ts";
import { metric } from "../support/http.ts";
import { natsServer } from "../support/nats.ts";
import { protoClient } from "../support/proto-client.ts";
import { secretsFor } from "../support/secrets.ts";
import { folderOf, hugeClass } from "../support/sources.ts";
import { wiretap } from "../support/wiretap.ts";

const AT_RISK = ["urn:people#ann", "urn:people#anna"];
const OWN_FILES = {
  vocabulary: ["care.ofn"],
  north: ["north.ttl", "extension.omn"],
  south: ["south.ttl"],
  places: ["places.ofn"],
} as const;

/** A folder with the manifest, and no files but one component's. */
function siteOf(component?: keyof typeof OWN_FILES, manifest = CARE_MANIFEST) {
  const files = (component ? OWN_FILES[component] : []).map((name) => [name, CARE_FILES[name]]);
  return folderOf({ "federation.yaml": manifest, ...Object.fromEntries(files) });
}

/** The number that makes `ann` and `anna` one is no secret: the facts of an individual move when it is merged. */
const secretsIn = (traffic: string) => [...new Set(traffic.match(/secret[\w-]{2,5}/g))].sort();

test("members that have only their own files answer together, and no private name or value crosses the bus", async () => {
  const nats = await wiretap((await natsServer()).url);
  const [coordinator, vocabulary] = await Promise.all([
    serve("coordinator", siteOf(), "--nats", nats.url),
    ...(["vocabulary", "north", "south", "places"] as const).map((name) =>
      serve("node", siteOf(name), name, "--nats", nats.url, "--store", folderOf({})),
    ),
  ]);
  const reasoner = await opened(coordinator.address);
  expect(await reasoner.consistent()).toMatchObject({ consistent: true });
  expect(await reasoner.instances("AtRisk")).toMatchObject({ instances: AT_RISK });
  expect(await reasoner.instances("doctor some Surgeon")).toMatchObject({ instances: ["urn:people#bob"] });
  const query = "PREFIX care: <urn:care#> SELECT ?who ?town { ?who a care:AtRisk ; care:livesIn ?town } ORDER BY ?who";
  expect(await reasoner.query(query)).toMatchObject({ rows: AT_RISK.map((who) => [who, "urn:geo#leeds"]) });
  const change = ["--add-axiom", "doctor some Surgeon SubClassOf AtRisk", "--dry-run", "--check", "coherence"];
  expect((await ontofed("update", vocabulary.address, "vocabulary", ...change)).stdout).toContain("bob Type AtRisk");
  expect(nats.everything()).toContain("urn:people#anna");
  expect(secretsIn(nats.everything())).toEqual([]);

  const notes = await reasoner.query("SELECT ?note { ?who a <urn:care#Diabetic> ; <urn:care#note> ?note }");
  expect(notes.rows).toMatchObject([[{ text: "secret-diet" }]]);
  expect(await reasoner.instances("Surgeon")).toMatchObject({ instances: { length: 2 } });
  expect(secretsIn(nats.everything())).toEqual(["secret-diet", "secretGrey", "secretHouse"]);
});

test("a member takes updates in the others' words before any question, and its replica takes over", async () => {
  const { url } = await natsServer();
  const manifest = `${CARE_MANIFEST}replicas: { south: 1 }`;
  const node = (name: keyof typeof OWN_FILES, ...flags: string[]) =>
    serve("node", siteOf(name, manifest), name, "--nats", url, "--store", folderOf({}), ...flags);
  const [{ address }, south, north] = await Promise.all([
    serve("coordinator", siteOf(undefined, manifest), "--nats", url),
    node("south"),
    node("north", "--disclose", "--http", "127.0.0.1:0"),
    node("vocabulary"),
    node("places"),
    serve("node", siteOf(undefined, manifest), "south", "--nats", url, "--store", folderOf({}), "--replica", "1"),
  ]);
  const update = { addAxioms: ["secretDora Type Smoker"], removeAxioms: ['secretDora note "secret-diet"'] };
  const owner = protoClient(south.address, "NodeService");
  expect(await owner.call("Update", update)).toMatchObject({ version: 2, added: 1, removed: 1 });
  const more = join(
    folderOf({ "more.ttl": turtle('p:carlos a care:Diabetic ; care:number "secret-18" .') }),
    "more.ttl",
  );
  expect(await ontofed("update", address, "south", "--add", more)).toMatchObject({
    stdout: "south is at version 3: 2 added, 0 removed\n",
  });
  expect(await owner.call("Describe")).toMatchObject({ privateAxioms: 9, individuals: 5 });
  const { nodes } = await protoClient(address, "CoordinatorService").call("Status");
  expect(nodes.map(({ size }: { size: number }) => size)).toEqual([5, 11, 9, 9, 1]);
  expect(await metric(north.http, "ontofed_node_size")).toBe(11);
  expect((await ontofed("export", address, "south")).stdout).not.toContain("diet");

  await south.stop("SIGKILL");
  const reasoner = await opened(address);
  expect(await reasoner.instances("AtRisk")).toMatchObject({ instances: { length: 5 }, versions: { south: 3 } });
  const [{ explanations }] = (await reasoner.explain({ axiom: "ann Type AtRisk" })).findings;
  expect(explanations[0].premises.map(({ component, file, text }) => `${component} ${file} ${text}`)).toEqual([
    "north north.ttl ann Type Smoker",
    'north north.ttl ann number "match-17"',
  ]);
  expect(explanations[0].withheld).toEqual({ vocabulary: 3, south: 2 });
});

test("a dry run says what a change does to each owner, and the check of coherence says why it refuses", async () => {
  const source = careFederation();
  const secrets = await secretsFor(source);
  const flags = ["--store", folderOf({}), "--credentials", secrets.folder];
  const { address } = await serve("up", source, ...flags, "--no-disclose", "--max-memory", "1000");
  const update = (owner: string, ...args: string[]) =>
    ontofed("update", address, owner, ...args, "--credentials", secrets.file(`owner-${owner}`));
  const change = ["--add-axiom", "Diabetic SubClassOf AtRisk", "--add-axiom", "Doctor DisjointWith Patient"];
  expect(lines((await update("vocabulary", ...change, "--dry-run")).stdout)).toEqual([
    "vocabulary would be at version 2: 2 added, 0 removed",
    "north:",
    "  ! Volunteer is now unsatisfiable",
    "south:",
    "  + secretDora Type AtRisk",
    "vocabulary:",
    "  + Diabetic SubClassOf AtRisk",
  ]);
  const refusal = await update("vocabulary", ...change, "--check", "coherence");
  expect(refusal.status).toBe(1);
  expect(lines(refusal.stderr).map((line) => line.trim().replace(/ +/g, " "))).toEqual([
    "ontofed: this update would make a class unsatisfiable",
    "Volunteer is unsatisfiable, because:",
    "Diabetic or Smoker SubClassOf Patient [vocabulary] care.ofn:7",
    "Doctor DisjointWith Patient [vocabulary] update 2:2",
    '2 axioms that "north" does not disclose',
  ]);
  expect(await update("vocabulary", ...change, "--check", "consistency")).toMatchObject({ status: 0 });
  // What was unsatisfiable before is not this update's doing.
  const mild = await update(
    "south",
    "--remove-axiom",
    "anna Type Diabetic",
    "--check",
    "coherence",
    "--dry-run",
    "--format=json",
  );
  const { components } = JSON.parse(mild.stdout).difference;
  expect(components.map(({ component }: { component: string }) => component)).toEqual(["north", "south"]);
  expect(components[0].lostTypes).toContainEqual({ subject: "urn:people#ann", class: "urn:care#AtRisk" });
  const clash = ["--add-axiom", "p:ann Type Doctor"];
  expect((await update("south", ...clash, "--dry-run")).stdout).toContain("inconsistent after the change");
  expect((await update("south", ...clash, "--check", "coherence")).stderr).toMatch(
    /inconsistent, because:\n +ann Type Doctor/,
  );
});

test("the operator can require coherence, and a component joins the domain while all run", async () => {
  const source = careFederation({ "east.ttl": turtle('p:dot a care:Smoker ; care:number "secret-19" .') });
  const up = await serve("up", source, "--store", folderOf({}), "--least-check", "coherence", "--log", "info");
  const vocabulary = await ownerOf(up.address, "vocabulary");
  const breaking = { addAxioms: ["Doctor DisjointWith Smoker"], check: "UPDATE_CHECK_LOCAL" };
  await expect(vocabulary.call("Update", breaking)).rejects.toMatchObject({
    code: status.FAILED_PRECONDITION,
    details: expect.stringMatching(/Volunteer SubClassOf Doctor +\[north\] extension.omn:5/),
  });
  const east = "  east: { domain: care, files: [east.ttl] }\n  places:";
  writeFileSync(join(source, "federation.yaml"), CARE_MANIFEST.replace("  places:", east));
  up.child.kill("SIGHUP");
  await expect.poll(() => up.log().filter(({ msg }) => msg === "reloaded"), { timeout: 60_000 }).toHaveLength(5);
  const { instances } = await (await opened(up.address)).instances("AtRisk");
  expect(instances).toEqual([...AT_RISK, "urn:people#dot", "urn:people#secretDora"]);
  expect(await ontofed("diff", careFederation(), up.address, "--format", "tsv")).toMatchObject({
    stdout: expect.stringContaining("south\tgained\ttype\turn:people#secretDora\turn:care#AtRisk\n"),
  });
});

test("a run that outgrows a member's memory gets no answer, and the member goes on", async () => {
  const source = careFederation({ "care.ofn": extended(CARE_FILES["care.ofn"], hugeClass("care")) });
  const reasoner = await opened((await serve("up", source, "--max-memory", "64")).address);
  await expect(reasoner.satisfiable("Huge")).rejects.toThrow(/node \w+ reached its limit of 64 MB/);
  expect(await reasoner.instances("AtRisk")).toMatchObject({ instances: AT_RISK });
});

test("flatten gives one ontology with the same answers, and deploy gives each member only its own files", async () => {
  const source = careFederation();
  const flat = join(folderOf({ "flat.ofn": (await ontofed("flatten", source)).stdout }), "flat.ofn");
  expect(lines((await ontofed("instances", flat, "AtRisk", "--format", "tsv")).stdout)).toEqual(AT_RISK);
  const out = join(folderOf({}), "out");
  expect(await ontofed("deploy", source, "--out", out)).toMatchObject({ status: 0 });
  for (const [name, files] of Object.entries(OWN_FILES))
    expect(readdirSync(join(out, "mounts", `node-${name}`, "files")).sort()).toEqual(
      ["federation.yaml", ...files].sort(),
    );
  expect(await ontofed("fetch", source)).toMatchObject({ status: 0 });
});
