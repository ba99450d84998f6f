import type { Origin } from "../errors.ts";
import type { TrackEntry } from "../formats/motion/track-entry.ts";
import type { Axiom } from "../logic/axioms.ts";
import type { MappingPolicy, Ontology, ReadingOptions } from "../logic/ontology.ts";
import type { Iri } from "../logic/terms.ts";

/** A component's position in the manifest. In pairs and as an owner, it stands for a domain: see domains.ts. */
export type ComponentIndex = number;

export interface Pair {
  readonly from: ComponentIndex;
  readonly to: ComponentIndex;
}

export interface ComponentEntry {
  readonly name: string;
  /** The name of its domain, if that is not its own name. */
  readonly domain?: string;
  /** Paths that this process can open. */
  readonly files: readonly string[];
}

export interface TransitiveEntry extends Origin {
  readonly property: Iri;
  readonly along: readonly Pair[];
}

export interface SubPropertyEntry extends Origin {
  readonly sub: Iri;
  readonly super: Iri;
  readonly along: readonly Pair[];
}

/** The motion oracle's name on the bus. */
export const ORACLE = "motion";

export const CONSTRAINT_VOCABULARIES = ["owl-time", "geosparql"] as const;
export type ConstraintVocabulary = (typeof CONSTRAINT_VOCABULARIES)[number];

/** Only the oracle reads these files. */
export interface MotionEntry {
  /** Go-theories. */
  readonly files: readonly string[];
  readonly tracks: readonly TrackEntry[];
}

/** A federation's public contract, with every CURIE expanded. */
export interface Manifest {
  readonly file: string;
  /** The source is one ontology file or one go-theory, which makes a federation of one component. */
  readonly standalone: boolean;
  /** Equal for two manifests that mean the same, wherever they are stored. */
  readonly digest: string;
  /** What the digest covers, a line for each entry, so that two manifests can be compared. */
  readonly terms?: readonly string[];
  /** Where each link is listed, and what each component owns. */
  readonly lines?: { readonly links: ReadonlyMap<Iri, number>; readonly owns: readonly number[] };
  /** Keeps it apart from other federations on one NATS cluster. */
  readonly name?: string;
  /** For a component or the oracle, how many nodes copy its primary. */
  readonly replicas?: ReadonlyMap<string, number>;
  readonly prefixes: ReadonlyMap<string, Iri>;
  readonly components: readonly ComponentEntry[];
  readonly links: ReadonlyMap<Iri, readonly Pair[]>;
  readonly transitive: readonly TransitiveEntry[];
  readonly subProperties: readonly SubPropertyEntry[];
  readonly motion: MotionEntry | undefined;
  readonly constraints: readonly ConstraintVocabulary[];
  readonly mappings?: MappingPolicy;
  readonly reading?: ReadingOptions;
  /** The domain whose `owns` patterns claim a class or individual. A tie is `bad-input`. */
  ownerOf(iri: Iri): ComponentIndex | undefined;
  /** Whether a pattern in this very component's `owns` matches the name. */
  isClaimedBy?(component: ComponentIndex, iri: Iri): boolean;
}

/** The components' names, and the oracle's if there is a motion theory. */
export function nodeNames({ components, motion }: Manifest): string[] {
  return [...components.map(({ name }) => name), ...(motion ? [ORACLE] : [])];
}

/** One component's files, read and checked against the ownership rules. */
export interface Component {
  readonly index: ComponentIndex;
  readonly ontology: Ontology;
  /** Property axioms that mention a link. They hold everywhere, and every node is told of them. */
  readonly publicAxioms: readonly Axiom[];
  readonly privateAxioms: readonly Axiom[];
}
