import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../project.ts";

interface Locked {
  readonly dev?: boolean;
}

/**
 * The lock file of what the program needs at run time, from which an image installs. npm packs no package-lock.json,
 * so it travels with the build. It names no registry, and suits whichever one the image is built against.
 */
export function runtimeLock(): string {
  const lock = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
  const { name, version, dependencies, optionalDependencies } = lock.packages[""];
  const needed = Object.entries<Locked>(lock.packages).filter(([, { dev }]) => !dev);
  const packages = Object.fromEntries(needed.map(([path, entry]) => [path, { ...entry, resolved: undefined }]));
  const root = { name, version, dependencies, optionalDependencies };
  return `${JSON.stringify({ ...lock, packages: { ...packages, "": root } }, null, 2)}\n`;
}
