// Reads one file alone. Nothing here opens a path: an import is noted, and never followed.
import { addAnnotatedAxioms } from "../../core/formats/annotations.ts";
import { type BuilderOptions, OntologyBuilder } from "../../core/formats/builder.ts";
import { KIND_BITS } from "../../core/formats/name-table.ts";
import { EVIDENCE, type Import, type Source } from "../../core/formats/source.ts";
import { parseSource } from "../../core/formats/syntax.ts";
import { isBuiltInOntology } from "../../core/formats/vocabulary.ts";
import type { Signature } from "../../core/logic/ontology.ts";
import type { Entity, EntityKind, Iri } from "../../core/logic/terms.ts";
import type { OntologyPart } from "./ontology-part.ts";

export interface Context extends Pick<BuilderOptions, "reading" | "mappings"> {
  readonly stem: string;
  /** What the rest of the component, and the manifest, make of each name. */
  readonly entities: readonly Entity[];
  /** The manifest's. Without them, `fed:` annotations are left unread. */
  readonly prefixes?: ReadonlyMap<string, Iri>;
  /** The text is kept too, if what it means depends on other files. */
  readonly keepsText?: boolean;
  /** Finds the individuals, if `entities` leaves them out. */
  readonly lookUp?: (token: string) => readonly Entity[];
  /** Whether an import needs nothing more. */
  isFound(entry: Import): boolean;
}

export async function readPart(
  source: Source,
  { stem, entities, prefixes, keepsText, isFound, lookUp, ...options }: Context,
): Promise<OntologyPart> {
  const { file, base } = source;
  const builder = new OntologyBuilder({ ...options, anonymousStem: stem, keepsAnnotations: true });
  const declared: OntologyPart["declared"][number][] = [];
  builder.onDeclare = (...declaration): void => void declared.push(declaration);
  const { iris, imports, deferred } = await parseSource(source, builder);
  for (const { kind, iri } of entities) builder.names.get(iri).kinds |= KIND_BITS[kind];
  for (const name of lookUp ? builder.names.all() : [])
    for (const { kind } of lookUp?.(`<${name.iri}>`) ?? []) name.kinds |= KIND_BITS[kind];
  for (const evidence of EVIDENCE) while (deferred?.inferKinds?.(evidence));
  deferred?.addAxioms();
  deferred?.addMappings?.();
  if (prefixes && builder.extensions.length > 0)
    await addAnnotatedAxioms(builder, { prefixes, entities, ...(lookUp && { elsewhere: { get: lookUp } }) });
  const ontology = builder.build(iris);
  const needed = imports.filter(({ iri }) => !isBuiltInOntology(iri));
  return {
    file,
    base,
    iris,
    items: ontology.axioms,
    declared,
    annotations: ontology.annotations,
    prefixes: [...ontology.prefixes],
    imports: needed.filter(isFound).map(({ iri }) => iri),
    missingImports: needed
      .filter((entry) => !isFound(entry))
      .map((entry) => ({ ...entry, file, searched: ["the store, to which an update can add its file"] })),
    unused: ontology.unused,
    warnings: ontology.warnings,
    text: keepsText && (deferred || builder.extensions.length > 0) ? source.text : undefined,
  };
}

/** The names of several files, with the kinds that they get when the files are read together. */
export async function entitiesInAll(sources: readonly Source[], known: readonly Entity[]): Promise<Entity[]> {
  // What cannot be used is refused, or listed, when each file is read for its axioms.
  const builder = new OntologyBuilder({ reading: { lenient: true } });
  const files = [];
  for (const source of sources) files.push({ source, ...(await parseSource(source, builder)) });
  for (const { kind, iri } of known) builder.names.get(iri).kinds |= KIND_BITS[kind];
  for (const evidence of EVIDENCE) while (files.some(({ deferred }) => deferred?.inferKinds?.(evidence)));
  for (const { source, deferred } of files) {
    builder.enter(source.file);
    deferred?.addAxioms();
  }
  return entitiesIn(builder.build([]).signature);
}

export function entitiesIn(signature: Signature): Entity[] {
  return Object.entries(signature).flatMap(([kind, names]) =>
    [...names.keys()].map((iri) => ({ kind: kind as EntityKind, iri })),
  );
}
