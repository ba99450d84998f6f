// How a coordinator advances a node's part of a completion graph.
import type { ChoiceKey } from "./rounds.ts";

type Numbers = ArrayLike<number>;

export const Mode = {
  None: 0,
  /** Derive what the assertions force, before any choice. */
  Settle: 1,
  /** No choices and no new successors. */
  Closed: 2,
  /** Only the choices that a nominal's counting asks for. They come before all others, on every node. */
  Nominals: 3,
  /** Open, but only for what the assumptions have touched. */
  Near: 4,
  Open: 5,
} as const;

export type Mode = (typeof Mode)[keyof typeof Mode];

export const Status = {
  Done: 0,
  Unfinished: 1,
  Clash: 2,
  /** The graph met a nominal, but does not hold the individuals. */
  NeedsIndividuals: 3,
  TooLarge: 4,
} as const;

export type Status = (typeof Status)[keyof typeof Status];

export const Reading = {
  None: 0,
  Root: 1,
  Individuals: 2,
  /** The individuals at or above which some choices were made. */
  Choosers: 4,
} as const;

export type Reading = (typeof Reading)[keyof typeof Reading];

/** Facts on their way to a node, or from one. The coordinator passes them on unread. */
export interface Facts {
  readonly peer: number;
  readonly payload: Numbers;
}

export interface Ending {
  readonly reading: Reading;
  /** The graph is a model, so its labels can be remembered as satisfiable. */
  readonly satisfiable: boolean;
  readonly release: boolean;
}

export interface Begin {
  readonly kind: "begin";
  readonly inbox: readonly Facts[];
  /** Pairs of a subject and a concept. The subject is an individual's concept, ROOT, EVERY_INDIVIDUAL or DOUBTED. */
  readonly assumptions: Numbers;
  /** How to end the test at once, if this round decides it with no other node. */
  readonly ending: Ending | undefined;
}

/** A clash that rests on one choice, which comes first, and perhaps on premises. */
export type Lemma = readonly ChoiceKey[];

export interface Rollback {
  readonly kind: "rollback";
  /** The choices that a clash rests on, latest first. With none, every node does the round again from its start. */
  readonly choices: readonly ChoiceKey[];
  /** The latest choice of each of the round's clashes. */
  readonly suspects: readonly ChoiceKey[];
  readonly lemmas: readonly Lemma[];
}

export interface Conclude {
  readonly kind: "conclude";
  readonly ending: Ending;
  /** For reading the choosers. */
  readonly choices: readonly ChoiceKey[];
}

export type Action = Begin | Rollback | Conclude | { readonly kind: "proceed" };

export const PROCEED: Action = { kind: "proceed" };

export interface Step {
  readonly graph: number;
  /** Whether the graph holds the individuals. */
  readonly individuals: boolean;
  /** If not 0, the graph is new to the node, and starts as a copy of this one. */
  readonly copyOf: number;
  /** If not 0, first undo this round and all later ones. */
  readonly undoFrom: number;
  readonly round: number;
  readonly mode: Mode;
  readonly action: Action;
}

export interface StepResult {
  readonly status: Status;
  /** The first mode in which the node has more to do, if any. */
  readonly wanted: Mode;
  /** The step's ending was carried out. */
  readonly ended: boolean;
  /** The facts and edges in the node's part. */
  readonly size: number;
  readonly outbox: readonly Facts[];
  /** How many facts of each kind the outbox holds. */
  readonly facts: Numbers;
  readonly clash: readonly ChoiceKey[];
  readonly suspects: readonly ChoiceKey[];
  readonly lemmas: readonly Lemma[];
  /** The doubted premises that have each led to a clash alone. */
  readonly refuted: Numbers;
  readonly reading: Numbers;
}

export const NOTHING: readonly never[] = [];
