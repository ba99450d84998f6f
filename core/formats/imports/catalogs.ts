import { dirname, join, resolve } from "node:path";
import type { Iri } from "../../logic/terms.ts";
import { isRegularFile, localFile } from "../files.ts";
import { isAbsolute } from "../iri.ts";
import type { Catalog } from "./catalog.ts";

export const CATALOG = "catalog-v001.xml";
const MOST_PARENTS = 8;
const MOST_REDIRECTIONS = 8;

export interface Resolution {
  readonly found: string | undefined;
  /** Where a catalog says that it is on the network. */
  readonly address?: string;
  /** The places that were tried, in words. */
  readonly searched: string[];
}

/** Finds the local file that a catalog gives for an IRI, or that the IRI is. */
export class Catalogs {
  private readonly rootFolders: readonly string[];
  private readonly given: string | undefined;
  private readonly exists: (file: string) => boolean;
  private readonly catalogs = new Map<string, Catalog | undefined>();

  /** `given` is a catalog that the user named, which comes before all others. */
  constructor(rootFiles: readonly string[], given?: string, exists = isRegularFile) {
    this.rootFolders = rootFiles.map((file) => dirname(file));
    this.given = given;
    this.exists = exists;
  }

  /** An imported file often lies in a subfolder, and relies on what is beside the file that was named. */
  foldersFor(importer: string): string[] {
    return [...new Set([dirname(importer), ...this.rootFolders])];
  }

  /** With `looksUp`, the catalogs of the parent folders count too. */
  async resolve(iri: Iri, importer: string, looksUp = true): Promise<Resolution> {
    const catalogs = await this.catalogsFor(importer, looksUp ? MOST_PARENTS : 0);
    const searched = catalogs.size === 0 ? [`${CATALOG} (there is none in ${dirname(importer)} or above)`] : [];
    const names = new Set([iri]);
    // An entry may give another address, which a catalog may know in turn. The iterator visits those too.
    for (const name of names) {
      for (const [file, catalog] of catalogs) {
        const target = catalog.lookup(name);
        const found = target === undefined ? undefined : localPath(target, dirname(file));
        if (found !== undefined && this.exists(found)) return { found, searched };
        if (target !== undefined) searched.push(`${file} (it names ${found ?? target}, which is not a local file)`);
        else if (name === iri) searched.push(`${file} (no entry)`);
        if (target !== undefined && found === undefined && names.size <= MOST_REDIRECTIONS) names.add(target);
      }
    }
    const direct = localPath(iri, dirname(importer));
    if (direct !== undefined && this.exists(direct)) return { found: direct, searched };
    if (direct !== undefined) searched.push(`${direct} (no such file)`);
    return { found: undefined, address: [...names][1], searched };
  }

  private async catalogsFor(importer: string, parents: number): Promise<Map<string, Catalog>> {
    let folders = this.foldersFor(importer);
    const files = this.given === undefined ? [] : [this.given];
    for (let level = 0; level <= parents; level++) {
      for (const folder of folders) files.push(join(folder, CATALOG));
      folders = folders.map((folder) => dirname(resolve(folder)));
    }
    const found = new Map<string, Catalog>();
    for (const file of files) {
      const path = resolve(file);
      if (!this.catalogs.has(path)) {
        const isThere = file === this.given || isRegularFile(file);
        this.catalogs.set(path, isThere ? new (await import("./catalog.ts")).Catalog(file) : undefined);
      }
      const catalog = this.catalogs.get(path);
      if (catalog && ![...found.values()].includes(catalog)) found.set(file, catalog);
    }
    return found;
  }
}

function localPath(reference: string, folder: string): string | undefined {
  return isAbsolute(reference) ? localFile(reference) : resolve(folder, reference);
}
