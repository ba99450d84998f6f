// Where the code caches are. V8 checks only its own version number before it runs one, and two releases of Node can
// share that number and still crash on each other's bytecode. So each executable has a folder of its own.
import { mkdirSync, rmSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";

export interface Build {
  /** A digest of all the code. */
  readonly id: string;
  readonly cli: string;
  /** The file that holds the common chunks, and their names. */
  readonly pack: string;
  readonly members: readonly string[];
  /** The chunks of the deferred modules. */
  readonly deferred: readonly string[];
}

/** Defined when the entry files are bundled. */
declare const THIS_BUILD: Build;
export const build = THIS_BUILD;

/** A draft that is this old was left by a process that died. */
const ABANDONED_MS = 10 * 60_000;

/** The size tells apart two distributors' builds of one release. */
function folderName(): string {
  const { version, versions, platform, arch, execPath } = process;
  return [build.id, version, versions.v8, platform, arch, statSync(execPath).size].join("_");
}

/** Those that the build made. */
export function builtCaches(): string {
  return `${__dirname}/caches/${folderName()}`;
}

/** Those that were made later, under a Node that the build did not run on. */
function userCaches(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const base = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, ".cache"));
  return base && isAbsolute(base) ? join(base, "ontofed", folderName()) : undefined;
}

/** A cache is code, so one that another user could have written is never run, as it would be under `sudo`. */
function isOwn(folder: string): boolean {
  const found = statSync(folder, { throwIfNoEntry: false });
  return found !== undefined && (!process.getuid || (found.uid === process.getuid() && (found.mode & 0o022) === 0));
}

export function findCaches(): string | undefined {
  try {
    const built = builtCaches();
    if (statSync(built, { throwIfNoEntry: false })) return built;
    const user = userCaches();
    return user && isOwn(user) ? user : undefined;
  } catch {
    return undefined;
  }
}

/** Has the caches made in the background, for later runs. Of several processes, the one that makes the draft does so. */
export function orderCaches(): void {
  try {
    const folder = userCaches();
    if (!folder || statSync(folder, { throwIfNoEntry: false })) return;
    let above = dirname(folder);
    while (!statSync(above, { throwIfNoEntry: false })) above = dirname(above);
    if (process.getuid && statSync(above).uid !== process.getuid()) return;
    const draft = `${folder}.new`;
    const age = Date.now() - (statSync(draft, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    if (age > ABANDONED_MS) rmSync(draft, { recursive: true });
    mkdirSync(dirname(draft), { recursive: true, mode: 0o700 });
    mkdirSync(draft, { mode: 0o700 });
    const { spawn } = require("node:child_process") as typeof import("node:child_process");
    const options = { cwd: __dirname, env: plainEnvironment(), detached: true, stdio: "ignore" } as const;
    spawn(process.execPath, [`${__dirname}/warm.js`, folder, draft], options)
      .on("error", () => undefined)
      .unref();
  } catch {
    // Without a cache the program only starts more slowly.
  }
}

/** A cache fits only the flags that it was made with, and most runs have the default ones. */
export function plainEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined };
}
