import { basename } from "node:path";
import { build, type Metafile, transform } from "esbuild";
import { ROOT } from "../project.ts";
import type { Build } from "./code-cache.ts";
import { speedUpColdCode } from "./cold-code.ts";
import { DEFERRED_MODULES, deferImports } from "./deferred.ts";

const ENTRY_POINTS = {
  cli: "client/cli/main.ts",
  questionWorker: "client/cli/question-worker.ts",
  queryWorker: "core/formats/sparql/deep-worker.ts",
  initWorker: "client/cli/init-worker.ts",
  nodeWorker: "node/service/worker.ts",
  saturationWorker: "client/saturation-worker.ts",
  library: "client/index.ts",
};

/** These stay installed packages: they read files from their own folders, or mix the two kinds of module. */
const EXTERNAL = [
  "@grpc/grpc-js",
  "@grpc/reflection",
  "grpc-health-check",
  "libsql",
  "@peculiar/x509",
  "reflect-metadata",
  "undici",
];

const EXPORT_LIST = /^export \{\n((?: {2}[\w$]+(?: as [\w$]+)?,?\n)+)\};$/m;
const IMPORT_LIST = /^import \{\n((?: {2}[\w$]+(?: as [\w$]+)?,?\n)+)\} from ("\.\/[\w.-]+");$/gm;

type EntryName = keyof typeof ENTRY_POINTS;

export interface Bundle {
  /** Code by file name. A name holds a hash of its code, so it never means two things. */
  readonly chunks: ReadonlyMap<string, string>;
  /** The same chunks, as modules. */
  readonly modules: ReadonlyMap<string, string>;
  readonly entries: Readonly<Record<EntryName, string>>;
  /** The chunk of each of `DEFERRED_MODULES`. */
  readonly deferred: readonly string[];
  readonly outputs: Metafile["outputs"];
}

/** Splits the program at every `import()`, so that a run loads only what it uses. */
export async function bundle(): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    metafile: true,
    entryPoints: {
      ...ENTRY_POINTS,
      ...Object.fromEntries(DEFERRED_MODULES.map((path, at) => [`deferred${at}`, path])),
    },
    entryNames: "[name]-[hash]",
    external: EXTERNAL,
    plugins: [deferImports, speedUpColdCode],
    // This writes constants out across modules.
    minifySyntax: true,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    outdir: "chunks",
    write: false,
    logLevel: "silent",
  });
  const modules = new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
  const chunks = new Map(
    await Promise.all([...modules].map(async ([name, text]) => [name, await toFunction(text)] as const)),
  );
  const chunkOf = (entry: string): string | undefined =>
    [...chunks.keys()].find((name) => name.startsWith(`${entry}-`));
  const entries = Object.fromEntries(Object.keys(ENTRY_POINTS).map((entry) => [entry, chunkOf(entry)]));
  const deferred = DEFERRED_MODULES.map((_, at) => chunkOf(`deferred${at}`) as string);
  return { chunks, modules, entries: entries as Bundle["entries"], deferred, outputs: metafile.outputs };
}

/** Node 20 has a code cache for scripts but not for modules, so each chunk becomes a function for the loader. */
export async function toFunction(text: string): Promise<string> {
  if (/^var __esm = /m.test(text)) {
    throw new Error("A dependency require()s an ES module, whose late bindings the chunk loader would not follow.");
  }
  const { code } = await transform(text.replace(EXPORT_LIST, toAssignment).replace(IMPORT_LIST, toVariables), {
    format: "cjs",
    // Less to read at every start. ONTOFED_DEBUG keeps the names, for stack traces and profiles.
    minify: !process.env.ONTOFED_DEBUG,
    target: "node20",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__chunk.url" },
  });
  return `(function (module, require, __chunk) {"use strict";\n${toAscii(code)}})`;
}

/** One other character would double the size of a chunk in memory. esbuild leaves them only in regular expressions and comments. */
function toAscii(code: string): string {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function exportsOf(module: string): string[] {
  return EXPORT_LIST.exec(module)?.[1].match(/[\w$]+(?=,?\n)/g) ?? [];
}

/** Left to esbuild, each export would become a getter: slow to define, and in the way of inlining across chunks. */
function toAssignment(_: string, list: string): string {
  return `module.exports = { __esModule: true,\n${list.replace(/([\w$]+) as ([\w$]+)/g, "$2: $1")}};`;
}

/** Left to esbuild, each use of an import would look it up in the other chunk's exports. */
function toVariables(_: string, list: string, chunk: string): string {
  return `var {\n${list.replaceAll(" as ", ": ")}} = require(${chunk});`;
}

/** Code that defines `loader` as the exports of a module that starts the program. */
export async function bundleStarter(module: string, built: Build): Promise<string> {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: [`scripts/build/${module}`],
    define: { THIS_BUILD: JSON.stringify(built) },
    bundle: true,
    minify: !process.env.ONTOFED_DEBUG,
    format: "iife",
    globalName: "loader",
    platform: "node",
    target: "node20",
    write: false,
  });
  return outputFiles[0].text;
}
