import { badInput } from "../errors.ts";
import type { Finding, OnFound } from "./explanations.ts";
import type { Parameters } from "./motion.ts";
import type { Iri, Literal } from "./terms.ts";
import type { CounterExample } from "./why-not.ts";

export const FACT_KINDS = [
  "linkEdge",
  "concept",
  "transitivityChain",
  "nominalExport",
  "merge",
  "distinct",
  "prune",
  "blocking",
  "saturation",
] as const;

export type FactKind = (typeof FACT_KINDS)[number];

export interface NodeStatistics {
  requests: number;
  bytesIn: number;
  bytesOut: number;
  /** Time that the node spent working, as it measured it. */
  milliseconds: number;
}

export interface Statistics {
  runs: number;
  rounds: number;
  /** Backjumps that crossed a round or a node. */
  rollbacks: number;
  readonly facts: Record<FactKind, number>;
  readonly nodes: Record<string, NodeStatistics>;
}

export function emptyStatistics(): Statistics {
  const facts = Object.fromEntries(FACT_KINDS.map((kind) => [kind, 0])) as Record<FactKind, number>;
  return { runs: 0, rounds: 0, rollbacks: 0, facts, nodes: {} };
}

export interface Progress {
  readonly stage: string;
  readonly done: number;
  /** 0 when it is not known. */
  readonly total: number;
}

/** By component, and `motion` for the oracle. */
export type Versions = Readonly<Record<string, number>>;

/** What accompanies one question. */
export interface QuestionContext {
  /** Carries both the deadline and cancellation. */
  readonly signal: AbortSignal;
  /** Refuse a source, or a file of conclusions, that has rules or triples which reasoning cannot use. */
  readonly strict: boolean;
  /** Values for the `$parameters` of motion atoms, in the axioms and in the question. */
  readonly parameters?: Parameters;
  readonly statistics: Statistics;
  /** A running federation says which version of each component it answered from. */
  rests?(versions: Versions): void;
  warn(message: string): void;
  progress(progress: Progress): void;
}

export interface ListingOptions {
  /** The closure, rather than the direct parents or types. */
  readonly all: boolean;
  /** Leave out what an axiom states in so many words. */
  readonly onlyNew: boolean;
  /** Say which members of a shared domain each class or individual belongs to. */
  readonly members?: boolean;
}

/** A class or property, as one component sees it. `owl:Thing` and `top:` classes are never listed. */
export interface HierarchyEntry {
  readonly iri: Iri;
  readonly component: string;
  /** It can have no member; both lists are then empty. */
  readonly empty: boolean;
  /** It holds for everything in the component. */
  readonly universal: boolean;
  readonly equivalents: readonly Iri[];
  /** Strictly above it. */
  readonly parents: readonly Iri[];
  /** If it was asked for, in a shared domain: the member that the class belongs to. */
  readonly members?: readonly string[];
}

export interface PropertyHierarchy {
  readonly objectProperties: readonly HierarchyEntry[];
  readonly dataProperties: readonly HierarchyEntry[];
}

export interface Membership {
  readonly individual: Iri;
  readonly component: string;
  readonly classes: readonly Iri[];
  /** If it was asked for, in a shared domain: the members that mention it. */
  readonly members?: readonly string[];
}

export interface PropertyValue {
  readonly subject: Iri;
  readonly property: Iri;
  readonly value: Iri | Literal;
}

/** An IRI, a blank node as `_:` and a label, or a literal. */
export type Value = Iri | Literal;

/** The answer to a SPARQL query or a motion atom. */
export interface Solutions {
  /** Without their `?`. */
  readonly variables: readonly string[];
  /** In their final order. Each has a value for every variable, or `null` where that is unbound. */
  readonly rows: readonly (readonly (Value | null)[])[];
  /** Only for ASK and for a ground atom, which have no variables and no rows. */
  readonly holds?: boolean;
  /** Only for CONSTRUCT and DESCRIBE, whose rows are triples. */
  readonly graph?: true;
}

export const CLASS_RELATIONS = ["subclasses", "superclasses", "equivalents"] as const;

export type ClassRelation = (typeof CLASS_RELATIONS)[number];

export interface Relations {
  /** `allen` or `rcc8`. */
  readonly system: string;
  readonly relations: readonly string[];
}

/** The orders in which a basic pattern's ontology atoms and motion atoms can be answered. */
export const STRATEGIES = ["ontology-first", "motion-first", "join"] as const;

export type Strategy = (typeof STRATEGIES)[number];

/** None leaves the choice to the planner. */
export function readStrategy(name: unknown): Strategy | undefined {
  const strategy = STRATEGIES.find((each) => each === name);
  if (name && !strategy) throw badInput(`"${String(name)}" is not a strategy. Choose from ${STRATEGIES.join(", ")}.`);
  return strategy;
}

/** Reads settings of the form `name=value`. */
export function readParameters(settings: readonly string[]): Parameters {
  const parameters = new Map<string, string>();
  for (const setting of settings) {
    const [, name, value] = /^\$?([^=\s$]+)=(.+)$/s.exec(setting) ?? [];
    if (name === undefined) throw badInput(`"${setting}" does not set a parameter. Write it like now=12.`);
    if (parameters.has(name)) throw badInput(`the parameter ${name} is set twice`);
    parameters.set(name, value);
  }
  return Object.fromEntries(parameters);
}

/** A file of conclusions, in any syntax. */
export interface Document {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** The questions that a coordinator answers. Every failure is an `OntofedError`. Only rows, and the lists within a hierarchy entry, are sorted. */
export interface Questions {
  /** Meets the nodes and checks the federation. Every question does this first if it has not been done. */
  join(context: QuestionContext): Promise<void>;
  consistent(context: QuestionContext): Promise<boolean>;
  satisfiable(expression: string, context: QuestionContext): Promise<boolean>;
  /** A string is one axiom in Manchester syntax. */
  entails(conclusion: string | Document, context: QuestionContext): Promise<boolean>;
  classify(options: ListingOptions, context: QuestionContext): Promise<HierarchyEntry[]>;
  classifyProperties(options: ListingOptions, context: QuestionContext): Promise<PropertyHierarchy>;
  realize(options: ListingOptions, context: QuestionContext): Promise<Membership[]>;
  propertyValues(options: ListingOptions, context: QuestionContext): Promise<PropertyValue[]>;
  instances(expression: string, context: QuestionContext): Promise<Iri[]>;
  /** Without `all`, only the direct ones. */
  relatedClasses(expression: string, relation: ClassRelation, all: boolean, context: QuestionContext): Promise<Iri[]>;
  query(text: string, strategy: Strategy | undefined, context: QuestionContext): Promise<Solutions>;
  /** Whether every answer of the first query is an answer of the second. */
  contains(first: string, second: string, context: QuestionContext): Promise<boolean>;
  motion(atom: string, context: QuestionContext): Promise<Solutions>;
  relate(first: string, second: string, context: QuestionContext): Promise<Relations>;
  /** Gives each finding up to `most` explanations. With no conclusion, the findings are what is wrong with the source. */
  explain(
    conclusion: string | Document | undefined,
    most: number,
    context: QuestionContext,
    onFound?: OnFound,
  ): Promise<Finding[]>;
  /** A counter-example of up to `most` elements, or nothing if the conclusion follows. */
  whyNot(conclusion: string | Document, most: number, context: QuestionContext): Promise<CounterExample | undefined>;
  /** Tells the nodes to drop what they hold for this coordinator. It leaves the bus open. */
  close(): Promise<void>;
}
