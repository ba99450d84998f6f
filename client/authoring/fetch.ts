// The only code that reads an ontology from the network. What it saves is then found as any local import is.
import { createHash } from "node:crypto";
import { dirname, join, posix } from "node:path";
import { badInput, describeOrigin, OntofedError } from "../../core/errors.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { isRegularFile, readBytes } from "../../core/formats/files.ts";
import { CATALOG } from "../../core/formats/imports/catalogs.ts";
import { catalogEntries, writeCatalog } from "../../core/formats/imports/write-catalog.ts";
import { type Closure, createBuilder, followImports } from "../../core/formats/read.ts";
import type { MissingImport, ReadingOptions } from "../../core/logic/ontology.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { downloadOntology } from "./download.ts";
import { saveFiles } from "./saving.ts";

/** A server can make up imports without end. */
const MOST_DOWNLOADS = 1000;

export interface Fetched {
  readonly iri: Iri;
  readonly path: string;
}

/**
 * Downloads the missing imports of some sources, and theirs in turn. An import of one source by another is not missing.
 * One that cannot be had gives its error, and the others are still tried.
 */
export async function* fetchImports(
  sources: readonly string[],
  reading: ReadingOptions,
  signal: AbortSignal,
): AsyncGenerator<Fetched | OntofedError> {
  const components: (readonly string[])[] = [];
  for (const source of sources)
    components.push(...(await loadManifest(source, reading)).components.map(({ files }) => files));
  const everyFile = components.flat();
  const follow = (files: readonly string[], foreign: readonly string[]): Promise<Closure> =>
    followImports(files, foreign, createBuilder({ reading }));
  const settled = new Set((await follow(everyFile, [])).iris);
  let downloads = 0;
  for (const files of components) {
    const fetched = new Set<Iri>();
    for (;;) {
      const { missing } = await follow(files, everyFile);
      const wanted = new Map(missing.filter(({ iri }) => !settled.has(iri)).map((entry) => [entry.iri, entry]));
      if (wanted.size === 0) break;
      const folder = dirname(files[0]);
      for (const [iri, entry] of wanted) {
        if (fetched.has(iri)) throw badInput(`${join(folder, CATALOG)} does not lead to the download of <${iri}>`);
        if (++downloads > MOST_DOWNLOADS)
          throw badInput(`more than the limit of ${MOST_DOWNLOADS} imports are missing`);
        const outcome = await download(entry, signal);
        (outcome instanceof OntofedError ? settled : fetched).add(iri);
        yield outcome instanceof OntofedError ? outcome : save(iri, outcome, folder);
      }
    }
  }
}

/** Tries the address that a catalog gives, and then the IRI itself. */
async function download(missing: MissingImport, signal: AbortSignal): Promise<Buffer | OntofedError> {
  const addresses = [missing.address ?? "", missing.iri].filter((address) => /^https?:\/\//i.test(address));
  let failure: OntofedError | undefined;
  for (const address of addresses) {
    try {
      return await downloadOntology(address, signal);
    } catch (error) {
      if (signal.aborted || !(error instanceof OntofedError)) throw error;
      failure ??= new OntofedError(error.code, `${describeOrigin(missing)}: ${error.message}`);
    }
  }
  return failure ?? badInput(`the import <${missing.iri}> is missing, and is no HTTP address`, missing);
}

function save(iri: Iri, bytes: Buffer, folder: string): Fetched {
  const name = posix.basename(iri.replace(/[?#].*/s, "")).replace(/[^\w.-]/g, "_");
  const digest = createHash("sha256").update(iri).digest("hex").slice(0, 8);
  const path = join(folder, "imports", `${digest}-${name.slice(-100) || "ontology"}`);
  saveFiles([
    { path, text: bytes },
    { path: join(folder, CATALOG), text: catalogWith(folder, new Map([[iri, path]])) },
  ]);
  return { iri, path };
}

/** The new entries go first, where they take precedence, and every other byte stays. */
function catalogWith(folder: string, targets: ReadonlyMap<Iri, string>): string | Buffer {
  const file = join(folder, CATALOG);
  if (!isRegularFile(file)) return writeCatalog(folder, targets);
  const raw = readBytes(file).toString("latin1");
  const entries = catalogEntries(folder, targets).trimEnd();
  const extended = raw.replace(
    /(<catalog\b[^>]*?)(\/?)>/,
    (_, tag, isEmpty) => `${tag}>\n${entries}${isEmpty ? "\n</catalog>" : ""}`,
  );
  if (extended === raw) throw badInput(`${file} cannot be extended: save it as UTF-8, with a <catalog> element`);
  return Buffer.from(extended, "latin1");
}
