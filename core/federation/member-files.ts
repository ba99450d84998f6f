import type { OntologyBuilder } from "../formats/builder.ts";
import type { ImportHooks, LoadedFile, ReadOptions } from "../formats/read.ts";
import { createBuilder, followImports } from "../formats/read.ts";
import type { Import, ParsedFile, Source } from "../formats/source.ts";
import { parseSource } from "../formats/syntax.ts";
import type { MissingImport } from "../logic/ontology.ts";
import type { Iri } from "../logic/terms.ts";
import { readOptionsOf } from "./component.ts";
import type { ComponentIndex, Manifest } from "./model.ts";

/** A file that can be read again, since what it means depends on the declarations of the other members. */
export interface MemberFile {
  readonly file: string;
  /** Only an import led to it. It does not count where another member has the ontology that was imported. */
  readonly isImported: boolean;
  readonly iris: readonly Iri[];
  readonly imports: readonly (Import & { readonly file?: string })[];
  readonly missingImports: readonly MissingImport[];
  parse(builder: OntologyBuilder): Promise<ParsedFile>;
}

export interface ParsedFiles {
  readonly builder: OntologyBuilder;
  readonly parsed: readonly LoadedFile[];
}

/** All that a member of a shared domain holds, before it has met the others. */
export interface MemberFiles {
  readonly files: readonly MemberFile[];
  readonly options: ReadOptions;
  /** Gives all the files as they were parsed to find their imports, once. */
  takeParsed?(): ParsedFiles | undefined;
}

export function namedIris({ files }: MemberFiles): Iri[] {
  return files.flatMap(({ isImported, iris }) => (isImported ? [] : iris));
}

/** The files that count, given the ontologies that the other members have. */
export function filesInUse(all: MemberFiles, references: readonly Iri[]): MemberFile[] {
  const known = new Set([...references, ...namedIris(all)]);
  const used = new Set(all.files.filter(({ isImported }) => !isImported));
  for (const { imports } of used) {
    for (const { iri, file } of imports.filter((entry) => !known.has(entry.iri))) {
      const target = all.files.find((each) => each.file === file) ?? all.files.find(({ iris }) => iris.includes(iri));
      if (target) used.add(target);
    }
  }
  return all.files.filter((file) => used.has(file));
}

/** Blank nodes of different members stay different. */
export function memberOptions(manifest: Manifest, index: ComponentIndex, keepsAnnotations: boolean): ReadOptions {
  return { ...readOptionsOf(manifest, index, { keepsAnnotations }), anonymousStem: `_:m${index}b` };
}

/** Opens one member's files and their imports, and no other's. */
export async function openMemberFiles(
  manifest: Manifest,
  index: ComponentIndex,
  {
    keepsAnnotations = false,
    references,
  }: Pick<ReadOptions, "keepsAnnotations"> & Pick<ImportHooks, "references"> = {},
): Promise<Required<MemberFiles> & { readonly sources: readonly Source[] }> {
  const options = memberOptions(manifest, index, keepsAnnotations);
  const named = manifest.components[index].files;
  const builder = createBuilder(options);
  const sources: Source[] = [];
  const hooks = { references, onSource: (source: Source): number => sources.push(source) };
  const { parsed, targets, missing } = await followImports(named, options.foreignFiles ?? [], builder, hooks);
  const files = parsed.map(({ file, iris, imports }, at) => ({
    file,
    isImported: !named.includes(file),
    iris,
    imports: imports.map((entry) => ({ ...entry, file: targets.get(entry.iri) })),
    missingImports: missing.filter((entry) => entry.file === file),
    parse: parserOf(sources[at]),
  }));
  return { files, options, sources, takeParsed: once({ builder, parsed }) };
}

// These two stand alone so that their closures do not keep the first parse, and its triples, alive.

function parserOf(source: Source): MemberFile["parse"] {
  return (builder) => parseSource(source, builder);
}

function once(...left: ParsedFiles[]): () => ParsedFiles | undefined {
  return () => left.pop();
}
