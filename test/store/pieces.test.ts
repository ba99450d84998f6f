import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { surveyStore } from "../../node/service/stopped-store.ts";
import { documentOf } from "../support/hosting.ts";
import { folderOf } from "../support/sources.ts";
import { coordinatorOf, copyOf, quietly, type StoredNode, stored } from "./support.ts";

const MANIFEST = readFileSync("test/store/format-3/federation.yaml", "utf8");

function membersOf(name: string, count: number) {
  const lines = Array.from({ length: count }, (_, at) => `ClassAssertion(a:${name} a:x${at})`);
  return `Prefix(a:=<urn:a#>) Ontology(SubClassOf(a:A a:Top) SubClassOf(a:B a:Top)\n${lines.join("\n")})`;
}

const longSource = () => folderOf({ "federation.yaml": MANIFEST, "long.ofn": membersOf("A", 2100) });
const instancesOf = async (source: string, all: StoredNode, name: string) =>
  (await coordinatorOf(source, { all })).instances(name, quietly());
const partsOf = async ({ store }: StoredNode) => (await surveyStore(copyOf(store))).latest.head.parts;

test("a store of format 3 is read with its pieces and bundles, and its axioms keep their origins", async () => {
  const source = folderOf({ "federation.yaml": MANIFEST });
  const all = await stored(source, "all", copyOf("test/store/format-3/all"));
  expect(await instancesOf(source, all, "A")).toHaveLength(2099);
  expect(await instancesOf(source, all, "B")).toHaveLength(33);
  const coordinator = await coordinatorOf(source, {
    all: await stored(source, "all", copyOf(all.store), { disclose: true }),
  });
  const origins = async (axiom: string) => JSON.stringify(await coordinator.explain(axiom, 1, quietly()));
  expect(await origins("y7 Type B")).toContain('"update 9"');
  expect(await origins("x2000 Type A")).toMatch(/"long.ofn".*2002|2002.*"long.ofn"/);
  expect(await all.update({ removeAxioms: ["y7 Type B", "x2000 Type A"] })).toMatchObject({ added: 0, removed: 2 });
  expect(await instancesOf(source, all, "Top")).toHaveLength(2130);
});

test("a removal stores one piece of a long file again, and replacing the file takes all its pieces", async () => {
  const source = longSource();
  const all = await stored(source, "all");
  const before = new Set((await partsOf(all)).map(([, digest]) => digest));
  await all.update({ removeAxioms: ["x1500 Type A"] });
  expect((await partsOf(all)).map(([, digest]) => before.has(digest))).toEqual([true, true, false, true]);
  expect(await all.update({ replace: [documentOf("long.ofn", membersOf("A", 2))] })).toMatchObject({ removed: 2097 });
  expect(await instancesOf(source, all, "A")).toHaveLength(2);
  await all.update({ revertTo: 2 });
  expect(await instancesOf(source, await stored(source, "all", copyOf(all.store)), "A")).toHaveLength(2099);
});

test("the list of parts does not grow with every update, and a store with no pieces keeps format 2", async () => {
  const source = folderOf({ "federation.yaml": MANIFEST, "long.ofn": membersOf("A", 1) });
  const all = await stored(source, "all", folderOf({}), { keepVersions: 2 });
  for (let at = 0; at < 70; at++) {
    expect(await all.update({ addAxioms: [`a:y${at} Type B`] })).toMatchObject({ added: 1, removed: 0 });
    if (at === 3) expect(await surveyStore(copyOf(all.store))).toMatchObject({ format: 2 });
  }
  expect(await surveyStore(copyOf(all.store))).toMatchObject({ format: 3, isUsable: true, whole: { length: 2 } });
  expect(await partsOf(all)).toHaveLength(9);
  expect(await instancesOf(source, all, "B")).toHaveLength(70);
});
