/** Plain numbers fit a branded id, so typed arrays need no casts, but ids of two brands do not mix. */
export type Branded<Name extends string> = number & { readonly brand?: Name };

/** A concept as one node numbers it. The lowest bit is its sign. */
export type ConceptId = Branded<"concept">;

export const EVERYTHING: ConceptId = 0;
export const CONTRADICTION: ConceptId = 1;

export function negate(concept: ConceptId): ConceptId {
  return concept ^ 1;
}

export function isNegative(concept: ConceptId): boolean {
  return (concept & 1) === 1;
}

/** Makes an element decide the classes whose definitions are unfolded lazily, so that its label lists them. */
export const FOCUS: ConceptId = 2;

/** The prefix of datatypes that stand for one unknown value each. Only questions use them. */
export const UNKNOWN_VALUE = "urn:ontofed:value:";

/** The class of named individuals, which keys are about. Like every class that starts `_:`, it is common. */
export const NAMED = "_:named";

/** The individual that keeps a component's domain from being empty. */
export const WITNESS = "_: witness";

/** Starts the names of the classes that stand for properties while those are classified. */
export const PROPERTY_PROBE = "_: property ";
