import { cpSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exportStore, surveyStore } from "../../node/service/stopped-store.ts";
import { CLI, childrenOf, launch, ontofed, serve } from "../support/command.ts";
import { opened, ownerOf } from "../support/hosting.ts";
import { natsServer } from "../support/nats.ts";
import { federationOf, folderOf, ontology, PETS } from "../support/sources.ts";

const BREAKING = ["--add-axiom", "Symmetric: link:owns", "--check", "local"];
const CREATED = "created a new store, from the files, with none of the updates that an earlier one had";

/** Runs the command after some code of the test's own. */
function after(code: string, ...args: string[]) {
  const preload = join(folderOf({ "preload.cjs": code }), "preload.cjs");
  return launch(process.execPath, ["--require", preload, CLI, ...args]).finished;
}

test("up starts on stores that break a rule between them, and takes the update that repairs it", async () => {
  const flags = ["up", PETS, "--store", folderOf({})];
  const first = await serve(...flags);
  expect(await ontofed("update", first.address, "pets", ...BREAKING)).toMatchObject({ status: 0 });
  await first.stop();
  const { address, logged } = await serve(...flags);
  expect((await logged("questions are refused until an update repairs this")).reason).toContain("owns");
  expect(await ontofed("update", address, "pets", "--revert", "1")).toMatchObject({ status: 0 });
  expect(await (await opened(address)).consistent()).toMatchObject({ consistent: true, versions: { pets: 3 } });
  expect((await ontofed("history", address, "pets")).stdout).toMatch(/3 .*update by anyone back to version 1/);
});

test("files that stop the first start leave no store behind, so correcting them helps", async () => {
  const source = federationOf("ClassAssertion(a:A c:stray)", "ClassAssertion(b:B c:stray)");
  const flags = ["up", source, "--store", folderOf({})];
  expect(await ontofed(...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining("stray") });
  writeFileSync(join(source, "beta.ofn"), ontology(""));
  expect(await (await opened((await serve(...flags)).address)).consistent()).toMatchObject({ consistent: true });
});

test("a new store is a warning, and none is made under --existing-store or in place of one that up has used", async () => {
  const store = join(folderOf({}), "state");
  const file = join(store, "pets", "store.sqlite");
  expect(
    await ontofed("node", PETS, "pets", "--nats", "127.0.0.1:1", "--store", `${store}/pets`, "--existing-store"),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`there is no store at ${file}`),
  });
  expect(existsSync(store)).toBe(false);
  const first = await serve("up", PETS, "--store", store);
  await first.logged(CREATED, 2);
  expect(first.log()).toContainEqual(expect.objectContaining({ level: "warn", store: file }));
  await first.stop();

  const second = await serve("up", PETS, "--store", store);
  rmSync(file);
  process.kill(childrenOf(second.child.pid).find(({ command }) => command.endsWith(" pets"))?.pid as number, "SIGKILL");
  expect((await second.logged("restarting a child", 2)).reason).toContain(`there is no store at ${file}`);
  expect(second.log().map(({ msg }) => msg)).not.toContain(CREATED);
  await second.stop();
  expect(await ontofed("up", PETS, "--store", store, "--existing-store")).toMatchObject({ status: 2 });
});

