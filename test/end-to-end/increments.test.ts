import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { open } from "../../client/index.ts";
import { Random } from "../properties/random.ts";
import { brief, PREFIXES } from "../query/support.ts";
import { ontofed, serve } from "../support/command.ts";
import { documentOf, opened, ownerOf } from "../support/hosting.ts";
import { federationOf, folderOf, MANIFEST } from "../support/sources.ts";

const ALPHA = `EquivalentClasses(a:Owner ObjectSomeValuesFrom(l:to b:Pet)) TransitiveObjectProperty(a:knows)
  SubClassOf(a:Fan ObjectAllValuesFrom(l:to b:Loved)) SubClassOf(a:Fan ObjectUnionOf(a:Young a:Old))
  DisjointClasses(a:Young a:Old) DataPropertyDomain(a:age a:Person) InverseFunctionalObjectProperty(a:holds)
  ClassAssertion(a:Fan a:x0) ObjectPropertyAssertion(l:to a:x0 b:y0) ObjectPropertyAssertion(a:knows a:x0 a:x1)`;
const BETA =
  "SubClassOf(b:Dog b:Pet) SubClassOf(b:Loved b:Pet) DisjointClasses(b:Pet b:Stone) ClassAssertion(b:Dog b:y0)";
const STATED = { alpha: ["a:x0 Type a:Fan", "a:x0 l:to b:y0", "a:x0 a:knows a:x1"], beta: ["b:y0 Type b:Dog"] };
const QUERIES = ["SELECT * { ?s ?p ?o }", "SELECT * { ?x a owl:Thing }", "SELECT * { ?x a 'not a:Old' }"];

function assertionOf(random: Random, component: string) {
  const [x, y] = [() => `a:x${random.between(0, 4)}`, () => `b:y${random.between(0, 3)}`];
  if (component === "beta") return `${y()} Type ${random.pick(["b:Dog", "b:Stone"])}`;
  const facts = [
    `Type ${random.pick(["a:Fan", "a:Young", "a:Old"])}`,
    `l:to ${y()}`,
    `a:knows ${x()}`,
    `a:holds ${x()}`,
    "a:age 7",
  ];
  return `${x()} ${random.pick(facts)}`;
}

test("after any series of updates, every answer equals that of a fresh start on the export", async () => {
  const { address } = await serve("up", federationOf(ALPHA, BETA), "--store", folderOf({}));
  const reasoner = await opened(address);
  const owners = { alpha: await ownerOf(address, "alpha"), beta: await ownerOf(address, "beta") };
  const exported = folderOf({ "federation.yaml": MANIFEST });
  const stated = structuredClone(STATED);
  const random = new Random(1);
  let applied = 0;
  for (let step = 0; step < 30; step++) {
    const component = random.chance(0.75) ? "alpha" : "beta";
    const removeAxioms = stated[component].filter(() => random.chance(0.12));
    const addAxioms = [...new Set(random.several(1, 2, () => assertionOf(random, component)))].filter(
      (line) => !stated[component].includes(line),
    );
    const change = { addAxioms, removeAxioms, dryRun: random.chance(0.1), check: "UPDATE_CHECK_CONSISTENCY" };
    const outcome = await owners[component].call("Update", change).catch((error) => {
      expect(error.message).toMatch(/inconsistent|is empty/);
    });
    if (outcome?.applied) {
      applied++;
      stated[component] = [...stated[component].filter((line) => !removeAxioms.includes(line)), ...addAxioms];
    }
    if (random.chance(0.3)) continue;
    for (const [name, owner] of Object.entries(owners)) {
      const pieces = await owner.stream("Export", { format: "ofn" });
      writeFileSync(join(exported, `${name}.ofn`), Buffer.concat(pieces.map(({ content }) => content)));
    }
    const fresh = await open(exported);
    for (const query of QUERIES)
      expect(brief(await reasoner.query(PREFIXES + query)), `step ${step}`).toEqual(
        brief(await fresh.query(PREFIXES + query)),
      );
    await fresh.close();
  }
  expect(applied).toBeGreaterThan(10);
});

test("an update of assertions is neither compiled nor reasoned about afresh", async () => {
  const edges = Array.from({ length: 2000 }, (_, at) => `ObjectPropertyAssertion(l:to a:many${at} b:many${at})`);
  const { address } = await serve("up", federationOf(`${ALPHA}\n${edges.join("\n")}`, BETA), "--store", folderOf({}));
  const reasoner = await opened(address);
  const owner = await ownerOf(address, "alpha");
  /** With the local check, the next question is the one that takes the new version up. */
  const after = async (change: object) => {
    await owner.call("Update", { ...change, check: "UPDATE_CHECK_LOCAL" });
    const answer = await reasoner.query(`${PREFIXES} SELECT * { a:new l:to ?y . ?y a b:Loved }`);
    return { rows: brief(answer), bytes: answer.statistics.nodes.beta.bytesIn };
  };
  await reasoner.consistent();
  const lines = await after({ addAxioms: ["a:new Type a:Fan", "a:new l:to b:new"] });
  const file = await after({ add: [documentOf("more.ttl", "<urn:a#new> <urn:l#to> <urn:b#many7> .")] });
  expect([lines.rows, file.rows]).toEqual([["new"], ["many7", "new"]]);
  expect(Math.max(lines.bytes, file.bytes)).toBeLessThan(5000);
  const removed = await after({ removeAxioms: ["a:new Type a:Fan"] });
  const recompiled = await after({ addAxioms: ["a:Person SubClassOf a:Fan"] });
  expect([removed.rows, recompiled.rows]).toEqual([[], []]);
  expect(removed.bytes).toBeLessThan(5000);
  expect(recompiled.bytes).toBeGreaterThan(50_000);
});

test("what joining afresh would refuse, an update that is taken up in place is refused for too", async () => {
  const { address } = await serve(
    "up",
    federationOf(ALPHA, `${BETA} ClassAssertion(b:Dog c:stray)`),
    "--store",
    folderOf({}),
  );
  const reasoner = await opened(address);
  for (const [axiom, complaint] of [
    ["<urn:common#stray> Type a:Fan", "no component owns the individual"],
    ["b:y0 Type a:Fan", "belongs to beta"],
    ["a:x0 a:knows b:y0", "needs the pair"],
    ['a:x0 a:age "old"^^xsd:integer', "malformed"],
  ]) {
    expect(await ontofed("update", address, "alpha", "--add-axiom", axiom)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(complaint),
    });
    expect((await reasoner.instances("a:Owner")).instances).toEqual(["urn:a#x0"]);
  }
});
