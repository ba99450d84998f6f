import type { Origin } from "../../errors.ts";
import type { Iri } from "../../logic/terms.ts";

/** One row of a file of position reports. */
export interface Report extends Origin {
  readonly object: Iri;
  readonly time: number;
  readonly x: number;
  readonly y: number;
}
