import type { Origin } from "../../errors.ts";
import type { Iri } from "../../logic/terms.ts";

/** A go atom: straight from (x1, y1) to (x2, y2). Each number stands for the decimal that it prints as. */
export interface Leg extends Origin {
  readonly x1: number;
  readonly y1: number;
  readonly x2: number;
  readonly y2: number;
  readonly departMin: number;
  readonly departMax: number;
  readonly arriveMin: number;
  readonly arriveMax: number;
  /** Left out between two reports. Both times are then exact, and the speed is the steady one that fits them. */
  readonly speeds: { readonly min: number; readonly max: number } | undefined;
}

/** How the arguments of an atom are to be read. */
export interface Frame {
  /** Each `x` is a longitude and each `y` a latitude. A track that crosses longitude 180 goes on past it. */
  readonly isGeographic: boolean;
  /** The times can be seconds since 1970, so that a timestamp means something. */
  readonly isDated: boolean;
}

export interface Theory extends Frame {
  /** Of the files' contents. */
  readonly digest: string;
  readonly objects: readonly Iri[];
  /** For each object. */
  readonly legs: readonly (readonly Leg[])[];
  /** The objects that the reports put in each class. */
  readonly members: ReadonlyMap<Iri, ReadonlySet<number>>;
  readonly warnings: readonly string[];
}
