import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { documentOf } from "../support/hosting.ts";
import { folderOf, PETS } from "../support/sources.ts";
import { coordinatorOf, copyOf, quietly, stored } from "./support.ts";

const FIXTURE = "test/store/format-1";
const LEG_HEADINGS = "object,x1,y1,x2,y2,depart_min,depart_max,arrive_min,arrive_max,speed_min,speed_max";
const FORMATS = [1, 2];

test.each(FORMATS)("stores of format %i are read with every kind of axiom, and answer as they did", async (format) => {
  // Without the files, so that nothing can come from them.
  const source = folderOf({ "federation.yaml": readFileSync(join(FIXTURE, "federation.yaml"), "utf8") });
  const nodes = new Map<string, Awaited<ReturnType<typeof stored>>>();
  for (const name of ["all", "motion"])
    nodes.set(name, await stored(source, name, copyOf(`test/store/format-${format}/${name}`)));
  const coordinator = await coordinatorOf(source, Object.fromEntries(nodes));
  const context = quietly();
  expect(await coordinator.instances("Escorted", context)).toEqual(["urn:a#tern"]);
  expect(
    await coordinator.motion(
      "in(?a, -74.0005, 40.5, -73.9, 40.7, 2020-06-30T00:01:00Z, 2020-06-30T00:02:00Z)",
      context,
    ),
  ).toMatchObject({ rows: [["urn:a#tern"]] });

  const fresh = await stored(FIXTURE, "all");
  await fresh.update({ addAxioms: ["a:z Type A"], removeAxioms: ["Gone SubClassOf A"] });
  const old = nodes.get("all") as typeof fresh;
  expect(old.state.version).toBe(2);
  expect((await old.lines()).sort()).toEqual((await fresh.lines()).sort());
  expect(await old.update({ removeAxioms: ["z Type A"] })).toEqual({ version: 3, added: 0, removed: 1 });
  // Format 1 kept only the latest version.
  if (format > 1) expect((await old.lines(1)).join()).toContain("SubClassOf(a:Gone a:A)");
  expect(await old.update({ revertTo: 2 })).toEqual({ version: 4, added: 1, removed: 0 });
  const legs = documentOf("legs.csv", `${LEG_HEADINGS}\na:tern,0,0,0,0,0,0,1,1,0,0`);
  await expect(nodes.get("motion")?.update({ add: [legs] })).rejects.toThrow("latitude and longitude");
});

test("a damaged store is refused with its name, or else read as it was written", async () => {
  const node = await stored(PETS, "pets");
  await node.update({ addAxioms: ["pets:rex Type Dog"] });
  const written = await node.lines();
  const bytes = readFileSync(join(copyOf(node.store), "store.sqlite"));
  const used = [...bytes.keys()].filter((at) => bytes[at] !== 0);
  const flips = used
    .filter((_, index) => index % 23 === 0)
    .map((at) => bytes.map((byte, index) => (index === at ? byte ^ 0x10 : byte)));
  const ruins = [
    Buffer.alloc(0),
    bytes.subarray(0, 5000),
    Buffer.from("not a database, but long enough for one".repeat(9)),
  ];
  let refusals = 0;
  for (const damaged of [...ruins, ...flips]) {
    const store = folderOf({});
    writeFileSync(join(store, "store.sqlite"), damaged);
    const outcome = await stored(PETS, "pets", store).then(
      (reopened) => reopened.lines(),
      (error: Error) => error,
    );
    if (!(outcome instanceof Error) && !ruins.includes(damaged as Buffer)) expect(outcome).toEqual(written);
    else {
      expect(outcome).toMatchObject({ code: "bad-input", message: expect.stringContaining(store) });
      refusals++;
    }
  }
  expect(refusals).toBeGreaterThan(flips.length / 4);
});

test("a store is refused if it is of a later format, another component's, or in use", async () => {
  const { store } = await stored(PETS, "pets");
  await expect(stored(PETS, "pets", store)).rejects.toThrow("in use by another process");
  await expect(stored(PETS, "people", copyOf(store))).rejects.toThrow("holds pets, not people");
  const later = copyOf(store);
  const bytes = readFileSync(join(later, "store.sqlite"));
  // SQLite keeps `user_version` there.
  bytes.writeUInt32BE(5, 60);
  writeFileSync(join(later, "store.sqlite"), bytes);
  await expect(stored(PETS, "pets", later)).rejects.toThrow("has format 5, and this version reads formats 1 to 4");
});
