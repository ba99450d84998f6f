import type { CombinedGraph } from "../rounds/combined-graph.ts";

/** The completion graphs of all the individuals, which later tests extend and then return to. */
export interface BaseModel {
  /** A model of the federation. */
  readonly model: CombinedGraph;
  /** What building it took. */
  readonly steps: number;
  /** It is a model of an earlier version, which so many sessions since have amended. */
  readonly lacks?: number;
  /** They have withdrawn something that it has. */
  readonly hasSurplus?: boolean;
  /** Only what needs no choice. */
  settled?: CombinedGraph;
}
