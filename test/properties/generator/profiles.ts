type Weights = Record<string, number>;
type Span = readonly [least: number, most: number];

/** What one family of random federations is made of. Spans other than `components` are for each component. */
export interface Profile {
  components: Span;
  classes: Span;
  commonClasses: Span;
  individuals: Span;
  axiomCount: Span;
  /** Properties that may be counted, and those that may be transitive or implied by a chain. */
  simple: Span;
  composite: Span;
  /** The chance that a property is used as its inverse. */
  inverse: number;
  /** The chance that an innermost class is negated, where it is not to be the usual. */
  negation?: number;
  /** The most entries of each kind in the manifest. */
  transitiveEntries: number;
  subPropertyEntries: number;
  /** The numbers in restrictions, where they are not to be the usual small ones. */
  counts?: Span;
  constructors: Weights;
  axioms: Weights;
}

const ALC = { class: 6, and: 2, or: 2, not: 2, some: 4, only: 3 };
const COUNTING = { ...ALC, min: 2, max: 4, exactly: 1 };
const NOMINALS = { oneOf: 3, value: 2 };
const DATA = { dataSome: 3, dataOnly: 2, dataValue: 2, dataMin: 2, dataMax: 2, dataExactly: 1 };

const CLASS_AXIOMS = { told: 10, subClassOf: 3, equivalentClasses: 2, disjointClasses: 1, domain: 0.5, range: 0.5 };
const ASSERTIONS = { classAssertion: 3, propertyAssertion: 3 };
const HIERARCHY = { subPropertyOf: 2, inverseProperties: 0.5, symmetric: 0.3, equivalentProperties: 0.2 };
const FUNCTIONAL = { functional: 1, inverseFunctional: 1 };
const IDENTITY = { sameIndividual: 0.5, differentIndividuals: 1 };
const SROIQ = {
  propertyChain: 3,
  transitive: 1,
  reflexive: 0.7,
  irreflexive: 0.7,
  asymmetric: 0.7,
  disjointProperties: 1,
  negativePropertyAssertion: 1,
  disjointUnion: 0.7,
  anonymous: 1,
  builtInProperty: 0.5,
  hasKey: 0.5,
};
const DATA_AXIOMS = {
  dataAssertion: 3,
  negativeDataAssertion: 1,
  subDataPropertyOf: 1,
  equivalentDataProperties: 0.2,
  disjointDataProperties: 1,
  dataDomain: 1,
  dataRange: 1.5,
  functionalData: 1,
  hasKey: 1.5,
};

/** Questions use every kind of axiom, whatever the federation is made of. */
export const CONCLUSIONS = { ...CLASS_AXIOMS, ...ASSERTIONS, ...HIERARCHY, ...FUNCTIONAL, ...IDENTITY, ...SROIQ };
export const DATA_CONCLUSIONS = { ...CONCLUSIONS, ...DATA_AXIOMS };

const PLAIN: Profile = {
  components: [1, 4],
  classes: [2, 4],
  commonClasses: [0, 1],
  individuals: [0, 2],
  axiomCount: [3, 7],
  simple: [1, 3],
  composite: [0, 0],
  inverse: 0.3,
  transitiveEntries: 0,
  subPropertyEntries: 0,
  constructors: ALC,
  axioms: { ...CLASS_AXIOMS, ...ASSERTIONS },
};

function profile(changes: Partial<Profile>): Profile {
  return { ...PLAIN, ...changes };
}

