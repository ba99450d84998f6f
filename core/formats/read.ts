import type { MissingImport, Ontology } from "../logic/ontology.ts";
import type { Document } from "../logic/questions.ts";
import type { Entity, Iri } from "../logic/terms.ts";
import type { Surroundings } from "./annotations.ts";
import { type BuilderOptions, OntologyBuilder } from "./builder.ts";
import { decodeText } from "./decode.ts";
import { identify, readSource } from "./files.ts";
import type { ImportResolver } from "./imports/resolver.ts";
import { KIND_BITS } from "./name-table.ts";
import type { Evidence, Source } from "./source.ts";
import { EVIDENCE, type ParsedFile } from "./source.ts";
import { parseSource } from "./syntax.ts";
import { isBuiltInOntology, isReserved } from "./vocabulary.ts";

export interface ReadOptions extends BuilderOptions, Pick<Surroundings, "prefixes" | "entities"> {
  /** Other components' files. They are never opened, and an import that resolves to one is only a reference. */
  readonly foreignFiles?: readonly string[];
}

/** What a member of a shared domain needs to hear while its imports are followed. */
export interface ImportHooks {
  onSource?(source: Source): void;
  /** Given the IRIs of the files that were named, it adds those of other members, which need no file here. */
  references?(iris: readonly Iri[]): Promise<readonly Iri[]>;
}

export interface LoadedFile extends ParsedFile {
  readonly file: string;
}

export interface Closure {
  readonly parsed: readonly LoadedFile[];
  /** The files that were named and all that they import, under every spelling that led to them. */
  readonly paths: readonly string[];
  /** The ontology and version IRIs of the files that were named. */
  readonly iris: readonly Iri[];
  /** The file that each import led to, which may be another component's. */
  readonly targets: ReadonlyMap<Iri, string>;
  readonly missing: readonly MissingImport[];
}

export function createBuilder(options: ReadOptions): OntologyBuilder {
  return new OntologyBuilder(options);
}

/** Reads files and their imports as one ontology. Imports that cannot be found are listed, not refused. */
export async function readOntology(files: readonly string[], options: ReadOptions = {}): Promise<Ontology> {
  const builder = createBuilder(options);
  const { parsed, iris, missing } = await followImports(files, options.foreignFiles ?? [], builder);
  for (const entry of missing) builder.missingImports.push(entry);
  await finishReading(parsed, builder, options);
  return builder.build(iris);
}

/** Parses files and their imports as far as each can be alone. */
export async function followImports(
  files: readonly string[],
  foreignFiles: readonly string[],
  builder = new OntologyBuilder(),
  hooks: ImportHooks = {},
): Promise<Closure> {
  const loaded = new Map<string, LoadedFile>();
  const paths: string[] = [];
  const targets = new Map<Iri, string>();
  const knownIris = new Set<Iri>();

  async function load(file: string): Promise<void> {
    paths.push(file);
    const identity = identify(file);
    if (loaded.has(identity)) return;
    const source = readSource(file, builder.reading.catalog);
    hooks.onSource?.(source);
    const parsed = await parseSource(source, builder);
    loaded.set(identity, { ...parsed, file });
    for (const iri of parsed.iris) knownIris.add(iri);
    for (const [url, path] of parsed.contexts ?? []) {
      paths.push(path);
      if (!url.startsWith("file:")) targets.set(url, path);
    }
  }

  for (const file of files) await load(file);
  const iris = [...knownIris];
  for (const iri of (await hooks.references?.(iris)) ?? []) knownIris.add(iri);
  const missing: MissingImport[] = [];
  let resolver: ImportResolver | undefined;
  // The iterator also visits the files that the loop adds.
  for (const { file, imports } of loaded.values()) {
    for (const { iri, line } of imports) {
      if (isBuiltInOntology(iri) || knownIris.has(iri)) continue;
      resolver ??= new (await import("./imports/resolver.ts")).ImportResolver(
        files,
        foreignFiles,
        builder.reading.catalog,
      );
      const { found, rivals = [], searched, address } = await resolver.resolve(iri, file);
      if (found === undefined) missing.push({ iri, searched, address, file, line });
      else {
        builder.enter(file);
        if (rivals.length > 0) {
          builder.warn(
            "several files claim an imported IRI, and the first is read",
            `<${iri}> in ${[found, ...rivals].join(", ")}`,
            line,
          );
        }
        if (!resolver.isForeign(found)) await load(found);
        knownIris.add(iri);
        targets.set(iri, found);
      }
    }
  }
  return {
    parsed: [...loaded.values()],
    paths,
    iris,
    targets,
    missing: missing.filter(({ iri }) => !knownIris.has(iri)),
  };
}

/**
 * Reads a file of conclusions with the source's declarations. `lookUp` lets its `fed:` annotations use the source's
 * prefixes, local names and labels too.
 */
export async function readConclusions(
  { name: file, bytes }: Document,
  declared: (iris: readonly Iri[]) => Promise<readonly Entity[]>,
  lookUp: Surroundings["lookUp"] = async (token) => (token.startsWith("<") ? declared([token.slice(1, -1)]) : []),
): Promise<Ontology> {
  const builder = new OntologyBuilder({ anonymousStem: "_:c" });
  const base = `file:///${encodeURI(file.replace(/^\/+/, ""))}`;
  const parsed = await parseSource({ file, text: decodeText(bytes, file), base }, builder);
  for (const { iri, line } of parsed.imports) {
    if (!isBuiltInOntology(iri) && !parsed.iris.includes(iri))
      builder.missingImports.push({ iri, searched: [], file, line });
  }
  parsed.deferred?.collectNames?.();
  const needed = parsed.deferred
    ? [...builder.names.all()].map(({ iri }) => iri).filter((iri) => !isReserved(iri))
    : [];
  for (const { kind, iri } of await declared(needed)) builder.names.get(iri).kinds |= KIND_BITS[kind];
  await finishReading([{ ...parsed, file }], builder, { lookUp });
  return builder.build(parsed.iris);
}

export async function finishReading(
  files: readonly LoadedFile[],
  builder: OntologyBuilder,
  surroundings: Surroundings,
): Promise<void> {
  // The members of a shared domain take the same steps, and tell each other what each step found.
  for (const evidence of EVIDENCE) inferKinds(files, evidence);
  runStep(files, builder, "addAxioms");
  runStep(files, builder, "addMappings");
  if (builder.extensions.length > 0) await (await import("./annotations.ts")).addAnnotatedAxioms(builder, surroundings);
}

export function inferKinds(files: readonly LoadedFile[], evidence: Evidence): void {
  for (let learnt = true; learnt; ) {
    learnt = false;
    for (const { deferred } of files) if (deferred?.inferKinds?.(evidence)) learnt = true;
  }
}

export function runStep(
  files: readonly LoadedFile[],
  builder: OntologyBuilder,
  step: "addAxioms" | "addMappings",
): void {
  for (const { file, deferred } of files) {
    builder.enter(file);
    deferred?.[step]?.();
  }
}
