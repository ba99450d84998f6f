import type { Difference } from "../../../core/logic/differences.ts";
import type { Finding } from "../../../core/logic/explanations.ts";
import type {
  HierarchyEntry,
  Membership,
  PropertyHierarchy,
  PropertyValue,
  Relations,
  Solutions,
} from "../../../core/logic/questions.ts";
import type { Iri } from "../../../core/logic/terms.ts";
import type { CounterExample } from "../../../core/logic/why-not.ts";

export interface Verdict {
  readonly kind: "verdict";
  readonly claim: "consistent" | "satisfiable" | "entailed" | "contained";
  readonly holds: boolean;
}

export interface Hierarchy extends Partial<PropertyHierarchy> {
  readonly kind: "hierarchy";
  readonly classes: readonly HierarchyEntry[];
}

export interface Realization {
  readonly kind: "realization";
  readonly individuals: readonly Membership[];
  readonly values?: readonly PropertyValue[];
}

export interface Findings {
  readonly kind: "findings";
  readonly findings: readonly Finding[];
  /** Only if a conclusion was given. */
  readonly holds?: boolean;
}

export interface WhyNot {
  readonly kind: "why-not";
  readonly holds: boolean;
  readonly counterExample?: CounterExample;
}

/** An answer with every list in it sorted. */
export type Result =
  | Verdict
  | Hierarchy
  | Realization
  | Findings
  | WhyNot
  | (Difference & { readonly kind: "difference" })
  | (Solutions & { readonly kind: "query" | "motion" })
  | (Relations & { readonly kind: "relations" })
  | { readonly kind: "classes"; readonly classes: readonly Iri[] }
  | { readonly kind: "instances"; readonly instances: readonly Iri[] };
