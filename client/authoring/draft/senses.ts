import type { Restriction } from "../../../core/federation/placement.ts";

/** What it takes of an element's successors for a restriction, or its complement, to hold. */
export interface Sense {
  /** One may have to be in the filler (true), or outside it (false). */
  readonly witness?: boolean;
  /** It cannot hold with no successor at all. */
  readonly existential?: boolean;
  /** Of any one, it may matter that it is in the filler (true), or outside it (false). */
  readonly every?: boolean;
  /** Those in the filler are limited in number. */
  readonly counted?: boolean;
}

const SOME: Sense = { witness: true, existential: true };
const NONE: Sense = { every: false };
const AT_MOST: Sense = { every: false, counted: true };

export function senseOf(restriction: Restriction, holds: boolean): Sense {
  switch (restriction.kind) {
    case "some":
    case "value":
    case "self":
    case "dataSome":
    case "dataValue":
      return holds ? SOME : NONE;
    case "only":
    case "dataOnly":
      return holds ? { every: true } : { witness: false, existential: true };
    case "min":
    case "dataMin":
      if (restriction.count === 0) return {};
      return holds ? SOME : atMost(restriction.count - 1);
    case "max":
    case "dataMax":
      return holds ? atMost(restriction.count) : SOME;
    case "exactly":
    case "dataExactly":
      if (restriction.count === 0) return holds ? NONE : SOME;
      return { ...AT_MOST, witness: true, existential: holds };
  }
}

function atMost(count: number): Sense {
  return count === 0 ? NONE : AT_MOST;
}
