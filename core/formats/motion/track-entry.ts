import type { Origin } from "../../errors.ts";
import type { Iri } from "../../logic/terms.ts";

export const TRACK_COLUMNS = ["object", "time", "latitude", "longitude", "x", "y"] as const;
export type TrackColumn = (typeof TRACK_COLUMNS)[number];

/** Makes class assertions from a column of position reports. */
export interface ClassRule {
  readonly column: string;
  /** One value, a range of numbers such as `60..69`, or `*` for every value. */
  readonly value: string;
  /** A `*` in it stands for the value. */
  readonly class: Iri;
}

/** Files of position reports, and how they become legs. */
export interface TrackEntry extends Origin {
  readonly files: readonly string[];
  /** The objects' IRI, with a `*` for the value of the object column. */
  readonly names: Iri;
  /** A column that is not given is found by its usual names. */
  readonly columns: Readonly<Partial<Record<TrackColumn, string>>>;
  /** A distance, as written. */
  readonly tolerance: string;
  /** A duration, as written. */
  readonly longestGap: string;
  readonly dates: "day-first" | "month-first" | undefined;
  readonly classes: readonly ClassRule[];
}
