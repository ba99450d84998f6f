import { OntofedError } from "../../core/errors.ts";
import { LENIENT_HINT } from "../../core/logic/unused.ts";

/** Refuses a literal, a facet or a definition. */
export class Unusable extends OntofedError {
  /** The cause without its particulars, under which --lenient lists the axiom. */
  readonly summary: string;

  constructor(summary: string, message: string) {
    super("bad-input", `${message} ${LENIENT_HINT}`);
    this.summary = summary;
  }
}
