import { createHash } from "node:crypto";
import { dirname, relative } from "node:path";
import type { OntologyBuilder } from "../formats/builder.ts";
import { identify } from "../formats/files.ts";
import type { ImportHooks, LoadedFile, ReadOptions } from "../formats/read.ts";
import { createBuilder, followImports } from "../formats/read.ts";
import type { Import, ParsedFile, Source } from "../formats/source.ts";
import { parseSource } from "../formats/syntax.ts";
import type { MissingImport } from "../logic/ontology.ts";
import type { Iri } from "../logic/terms.ts";
import { readOptionsOf } from "./component.ts";
import type { ComponentIndex, Manifest } from "./model.ts";
import { type FileOutline, planReading } from "./reading-plan.ts";

/** A file that can be read again, since what it means depends on the declarations of the other members. */
export interface MemberFile {
  readonly file: string;
  /** Only an import led to it. It does not count where another member reads the ontology that was imported. */
  readonly isImported: boolean;
  readonly iris: readonly Iri[];
  readonly imports: readonly (Import & { readonly file?: string })[];
  readonly missingImports: readonly MissingImport[];
  /** From the manifest's folder, if the manifest or an import led to it. */
  readonly paths: readonly string[];
  /** Of its text, unless an update has changed what that says. */
  readonly digest: string;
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

/** What the other members may know of the files. The digests are salted. */
export function outlinesOf({ files }: MemberFiles, salt: string): FileOutline[] {
  const salted = (text: string): string => digestOf(`${salt} ${text}`).slice(0, 32);
  const placeOf = ({ iri, file }: MemberFile["imports"][number]): number => {
    const place = files.findIndex((each) => each.file === file);
    return place >= 0 ? place : files.findIndex(({ iris }) => iris.includes(iri));
  };
  return files.map(({ isImported, iris, imports, paths, digest }) => ({
    isImported,
    iris,
    imports: imports.map((entry) => [entry.iri, placeOf(entry)]),
    content: salted(digest),
    identities: paths.map((path) => salted(`${digest} ${path}`)),
  }));
}

/** The files that count where there is no other member. */
export function filesAlone(all: MemberFiles): MemberFile[] {
  return planReading([outlinesOf(all, "")])[0].files.map((place) => all.files[place]);
}

function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex");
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
  const folder = dirname(manifest.file);
  const files = parsed.map(({ file, iris, imports }, at) => ({
    file,
    isImported: !named.includes(file),
    iris,
    imports: imports.map((entry) => ({ ...entry, file: targets.get(entry.iri) })),
    missingImports: missing.filter((entry) => entry.file === file),
    paths: [relative(folder, file), relative(identify(folder), identify(file))],
    digest: digestOf(sources[at].text),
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
