// How a session for new versions takes over the compiled program, and a model, of a session for earlier ones.
import type { Individual } from "../logic/terms.ts";

/** Asks a node whether it can. It changes nothing that the earlier session uses. */
export interface Succeed {
  readonly from: string;
  /** That of the digests which the coordinator has. */
  readonly salt: string;
}

/** What differs on a node between the two versions. A node that cannot take over replies `null`. */
export interface Difference {
  readonly size: number;
  /** All that comes can be added to a finished model. */
  readonly fitsModel: boolean;
  /** An assertion or an individual goes. */
  readonly withdraws: boolean;
  /** An assertion goes that saturation may have used, if some schema names an individual. */
  readonly withdrawsRule: boolean;
  readonly schemaNamesIndividuals: boolean;
  readonly losesIndividuals: boolean;
  /** Of the individuals that it newly mentions and that no pattern claims. */
  readonly unownedDigests: readonly string[];
  /** The other components' individuals that it newly mentions. */
  readonly strangers: readonly Individual[];
  readonly privateAxioms: number;
}

/** Has a node compile its difference. */
export interface Amend {
  /** Its individuals that other components newly mention. */
  readonly welcomed: readonly Individual[];
  /** The model that passes to the new session. */
  readonly graph: number | undefined;
  /** How many of the latest amendments that model lacks, this one included. */
  readonly lacks: number;
}
