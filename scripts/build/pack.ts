import { createHash } from "node:crypto";
import { basename } from "node:path";
import { build } from "esbuild";
import { type Bundle, exportsOf, toFunction } from "./bundle.ts";

/** The entry points, and the `import()`s, that nearly every embedded question goes through. */
const COMMON = [
  "client/cli/main.ts",
  "client/cli/answer.ts",
  "client/embedded.ts",
  "core/formats/functional/read-functional.ts",
];

export interface Pack {
  readonly name: string;
  readonly members: readonly string[];
  /** An expression for an object that has each member's function under its name. */
  readonly code: string;
}

/**
 * Fifty small files take several times as long to load as one that holds them all. Those that always run together are
 * also linked into one scope: what any command needs, and what an embedded question adds.
 */
export async function packCommonChunks({ chunks, modules, outputs, entries }: Bundle): Promise<Pack> {
  const starts = COMMON.map((entry) => {
    const path = Object.keys(outputs).find((each) => outputs[each].entryPoint === entry);
    if (path === undefined) throw new Error(`${entry} does not start a chunk.`);
    return path;
  });
  const first = reachedFrom(starts.slice(0, 1), outputs);
  const all = reachedFrom(starts, outputs);
  const groups = {
    command: first.filter((name) => name !== entries.cli),
    question: all.filter((name) => !first.includes(name)),
  };
  // The command's own chunk runs it, so the library must be able to do without.
  const functions = new Map([[entries.cli, chunks.get(entries.cli) as string]]);
  for (const [group, names] of Object.entries(groups)) {
    functions.set(group, await toFunction(await link(names, modules)));
    for (const [at, name] of names.entries())
      functions.set(name, `(function(m,r){m.exports=r("./${group}").members[${at}]()})`);
  }
  // Without its parentheses, a function is not compiled before it is called.
  const code = `({${[...functions].map(([name, text]) => `"${name}":${text.slice(1, -1)}`).join(",\n")}})`;
  return {
    name: `pack-${createHash("sha256").update(code).digest("hex").slice(0, 8)}.js`,
    members: [...functions.keys()],
    code,
  };
}

function reachedFrom(starts: readonly string[], outputs: Bundle["outputs"]): string[] {
  const paths = new Set(starts);
  for (const member of paths) {
    for (const { path, kind, external } of outputs[member].imports)
      if (kind === "import-statement" && !external) paths.add(path);
  }
  return [...paths].map((path) => basename(path));
}

/** One module, whose `members` have a function for each of the chunks that gives its exports. */
async function link(names: readonly string[], modules: Bundle["modules"]): Promise<string> {
  const lists = names.map((name) => exportsOf(modules.get(name) as string));
  const imports = lists.map(
    (list, at) => `import {${list.map((each) => `${each} as ${each}$${at}`)}} from "./${names[at]}";`,
  );
  const members = lists.map(
    (list, at) => `() => ({__esModule: true, ${list.map((each) => `${each}: ${each}$${at}`)}})`,
  );
  const { outputFiles } = await build({
    stdin: { contents: `${imports.join("\n")}\nexport const members = [${members}];` },
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    write: false,
    logLevel: "silent",
    plugins: [
      {
        name: "chunks",
        setup(linker): void {
          linker.onResolve({ filter: /./ }, ({ path, kind }) =>
            kind === "import-statement" && names.includes(path.slice(2))
              ? { path: path.slice(2), namespace: "chunk" }
              : { path, external: true },
          );
          linker.onLoad({ filter: /./, namespace: "chunk" }, ({ path }) => ({ contents: modules.get(path) }));
        },
      },
    ],
  });
  return outputFiles[0].text;
}
