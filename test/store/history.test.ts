import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { expect, test } from "vitest";
import { loadManifest } from "../../core/federation/manifest.ts";
import { editStore, exportStore, restoreStore, salvageStore, surveyStore } from "../../node/service/stopped-store.ts";
import { documentOf } from "../support/hosting.ts";
import { federationOf, folderOf, MANIFEST, ontology, PETS } from "../support/sources.ts";
import { copyOf, NO_CHANGE, stored } from "./support.ts";

type Node = Awaited<ReturnType<typeof stored>>;

const numbersOf = (entries: readonly { head: { version: number } }[]) => entries.map(({ head }) => head.version);

/** At version `last`, with `pets:dogN` added by version N. */
async function kennel(last: number, keepVersions?: number) {
  const node = await stored(PETS, "pets", undefined, { keepVersions });
  for (let version = 2; version <= last; version++) await node.update({ addAxioms: [`pets:dog${version} Type Dog`] });
  return node;
}

async function backupOf({ versions }: Node) {
  const file = join(folderOf({}), "backup");
  writeFileSync(file, (await versions.backUp()).bytes);
  return file;
}

function query(store: string, sql: string) {
  const database = new Database(join(store, "store.sqlite"));
  const rows = sql.startsWith("SELECT") ? database.prepare(sql).raw().all() : database.exec(sql);
  database.close();
  return rows;
}

test("a store keeps a bounded history, and reverts to what is in it under a new number", async () => {
  const node = await kennel(4, 3);
  const third = await node.lines(3);
  await expect(node.update({ revertTo: 1 })).rejects.toThrow("does not keep version 1, only 2, 3, 4");
  expect(await node.update({ revertTo: 3 })).toEqual({ version: 5, added: 0, removed: 1 });
  const reopened = await stored(PETS, "pets", copyOf(node.store), { keepVersions: 1 });
  expect(await reopened.lines()).toEqual(third);
  expect(reopened.state.kept.at(-1)?.note).toBe("update by test back to version 3: 0 added, 1 removed");
  expect((await reopened.lines(4)).join()).toContain("dog4");
  await reopened.update({ set: [documentOf("none.ofn", "Ontology()")] });
  expect(query(copyOf(reopened.store), "SELECT count(*) FROM parts")).toEqual([[1]]);
});

test("set makes a component equal to files in any order, whatever was added, and then a file can be replaced", async () => {
  const node = await stored(federationOf("SubClassOf(a:Old a:Older)", ""), "alpha");
  await node.update({ addAxioms: ["a:Added SubClassOf Old"] });
  // Only the later file says that this is a data property, and not an annotation.
  const set = [
    documentOf("x/data.ttl", '<urn:a#x> <urn:a#d> "1" .'),
    documentOf("alpha.ofn", ontology("Declaration(DataProperty(a:d))")),
  ];
  expect(await node.update({ set })).toEqual({ version: 3, added: 1, removed: 2 });
  expect(await node.lines()).toContain('DataPropertyAssertion(a:d a:x "1")');
  expect((await node.lines()).join()).not.toMatch(/Old|Added/);
  expect(await node.update({ replace: [documentOf("data.ttl", "<urn:a#x> <urn:a#d> 2 .")] })).toMatchObject({
    removed: 1,
  });
  await expect(node.update({ set: [set[0], set[0]] })).rejects.toThrow("in the set twice");
  await expect(node.update({ set, revertTo: 1 })).rejects.toThrow("not both");
});

const sources = [...readdirSync("examples").map((name) => `examples/${name}`), "test/store/format-1"];
test.each(sources.filter((source) => readdirSync(source).includes("federation.yaml")))(
  "every export of %s loads back as what it was",
  async (source) => {
    const { components, motion } = await loadManifest(source);
    for (const name of [...components.map((each) => each.name), ...(motion ? ["motion"] : [])]) {
      const node = await stored(source, name);
      const outline = async () => (await node.lines()).map((line) => line.replace(/_:\w+/g, "_:")).sort();
      const before = await outline();
      for (const format of name === "motion" ? ["csv"] : ["ofn", "ttl"]) {
        const exports = [await exportStore(copyOf(node.store), format), await node.versions.export(format)];
        for (const { text } of exports) {
          const { added, removed } = await node.update({ set: [documentOf(`export.${format}`, text)] });
          expect(added).toBe(removed);
          // Turtle has other spellings of a few axioms.
          if (format !== "ttl") expect(await outline()).toEqual(before);
        }
      }
    }
  },
);

