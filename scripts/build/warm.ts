// Makes the code caches of the built program, for the Node that runs it.
// Usage: node warm.js [FOLDER DRAFT]
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { caching, loadChunk } from "./chunk-loader.ts";
import { build, builtCaches, plainEnvironment } from "./code-cache.ts";

const TRAIN = "--train";
const SAMPLE_QUESTIONS = [
  ["classify", "training.ofn", "--all", "--format", "tsv"],
  ["realize", "training.ofn", "--all", "--format", "tsv"],
  ["realize", "."],
];
/** Several installations share a user's folder, and one whose caches are removed just makes them again. */
const KEEP_USER_CACHES_MS = 30 * 86_400_000;

const v8: typeof import("node:v8") = require("node:v8");

/** V8's bytecode for every function of a chunk, which loads several times faster than it compiles. */
function compileWhole(filename: string): Buffer {
  v8.setFlagsFromString("--no-lazy");
  const script = new Script(readFileSync(filename, "latin1"), { filename });
  // A cache records the flags in force, and only a process with the same ones accepts it.
  v8.setFlagsFromString("--lazy");
  return script.createCachedData();
}

/**
 * Asks one question, and adds the functions that it called to the pack's cache. That loads faster than a cache of all,
 * and the others are compiled when they are needed.
 */
function train(draft: string): void {
  caching.folder = draft;
  v8.setFlagsFromString = (): void => undefined;
  process.on("exit", () => save(draft, build.pack, (caching.pack as Script).createCachedData()));
  loadChunk(build.cli);
}

/** V8 does not check a cache's content, so none may be half on disk after a power cut. */
function save(folder: string, chunk: string, cache: Buffer): void {
  writeFileSync(join(folder, `${chunk}.cache`), cache, { flush: true });
}

function warm(folder: string, draft: string): void {
  mkdirSync(draft, { recursive: true });
  try {
    const chunks = join(__dirname, "chunks");
    for (const name of readdirSync(chunks).filter((each) => each.endsWith(".js") && each !== build.pack))
      save(draft, name, compileWhole(join(chunks, name)));
    for (const args of SAMPLE_QUESTIONS) {
      const options = { cwd: join(__dirname, "samples"), env: plainEnvironment(), encoding: "utf8" } as const;
      const { status, stderr } = spawnSync(process.execPath, [__filename, TRAIN, draft, ...args], options);
      if (status !== 0) throw new Error(`The built program failed on \`${args.join(" ")}\`: ${stderr}`);
    }
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

function removeOtherBuilds(parent: string, keepMs: number): void {
  for (const name of readdirSync(parent).filter((each) => !each.startsWith(build.id))) {
    const path = join(parent, name);
    if (Date.now() - statSync(path).mtimeMs >= keepMs) rmSync(path, { recursive: true, force: true });
  }
}

const [first, second] = process.argv.splice(2, 2);
if (first === TRAIN) train(second);
else {
  const folder = first ?? builtCaches();
  warm(folder, second ?? `${folder}.${process.pid}`);
  removeOtherBuilds(dirname(folder), first === undefined ? 0 : KEEP_USER_CACHES_MS);
}
