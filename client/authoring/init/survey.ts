import type { Ontology } from "../../../core/logic/ontology.ts";
import type { Iri } from "../../../core/logic/terms.ts";
import type { Bounds } from "../draft/bounds.ts";
import type { Speller } from "../draft/names.ts";
import type { Evidence } from "./evidence.ts";
import type { Group } from "./sources.ts";

/** The components' files, read as their nodes will read them. */
export interface Survey {
  readonly groups: readonly Group[];
  readonly ontologies: readonly Ontology[];
  readonly evidence: ReadonlyMap<Iri, Evidence>;
  /** The domains and ranges of all the files together. */
  readonly bounds: Bounds;
  readonly speller: Speller;
}
