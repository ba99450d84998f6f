import { createHash } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";

/** Contents by relative path, with `/` between the parts. */
export type Folder = ReadonlyMap<string, Buffer>;

export function readFolder(path: string): Folder {
  const names = readdirSync(path, { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter((name) => statSync(join(path, name), { throwIfNoEntry: false })?.isFile());
  return new Map(files.map((name) => [name.replaceAll(sep, "/"), readFileSync(join(path, name))]));
}

/**
 * Anyone who reaches the folder can read it, whatever the umask, because a container's user is not the host's.
 * The folder itself is kept, since a running container may have it mounted.
 */
export function replaceFolder(path: string, folder: Folder): void {
  makeReadable(path);
  for (const name of readdirSync(path)) rmSync(join(path, name), { recursive: true });
  for (const [name, content] of folder) {
    const file = join(path, name);
    makeReadable(dirname(file));
    writeFileSync(file, content);
    chmodSync(file, 0o644);
  }
}

function makeReadable(path: string): void {
  if (existsSync(path)) return;
  makeReadable(dirname(path));
  mkdirSync(path);
  chmodSync(path, 0o755);
}

export function digestOf(...folders: readonly Folder[]): string {
  const hash = createHash("sha256");
  for (const [name, content] of folders.flatMap((folder) => [...folder]))
    hash.update(`${name}\0${content.length}\0`).update(content);
  return hash.digest("hex").slice(0, 12);
}
