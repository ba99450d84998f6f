import { basename } from "node:path";
import type { Iri } from "../../logic/terms.ts";
import { identify, isRegularFile } from "../files.ts";
import { Catalogs, type Resolution } from "./catalogs.ts";
import { FileIndex } from "./file-index.ts";

export interface Found extends Resolution {
  /** Other files that claim the same IRI. */
  readonly rivals?: readonly string[];
}

/** Finds the local file for an import. It never uses the network. */
export class ImportResolver {
  private readonly foreign: ReadonlySet<string>;
  private readonly catalogs: Catalogs;
  private readonly index: FileIndex;

  constructor(rootFiles: readonly string[], foreignFiles: readonly string[], catalog?: string) {
    const roots = new Set(rootFiles.map(identify));
    this.foreign = new Set(foreignFiles.map(identify).filter((file) => !roots.has(file)));
    // Another component's file need not be on this machine.
    this.catalogs = new Catalogs(rootFiles, catalog, (file) => this.isForeign(file) || isRegularFile(file));
    // A file further down with the name of another component's is most likely a copy of it.
    const foreignNames = new Set([...this.foreign].map((file) => basename(file)));
    this.index = new FileIndex(
      (file, isBelow) =>
        this.isForeign(file) || roots.has(identify(file)) || (isBelow && foreignNames.has(basename(file))),
    );
  }

  isForeign(file: string): boolean {
    return this.foreign.has(identify(file));
  }

  /** What is near the importer comes before what is further up or down. */
  async resolve(iri: Iri, importer: string): Promise<Found> {
    const folders = this.catalogs.foldersFor(importer);
    const searched: string[] = [];
    let address: string | undefined;
    for (const isFar of [false, true]) {
      const listed = await this.catalogs.resolve(iri, importer, isFar);
      if (listed.found !== undefined) return listed;
      address = listed.address;
      if (isFar) searched.unshift(...listed.searched);
      for (const folder of folders) {
        const [found, ...rivals] = await this.index.find(iri, folder, isFar, searched);
        if (found !== undefined) return { found, rivals, searched };
      }
    }
    return { found: undefined, address, searched };
  }
}
