// Runs at the start of every built entry file, as CommonJS.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { build, findCaches, orderCaches } from "./code-cache.ts";

type Chunk = (module: { exports: object }, require: (name: string) => unknown, meta: { readonly url: string }) => void;

/** Each takes milliseconds to load, and most runs import it without calling it. */
const DEFERRED_BUILT_INS = /^(node:)?(child_process|crypto|os|v8|worker_threads|zlib)$/;

/** Training changes the folder, and saves the script of the pack. */
export const caching: { folder: string | undefined; pack?: Script } = { folder: findCaches() };

const loaded = new Map<string, object>();
let packed: Record<string, Chunk> | undefined;

function readCodeCache(name: string): Buffer | undefined {
  try {
    return caching.folder === undefined ? undefined : readFileSync(`${caching.folder}/${name}.cache`);
  } catch {
    return undefined;
  }
}

function deferredBuiltIn(name: string): object {
  const real = (): object => require(name);
  return new Proxy(
    {},
    {
      get: (_, key) => Reflect.get(real(), key),
      has: (_, key) => key in real(),
      ownKeys: () => Object.keys(real()),
      getOwnPropertyDescriptor: (_, key) =>
        key in real() ? { value: Reflect.get(real(), key), enumerable: true, configurable: true } : undefined,
    },
  );
}

/** Exports that are filled in when the first of them is read. */
function deferredChunk(name: string): object {
  const load = (_: object, key: PropertyKey): unknown => {
    Object.setPrototypeOf(exports, null);
    return Object.assign(exports, loadChunk(name))[key];
  };
  const exports: Record<PropertyKey, unknown> = Object.create(new Proxy({}, { get: load }));
  return exports;
}

function requireFromChunk(name: string): unknown {
  if (name.startsWith("./")) return loadChunk(name.slice(2));
  if (name.startsWith("deferred:")) return deferredChunk(build.deferred[Number(name.split(":")[1])]);
  return DEFERRED_BUILT_INS.test(name) ? deferredBuiltIn(name) : require(name);
}

function evaluate(name: string): unknown {
  const filename = `${__dirname}/chunks/${name}`;
  // V8 ignores a cache that was made with other flags, and compiles the source instead.
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: readCodeCache(name) });
  if (name === build.pack) caching.pack = script;
  return script.runInThisContext();
}

function functionOf(name: string): Chunk {
  if (!build.members.includes(name)) return evaluate(name) as Chunk;
  packed ??= evaluate(build.pack) as Record<string, Chunk>;
  return packed[name];
}

export function loadChunk(name: string): object {
  const known = loaded.get(name);
  if (known) return known;
  const chunk = { exports: {} };
  functionOf(name)(chunk, requireFromChunk, {
    get url(): string {
      return pathToFileURL(`${__dirname}/chunks/${name}`).href;
    },
  });
  loaded.set(name, chunk.exports);
  return chunk.exports;
}

/** Only the command makes missing caches: a library must start no process behind its user's back. */
export function runCommand(): void {
  if (caching.folder === undefined) orderCaches();
  loadChunk(build.cli);
}
