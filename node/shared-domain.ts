import type { Component, ComponentIndex } from "../core/federation/model.ts";
import type { NameIndex } from "../core/formats/names.ts";
import type { Axiom, Statement } from "../core/logic/axioms.ts";
import type { Ontology } from "../core/logic/ontology.ts";
import type { Individual } from "../core/logic/terms.ts";
import type { Excerpt } from "../proto/generated/ontofed/v1/round.ts";
import type { Mentions } from "./compile/individuals.ts";
import type { CompiledDomain } from "./compiled-domain.ts";

/** What the node of a member of a shared domain knows beyond its own component. */
export interface SharedDomain {
  readonly assembly: string;
  /** Those that take part in reasoning: the lead, and all that have assertions. */
  readonly members: readonly ComponentIndex[];
  readonly salt: string;
  readonly mentions: Mentions;
  /** Its own, with the classes, properties and prefixes of the whole domain. */
  readonly ontology: Ontology;
  /** Those of that ontology. */
  readonly names: NameIndex;
  /** The same without the individuals whose names stay with it. */
  readonly publicNames: NameIndex;
  /** Tautologies that make the schema ready for the assertions. */
  readonly suppositions: readonly Statement[];
  /** By session, if all the members are in this process. */
  readonly programs: Map<string, CompiledDomain> | undefined;
  /** The schemas of all members as one component, or an excerpt of each. */
  schema(excerpts: readonly Excerpt[]): Component;
  /** Its own assertions and individuals. */
  data(excerpt: Excerpt | undefined): { assertions: readonly Axiom[]; names: Iterable<Individual> };
  /** The individuals that have come to or left their home here. Nothing unless it is the other, or was made from it. */
  hostedSince(other: SharedDomain): { gained: readonly Individual[]; lost: readonly Individual[] } | undefined;
}
