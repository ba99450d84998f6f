import type { Origin } from "../errors.ts";
import type { ClassExpression, DataRange } from "./expressions.ts";
import type { Individual, Iri, Literal, ObjectProperty } from "./terms.ts";

export type ClassAxiom =
  | { readonly kind: "subClassOf"; readonly sub: ClassExpression; readonly super: ClassExpression }
  | { readonly kind: "equivalentClasses" | "disjointClasses"; readonly classes: readonly ClassExpression[] }
  | { readonly kind: "disjointUnion"; readonly union: Iri; readonly classes: readonly ClassExpression[] }
  | {
      readonly kind: "hasKey";
      readonly class: ClassExpression;
      readonly objectProperties: readonly ObjectProperty[];
      readonly dataProperties: readonly Iri[];
    };

export type Characteristic =
  "functional" | "inverseFunctional" | "reflexive" | "irreflexive" | "symmetric" | "asymmetric" | "transitive";

export type ObjectPropertyAxiom =
  | { readonly kind: "subPropertyOf"; readonly sub: ObjectProperty; readonly super: ObjectProperty }
  | { readonly kind: "propertyChain"; readonly chain: readonly ObjectProperty[]; readonly super: ObjectProperty }
  | { readonly kind: "equivalentProperties" | "disjointProperties"; readonly properties: readonly ObjectProperty[] }
  | { readonly kind: "inverseProperties"; readonly first: ObjectProperty; readonly second: ObjectProperty }
  | { readonly kind: "domain" | "range"; readonly property: ObjectProperty; readonly class: ClassExpression }
  | { readonly kind: Characteristic; readonly property: ObjectProperty };

export type DataAxiom =
  | { readonly kind: "subDataPropertyOf"; readonly sub: Iri; readonly super: Iri }
  | { readonly kind: "equivalentDataProperties" | "disjointDataProperties"; readonly properties: readonly Iri[] }
  | { readonly kind: "dataDomain"; readonly property: Iri; readonly class: ClassExpression }
  | { readonly kind: "dataRange"; readonly property: Iri; readonly range: DataRange }
  | { readonly kind: "functionalData"; readonly property: Iri }
  | { readonly kind: "datatypeDefinition"; readonly datatype: Iri; readonly range: DataRange };

export type Assertion =
  | { readonly kind: "classAssertion"; readonly class: ClassExpression; readonly individual: Individual }
  | { readonly kind: "sameIndividual" | "differentIndividuals"; readonly individuals: readonly Individual[] }
  | {
      readonly kind: "propertyAssertion" | "negativePropertyAssertion";
      readonly property: ObjectProperty;
      readonly subject: Individual;
      readonly object: Individual;
    }
  | {
      readonly kind: "dataAssertion" | "negativeDataAssertion";
      readonly property: Iri;
      readonly subject: Individual;
      readonly value: Literal;
    };

/** What a logical axiom says. */
export type Statement = ClassAxiom | ObjectPropertyAxiom | DataAxiom | Assertion;

/** A logical axiom and where it was written. It is plain data, and survives JSON. */
export type Axiom = Statement & Origin;

export function isAssertion(statement: Statement): boolean {
  return "subject" in statement || "individual" in statement || "individuals" in statement;
}

/** Equal for two axioms that say the same, and for few other assertions. It costs next to nothing. */
export function hintOfAxiom(axiom: Axiom): string {
  return "subject" in axiom ? axiom.subject : "individual" in axiom ? axiom.individual : axiom.kind;
}
