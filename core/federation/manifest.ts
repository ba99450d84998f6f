import { type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { badInput } from "../errors.ts";
import { isGoTheory } from "../formats/motion/recognise.ts";
import type { ReadingOptions } from "../logic/ontology.ts";
import type { ComponentIndex, Manifest } from "./model.ts";

const MANIFEST_NAMES = ["federation.yaml", "federation.yml"];

/** Loads a manifest, the manifest in a folder, or the one that a lone ontology or go-theory implies. Opens no ontology. */
export async function loadManifest(source: string, { lenient, catalog }: ReadingOptions = {}): Promise<Manifest> {
  if (catalog !== undefined && !statusOf(catalog)?.isFile()) throw badInput(`${catalog}: no such catalog file.`);
  return { ...(await manifestAt(source)), reading: { lenient, catalog } };
}

async function manifestAt(source: string): Promise<Manifest> {
  const status = statusOf(source);
  if (!status) throw badInput(`${source}: no such file or folder.`);
  if (!status.isDirectory() && !/\.ya?ml$/i.test(source)) {
    // Looking into a pipe would take its first bytes away.
    return standaloneManifest(source, status.isFile() && isGoTheory(source));
  }
  const file = status.isDirectory() ? findManifest(source) : source;
  // A lone ontology should not pay for loading the YAML parser.
  const { readManifest } = await import("./read-manifest.ts");
  return readManifest(file);
}

function standaloneManifest(file: string, moves: boolean): Manifest {
  return {
    file,
    standalone: true,
    digest: moves ? "standalone motion" : "standalone",
    prefixes: new Map(),
    components: [{ name: "ontology", files: moves ? [] : [file] }],
    links: new Map(),
    transitive: [],
    subProperties: [],
    motion: moves ? { files: [file], tracks: [] } : undefined,
    constraints: [],
    ownerOf: (): ComponentIndex => 0,
  };
}

function findManifest(folder: string): string {
  const found: string[] = [];
  for (const name of MANIFEST_NAMES) if (statusOf(join(folder, name))) found.push(join(folder, name));
  if (found.length === 1) return found[0];
  throw badInput(
    found.length === 0
      ? `${folder} has no ${MANIFEST_NAMES.join(" or ")}. Name a manifest or an ontology file, or write one with \`ontofed init\`.`
      : `${folder} has both ${MANIFEST_NAMES.join(" and ")}. Name the one to use.`,
  );
}

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw badInput(`${path} cannot be opened: ${message}`);
  }
}