test("an export that is loaded back still answers to the IRIs of all the files that it merged", async () => {
  const source = folderOf({
    "federation.yaml": MANIFEST.replace("[alpha.ofn]", "[alpha.ofn, more.ofn]"),
    "alpha.ofn": "Ontology(<urn:first>)",
    "more.ofn": "Ontology(<urn:second>)",
  });
  const node = await stored(source, "alpha");
  await node.update({ set: [documentOf("all.ofn", (await node.versions.export("")).text)] });
  const { StoredVersions } = await import("../../node/service/stored-versions.ts");
  const { parts } = (await StoredVersions.open({ component: "alpha", store: copyOf(node.store) })).latest();
  expect(parts.get("all.ofn")?.content).toMatchObject({ iris: ["urn:first", "urn:second"] });
});

test("a store is refused by another federation, until it is adopted", async () => {
  const store = copyOf((await kennel(2)).store);
  const zoo = folderOf({ "federation.yaml": `name: zoo\n${readFileSync(`${PETS}/federation.yaml`)}` });
  await expect(stored(zoo, "pets", copyOf(store))).rejects.toThrow("belongs to the federation default, not zoo");
  await expect(editStore(store, await loadManifest(zoo), undefined, false)).rejects.toThrow("--adopt");
  await editStore(store, await loadManifest(zoo), undefined, true);
  expect((await stored(zoo, "pets", store)).state.version).toBe(2);
});

test("a store that is removed under its node takes no update, and can still be backed up", async () => {
  const node = await kennel(3);
  const lines = await node.lines();
  rmSync(node.store, { recursive: true });
  await expect(node.update({ addAxioms: ["pets:lost Type Dog"] })).rejects.toThrow("was removed or replaced");
  await restoreStore(await backupOf(node), node.store);
  const restored = await stored(PETS, "pets", node.store);
  expect([restored.state.version, await restored.lines()]).toEqual([3, lines]);
});

test("a backup that is restored over a store becomes its next version, and over another's is refused", async () => {
  const node = await kennel(2);
  const [backup, second] = [await backupOf(node), await node.lines()];
  await node.update({ addAxioms: ["pets:later Type Dog"] });
  const [store, ruin] = [copyOf(node.store), folderOf({ "store.sqlite": "ruined ".repeat(99) })];
  await restoreStore(backup, store);
  const restored = await stored(PETS, "pets", store);
  expect([restored.state.version, await restored.lines()]).toEqual([4, second]);
  expect((await restored.lines(3)).join()).toContain("later");
  await expect(restoreStore(backup, store)).rejects.toThrow("in use");
  await expect(restoreStore(backup, copyOf((await stored(PETS, "people")).store))).rejects.toThrow("holds people");

  const { setAside } = await restoreStore(backup, ruin);
  expect(readFileSync(setAside as string, "utf8")).toMatch(/^ruined/);
  expect(await (await stored(PETS, "pets", ruin)).lines()).toEqual(second);
  writeFileSync(backup, readFileSync(backup).subarray(0, 9000));
  await expect(restoreStore(backup, folderOf({}))).rejects.toThrow("damaged");
});

test("a damaged store is rebuilt from what is whole, and goes back to an earlier version only when told to", async () => {
  const node = await kennel(3);
  const [altered, holed] = [copyOf(node.store), copyOf(node.store)];
  query(altered, "UPDATE state SET json = 'x'");
  await salvageStore(altered);
  expect(await (await stored(PETS, "pets", altered)).lines()).toEqual(await node.lines());

  const [, digest] = (await surveyStore(holed)).latest.head.parts.at(-1) as string[];
  query(holed, `UPDATE parts SET content = x'00' WHERE digest = '${digest}'`);
  const { whole, isUsable } = await surveyStore(holed);
  expect([numbersOf(whole), isUsable]).toEqual([[1, 2], false]);
  await expect(salvageStore(holed)).rejects.toThrow("Give --revert one of 1, 2");
  await salvageStore(holed, 2);
  const repaired = await stored(PETS, "pets", holed);
  expect([repaired.state.version, await repaired.lines()]).toEqual([4, await node.lines(2)]);
});

test("a store that its manifest refuses is repaired while it is stopped", async () => {
  const source = federationOf("SubClassOf(a:A a:B)", "");
  const node = await stored(source, "alpha");
  await node.update({ addAxioms: ["c:Thing1 SubClassOf B"] });
  writeFileSync(join(source, "federation.yaml"), MANIFEST.replace('["b:*"]', '["b:*", "urn:common#*"]'));
  await expect(stored(source, "alpha", copyOf(node.store))).rejects.toThrow("ontofed store repair");
  const [store, manifest] = [copyOf(node.store), await loadManifest(source)];
  await expect(editStore(store, manifest, undefined, false)).rejects.toThrow("Thing1");
  await editStore(store, manifest, { ...NO_CHANGE, removeAxioms: ["Thing1 SubClassOf B"] }, false);
  expect((await stored(source, "alpha", store)).state.version).toBe(3);
});
