import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { badInput } from "../../core/errors.ts";
import own from "../../package.json" with { type: "json" };
import { digestOf, type Folder, readFolder } from "./folder.ts";

/** The built program, of which this module is a chunk. */
function programFolder(): string {
  return fileURLToPath(new URL("..", import.meta.url));
}

/** Looks beside the program and in each folder above it, as Node looks for packages. */
function installed(path: string): Buffer {
  for (let folder = programFolder(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, path))) return readFileSync(join(folder, path));
    if (dirname(folder) === folder) throw badInput(`this installation of ontofed lacks ${path}; install it again`);
  }
}

export function staticFile(name: string): Buffer {
  return installed(`deploy/templates/${name}`);
}

/** What `docker build` needs: this very program, and the lock file that it was built with. */
export function imageContext(): Folder {
  const { name, version, dependencies, optionalDependencies } = own;
  const description = { name, version, dependencies, optionalDependencies };
  const program = [...readFolder(programFolder())].filter(([name]) => !/^(types\/|caches\/|lock\.json$)/.test(name));
  return new Map([
    ...["Dockerfile", "unpack.sh"].map((name) => [name, staticFile(name)] as const),
    ["package.json", Buffer.from(`${JSON.stringify(description, null, 2)}\n`)],
    ["package-lock.json", installed("lock.json")],
    ...program.map(([name, content]) => [`dist/${name}`, content] as const),
  ]);
}

/** A machine that has an older image under the same tag would not fetch or build the new one. */
export function defaultImage(context: Folder): string {
  return `${own.name}:${own.version}-${digestOf(context)}`;
}
