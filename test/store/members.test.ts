import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { loadManifest } from "../../core/federation/manifest.ts";
import { Reading } from "../../node/membership/reading.ts";
import { editStore, exportStore } from "../../node/service/stopped-store.ts";
import { documentOf } from "../support/hosting.ts";
import { folderOf } from "../support/sources.ts";
import { coordinatorOf, copyOf, NO_CHANGE, quietly, type StoredNode, stored, successive } from "./support.ts";

const SHARED = "test/store/format-2/shared";
const MANIFEST = readFileSync(join(SHARED, "federation.yaml"), "utf8");
const TURTLE = "@prefix care: <urn:care#> . @prefix north: <urn:north#> .\n";

async function domainOf(source: string, stores: Record<string, string | undefined>) {
  const nodes: Record<string, StoredNode> = {};
  for (const [name, store] of Object.entries(stores)) nodes[name] = await stored(source, name, store);
  const instances = async (expression: string) => {
    const found = await (await coordinatorOf(source, nodes)).instances(expression, quietly());
    return found.map((iri) => iri.replace(/.*#/, "")).sort();
  };
  return { nodes, instances };
}

const care = () => domainOf(SHARED, { vocabulary: undefined, north: undefined });

test("the stores of members are read without their files, with what was removed and added", async () => {
  const source = folderOf({ "federation.yaml": MANIFEST });
  const stores = { vocabulary: copyOf(`${SHARED}/vocabulary`), north: copyOf(`${SHARED}/north`) };
  const { nodes, instances } = await domainOf(source, stores);
  expect(await instances("Patient")).toEqual(["ann", "cat", "dan"]);
  expect(await instances("Seen")).toEqual(["cat"]);
  expect(await instances("owl:Thing")).not.toContain("bob");
  expect(await nodes.north.update({ revertTo: 1 })).toEqual({ version: 3, added: 1, removed: 1 });
  expect(await instances("Patient")).toEqual(["ann", "bob", "cat"]);
});

test("an update uses the names that another member declares, and goes on doing so with no meeting between", async () => {
  const { nodes, instances } = await care();
  expect(await instances("Patient")).toEqual(["ann", "bob", "cat"]);
  await nodes.north.update({ addAxioms: ['north:dan number "19"'] });
  const add = [documentOf("more.ttl", `${TURTLE} north:fay care:number "20" . north:gus care:sees north:eve .`)];
  expect(await nodes.north.update({ add })).toEqual({ version: 3, added: 2, removed: 0 });
  expect(await nodes.north.update({ removeAxioms: ['fay number "20"', 'ann number "17"'] })).toMatchObject({
    removed: 2,
  });
  await expect(nodes.north.update({ removeAxioms: ['north:ann number "17"'] })).rejects.toThrow("is not there");
  expect(await instances("Patient")).toEqual(["bob", "cat", "dan", "gus"]);
  await nodes.north.update({ replace: [documentOf("more.ttl", `${TURTLE} north:fay care:number "20" .`)] });
  expect(await instances("Patient")).toEqual(["bob", "cat", "dan", "fay"]);
});

test("a stored file changes its meaning with the declarations of another member", async () => {
  const { nodes, instances } = await care();
  await nodes.north.update({ add: [documentOf("ages.ttl", `${TURTLE} north:hal care:age 70 .`)] });
  expect(await instances("Patient")).not.toContain("hal");
  const ages = "Ontology(DataPropertyDomain(<urn:care#age> <urn:care#Patient>))";
  await nodes.vocabulary.update({ add: [documentOf("ages.ofn", ages)] });
  expect(await instances("Patient")).toContain("hal");
});

test("an update of one member makes no other read its files again, unless it concerns them", async () => {
  const { nodes, instances } = await care();
  await instances("Patient");
  const finish = vi.spyOn(Reading.prototype, "finish");
  await nodes.vocabulary.update({ addAxioms: ["care:Surgeon SubClassOf Doctor"] });
  await instances("Patient");
  await nodes.north.update({ addAxioms: ["north:dan Type Patient"] });
  expect(await instances("Patient")).toContain("dan");
  expect(finish).toHaveBeenCalledTimes(2);
  finish.mockRestore();
});

test("a member's own copy of an import counts only while no other member has that ontology", async () => {
  const { nodes, instances } = await care();
  expect(await instances("Doctor")).toEqual(["eve"]);
  const staff = "Ontology(<urn:staff> ClassAssertion(<urn:care#Doctor> <urn:north#ivy>))";
  await nodes.vocabulary.update({ add: [documentOf("staff.ofn", staff)] });
  expect(await instances("Doctor")).toEqual(["ivy"]);
});

test("a member exports before it has met the others, and says what it cannot know", async () => {
  const { nodes, instances } = await care();
  for (const { text, warnings } of [await nodes.north.versions.export(""), await exportStore(`${SHARED}/north`, "")]) {
    expect(text).toContain('north:ann "17"');
    expect(warnings.join()).toContain("without the other members");
  }
  await instances("Patient");
  const { text, warnings } = await nodes.north.versions.export("");
  expect(text).toContain('DataPropertyAssertion(care:number north:ann "17")');
  expect(warnings).toEqual([]);
  await nodes.north.update({ set: [documentOf("all.ofn", text)] });
  expect(await nodes.north.lines(1)).toContain('DataPropertyAssertion(care:number north:ann "17")');
  expect(await instances("Seen")).toEqual(["cat"]);
});

test("a member's update is held to the ownership rules before any meeting", async () => {
  const source = folderOf({});
  cpSync(SHARED, source, { recursive: true });
  writeFileSync(
    join(source, "federation.yaml"),
    `${MANIFEST}  places: { files: [], owns: ["urn:geo#*"] }\n`.replace("[]", "[ward.ofn]").replace(", ward.ofn", ""),
  );
  const north = await stored(source, "north");
  await expect(north.update({ addAxioms: ["<urn:geo#Town> SubClassOf north:Ward"] })).rejects.toThrow("urn:geo#Town");
});

test("a store of 0.1.0 becomes a member's, and its anonymous individuals stay its own", async () => {
  const manifest = readFileSync("test/store/format-1/federation.yaml", "utf8");
  const alone = await stored(folderOf({ "federation.yaml": manifest }), "all", copyOf("test/store/format-1/all"));
  const source = folderOf({
    "federation.yaml": manifest.replace(
      /^ {2}all:.*$/m,
      (line) => `${line}\n  guest: { domain: all, files: [guest.ttl] }`,
    ),
    "guest.ttl": "<urn:a#guest> a <urn:a#Escorted> .",
  });
  const stores = { all: copyOf("test/store/format-1/all"), motion: copyOf("test/store/format-1/motion") };
  const { nodes, instances } = await domainOf(source, { ...stores, guest: undefined });
  expect(await instances("Escorted")).toEqual(["guest", "tern"]);
  const outline = async (node: StoredNode) => (await node.lines()).map((line) => line.replace(/_:\w+/g, "_:")).sort();
  expect(await outline(nodes.all)).toEqual(await outline(alone));

  const files = {
    "one.ofn": "Ontology(ClassAssertion(<urn:a#A> _:x))",
    "two.ofn": "Ontology(ClassAssertion(ObjectComplementOf(<urn:a#A>) _:x))",
  };
  const lone = (name: string) =>
    folderOf({ ...files, "federation.yaml": `components: { ${name}: { files: [${name}.ofn] } }` });
  const [one, two] = [await stored(lone("one"), "one"), await stored(lone("two"), "two")];
  const both = folderOf({
    "federation.yaml": "components: { one: { files: [one.ofn] }, two: { domain: one, files: [two.ofn] } }",
  });
  expect(await (await domainOf(both, { one: copyOf(one.store), two: copyOf(two.store) })).instances("A")).toEqual([]);
});

test("a member's store opens whole once its component stands alone, and can be repaired", async () => {
  const { nodes } = await care();
  await nodes.north.update({ add: [documentOf("care.ofn", readFileSync(join(SHARED, "care.ofn"), "utf8"))] });
  await nodes.north.update({ removeAxioms: ['bob number "18"'] });
  const source = folderOf({ "federation.yaml": MANIFEST.replace(/ {2}vocabulary.*\n/, "") });
  const store = copyOf(nodes.north.store);
  await editStore(store, await loadManifest(source), { ...NO_CHANGE, removeAxioms: ['ann number "17"'] }, false);
  const { instances } = await domainOf(source, { north: store });
  expect(await instances("Patient")).toEqual(["cat"]);
  expect(await instances("Seen")).toEqual(["cat"]);
});

test("a file that two members name is one file until either removes something from it", async () => {
  const source = folderOf({
    "federation.yaml":
      "components:\n  one: { domain: d, files: [both.ofn] }\n  two: { domain: d, files: [both.ofn] }\n",
    "both.ofn": "Prefix(:=<urn:x#>) Ontology(ClassAssertion(:A :a) ClassAssertion(:A :b) ClassAssertion(:A :c))",
  });
  const { nodes, instances } = await domainOf(source, { one: undefined, two: undefined });
  expect(await instances("A")).toEqual(["a", "b", "c"]);
  await nodes.one.update({ removeAxioms: ["a Type A"] });
  await nodes.two.update({ removeAxioms: ["b Type A"] });
  expect(await instances("A")).toEqual(["a", "b", "c"]);
  await nodes.two.update({ removeAxioms: ["a Type A"] });
  expect(await instances("A")).toEqual(["b", "c"]);

  const { nodes: running, next } = await successive(source);
  await next();
  await running.one.update({ removeAxioms: ["a Type A"] });
  expect(await (await next()).instances("A", quietly())).toHaveLength(3);
});
