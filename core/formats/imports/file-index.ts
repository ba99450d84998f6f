import { type Dirent, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { OntofedError } from "../../errors.ts";
import type { Iri } from "../../logic/terms.ts";
import { OntologyBuilder } from "../builder.ts";
import { identify, isRegularFile, readHead, readSource } from "../files.ts";
import { LIMITS } from "../limits.ts";
import { detectSyntax, parseSource } from "../syntax.ts";

const HEAD_BYTES = 1 << 14;
const ONTOLOGY_NAME = /\.(owl|owx|ofn|omn|rdfs?|xml|ttl|n3|nt|nq|trig|json|jsonld|obo)(\.gz)?$/i;

/** Finds the files in or below a folder whose ontology IRI or version IRI is the one that is imported. */
export class FileIndex {
  private readonly excluded: (file: string, isBelow: boolean) => boolean;
  private readonly listings = new Map<string, Listing>();
  private readonly heads = new Map<string, string | undefined>();
  /** The IRIs of each file that has been parsed, or why it cannot be. */
  private readonly headers = new Map<string, readonly Iri[] | OntofedError>();
  /** What may still be parsed on the chance that it is the one, or a rival. */
  private spareBytes: number = LIMITS.searchBytes;

  constructor(excluded: (file: string, isBelow: boolean) => boolean) {
    this.excluded = excluded;
  }

  /** The likeliest comes first. */
  async find(iri: Iri, folder: string, isBelow: boolean, searched: string[]): Promise<string[]> {
    const wanted = normalise(iri);
    const stem = stemOf(wanted);
    const { files, isCut } = this.list(folder, isBelow);
    const likely = new Set(files.filter((file) => stemOf(basename(file)) === stem));
    const found = new Map<string, string>();
    for (const file of new Set([...likely, ...files])) {
      const head = this.head(file);
      if (head === undefined) continue;
      const isOwed = likely.has(file) || (!isBelow && found.size === 0);
      if (!isOwed && !(head.includes(stem) && this.canAfford(file))) continue;
      const header = await this.header(file);
      if (!(header instanceof OntofedError)) {
        if (header.includes(wanted) && !found.has(identify(file))) found.set(identify(file), file);
      } else if (likely.has(file)) searched.push(`a file that cannot be read (${header.message})`);
    }
    const cut = isCut || this.spareBytes < 0 ? ", as far as the limits of the search allow" : "";
    if (isBelow) searched.push(`the ontology and version IRIs of the files in and below ${folder}${cut}`);
    return [...found.values()];
  }

  private list(folder: string, isBelow: boolean): Listing {
    const key = `${isBelow} ${folder}`;
    let listing = this.listings.get(key);
    if (!listing) {
      const { files, isCut } = isBelow
        ? filesBelow(folder)
        : { files: entriesIn(folder).map(({ name }) => join(folder, name)), isCut: false };
      listing = { files: files.filter((file) => isRegularFile(file) && !this.excluded(file, isBelow)), isCut };
      this.listings.set(key, listing);
    }
    return listing;
  }

  private canAfford(file: string): boolean {
    if (this.headers.has(file)) return true;
    if (this.spareBytes >= 0) this.spareBytes -= statSync(file).size;
    return this.spareBytes >= 0;
  }

  private head(file: string): string | undefined {
    if (!this.heads.has(file)) this.heads.set(file, headOfOntology(file));
    return this.heads.get(file);
  }

  private async header(file: string): Promise<readonly Iri[] | OntofedError> {
    let header = this.headers.get(file);
    if (!header) {
      try {
        // If it is the one, it is read again, and refused then.
        const builder = new OntologyBuilder({ reading: { lenient: true } });
        header = (await parseSource(readSource(file), builder)).iris.map(normalise);
      } catch (error) {
        if (!(error instanceof OntofedError)) throw error;
        header = error;
      }
      this.headers.set(file, header);
    }
    return header;
  }
}

interface Listing {
  readonly files: readonly string[];
  readonly isCut: boolean;
}

/** The nearest first. Links to folders are not followed, and a folder with a manifest is another federation's. */
function filesBelow(root: string): Listing {
  const files: string[] = [];
  const folders = new Map([[root, 0]]);
  let [entryCount, isCut] = [0, false];
  for (const [folder, depth] of folders) {
    const entries = entriesIn(folder);
    if (depth > 0 && entries.some(({ name }) => /^federation\.ya?ml$/.test(name))) continue;
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (++entryCount > LIMITS.searchEntries) return { files, isCut: true };
      if (!entry.isDirectory()) {
        if (depth > 0 && ONTOLOGY_NAME.test(entry.name)) files.push(path);
      } else if (depth >= LIMITS.searchDepth) isCut = true;
      else if (entry.name !== "node_modules") folders.set(path, depth + 1);
    }
  }
  return { files, isCut };
}

/** Hidden files and editors' backups would shadow the file that is meant. */
function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !/^\.|~$|\.(bak|orig)$/.test(name))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

/** The start of a file in lower case, if it may be an ontology. So a large file of another kind costs nothing. */
function headOfOntology(file: string): string | undefined {
  let text: string;
  try {
    text = readHead(file, HEAD_BYTES);
  } catch {
    return undefined;
  }
  // A long comment may fill the head.
  const isPossible =
    detectSyntax(text) !== undefined || (text.length > HEAD_BYTES / 3 && text.trimStart().startsWith("#"));
  return isPossible ? text.toLowerCase() : undefined;
}

/** An OBO file is imported by its own address, and has the IRI of its OWL edition. */
function normalise(iri: Iri): Iri {
  return iri.replace(/[#/]$/, "").replace(/\.obo$/, ".owl");
}

function stemOf(path: string): string {
  return path
    .slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf(":")) + 1)
    .split(".")[0]
    .toLowerCase();
}
