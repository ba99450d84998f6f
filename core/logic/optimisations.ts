/** Every optimisation that can be switched off. No answer depends on them. */
export const OPTIMISATIONS = [
  /** An axiom fires on a trigger, instead of being a choice at every element. */
  "absorption",
  /** A definition that cannot be absorbed is unfolded only where its class or its complement stands. */
  "lazyDefinitions",
  /** The Horn part is settled once, for all classes. */
  "saturation",
  /** An element whose label is known to be satisfiable is not expanded. */
  "labelCache",
  /** A disjunct that failed is negated while the others are tried. */
  "semanticBranching",
  /** Disjuncts that have often failed are tried last. */
  "failureOrder",
  /** A disjunct that another node has refuted for an individual is not chosen again. */
  "nogoods",
  /** What a clash teaches is kept as a clause, for as long as the elements that it names. */
  "clauseLearning",
  /** A hard search jumps back as far as a learnt clause allows, restarts, and chooses by activity and saved phase. */
  "restarts",
  /** Concepts that have clashed at one element by themselves clash at once at any other. */
  "refutedLabels",
  /** Number restrictions are solved as inequalities, and one proxy stands for many like successors. */
  "arithmetic",
  /** Elements that differ, and must choose among the same individuals, are matched with them. */
  "matching",
  /** A key's value that has room to differ from all others is taken to. */
  "freeKeyValues",
  /** A disjunction that can be decided within one context leaves those above it settled. */
  "localDisjunctions",
  /** A graph that has grown wide is now and then followed down to a leaf. */
  "diving",
  /** A long search starts again, and tries to let older elements stand in for new successors. */
  "reuse",
  /** A small search with many rollbacks starts again on all nodes, and then exchanges news after every step. */
  "freshStarts",
  /** A merge that is refuted for one of a demand's successors is refuted for those that are still alike. */
  "symmetry",
  /** Learning, reuse and fresh starts wait until a search has proved long. */
  "patience",
  /** One run looks for the proofs of many class memberships. */
  "bulkProofs",
  /** Tests that wait for other nodes run side by side, on copies of the model of the individuals. */
  "lanes",
  /** A test first tries to extend the model of the individuals that is already there. */
  "modelReuse",
  /** Many tests on that model share a request. */
  "probes",
  /** A session for new assertions takes over the program and the model of the one before. */
  "increments",
  /** A session remembers its answers. */
  "answerCache",
] as const;

export type Optimisation = (typeof OPTIMISATIONS)[number];

export type Optimisations = Readonly<Record<Optimisation, boolean>>;

export function allOptimisationsBut(disabled: readonly string[]): Optimisations {
  return Object.fromEntries(OPTIMISATIONS.map((name) => [name, !disabled.includes(name)])) as Optimisations;
}