test("each backup that is taken during a stream of updates restores to exactly one acknowledged version", async () => {
  const { address } = await serve("up", PETS, "--store", folderOf({}));
  const [owner, folder] = [await ownerOf(address, "pets"), folderOf({})];
  let [acknowledged, isOver] = [1, false];
  const stream = (async () => {
    while (!isOver) {
      const addAxioms = ["left", "right"].map((side) => `pets:${side}${acknowledged + 1} Type Dog`);
      acknowledged = (await owner.call("Update", { addAxioms })).version;
    }
  })();
  const taken: { least: number; version: number }[] = [];
  for (const number of [0, 1, 2]) {
    const least = acknowledged;
    const { stdout } = await ontofed("backup", address, "pets", join(folder, `${number}`));
    taken.push({ least, version: Number(/holds version (\d+)/.exec(stdout)?.[1]) });
  }
  isOver = true;
  await stream;
  expect(taken[2].version).toBeGreaterThan(taken[0].version);
  const { url } = await natsServer();
  for (const [number, { least, version }] of taken.entries()) {
    expect(version >= least && version <= acknowledged).toBe(true);
    const store = join(folder, `store${number}`);
    expect((await ontofed("store", "restore", join(folder, `${number}`), store)).stdout).toBe(
      `pets is at version ${version}\n`,
    );
    const node = await serve("node", PETS, "pets", "--nats", url, "--store", store, "--existing-store");
    const { stdout, stderr } = await ontofed("export", node.address, "pets");
    expect(stderr).toBe(`ontofed: exported version ${version} of pets\n`);
    const pairs = Array.from({ length: version - 1 }, (_, at) => [`left${at + 2}`, `right${at + 2}`]);
    expect(stdout.match(/(?<=^ClassAssertion.*:)(left|right)\d+/gm) ?? []).toEqual(pairs.flat());
    await node.stop();
  }
});

test("the operator's least check holds whatever an update asks for", async () => {
  const { address } = await serve("up", PETS, "--store", folderOf({}), "--least-check", "consistency");
  const update = (...args: string[]) => ontofed("update", address, "pets", ...args);
  expect(await update(...BREAKING)).toMatchObject({ status: 2 });
  expect(await update("--add-axiom", "pets:odd Type Nothing")).toMatchObject({ status: 1 });
  expect(await update("--add-axiom", "pets:rex Type Dog", "--check", "local")).toMatchObject({
    status: 0,
    stderr: "ontofed: warning: node pets requires --check consistency, and made that check\n",
  });
});

test("a kill before any statement of a migration loses nothing, and the next start finishes it", async () => {
  const source = "test/store/format-1";
  const copy = () => {
    const folder = folderOf({});
    cpSync(`${source}/all`, folder, { recursive: true });
    return folder;
  };
  const { text } = await exportStore(copy(), "");
  const dying = (count: number) => `
    const Database = require(${JSON.stringify(join(process.cwd(), "node_modules/libsql"))});
    let left;
    for (const name of ["exec", "prepare"]) {
      const real = Database.prototype[name];
      Database.prototype[name] = function (sql) {
        if (sql === "BEGIN IMMEDIATE") left = ${count};
        if (left !== undefined && left-- === 0) process.kill(process.pid, "SIGKILL");
        return real.call(this, sql);
      };
    }`;
  const formats: number[] = [];
  while (formats.at(-1) !== 2) {
    const store = copy();
    expect(await after(dying(formats.length), "store", "repair", source, store)).toMatchObject({ signal: "SIGKILL" });
    formats.push((await surveyStore(store)).format);
    expect(await exportStore(store, "")).toMatchObject({ text, head: { version: 2 } });
    if (formats.length !== 4) continue;
    expect(await ontofed("store", "repair", source, store)).toMatchObject({ status: 0 });
    expect(JSON.parse((await ontofed("store", "list", store, "--format", "json")).stdout)).toMatchObject({
      format: 2,
      federation: "default",
      versions: [{ version: 2, whole: true }],
    });
  }
  expect(formats.length).toBeGreaterThan(5);
});

test("a store needs no hard links, and only a store needs libsql", async () => {
  const noLinks = 'require("node:fs").linkSync = () => { throw new Error("EPERM"); };';
  const restore = ["store", "restore", "test/store/format-2/all", folderOf({})];
  expect(await after(noLinks, ...restore)).toMatchObject({ status: 0 });
  const noDriver = `const Module = require("node:module"), load = Module._load;
    Module._load = (name, ...rest) => load(name === "libsql" ? "@libsql/none" : name, ...rest);`;
  expect(await after(noDriver, "consistent", PETS)).toMatchObject({ status: 0 });
  expect(await after(noDriver, ...restore)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("a store needs the package libsql"),
  });
});
