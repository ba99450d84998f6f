// The members of a domain must read their files as if all were read together. So they read in steps, and between the
// steps the coordinator passes on what each has found out about classes, properties and datatypes.
import type { FileOutline, ReadingPlan } from "../federation/reading-plan.ts";
import type { Evidence } from "../formats/source.ts";
import type { Entity, Iri } from "../logic/terms.ts";
import type { GlobalId } from "./messages.ts";

/** A name that is not only an individual's, with the bits of what it is known to be. */
export type Kinds = readonly (readonly [Iri, number])[];

export type ReadingStep =
  /** `members` are the names of them all. */
  | { readonly kind: "declare"; readonly plan: ReadingPlan; readonly members: readonly string[] }
  | { readonly kind: "learn" | "axioms" | "mappings"; readonly kinds: Kinds }
  | { readonly kind: "infer"; readonly kinds: Kinds; readonly evidence: Evidence }
  /** Asks what the tokens of a member's `fed:` annotations name here. */
  | { readonly kind: "find"; readonly tokens: readonly string[] }
  | { readonly kind: "annotations"; readonly found: readonly (readonly [string, readonly Entity[]])[] };

export interface ReadingNews {
  /** The reply to the first request, which has no step. */
  readonly outlines?: readonly FileOutline[];
  readonly kinds?: Kinds;
  /** It has files whose meaning depends on the kinds of names, so it must hear of them. */
  readonly needsKinds?: boolean;
  readonly hasUndeclared?: boolean;
  /** Present if it has `fed:` annotations. */
  readonly tokens?: readonly string[];
  /** For each token. */
  readonly found?: readonly (readonly Entity[])[];
  /** For each token: what it is the label of, among the names of which this member knows nothing else. */
  readonly labelled?: readonly (readonly Iri[])[];
}

/** Each individual's entry in a list of digests: the salted digest, and last a byte that says how much is said of it. */
export const DIGEST_BYTES = 16;

/**
 * Where members have changed only their assertions, an assembly is made `from` an earlier one, with no reading. The
 * members report the digests of the individuals that they have come or ceased to mention, all say what they know of
 * those, and the coordinator tells them where each lives.
 */
export type RevisingStep = { readonly from: string } & (
  | { readonly kind: "report" }
  | { readonly kind: "locate"; readonly digests: readonly string[] }
  | { readonly kind: "place"; readonly placements: readonly Placement[] }
);

export interface Located {
  /** For each digest: the id that the member has for it, if any, and whether it mentions it now. */
  readonly individuals: readonly (readonly [id: GlobalId | null, isMentioned: boolean])[];
  /** The next individual that has its home there gets this slot. */
  readonly freeSlot: number;
}

export interface Placement {
  readonly digest: string;
  readonly id: GlobalId;
  /** By some member. */
  readonly isMentioned: boolean;
}
