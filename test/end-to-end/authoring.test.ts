import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ontofed } from "../support/command.ts";
import { fileOf, folderOf, ontology, PETS, pigeonholes } from "../support/sources.ts";

const FILES = [`${PETS}/people.ofn`, `${PETS}/pets.ttl`];
const TWO_PARTS =
  "SubClassOf(a:Keeper a:Person) SubClassOf(a:Lion a:Animal) SubClassOf(a:Keeper ObjectSomeValuesFrom(a:feeds a:Lion))";

it("goes from two files to an answer, and replaces a manifest only when told", async () => {
  const folder = folderOf({ "federation.yaml": "mine" });
  const refused = await ontofed("init", ...FILES, "--out", folder);
  expect([refused.status, readFileSync(join(folder, "federation.yaml"), "utf8")]).toEqual([2, "mine"]);
  expect(refused.stderr).toContain("--force");
  expect((await ontofed("init", ...FILES, "--out", folder, "--force")).stdout).toContain("2 components and 2 links");
  expect((await ontofed("entails", folder, "--axiom", "ada Type DogOwner")).status).toBe(0);
});

it("shares a domain where two files describe the same patients, and keeps each file apart", async () => {
  const files = ["care.ofn", "north.ttl", "south.ttl", "drugs.ofn"].map((name) => `examples/clinics/${name}`);
  const out = folderOf({});
  expect((await ontofed("init", ...files, "--out", folderOf({}), "--separate")).stdout).toContain("2 components and");
  const { stdout, stderr } = await ontofed("init", ...files, "--out", out);
  expect([stdout, stderr]).toEqual([expect.stringMatching(/4 components in one shared domain[\s\S]*, because/), ""]);
  expect((await ontofed("instances", out, "AtRisk")).stdout).toBe("ada\npatient1\n");
});

it("shares a domain when the check runs out of time", async () => {
  const files = [`hard=${fileOf(pigeonholes())}`, FILES[1]];
  const { status, stdout } = await ontofed("init", ...files, "--out", folderOf({}));
  expect([status, stdout]).toEqual([0, expect.stringMatching(/one shared domain[\s\S]*the check took more than 20 s/)]);
});

it("splits an ontology, and says what stays in the original", async () => {
  const out = join(folderOf({}), "new", "zoo");
  const { status, stdout, stderr } = await ontofed("partition", fileOf(TWO_PARTS), "--out", out, "--format", "json");
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ consistent: true, crossing: ["urn:a#feeds"], components: { length: 2 } });
  expect(stderr).toContain("Keep one.ofn for any rules and other annotations");
  expect(readdirSync(out).sort()).toEqual(["animal.ofn", "federation.yaml", "person.ofn"]);
});

it("never replaces the ontology that it splits", async () => {
  const folder = folderOf({ "person.ofn": ontology(TWO_PARTS) });
  const { status, stderr } = await ontofed("partition", join(folder, "person.ofn"), "--out", folder, "--force");
  expect([status, readdirSync(folder)]).toEqual([2, ["person.ofn"]]);
  expect(stderr).toContain("is an input");
});

it("writes nothing when the check runs out of time", async () => {
  const out = folderOf({});
  const { status, stderr } = await ontofed("partition", fileOf(pigeonholes()), "--out", out, "--timeout", "1");
  expect([status, readdirSync(out)]).toEqual([3, []]);
  expect(stderr).toContain("no answer");
});

it.each([
  [["init", "absent.owl"], "no such file"],
  [["init", PETS], "not a file"],
  [["init", `a b=${FILES[0]}`], "cannot name a component"],
  [["init", ...FILES, "--shared", "--separate"], "cannot be used with"],
  [["init", ...FILES, "--shared", "--common", "Pet"], "cannot be used with"],
  [["partition", PETS], "not an ontology file"],
])("refuses %j", async (args, message) => {
  const out = folderOf({});
  const { status, stderr } = await ontofed(...args, "--out", out);
  expect([status, readdirSync(out)]).toEqual([2, []]);
  expect(stderr).toContain(message);
});
