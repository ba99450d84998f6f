// What the console's page is told. Both ends come from one build, so these can change with any release.
import type { Origin } from "../../core/errors.ts";
import type { Rectangle } from "../../core/formats/motion/rectangle.ts";
import type { Gauge } from "../../core/formats/motion/write-leg.ts";
import type { Difference } from "../../core/logic/differences.ts";
import type { Finding } from "../../core/logic/explanations.ts";
import type { FactKind } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { CounterExample } from "../../core/logic/why-not.ts";
import type { PackedLegs } from "../../core/protocol/packed-legs.ts";

export interface NodeHealth {
  readonly component: string;
  readonly replica: number;
  readonly state: "up" | "down" | "behind" | "unusable";
  readonly problem: string;
  readonly version: number;
  readonly size: number;
  readonly lag: number;
}

export interface LinkOutline {
  readonly iri: Iri;
  readonly name: string;
  /** Of domains. */
  readonly pairs: readonly { readonly from: string; readonly to: string }[];
  /** The manifest's entries about it. */
  readonly entries: readonly string[];
}

export interface DomainOutline {
  readonly name: string;
  /** Its components. */
  readonly members: readonly string[];
}

export interface Outline {
  readonly name: string;
  readonly components: readonly string[];
  readonly domains: readonly DomainOutline[];
  /** The oracle's name, if there is a motion theory. */
  readonly oracle?: string;
  readonly links: readonly LinkOutline[];
  readonly prefixes: Readonly<Record<string, Iri>>;
  readonly nodes: readonly NodeHealth[];
  readonly answerable: boolean;
  /** Whether the console will try an update for this caller. */
  readonly previews: boolean;
}

export interface Term {
  readonly iri: Iri;
  readonly kind: "class" | "property" | "individual";
  /** Empty if it belongs to no one component. */
  readonly component: string;
  /** Its label, or else its local name. */
  readonly name: string;
  /** How to write it in a question, if that is not just `name`. */
  readonly spelling?: string;
}

export interface Vocabulary {
  readonly terms: readonly Term[];
  readonly omitted: number;
}

export type TermKind = Term["kind"];

/** A name as one domain reports it. Its numbers are places in the list of all. Individuals have no relatives. */
export interface Entry {
  readonly iri: Iri;
  readonly name: string;
  readonly component: string;
  /** In a shared domain, the member that a class belongs to. */
  readonly member?: string;
  /** It is a class that nobody owns or a local property, so what is said of it holds within this domain. */
  readonly common?: true;
  readonly tag?: "link" | "data";
  readonly empty?: true;
  /** The direct ones, after reasoning. */
  readonly parents: readonly number[];
  readonly equivalents: readonly number[];
  /** Those that an axiom puts it below or makes it equivalent to, in so many words. */
  readonly stated: readonly number[];
}

/** A name that has a page. */
export type Mention = Omit<Term, "spelling">;

export interface Quotation {
  readonly text: string;
  /** Its language, or the local name of its datatype. */
  readonly note: string;
}

/** Its strings are Manchester syntax. */
export type Phrase = readonly (string | Mention | Quotation)[];

export interface Line {
  readonly phrase: Phrase;
  /** It is `entailed` if it follows, and it is not known whether an axiom states it. */
  readonly status: "stated" | "inferred" | "entailed";
  /** For an axiom that its owner discloses. */
  readonly source?: Origin & { readonly component: string };
  /** The superclass that it is inherited from. */
  readonly from?: Phrase[number];
  /** For all else, the axiom to have explained. An anonymous individual cannot be asked about. */
  readonly why?: string;
}

/** How many lines of a section come at once. */
export const PAGE_LINES = 25;

export interface Listing {
  readonly lines: readonly Line[];
  readonly from: number;
  readonly total: number;
}

export interface Section {
  readonly id: string;
  readonly title: string;
  /** The disclosed axioms. */
  readonly stated: readonly Line[];
  /** When to fetch its `Listing`, if it has one. Some take a test for every other name. */
  readonly listed?: "at once" | "on request";
  readonly canSave: boolean;
}

