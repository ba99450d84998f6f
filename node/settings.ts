export interface NodeSettings {
  /** Explanations may show its axioms. */
  readonly discloses: boolean;
}
