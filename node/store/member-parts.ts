// What an RDF file, a mapping or a `fed:` annotation of a member means depends on the other members of its domain, and
// can change when they do. So such a file is stored as text, and read again whenever the members meet.
import { randomUUID } from "node:crypto";
import { filesAlone, type MemberFile, type MemberFiles, namedIris } from "../../core/federation/member-files.ts";
import type { OntologyBuilder } from "../../core/formats/builder.ts";
import { KIND_BITS } from "../../core/formats/name-table.ts";
import { createBuilder, finishReading, type LoadedFile, type ReadOptions } from "../../core/formats/read.ts";
import type { ParsedFile } from "../../core/formats/source.ts";
import { parseSource } from "../../core/formats/syntax.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import { forEachName } from "../../core/logic/names.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import { type Entity, type Individual, isAnonymous } from "../../core/logic/terms.ts";
import { keyOfAxiom } from "./axiom-key.ts";
import { addPart, assembleOntology, emptyPart, type OntologyPart } from "./ontology-part.ts";
import { erratumName, type Parts, pack } from "./version.ts";

const LONG_TEXT = 1 << 16;
const ERRATUM_LENGTH = 1024;

export function hasText({ text }: OntologyPart): boolean {
  return text !== undefined;
}

/** `named` are the stored names of the files that the manifest gives the member. */
export function filesOf(
  stored: readonly OntologyPart[],
  options: ReadOptions,
  named: readonly string[] = [],
): MemberFiles {
  const errata = stored.filter(({ isErratum }) => isErratum);
  const corrected = (part: OntologyPart): OntologyPart => {
    const more = errata
      .filter(({ file }) => hasText(part) && file === part.file)
      .flatMap(({ removed = [] }) => removed);
    return more.length === 0 ? part : { ...part, removed: [...(part.removed ?? []), ...more] };
  };
  const parts = stored.filter(({ isErratum }) => !isErratum).map(corrected);
  const ownIris = new Set(parts.flatMap(({ iris }) => iris));
  const fileOf = (part: OntologyPart): MemberFile => ({
    file: part.file,
    isImported: part.importedAs !== undefined,
    iris: part.iris,
    imports: [...part.imports, ...part.missingImports.map(({ iri }) => iri)].map((iri) => ({
      iri,
      line: 0,
      file: parts.find(({ importedAs }) => importedAs?.includes(iri))?.file,
    })),
    missingImports: part.missingImports.filter(({ iri }) => !ownIris.has(iri)),
    paths: part.importedAs || named.includes(part.file) ? [part.file] : [],
    digest: part.source === undefined || part.removed ? randomUUID() : part.source,
    parse: async (builder) => (hasText(part) ? parseText(part, builder) : addItems(part, builder, options)),
  });
  return { files: parts.map(fileOf), options };
}

/** The parts as one ontology, without any other member. */
export async function readParts(
  parts: readonly OntologyPart[],
  options: ReadOptions,
  known?: readonly Entity[],
): Promise<Ontology> {
  const isPlain = !parts.some((part) => hasText(part) || part.importedAs);
  return isPlain ? assembleOntology(parts) : readAlone(filesOf(parts, options), known);
}

/** `known` is what the other members are taken to make of each name. */
export async function readAlone(files: MemberFiles, known: readonly Entity[] = []): Promise<Ontology> {
  const { options } = files;
  const builder = createBuilder({ ...options, keepsAnnotations: true });
  const parsed: LoadedFile[] = [];
  for (const { file, parse, missingImports } of filesAlone(files)) {
    parsed.push({ ...(await parse(builder)), file });
    builder.missingImports.push(...missingImports);
  }
  for (const { kind, iri } of known) builder.names.get(iri).kinds |= KIND_BITS[kind];
  await finishReading(parsed, builder, { ...options, entities: [...(options.entities ?? []), ...known] });
  return builder.build(namedIris(files));
}

/** A part with text, and with what a reading of all the parts found in it. */
export function withItems(part: OntologyPart, reading: Ontology): OntologyPart {
  const own = <Item extends { readonly file: string }>(items: readonly Item[]): Item[] =>
    items.filter(({ file }) => file === part.file);
  const declared = Object.entries(reading.signature).flatMap(([kind, names]) =>
    [...names].flatMap(([iri, { file, line }]) => (file === part.file ? [[kind, iri, line]] : [])),
  ) as unknown as OntologyPart["declared"];
  const found = { items: own(reading.axioms), annotations: own(reading.annotations), unused: own(reading.unused) };
  return { ...part, ...found, declared, prefixes: [...reading.prefixes] };
}

/** The parts, with just these of the axioms of their texts. Those of a long text go in an erratum, to be removed there. */
export function withSomeItems(parts: Parts<OntologyPart>, axioms: readonly Axiom[]): Parts<OntologyPart> {
  const opened = new Map(parts);
  for (const [name, { content }] of parts) {
    const items = hasText(content) ? axioms.filter(({ file }) => file === content.file) : [];
    if (items.length === 0) continue;
    let number = 0;
    while ((parts.get(erratumName(name, number))?.content.removed?.length ?? 0) >= ERRATUM_LENGTH) number++;
    const holder = (content.text as string).length < LONG_TEXT ? name : erratumName(name, number);
    const part = parts.get(holder) ?? pack<OntologyPart>({ ...emptyPart(content.file), isErratum: true });
    opened.set(holder, { ...part, content: { ...part.content, items } });
  }
  return opened;
}

/** A part as it is stored. */
export function withoutItems(part: OntologyPart): OntologyPart {
  if (!hasText(part) && !part.isErratum) return part;
  return { ...part, items: [], declared: [], annotations: [], prefixes: [], unused: [], warnings: [] };
}

function parseText(part: OntologyPart, builder: OntologyBuilder): Promise<ParsedFile> {
  const { file, text = "", base, contexts, removed = [] } = part;
  const keys = new Set(removed.map(keyOfAxiom));
  if (keys.size > 0) builder.withdrawn.set(file, (axiom) => keys.has(keyOfAxiom(axiom)));
  return parseSource({ file, text, base, contexts: new Map(contexts) }, builder);
}

/** Every store numbers its anonymous individuals from the start, and those of two members must differ. */
function addItems(part: OntologyPart, builder: OntologyBuilder, { anonymousStem = "_:" }: ReadOptions): ParsedFile {
  const rename = (name: Individual): Individual => `${anonymousStem}s${name.slice(2)}`;
  addPart({ ...part, items: part.items.map((axiom) => withAnonymous(axiom, rename)) }, builder);
  for (const [prefix, namespaces] of part.prefixes) for (const each of namespaces) builder.addPrefix(prefix, each);
  for (const { kind, text, line, cause } of part.unused) builder.addUnused(kind, text, line, cause);
  builder.warnings.push(...part.warnings);
  return { iris: [...part.iris], imports: [] };
}

const INDIVIDUAL_FIELDS = new Set(["individual", "individuals", "subject", "object"]);

function withAnonymous(axiom: Axiom, rename: (name: Individual) => Individual): Axiom {
  let hasAny = false;
  forEachName(axiom, (kind, name) => {
    hasAny ||= kind === "individual" && isAnonymous(name);
  });
  if (!hasAny) return axiom;
  const renamed = (name: Individual): Individual => (isAnonymous(name) ? rename(name) : name);
  return JSON.parse(JSON.stringify(axiom), (field, value) => {
    if (!INDIVIDUAL_FIELDS.has(field)) return value;
    return Array.isArray(value) ? value.map(renamed) : renamed(value);
  });
}
