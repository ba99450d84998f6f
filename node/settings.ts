import type { Helpers } from "./saturation/threads.ts";

export interface NodeSettings {
  /** Explanations may show its axioms. */
  readonly discloses: boolean;
  readonly helpers?: Helpers;
}
