// Usage: npm run build [-- [FOLDER] [--release]]

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { type Bundle, bundle, bundleStarter } from "./build/bundle.ts";
import { bundleConsole } from "./build/console.ts";
import { emitDeclarations } from "./build/declarations.ts";
import { runtimeLock } from "./build/lock.ts";
import { type Pack, packCommonChunks } from "./build/pack.ts";
import { ROOT } from "./project.ts";

/** A process that started on an earlier build may still ask for that build's chunks. */
const KEEP_OLD_CHUNKS_MS = 15 * 60_000;

function writeAtomically(file: string, content: string | Uint8Array, mode = 0o644): void {
  const draft = `${file}.${process.pid}.tmp`;
  writeFileSync(draft, content, { mode });
  renameSync(draft, file);
}

function writeChunks(folder: string, built: Bundle, pack: Pack, keepOldMs: number): void {
  const chunks = new Map([...built.chunks].filter(([name]) => !pack.members.includes(name))).set(pack.name, pack.code);
  mkdirSync(folder, { recursive: true });
  for (const [name, code] of chunks) writeAtomically(join(folder, name), code);
  for (const name of readdirSync(folder).filter((file) => !chunks.has(file))) {
    const written = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - written >= keepOldMs) rmSync(join(folder, name), { force: true });
  }
}

async function writeEntries(folder: string, { entries, chunks, deferred }: Bundle, pack: Pack): Promise<void> {
  const id = createHash("sha256")
    .update(JSON.stringify([...chunks]))
    .digest("hex")
    .slice(0, 12);
  const build = { id, cli: entries.cli, pack: pack.name, members: pack.members, deferred };
  const [loader, warm] = await Promise.all(["chunk-loader.ts", "warm.ts"].map((name) => bundleStarter(name, build)));
  const start = (chunk: string): string => `${loader}loader.loadChunk("${chunk}")`;
  // Node starts faster on CommonJS than on a module.
  writeAtomically(
    join(folder, "package.json"),
    `${JSON.stringify({ type: "commonjs", bin: { ontofed: "cli.js" } })}\n`,
  );
  writeAtomically(join(folder, "node-worker.js"), `${start(entries.nodeWorker)};\n`);
  writeAtomically(join(folder, "question-worker.js"), `${start(entries.questionWorker)};\n`);
  writeAtomically(join(folder, "query-worker.js"), `${start(entries.queryWorker)};\n`);
  writeAtomically(join(folder, "init-worker.js"), `${start(entries.initWorker)};\n`);
  writeAtomically(join(folder, "saturation-worker.js"), `${start(entries.saturationWorker)};\n`);
  writeAtomically(join(folder, "library.js"), `${loader}module.exports = loader.loadChunk("${entries.library}");\n`);
  writeAtomically(
    join(folder, "index.mjs"),
    'import library from "./library.js";\nexport const { open, OntofedError } = library;\n',
  );
  writeAtomically(join(folder, "warm.js"), warm);
  writeAtomically(join(folder, "cli.js"), `#!/usr/bin/env node\n${loader}loader.runCommand();\n`, 0o755);
}

/** The inputs of the sample questions travel with the program, since its caches may be made on another machine. */
function writeSamples(folder: string): void {
  const ferries = join(ROOT, "examples", "ferries");
  const files = [join(ROOT, "scripts/build/training.ofn"), ...readdirSync(ferries).map((name) => join(ferries, name))];
  mkdirSync(folder, { recursive: true });
  for (const file of files) writeAtomically(join(folder, basename(file)), readFileSync(file));
}

async function writeConsole(folder: string): Promise<void> {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of await bundleConsole()) writeAtomically(join(folder, name), content);
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { release: { type: "boolean" } } });
const folder = positionals[0] ? resolve(process.env.INIT_CWD ?? ".", positionals[0]) : join(ROOT, "dist");
try {
  const built = await bundle();
  const pack = await packCommonChunks(built);
  writeChunks(join(folder, "chunks"), built, pack, values.release ? 0 : KEEP_OLD_CHUNKS_MS);
  await writeConsole(join(folder, "console"));
  writeAtomically(join(folder, "lock.json"), runtimeLock());
  writeSamples(join(folder, "samples"));
  await writeEntries(folder, built, pack);
  execFileSync(process.execPath, [join(folder, "warm.js")], { env: { ...process.env, NODE_OPTIONS: undefined } });
  if (values.release) emitDeclarations(join(folder, "types"));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
