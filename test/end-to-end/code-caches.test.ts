import { execFileSync } from "node:child_process";
import { appendFileSync, chmodSync, copyFileSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, launch, ontofed } from "../support/command.ts";
import { PATIENTLY } from "../support/hosting.ts";
import { BUILD } from "../support/provide-build.ts";
import { folderOf, PETS } from "../support/sources.ts";

/** Says of each script whether V8 was given a cache for it, and took it. */
const SPY = `const vm = require("node:vm");
vm.Script = class extends vm.Script {
  constructor(code, options) {
    super(code, options);
    console.error(options.cachedData ? (this.cachedDataRejected ? "rejected" : "cached") : "compiled");
  }
};`;

test("a code cache is run only by the Node that made it, and another gets its own after the first run", async () => {
  const [folder, home] = [folderOf({ "spy.cjs": SPY }), folderOf({})];
  // V8 cannot tell this one from the original, as it cannot tell 20.19 from 20.20.
  const other = join(folder, "node");
  copyFileSync(process.execPath, other);
  appendFileSync(other, "\0");
  const scripts = async (node: string, ...args: string[]) => {
    const env = { XDG_CACHE_HOME: home, LD_LIBRARY_PATH: join(process.execPath, "../../lib") };
    const { status, stderr } = await launch(node, ["--require", join(folder, "spy.cjs"), ...args], env).finished;
    expect(status).toBe(0);
    return [...new Set(stderr.trim().split("\n"))];
  };
  expect(await scripts(process.execPath, CLI, "--version")).toEqual(["cached"]);
  expect(await scripts(other, join(BUILD, "library.js"))).toEqual(["compiled"]);
  expect(readdirSync(home)).toEqual([]);

  expect(await scripts(other, CLI, "--version")).toEqual(["compiled"]);
  const made = () => readdirSync(join(home, "ontofed")).filter((name) => !name.endsWith(".new"));
  await expect.poll(made, PATIENTLY).toHaveLength(1);
  expect(await scripts(other, CLI, "--version")).toEqual(["cached"]);
  chmodSync(join(home, "ontofed", made()[0]), 0o777);
  expect(await scripts(other, CLI, "--version")).toEqual(["compiled"]);
});

test("an ordinary question loads one file of code, which stays small", async () => {
  const spy = SPY.replace(/console\.error\(.*\);/, "console.error(code.length);");
  const folder = folderOf({ "spy.cjs": spy });
  const question = ["classify", join(BUILD, "samples/training.ofn"), "--all", "--format", "tsv"];
  const { stderr } = await launch(process.execPath, ["--require", join(folder, "spy.cjs"), CLI, ...question]).finished;
  const sizes = stderr.trim().split("\n").map(Number);
  expect(sizes, "a deferred module is now used by every question").toHaveLength(1);
  expect(sizes[0], "put rarely used code behind import(), or in scripts/build/deferred.ts").toBeLessThan(500_000);
});

test("neither the package nor the image's sources hold a code cache", async () => {
  const out = folderOf({});
  expect(await ontofed("deploy", PETS, "--out", out)).toMatchObject({ status: 0 });
  expect(existsSync(join(out, "image/dist/warm.js"))).toBe(true);
  const isCache = (name: string) => name.endsWith(".cache");
  expect(readdirSync(join(out, "image"), { recursive: true, encoding: "utf8" }).filter(isCache)).toEqual([]);

  const project = folderOf({});
  execFileSync("cp", ["-R", BUILD, join(project, "dist")]);
  const { name, version, files } = (await import("../../package.json")).default;
  writeFileSync(join(project, "package.json"), JSON.stringify({ name, version, files }));
  const [packed] = JSON.parse(execFileSync("npm", ["pack", "--dry-run", "--json"], { cwd: project, encoding: "utf8" }));
  const paths: string[] = packed.files.map(({ path }: { path: string }) => path);
  expect(paths).toContain("dist/warm.js");
  expect(paths.filter(isCache)).toEqual([]);
});
