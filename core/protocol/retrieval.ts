// How a coordinator reads a node's part of the model of the individuals. Names and values stay behind references.
import type { Expression } from "../formats/sparql/algebra.ts";
import type { DataRange } from "../logic/expressions.ts";
import type { ConceptId } from "../logic/ids.ts";
import type { Value } from "../logic/questions.ts";
import type { Iri, Literal } from "../logic/terms.ts";
import type { Code } from "./messages.ts";

/** What one model shows of a claim. "And" is the least of two levels, "or" the greatest, and "not" changes the sign. */
export const Level = {
  Refuted: -2,
  /** It fails in this model, so it does not follow. */
  False: -1,
  Unknown: 0,
  /** It holds in this model, through a choice. */
  True: 1,
  /** It holds with no choice, and so in every model. */
  Proved: 2,
} as const;

export const Kind = {
  /** For both kinds of individual, the index is that of its nominal. */
  Named: 0,
  Anonymous: 1,
  Literal: 2,
  /** An element that is no individual. */
  Element: 3,
  /** All the successors that a blocked element has in the model, and lacks in the graph. */
  Hidden: 4,
} as const;

const KINDS = 5;

/** A kind and an index, which mean something to one node in one session. */
export type LocalRef = number;

export function localRef(kind: number, index: number): LocalRef {
  return index * KINDS + kind;
}

export function kindOfRef(ref: LocalRef): number {
  return ref % KINDS;
}

export function indexOfRef(ref: LocalRef): number {
  return Math.floor(ref / KINDS);
}

/** A walk follows the rules of `P only REACHED`, and ends wherever they would put this class. */
export const REACHED = "_: reached";

/** Whether a walk may have missed ends that the model has. */
export const Gap = {
  None: 0,
  /** Only if the model has both a blocker and a nominal with a blockable predecessor. */
  IfTangled: 1,
  Always: 2,
} as const;

/** An index of a node's nominals, which has all those that may have something. */
export type Source =
  | { readonly kind: "all" }
  | { readonly kind: "class"; readonly iri: Iri }
  | { readonly kind: "edge"; readonly walk: ConceptId }
  | { readonly kind: "value"; readonly property: Iri; readonly literal?: Literal };

/** Pairs of a reference and a level. */
export type Leveled = number[];

/** The home and the global id of the element that another was merged into, and the level of that. */
export type Merge = [number, number, number];

export interface Pinned {
  readonly merges: [LocalRef, Merge][];
  readonly hasBlocked: boolean;
  readonly hasBlocker: boolean;
  /** Some nominal has a blockable predecessor. */
  readonly hasHub: boolean;
}

export interface Walked {
  /** For each start: its gap, and then its ends. An end below 0 is the complement of a place among the hops. */
  readonly ends: Leveled[];
  /** A peer, the global id of its element, and the code of the concept to go on with there. */
  readonly hops: [number, number, Code][];
}

/** Each operation's request and reply. */
export interface Operations {
  /** Takes a graph, as it stood before a round, for the model that all the others read. */
  pin(request: { graph: number; undoFrom: number }): Pinned;
  /** Each element, or where it has gone. */
  resolve(request: { ids: number[] }): (LocalRef | Merge)[];
  /** Only a domain's lead compiles a question. With these two it hands the concepts to the other members. */
  spell(request: { concepts: ConceptId[] }): Code[];
  adopt(request: { codes: Code[] }): ConceptId[];
  /** -1 for a name that is no individual of this node. */
  identify(request: { names: Iri[] }): LocalRef[];
  reveal(request: { refs: LocalRef[] }): Value[];
  /** Equal for one spelling if `exact`, and else for one value. */
  digest(request: { refs: LocalRef[]; salt: string; exact: boolean }): string[];
  /** Applies filters that have one variable. The reply stops where the node's slice of time ends. */
  filter(request: { refs: LocalRef[]; conditions: readonly Expression[] }): boolean[];
  count(request: { source: Source }): number;
  list(request: { source: Source; from: number; most?: number }): LocalRef[];
  levels(request: { refs: LocalRef[]; iri: Iri }): number[];
  /** For each element, pairs of a place among the classes and a level. */
  types(request: { refs: LocalRef[] }): { classes: Iri[]; types: Leveled[] };
  isSimple(request: { walk: ConceptId }): boolean;
  /** Starts are pairs: references and concepts, or a peer's hops. */
  walk(request: { starts: Code[]; peer?: number; toNominals: boolean }): Walked;
  literals(request: { refs: LocalRef[]; property: Iri }): Leveled[];
  /** For each element, the level at which each of its values is in the range. */
  values(request: { refs: LocalRef[]; property: Iri; range: DataRange }): number[][];
  /** All elements that may have a value, with the level at which they exist. */
  bearers(request: { property: Iri }): Leveled;
  /** The literals that class expressions name. Only they can be the values of elements that the graph lacks. */
  schemaLiterals(request: object): LocalRef[];
  annotations(request: AnnotationPattern): { triples: [LocalRef | Iri, Iri, LocalRef | Iri][]; withholds: boolean };
}

export interface AnnotationPattern {
  readonly property?: Iri;
  readonly subjects?: (LocalRef | Iri)[];
  /** Other nodes' individuals are wanted as subjects too. */
  readonly strangers: boolean;
  readonly objects?: Value[];
}

export type RequestOf<Name extends keyof Operations> = Parameters<Operations[Name]>[0];
export type ReplyOf<Name extends keyof Operations> = ReturnType<Operations[Name]>;
