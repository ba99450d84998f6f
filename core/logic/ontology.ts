import type { Origin } from "../errors.ts";
import type { Axiom } from "./axioms.ts";
import type { EntityKind, Iri, Literal } from "./terms.ts";

/** The names in declarations and logical axioms, each with its first mention. Built-in and motion names are left out. */
export type Signature = Readonly<Record<EntityKind, Map<Iri, Origin>>>;

/** Something in a file that takes no part in reasoning, and that the user must hear of. */
export interface Unused extends Origin {
  readonly kind: "rule" | "triple" | "mapping" | "axiom" | "omitted";
  readonly text: string;
  /** Why, if the kind does not say. Many items share one. */
  readonly cause?: string;
}

/** What an annotation assertion says of a name. */
export interface Annotation extends Origin {
  readonly subject: Iri;
  readonly property: Iri;
  readonly value: Literal | Iri;
}

/** Which of the mappings in Alignment and SSSOM files become axioms. */
export interface MappingPolicy {
  readonly skos?: boolean;
  readonly leastConfidence?: number;
}

/** How one process reads files. It is the user's choice for a run, and no part of the manifest. */
export interface ReadingOptions {
  /** Leave out what cannot be used, and list it, rather than refuse it. */
  readonly lenient?: boolean;
  /** The path of an XML catalog in which to look for imports first. */
  readonly catalog?: string;
}

export interface MissingImport extends Origin {
  readonly iri: Iri;
  /** The places that were tried, in words. */
  readonly searched: readonly string[];
  /** Where a catalog says that it is on the network. */
  readonly address?: string;
  /** Its owner reads leniently, and can do without it. */
  readonly isOptional?: boolean;
}

/** Some files and their imports, read together. */
export interface Ontology {
  /** The ontology and version IRIs of the files that were named, not of their imports. */
  readonly iris: readonly Iri[];
  readonly axioms: readonly Axiom[];
  readonly signature: Signature;
  /** Those that are declared, and not only used. */
  readonly declaredClasses?: ReadonlySet<Iri>;
  /** Prefix names without their colon. Files may disagree, so a name can have several namespaces. */
  readonly prefixes: ReadonlyMap<string, readonly Iri[]>;
  /** The `rdfs:label`s of each name. The first is in English or has no language, if any is. */
  readonly labels: ReadonlyMap<Iri, readonly string[]>;
  /** Labels included. Reasoning needs none, so it is empty unless the reading was asked to keep them. */
  readonly annotations: readonly Annotation[];
  readonly unused: readonly Unused[];
  readonly missingImports: readonly MissingImport[];
  readonly warnings: readonly string[];
}