export const PROFILES: Record<string, Profile> = {
  counting: profile({
    simple: [1, 2],
    inverse: 0.1,
    constructors: COUNTING,
    axioms: { ...PLAIN.axioms, ...HIERARCHY, squeeze: 5 },
  }),
  inverses: profile({
    inverse: 0.5,
    constructors: COUNTING,
    axioms: { ...PLAIN.axioms, ...HIERARCHY, ...FUNCTIONAL, squeeze: 2 },
  }),
  blocking: profile({
    components: [1, 3],
    individuals: [0, 1],
    axiomCount: [4, 8],
    composite: [0, 1],
    simple: [1, 2],
    inverse: 0.45,
    constructors: { ...ALC, max: 2, min: 0.5 },
    axioms: { ...CLASS_AXIOMS, cycle: 8, lookBack: 5, squeeze: 2, ...FUNCTIONAL, subPropertyOf: 2, transitive: 1 },
  }),
  newNominals: profile({
    components: [1, 3],
    classes: [2, 3],
    individuals: [1, 2],
    simple: [2, 3],
    inverse: 0.4,
    constructors: { ...COUNTING, ...NOMINALS },
    axioms: { told: 6, cycle: 5, crowd: 4, lookBack: 2, disjointClasses: 1, classAssertion: 2, ...FUNCTIONAL },
  }),
  // So few names that counting, inverses and nominals cannot help meeting.
  tangle: profile({
    components: [1, 3],
    classes: [1, 2],
    commonClasses: [1, 2],
    individuals: [1, 2],
    axiomCount: [3, 5],
    simple: [1, 2],
    inverse: 0.5,
    constructors: { class: 2, and: 1, or: 3, not: 1, some: 5, only: 1, min: 4, max: 5, oneOf: 1, value: 2, self: 0.5 },
    axioms: { told: 10, cycle: 4, crowd: 3, lookBack: 3, classAssertion: 1.5, subPropertyOf: 1, disjointClasses: 1 },
  }),
  merges: profile({
    components: [1, 3],
    individuals: [2, 4],
    axiomCount: [5, 10],
    simple: [1, 2],
    constructors: { ...COUNTING, ...NOMINALS, max: 7 },
    axioms: { told: 4, equivalentClasses: 1, classAssertion: 8, propertyAssertion: 10, ...FUNCTIONAL, ...IDENTITY },
  }),
  // Records about the same few individuals, which counts, keys and nominals make equal.
  records: profile({
    components: [1, 2],
    classes: [2, 3],
    individuals: [4, 6],
    axiomCount: [9, 15],
    simple: [1, 2],
    composite: [0, 1],
    constructors: { ...COUNTING, oneOf: 1.5, value: 1.5, dataSome: 1, dataValue: 1, dataMax: 0.5 },
    axioms: {
      told: 2,
      equivalentClasses: 1,
      reach: 1,
      classAssertion: 5,
      propertyAssertion: 14,
      dataAssertion: 5,
      functional: 1.5,
      inverseFunctional: 1.5,
      hasKey: 2,
      functionalData: 0.3,
      disjointProperties: 0.2,
      negativePropertyAssertion: 0.3,
      negativeDataAssertion: 0.2,
      transitive: 0.3,
      anonymous: 0.3,
      sameIndividual: 0.5,
      differentIndividuals: 0.5,
    },
  }),
  largeCounts: profile({
    components: [1, 2],
    classes: [3, 4],
    axiomCount: [1, 3],
    simple: [1, 2],
    inverse: 0.2,
    counts: [2, 9],
    constructors: { ...ALC, min: 1, max: 1, value: 0.3 },
    axioms: { tally: 8, told: 3, disjointClasses: 2, disjointUnion: 1, lookBack: 1, subPropertyOf: 1, ...ASSERTIONS },
  }),
  puzzles: profile({
    components: [1, 2],
    classes: [6, 9],
    individuals: [4, 6],
    axiomCount: [1, 3],
    simple: [1, 2],
    constructors: { ...ALC, ...NOMINALS },
    axioms: { clauses: 5, seating: 4, told: 1, ...ASSERTIONS, ...IDENTITY },
  }),
  commonClasses: profile({ classes: [0, 1], commonClasses: [3, 4], constructors: { ...COUNTING, value: 1 } }),
  transitivity: profile({
    components: [2, 4],
    individuals: [1, 2],
    simple: [0, 1],
    composite: [1, 2],
    inverse: 0.2,
    transitiveEntries: 3,
    subPropertyEntries: 1,
    constructors: { ...ALC, value: 1, max: 0.3 },
    axioms: { ...PLAIN.axioms, cycle: 5, reach: 5, propertyAssertion: 8, subPropertyOf: 1, transitive: 0.3 },
  }),
  subProperties: profile({
    components: [2, 3],
    simple: [2, 3],
    composite: [0, 1],
    transitiveEntries: 1,
    subPropertyEntries: 4,
    constructors: COUNTING,
    axioms: { ...PLAIN.axioms, ...HIERARCHY, ...FUNCTIONAL, reach: 3, squeeze: 2 },
  }),
  definitions: profile({
    components: [1, 3],
    classes: [4, 6],
    simple: [1, 2],
    constructors: { ...ALC, only: 5, not: 3, max: 1, min: 0.5, oneOf: 0.3 },
    axioms: { definition: 12, told: 1.5, disjointClasses: 0.3, classAssertion: 2, propertyAssertion: 1, range: 0.3 },
  }),
  horn: profile({
    components: [1, 3],
    classes: [3, 6],
    individuals: [0, 1],
    axiomCount: [6, 12],
    composite: [0, 1],
    inverse: 0.4,
    axioms: { horn: 16, cycle: 5, reach: 3, ...HIERARCHY, functional: 2, inverseFunctional: 2, transitive: 0.5 },
  }),
  sroiq: profile({
    components: [1, 3],
    individuals: [1, 3],
    axiomCount: [4, 9],
    composite: [1, 2],
    constructors: { ...COUNTING, ...NOMINALS, self: 3, builtIn: 0.7 },
    axioms: { ...CONCLUSIONS, reach: 2, cycle: 2 },
  }),
  data: profile({
    components: [1, 2],
    individuals: [1, 3],
    axiomCount: [5, 10],
    simple: [1, 2],
    constructors: { ...ALC, ...DATA, max: 1, oneOf: 1 },
    axioms: { ...PLAIN.axioms, ...DATA_AXIOMS, ...IDENTITY },
  }),
  // Much data under a schema that needs little search, where what one assertion gives reaches far.
  populated: profile({
    components: [1, 3],
    classes: [4, 6],
    individuals: [3, 5],
    axiomCount: [12, 20],
    negation: 0.02,
    simple: [1, 2],
    composite: [0, 1],
    constructors: { class: 12, and: 2, or: 0.5, some: 3, only: 4, value: 0.6, self: 0.2, min: 0.3, max: 0.3 },
    axioms: {
      horn: 3,
      told: 3,
      reach: 1,
      cycle: 0.7,
      domain: 1.5,
      range: 1.5,
      classAssertion: 8,
      propertyAssertion: 14,
      subPropertyOf: 0.7,
      transitive: 0.4,
      functional: 0.3,
      differentIndividuals: 0.3,
    },
  }),
};
