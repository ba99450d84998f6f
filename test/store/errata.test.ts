import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { exportStore, surveyStore } from "../../node/service/stopped-store.ts";
import { documentOf } from "../support/hosting.ts";
import { folderOf } from "../support/sources.ts";
import { coordinatorOf, copyOf, quietly, type StoredNode, stored, successive } from "./support.ts";

const FIXTURE = "test/store/format-4";
const MANIFEST = readFileSync(`${FIXTURE}/federation.yaml`, "utf8");
const TERMS = "Prefix(a:=<urn:a#>) Ontology(SubClassOf(a:A a:Top))";
const LONG = Array.from({ length: 3000 }, (_, at) => `<urn:a#x${at}> a <urn:a#A> .`).join("\n");

const surveyOf = ({ store }: StoredNode) => surveyStore(copyOf(store));

test("a store of format 4 is read without what its errata list, by a node and by an export", async () => {
  const source = folderOf({ "federation.yaml": MANIFEST, "terms.ofn": TERMS });
  const data = await stored(source, "data", copyOf(`${FIXTURE}/data`));
  const coordinator = await coordinatorOf(source, { terms: await stored(source, "terms"), data });
  const found = await coordinator.instances("Top", quietly());
  expect(found).toHaveLength(2998);
  expect(found).not.toContain("urn:a#x7");
  const { text } = await exportStore(copyOf(`${FIXTURE}/data`), "ofn");
  expect(["x6", "x7", "x8"].map((name) => new RegExp(`${name}\\b`).test(text))).toEqual([true, false, false]);
});

test("a removal from a member's long text does not store the text again, and replacing the file ends it", async () => {
  const source = folderOf({ "federation.yaml": MANIFEST, "terms.ofn": TERMS, "data.ttl": LONG });
  const { nodes, next } = await successive(source);
  const count = async () => (await (await next()).instances("Top", quietly())).length;
  await next();
  const [text] = (await surveyOf(nodes.data)).latest.head.parts;
  expect(await nodes.data.update({ removeAxioms: ["x7 Type A"] })).toMatchObject({ added: 0, removed: 1 });
  await nodes.data.update({ remove: [documentOf("gone.ttl", "<urn:a#x8> a <urn:a#A> .")] });
  await expect(nodes.data.update({ removeAxioms: ["a:x7 Type A"] })).rejects.toThrow("is not there");
  expect(await count()).toBe(2998);
  const { format, latest } = await surveyOf(nodes.data);
  expect([format, latest.head.parts.length, latest.head.parts[0]]).toEqual([4, 2, text]);
  expect(await nodes.data.update({ replace: [documentOf("data.ttl", `${LONG}\n`)] })).toMatchObject({ added: 2 });
  expect(await count()).toBe(3000);
});

test("a revert, or the same text again, counts what an erratum listed", async () => {
  const source = folderOf({ "federation.yaml": MANIFEST, "terms.ofn": TERMS, "data.ttl": LONG });
  const { nodes, next } = await successive(source);
  const after = async (change: object) => {
    const { added, removed } = await nodes.data.update(change);
    return [added, removed, (await (await next()).instances("Top", quietly())).length];
  };
  await next();
  expect(await after({ removeAxioms: ["x7 Type A"] })).toEqual([0, 1, 2999]);
  expect(await after({ revertTo: 1 })).toEqual([1, 0, 3000]);
  expect(await after({ revertTo: 2 })).toEqual([0, 1, 2999]);
  expect(await after({ replace: [documentOf("data.ttl", LONG)] })).toEqual([1, 0, 3000]);
  expect(await after({ removeAxioms: ["x8 Type A"] })).toEqual([0, 1, 2999]);
  expect(await after({ revertTo: 2 })).toEqual([1, 1, 2999]);
});
