import type { Statement } from "../../../core/logic/axioms.ts";
import type { Value } from "../../../core/logic/questions.ts";
import type { Iri } from "../../../core/logic/terms.ts";
import type { Subject } from "./subject.ts";

/** Something that follows about a subject. */
export interface Fact {
  readonly statement: Statement;
  /** What it says, with the subject left out. */
  readonly row: readonly Value[];
  /** The superclass that it is inherited from. */
  readonly from?: Iri;
  /** The domain that it holds in, if not in all. */
  readonly within?: string;
}

export interface Slice {
  readonly from: number;
  readonly most: number;
}

/** Finds all the facts, or if there can be very many just the slice that is wanted, and how many there are. */
export type Finder<Of extends Subject> = (
  subject: Of,
  slice: Slice | undefined,
) => Promise<readonly Fact[] | { readonly facts: readonly Fact[]; readonly total: number }>;

export async function select({ coordinator, prover }: Subject, query: string): Promise<Value[][]> {
  return (await coordinator.query(query, undefined, prover.context)).rows as Value[][];
}
