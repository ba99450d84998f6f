import type { Helpers } from "./saturation/threads.ts";

export interface NodeSettings {
  /** Explanations may show its axioms. */
  readonly discloses: boolean;
  /** Later sessions may start from what it has compiled. That is worth the memory only where versions change. */
  readonly keepsCompiled?: boolean;
  readonly helpers?: Helpers;
}
