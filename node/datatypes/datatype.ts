import type { Origin } from "../../core/errors.ts";
import type { Bound } from "./intervals.ts";
import type { Region, Value } from "./region.ts";

/** What the facets that a datatype allows select from its spaces. */
export interface Facets {
  /** Gives nothing if the limit is not of the right kind. */
  bound?(bound: Bound, limit: Value): Region | undefined;
  length?(least: bigint, most: bigint | undefined): Region;
  pattern?(pattern: string, origin?: Origin): Region;
  langRange?(range: string, origin?: Origin): Region;
}

export interface Datatype {
  values(): Region;
  /** The value that a text spells, whether or not it lies in `values`; nothing if the text is malformed. */
  parse(text: string): Value | undefined;
  readonly facets: Facets;
}
