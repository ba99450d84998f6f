import type { Iri } from "../logic/terms.ts";
import type { OntologyBuilder } from "./builder.ts";

export interface Source {
  readonly file: string;
  readonly text: string;
  /** What relative IRIs are resolved against when the text names no base. */
  readonly base: Iri;
  /** Present if the text is a local file, which may then use others beside it or in this catalog. */
  readonly disk?: { readonly catalog?: string };
  /** The texts of the JSON-LD contexts that were stored with it. */
  readonly contexts?: ReadonlyMap<Iri, string>;
}

export interface Import {
  readonly iri: Iri;
  readonly line: number;
}

/**
 * A file whose header and declarations are known. In RDF and Manchester syntax the meaning of the rest
 * depends on the declarations of all files, so it is read in later steps.
 */
export interface ParsedFile {
  /** The ontology IRI and the version IRI. */
  readonly iris: Iri[];
  readonly imports: Import[];
  readonly deferred?: Deferred;
  /** The files of the JSON-LD contexts that it names. */
  readonly contexts?: ReadonlyMap<Iri, string>;
}

/** What can tell the kind of an undeclared property, the firmest first. */
export const EVIDENCE = ["axioms", "annotations", "ranges", "values", "none"] as const;
export type Evidence = (typeof EVIDENCE)[number];

/** Each step runs on every file before the next step starts. */
export interface Deferred {
  /** Makes sure that the name table has every name whose kind matters. */
  collectNames?(): void;
  /** Works out the kinds of undeclared names from one sort of evidence. Says whether it learnt anything. */
  inferKinds?(evidence: Evidence): boolean;
  /** Whether `inferKinds` has anything left to find. */
  hasUndeclared?(): boolean;
  addAxioms(): void;
  /** Adds the axioms of a published mapping, which take their kinds from all the other axioms. */
  addMappings?(): void;
}

export type Reader = (source: Source, builder: OntologyBuilder) => ParsedFile | Promise<ParsedFile>;
