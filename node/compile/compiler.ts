import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import type { PremiseId } from "../../core/protocol/premises.ts";
import type { Datatypes } from "../datatypes/index.ts";
import type { Formulas } from "./formulas.ts";
import type { Assertions } from "./program.ts";
import { Op, type Program } from "./program.ts";
import type { Projection } from "./projection.ts";
import type { Properties, PropertyId } from "./properties.ts";
import type { PropertyPaths } from "./property-paths.ts";
import type { Registry } from "./registry.ts";
import type { StatedDomains } from "./stated-domains.ts";

/** What the steps of compilation share. */
export interface Compiler {
  readonly manifest: Manifest;
  readonly self: ComponentIndex;
  readonly formulas: Formulas;
  readonly properties: Properties;
  readonly paths: PropertyPaths;
  readonly statedDomains: StatedDomains;
  readonly projection: Projection;
  readonly datatypes: Datatypes;
  readonly program: Program;
  readonly registry: Registry;
  /** Those that an axiom says are functional. */
  readonly functional: ReadonlySet<PropertyId>;
  /** For each motion relation, the numbers of neighbours that our objects have. */
  readonly degrees: Readonly<Record<string, readonly number[]>>;
  /** Concepts that can now stand in a label, and whose rules are still to be made. */
  readonly unexpanded: ConceptId[];
  /** Disjunctions whose disjuncts are still to be put in order. */
  readonly unordered: ConceptId[];
  /** The definition of each class that is unfolded lazily. No trigger may wait for such a class. */
  readonly lazy: Map<ConceptId, ConceptId>;
  /** The same, with those that have since been woken. */
  readonly lazyAtFirst: Map<ConceptId, ConceptId>;
  /** Definitions and their classes, which are no longer lazy and must now be absorbed. */
  readonly woken: [ConceptId, ConceptId][];
  /** For each tested concept, the marker that appears wherever it holds. */
  readonly markers: Map<ConceptId, ConceptId>;
  readonly testable: Map<ConceptId, boolean>;
  readonly guards: Map<ConceptId, ConceptId>;
  /** The number of the axiom being compiled, if its facts are to rest on it. */
  citing: PremiseId | undefined;
  /** The same for the definition of each lazy class. */
  readonly lazyPremises: Map<ConceptId, PremiseId | undefined>;
  /** Reasoning has begun, so a new concept may bring rules of its own but no triggers on older ones. */
  sealed: boolean;
  /** Individuals from this concept on came with questions, so no graph starts with them. */
  firstLate: ConceptId;
  /** Where the assertions that are being compiled go. */
  assertions: Assertions;
  /** With a shared domain in the federation, nothing is registered after the seal: see translator.ts. */
  readonly spellsOut: boolean;
  /** The concepts of other domains that have become assertable since, and are still to be checked there. */
  readonly lateFillers: ConceptId[];
  /** The constraints that have been expanded since. */
  readonly lateConstraints: ConceptId[];
}

/** Notes that a concept can stand in a label. */
export function assertable(compiler: Compiler, concept: ConceptId): ConceptId {
  if (concept === EVERYTHING) return concept;
  const rule = compiler.program.edit(concept);
  if (rule.asserted) return concept;
  rule.asserted = true;
  compiler.unexpanded.push(concept);
  return concept;
}

export function imply(compiler: Compiler, premise: ConceptId, conclusion: ConceptId): void {
  const conjuncts = compiler.formulas.operandsOf(conclusion);
  if (!conjuncts) compiler.program.imply(premise, assertable(compiler, conclusion));
  else for (let at = 0; at < conjuncts.length; at++) imply(compiler, premise, conjuncts[at]);
}

/** A concept that implies an axiom's conclusion, and makes it rest on the axiom. Without a number, the conclusion. */
export function cited(compiler: Compiler, conclusion: ConceptId, premise = compiler.citing): ConceptId {
  if (premise === undefined || conclusion === EVERYTHING) return conclusion;
  const citation = compiler.formulas.marker(compiler.self);
  const rule = compiler.program.edit(citation);
  rule.op = Op.Cite;
  rule.count = premise;
  imply(compiler, citation, conclusion);
  return citation;
}
