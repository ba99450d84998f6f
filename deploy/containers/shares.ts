import { dirname, join, relative, resolve, sep } from "node:path";
import { loadComponent } from "../../core/federation/component.ts";
import { allDomains, domainName, membersOf } from "../../core/federation/domains.ts";
import { type Manifest, ORACLE } from "../../core/federation/model.ts";
import { readBytes } from "../../core/formats/files.ts";
import { CATALOG } from "../../core/formats/imports/catalogs.ts";
import { writeCatalog } from "../../core/formats/imports/write-catalog.ts";
import { createBuilder, followImports } from "../../core/formats/read.ts";
import { judgeMissingImports } from "../../core/logic/missing-imports.ts";
import type { MissingImport } from "../../core/logic/ontology.ts";
import type { Folder } from "./folder.ts";
import { portableManifest } from "./portable-manifest.ts";

/** Who gets which files. They keep their places relative to each other. */
export interface Shares {
  /** The manifest's path within each folder. */
  readonly manifest: string;
  /** For coordinators and replicas: the manifest, and its lists of names. */
  readonly common: Folder;
  /** For each primary: those, and its own files. */
  readonly own: ReadonlyMap<string, Folder>;
  /** The absolute path of every file that was copied. */
  readonly sources: readonly string[];
}

export async function shareOut(manifest: Manifest, warn: (message: string) => void): Promise<Shares> {
  await checkFiles(manifest, warn);
  const copies = (files: readonly string[]): [string, Buffer][] =>
    files.map((file) => [resolve(file), readBytes(file)]);
  const { text, lists } = portableManifest(manifest.file);
  const common: [string, Buffer][] = [[resolve(manifest.file), Buffer.from(text)], ...copies(lists)];
  const own = new Map<string, [string, Buffer][]>();
  for (const { name, files: roots } of manifest.components) {
    const foreign = manifest.components.flatMap((each) => each.files).filter((file) => !roots.includes(file));
    const { paths, targets } = await followImports(roots, foreign, createBuilder({ reading: manifest.reading }));
    const files = [...new Set(paths.map((path) => resolve(path)))];
    const home = dirname(files[0]);
    // It stands in for the user's catalogs, which may name other components' files, and paths of this machine.
    const catalog: [string, Buffer] = [join(home, CATALOG), Buffer.from(writeCatalog(home, targets))];
    own.set(name, [...copies(files), ...(targets.size > 0 ? [catalog] : [])]);
  }
  const { motion } = manifest;
  if (motion) own.set(ORACLE, copies([...motion.files, ...motion.tracks.flatMap(({ files }) => files)]));

  const sources = [common, ...own.values()].flat().map(([file]) => file);
  const root = commonFolder(sources);
  const place = (file: string): string => relative(root, file).replaceAll(sep, "/");
  const folderOf = (files: readonly [string, Buffer][]): Folder =>
    new Map([...common, ...files].map(([file, content]) => [place(file), content]));
  return {
    manifest: place(resolve(manifest.file)),
    common: folderOf([]),
    own: new Map([...own].map(([name, files]) => [name, folderOf(files)])),
    sources,
  };
}

/** A mistake is better heard of now than from a container that keeps restarting. */
async function checkFiles(manifest: Manifest, warn: (message: string) => void): Promise<void> {
  const provided = new Set<string>();
  const missing: MissingImport[] = [];
  for (const domain of allDomains(manifest)) {
    // The files of a domain's members make sense only together.
    const name = domainName(manifest, domain);
    const files = [...new Set(membersOf(manifest, domain).flatMap((member) => manifest.components[member].files))];
    const components = manifest.components.with(domain, { ...manifest.components[domain], files });
    const { iris, missingImports, signature } = (await loadComponent({ ...manifest, components }, domain)).ontology;
    for (const iri of iris) provided.add(iri);
    missing.push(...missingImports);
    const local = Object.values(signature)
      .flatMap((names) => [...names.keys()])
      .find((iri) => iri.startsWith("file:"));
    if (local) warn(`${name} has the name <${local}>. If that is relative to its file it will change: set a base IRI.`);
  }
  const lacking = missing.filter(({ iri }) => !provided.has(iri));
  for (const warning of judgeMissingImports(lacking, manifest.reading?.lenient)) warn(warning);
  if (manifest.motion) (await import("../../core/federation/read-theory.ts")).readTheory(manifest);
}

export function isInside(folder: string, path: string): boolean {
  return `${path}${sep}`.startsWith(join(folder, sep));
}

function commonFolder(files: readonly string[]): string {
  let folder = dirname(files[0]);
  while (dirname(folder) !== folder && !files.every((file) => isInside(folder, file))) folder = dirname(folder);
  return folder;
}
