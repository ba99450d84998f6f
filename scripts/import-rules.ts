import { posix } from "node:path";
import ts from "typescript";

interface Rule {
  /** Matches the path of the importing file. */
  readonly from: RegExp;
  readonly except?: RegExp;
  /** Matches a package's name, or an imported file's path from the project's root. */
  readonly to: RegExp;
  readonly why: string;
}

const SERVICES = /^(node|coordinator)\/service\//;
const INPUT_OUTPUT = "fs|net|http|https|http2|tls|dgram|dns|child_process|cluster|worker_threads|readline|tty";

/** For each folder, its parts from the ground up. A part imports only those in earlier rows. */
const LAYERS: Readonly<Record<string, readonly (readonly string[])[]>> = {
  "": [["proto", "package.json"], ["core"], ["node", "coordinator", "deploy"], ["client"]],
  "core/": [["errors.ts"], ["logic"], ["formats"], ["federation"], ["protocol"], ["transport"]],
  "node/": [
    ["datatypes", "constraints"],
    ["compile"],
    ["saturation"],
    ["tableau"],
    ["retrieval", "inspection"],
    ["*"],
    ["membership"],
    ["motion"],
    ["store"],
    ["service"],
  ],
  "coordinator/": [
    ["rounds"],
    ["session"],
    ["questions"],
    ["retrieval"],
    ["query"],
    ["explanation"],
    ["motion"],
    ["coordinator.ts"],
    ["console"],
    ["service"],
  ],
  "deploy/": [["credentials"], ["local", "containers"]],
  "client/": [["*"], ["authoring"], ["cli"]],
};

export const PRODUCT_FOLDERS = ["core", "node", "coordinator", "deploy", "client"];

const RULES: readonly Rule[] = [
  {
    from: /^/,
    except: /^coordinator\/console\/page\//,
    to: /^coordinator\/console\/page\//,
    why: "the console's page runs only in a browser",
  },
  { from: /^coordinator\//, to: /^core\/federation\/component\.ts/, why: "only a node reads a component's files" },
  {
    from: /^(node|coordinator|core\/logic)\//,
    except: SERVICES,
    to: new RegExp(`^((node:)?(${INPUT_OUTPUT})(/|$)|@grpc/|grpc-|@nats-io/|core/transport/(nats|grpc)/)`),
    why: "reasoning code does no I/O and knows nothing of gRPC or NATS",
  },
];

/** Package names, and paths from the project's root. Type-only imports and `import()` count too. */
function importsOf(file: string, text: string): string[] {
  return ts
    .preProcessFile(text, true, true)
    .importedFiles.map(({ fileName }) =>
      fileName.startsWith(".") ? `/${posix.join(posix.dirname(file), fileName)}` : fileName,
    );
}

/** Why the layers forbid an import, if they do. `*` stands for the files that lie loose in a folder. */
function breachOfLayers(file: string, target: string): string | undefined {
  for (const [folder, rows] of Object.entries(LAYERS)) {
    if (!file.startsWith(folder) || !target.startsWith(folder)) continue;
    const [from, to] = [file, target].map((path) => {
      const [part, ...rest] = path.slice(folder.length).split("/");
      return rest.length === 0 && rows.flat().includes("*") ? "*" : part;
    });
    if (from === to) continue;
    const [fromRow, toRow] = [from, to].map((part) => rows.findIndex((row) => row.includes(part)));
    if (fromRow < 0 || toRow < 0) return `${folder}${fromRow < 0 ? from : to} has no place in the layers`;
    if (toRow >= fromRow) return `${folder}${to} does not lie below ${folder}${from}`;
  }
  return undefined;
}

/** One message for each import in a product file that breaks a rule of the architecture. */
export function checkImports(file: string, text: string): string[] {
  const rules = RULES.filter(({ from, except }) => from.test(file) && !except?.test(file));
  return importsOf(file, text).flatMap((name) => {
    const target = name.replace(/^\//, "");
    const why = (name !== target && breachOfLayers(file, target)) || rules.find(({ to }) => to.test(target))?.why;
    return why ? [`${file} imports ${target}: ${why}`] : [];
  });
}

/** One message for each import that closes a circle, given the text of every file. */
export function findCircles(texts: ReadonlyMap<string, string>): string[] {
  const circles: string[] = [];
  const finished = new Set<string>();
  const visit = (file: string, path: readonly string[]): void => {
    if (path.includes(file)) circles.push(`a circle: ${[...path.slice(path.indexOf(file)), file].join(" -> ")}`);
    else if (!finished.has(file)) {
      for (const name of new Set(importsOf(file, texts.get(file) ?? ""))) visit(name.slice(1), [...path, file]);
      finished.add(file);
    }
  };
  for (const file of texts.keys()) visit(file, []);
  return circles;
}
