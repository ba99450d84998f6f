// What the console's page is told. Both ends come from one build, so these can change with any release.
import type { Rectangle } from "../../core/formats/motion/rectangle.ts";
import type { Gauge } from "../../core/formats/motion/write-leg.ts";
import type { Finding } from "../../core/logic/explanations.ts";
import type { FactKind } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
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

/** A class as one component reports it. Its numbers are places in the list of all. */
export interface ClassEntry {
  readonly iri: Iri;
  readonly name: string;
  readonly component: string;
  /** No component owns it, so what is said of it holds within this one. */
  readonly common?: true;
  readonly empty?: true;
  /** The direct ones, after reasoning. */
  readonly parents: readonly number[];
  readonly equivalents: readonly number[];
  /** The classes that an axiom puts it below or makes it equivalent to, in so many words. */
  readonly stated: readonly number[];
}

export const QUESTION_KINDS = ["entails", "instances", "satisfiable", "query", "motion", "consistent"] as const;

export type QuestionKind = (typeof QUESTION_KINDS)[number];

export interface Cell {
  readonly text: string;
  /** The text without its language, if it has one. */
  readonly lexical?: string;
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
  readonly objects: readonly Required<Omit<Cell, "lexical">>[];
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

export interface Replies {
  readonly names: Vocabulary;
  readonly classes: readonly ClassEntry[];
  readonly ask: Answer;
  readonly explain: readonly Finding[];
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
