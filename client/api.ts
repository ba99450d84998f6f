import type { Finding } from "../core/logic/explanations.ts";
import type {
  Document,
  HierarchyEntry,
  Membership,
  NodeStatistics,
  Progress,
  PropertyHierarchy,
  PropertyValue,
  Relations,
  Solutions,
  Strategy,
} from "../core/logic/questions.ts";
import type { CounterExample } from "../core/logic/why-not.ts";

export interface AskOptions {
  /** Ends the work with a `no-answer` error. For a deadline, pass `AbortSignal.timeout(milliseconds)`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Values for the `$parameters` of motion atoms, by name without the `$`. */
  readonly parameters?: Readonly<Record<string, string | number>>;
}

/** The signal and the progress callback apply to the opening only. The parameters are every question's defaults. */
export interface OpenOptions extends AskOptions {
  /** Run a local source on a process per component, over a NATS server of its own. */
  readonly distributed?: boolean;
  /** For a running coordinator: the path of a client's credentials. The default is in `ONTOFED_CREDENTIALS`. */
  readonly credentials?: string;
  /** Refuse rules and triples that reasoning cannot use, rather than warn of them. */
  readonly strict?: boolean;
  /** Leave out what cannot be used, such as a missing import. Each answer's warnings then list it. */
  readonly lenient?: boolean;
  /** The path of an XML catalog in which to look for imports first. */
  readonly catalog?: string;
  /** The most threads on which an embedded source reasons. The default is one fewer than the cores, up to 8. */
  readonly threads?: number;
}

export interface ListOptions extends AskOptions {
  /** The closure, rather than the direct parents or types. */
  readonly all?: boolean;
  /** Leave out what an axiom states in so many words. */
  readonly onlyNew?: boolean;
}

export interface QueryOptions extends AskOptions {
  /** Overrides the planner. No answer depends on it. */
  readonly strategy?: Strategy;
}

export interface ExplainOptions extends AskOptions {
  /** How many explanations to look for, for each finding. The default is 1. */
  readonly most?: number;
  /** Hears of each explanation as soon as it is found, as a finding that has just that one, in the answer's order. */
  readonly onFound?: (finding: Finding) => void;
}

/** One axiom in Manchester syntax, the path of a file of axioms, or such a file's bytes. */
export type Conclusion = { readonly axiom: string } | { readonly file: string } | { readonly document: Document };

/** What comes with every answer. */
export interface Answer {
  readonly warnings: readonly string[];
  /** From a running coordinator: the one version of each component that the answer rests on. */
  readonly versions?: Readonly<Record<string, number>>;
  /** For diagnosis: the figures, and the kinds of fact, follow the engine. */
  readonly statistics: {
    readonly runs: number;
    readonly rounds: number;
    readonly rollbacks: number;
    readonly facts: Readonly<Record<string, number>>;
    readonly nodes: Readonly<Record<string, Readonly<NodeStatistics>>>;
  };
}

interface Classes {
  readonly classes: readonly string[];
}

/** Questions may overlap. Listings are sorted by IRI. Every failure is an `OntofedError`. */
export interface Reasoner {
  consistent(options?: AskOptions): Promise<Answer & { readonly consistent: boolean }>;
  satisfiable(expression: string, options?: AskOptions): Promise<Answer & { readonly satisfiable: boolean }>;
  entails(conclusion: Conclusion, options?: AskOptions): Promise<Answer & { readonly entailed: boolean }>;
  classify(options?: ListOptions): Promise<Answer & { readonly classes: readonly HierarchyEntry[] }>;
  classifyProperties(options?: ListOptions): Promise<Answer & PropertyHierarchy>;
  realize(options?: ListOptions): Promise<Answer & { readonly individuals: readonly Membership[] }>;
  propertyValues(options?: Omit<ListOptions, "all">): Promise<Answer & { readonly values: readonly PropertyValue[] }>;
  instances(expression: string, options?: AskOptions): Promise<Answer & { readonly instances: readonly string[] }>;
  /** The named classes strictly below a class expression: the direct ones, or `all`. */
  subclasses(expression: string, options?: Omit<ListOptions, "onlyNew">): Promise<Answer & Classes>;
  superclasses(expression: string, options?: Omit<ListOptions, "onlyNew">): Promise<Answer & Classes>;
  equivalents(expression: string, options?: AskOptions): Promise<Answer & Classes>;
  /** Takes the text of a SPARQL query. */
  query(query: string, options?: QueryOptions): Promise<Answer & Solutions>;
  /** Whether every answer of the first conjunctive query is an answer of the second. */
  contains(first: string, second: string, options?: AskOptions): Promise<Answer & { readonly contained: boolean }>;
  /** Takes an atom such as `near(a, ?b, 10, 1, 2)`. */
  motion(atom: string, options?: AskOptions): Promise<Answer & Solutions>;
  /** Each argument is an individual's name, or `individual/feature`. */
  relate(first: string, second: string, options?: AskOptions): Promise<Answer & Relations>;
  /**
   * Says why the conclusion follows, and has no findings if it does not. With no conclusion, it says why the source is
   * inconsistent, or else why each unsatisfiable class is so, roots first.
   */
  explain(
    conclusion?: Conclusion,
    options?: ExplainOptions,
  ): Promise<Answer & { readonly findings: readonly Finding[] }>;
  /** Says why the conclusion does not follow. There is a counter-example exactly if it is not `entailed`. */
  whyNot(
    conclusion: Conclusion,
    options?: AskOptions & {
      /** How many elements to show at most, up to 100. The default is 12. */
      readonly most?: number;
    },
  ): Promise<Answer & { readonly entailed: boolean; readonly counterExample?: CounterExample }>;
  /** Ends the questions in progress, and stops all that `open` started. */
  close(): Promise<void>;
}
