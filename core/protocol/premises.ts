// For an explanation every axiom has a number, and facts rest on those numbers as they do on choices. The numbers
// are the keys of round 0, so they come before every choice, and a clash that rests on them alone is final.
import type { Statement } from "../logic/axioms.ts";
import { isMotionIri } from "../logic/motion.ts";
import { type ChoiceKey, FIRST_CHOICE } from "./rounds.ts";

/** Counts from 1. */
export type PremiseId = ChoiceKey;

export type Numbered<Item> = Item & { readonly premise?: PremiseId };

export function isPremise(key: ChoiceKey): boolean {
  return key < FIRST_CHOICE;
}

/** These shape the roles, the datatypes or the graph itself, and put no concept in a label. */
const UNCITED = new Set<Statement["kind"]>([
  "subPropertyOf",
  "propertyChain",
  "equivalentProperties",
  "inverseProperties",
  "symmetric",
  "transitive",
  "asymmetric",
  "disjointProperties",
  "subDataPropertyOf",
  "equivalentDataProperties",
  "disjointDataProperties",
  "datatypeDefinition",
  "differentIndividuals",
]);

/** Whether a clash names the axiom whenever it needs it. */
export function isCited(statement: Statement): boolean {
  if (statement.kind === "propertyAssertion") return !isMotionIri(statement.property.iri);
  return !UNCITED.has(statement.kind);
}