export interface EntityPage {
  readonly subject: Mention;
  /** In words, such as "data property". */
  readonly kind: string;
  /** How to write it in a question. */
  readonly spelling: string;
  /** What else its IRI names. */
  readonly puns: readonly TermKind[];
  /** For a common class or a local property: the domains that mention it, and the one that this page is about. */
  readonly domains: readonly string[];
  readonly domain?: string;
  /** For a link. */
  readonly pairs: LinkOutline["pairs"];
  readonly annotations: readonly { readonly property: Iri; readonly name: string; readonly values: Phrase }[];
  /** The components that mention it and do not disclose. */
  readonly withheld: readonly string[];
  readonly sections: readonly Section[];
}

export const FILE_FORMATS = ["csv", "json", "ttl"] as const;

export type FileFormat = (typeof FILE_FORMATS)[number];

export const QUESTION_KINDS = ["entails", "instances", "satisfiable", "query", "motion", "consistent"] as const;

export type QuestionKind = (typeof QUESTION_KINDS)[number];

export interface Cell {
  readonly text: string;
  readonly iri?: Iri;
  readonly component?: string;
}

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (Cell | null)[])[];
  readonly total: number;
}

export type Answer = { readonly holds: boolean } | Table;

/** The facts of one kind in one parcel. */
export interface Bundle {
  readonly kind: FactKind;
  /** For edges, the link's name. */
  readonly link: string;
  readonly count: number;
  /** The first few, in words. */
  readonly facts: readonly string[];
}

export interface Crossing {
  readonly from: string;
  readonly to: string;
  readonly bundles: readonly Bundle[];
}

export interface RoundRecord {
  readonly round: number;
  readonly mode: string;
  /** How it follows on the round before, if not as the next one. */
  readonly turn?: "rollback" | "restart";
  readonly workers: readonly string[];
  readonly clashes: readonly string[];
  readonly crossings: readonly Crossing[];
}

export interface RunRecord {
  /** The domain that a new element was tried in. It is empty for the model of the individuals. */
  readonly component: string;
  readonly satisfiable: boolean;
  readonly rounds: readonly RoundRecord[];
  readonly roundCount: number;
  /** Of all its rounds, recorded or not. */
  readonly totals: readonly Crossing[];
}

export interface Trace {
  readonly holds: boolean;
  readonly runs: readonly RunRecord[];
  readonly omittedRuns: number;
}

export interface TimeSpan {
  readonly from: number;
  readonly to: number;
}

export interface Tracks {
  /** The oracle does not disclose its legs, so there are none here. */
  readonly withheld: boolean;
  readonly objects: readonly Required<Cell>[];
  readonly legs: PackedLegs;
  /** How many legs the span has, sent or not. */
  readonly total: number;
  /** Of the whole theory. */
  readonly extent?: TimeSpan & Rectangle;
  readonly gauge: Gauge;
}

/** What a motion atom measures, in the theory's plane. */
export interface Shape {
  readonly rectangle?: Rectangle;
  readonly distance?: number;
}

/** What a node says of an update that it has tried, or why the update fails its check. */
export type Preview =
  | { readonly version: number; readonly added: number; readonly removed: number; readonly difference?: Difference }
  | { readonly refusal: string };

export interface Replies {
  readonly names: Vocabulary;
  readonly classes: readonly Entry[];
  readonly properties: readonly Entry[];
  readonly individuals: readonly Entry[];
  readonly entity: EntityPage;
  /** The sections of a DL query. */
  readonly expression: readonly Section[];
  readonly listing: Listing;
  /** A whole listing or answer, as the text of a file. */
  readonly listingFile: string;
  readonly answerFile: string;
  readonly ask: Answer;
  readonly explain: readonly Finding[];
  /** Null if the axiom follows. */
  readonly whyNot: CounterExample | null;
  readonly rounds: Trace;
  readonly tracks: Tracks;
  readonly mark: { readonly answer: Answer; readonly shapes: readonly Shape[] };
}

/** A reply, with what it rests on. */
export interface Reported<Value> {
  readonly value: Value;
  readonly versions: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
  readonly milliseconds: number;
}
