import { OntologyBuilder } from "../../core/formats/builder.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import type { Annotation, MissingImport, Ontology, Unused } from "../../core/logic/ontology.ts";
import type { EntityKind, Iri } from "../../core/logic/terms.ts";
import type { Content } from "./edit.ts";

/** What one file, or one update, says. Each axiom keeps the name and line that it came with. */
export interface OntologyPart extends Content<Axiom> {
  /** Empty for a bundle of several updates. */
  readonly file: string;
  /** What relative IRIs were resolved against, and will be in a file that replaces it. */
  readonly base: Iri;
  readonly iris: readonly Iri[];
  readonly declared: readonly (readonly [kind: EntityKind, iri: Iri, line: number])[];
  readonly annotations: readonly Annotation[];
  readonly prefixes: readonly (readonly [string, readonly Iri[]])[];
  /** Those that were found when the store was filled. */
  readonly imports: readonly Iri[];
  readonly missingImports: readonly MissingImport[];
  readonly unused: readonly Unused[];
  readonly warnings: readonly string[];
  /** A member's file whose meaning depends on the other members. It is stored without what is read from it. */
  readonly text?: string;
  /** The JSON-LD contexts that the text names. */
  readonly contexts?: readonly (readonly [url: Iri, text: string])[];
  /** Axioms of the text that updates have removed. Any other part has an empty list once it lacks some of its file's. */
  readonly removed?: readonly Axiom[];
  /** A member's file that only these imports led to. It does not count where another member reads that ontology. */
  readonly importedAs?: readonly Iri[];
}

export function emptyPart(file: string): OntologyPart {
  const lists = { items: [], iris: [], declared: [], annotations: [], prefixes: [], imports: [], missingImports: [] };
  return { file, base: `file:///${encodeURIComponent(file)}`, ...lists, unused: [], warnings: [] };
}

/** The parts as one ontology, as if their files had been read together. */
export function assembleOntology(parts: readonly OntologyPart[]): Ontology {
  const builder = new OntologyBuilder({ keepsAnnotations: true });
  for (const part of parts) addPart(part, builder);
  return {
    ...builder.build(parts.flatMap(({ iris }) => iris)),
    prefixes: merge(parts.flatMap(({ prefixes }) => prefixes)),
    // The coordinator looks for these among the ontology IRIs of all components, this one's included.
    missingImports: parts.flatMap(({ missingImports }) => missingImports),
    unused: parts.flatMap(({ unused }) => unused),
    warnings: parts.flatMap(({ warnings }) => warnings),
  };
}

export function addPart({ file, declared, items, annotations }: OntologyPart, builder: OntologyBuilder): void {
  builder.enter(file);
  for (const [kind, iri, line] of declared) builder.declare(kind, iri, line);
  for (const axiom of items) {
    if (file === "") builder.enter(axiom.file);
    builder.add(axiom, axiom.line);
  }
  for (const { subject, property, value, line } of annotations) builder.annotate(subject, property, value, line);
}

function merge(entries: readonly (readonly [string, readonly string[]])[]): Map<string, readonly string[]> {
  const merged = new Map<string, readonly string[]>();
  for (const [key, values] of entries) {
    const known = merged.get(key);
    merged.set(key, known ? [...new Set([...known, ...values])] : values);
  }
  return merged;
}
