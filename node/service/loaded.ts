import type { Component } from "../../core/federation/model.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import type { NodeServiceDescribeResponse } from "../../proto/generated/ontofed/v1/node.ts";
import type { Joined } from "../membership/member-node.ts";
import type { Revision } from "../revision.ts";
import type { Content, Edited } from "../store/edit.ts";
import type { Export } from "../store/export.ts";
import type { DomainVocabulary, KnownNames } from "../store/vocabulary.ts";

export type Counts = Omit<
  NodeServiceDescribeResponse,
  "component" | "manifestDigest" | "version" | "history" | "release"
>;

export interface Reasoner {
  handle(request: Uint8Array): Uint8Array | Promise<Uint8Array>;
  /** It keeps nothing for a session, so there is none to leave. */
  readonly isStateless?: boolean;
  /** Those that the places in an explanation are among. A member has one list for each assembly. */
  privateAxioms?(assembly: string): readonly Axiom[] | undefined;
  /** Frees what it keeps only to save time. */
  shed?(): void;
}

/** What a member of a shared domain knows of the others. */
export interface Acquaintance {
  /** The id of the versions that are in force. */
  readonly assembly?: string;
  /** From the last meeting, which may have been of an earlier version. */
  readonly vocabulary?: DomainVocabulary;
}

export interface Loaded {
  readonly reasoner: Reasoner;
  counts(): Counts;
  /** Only a member has these two: see `MemberNode.joinedIn`. */
  joined?(assembly?: string): Joined | undefined;
  countAlone?(vocabulary?: DomainVocabulary): Promise<Counts>;
  /** The names of this version, for reading an update without going through all its axioms. */
  readonly known?: KnownNames;
  /** The next version, if it can be served as a revision of this one. */
  revise?(next: Pick<Edited<Content>, "parts" | "change">): Loaded | undefined;
  export(format: string, acquaintance: Acquaintance): Promise<Export>;
}

export const NO_COUNTS: Counts = {
  privateAxioms: 0,
  publicAxioms: 0,
  classes: 0,
  objectProperties: 0,
  dataProperties: 0,
  individuals: 0,
  legs: 0,
};

/** It takes those of the classes and properties from the base, since counting them would cost as much as that has. */
export function countsOfRevision({ base, privateAxiomCount, individualCount }: Revision): Counts {
  return { ...countsOf(base.component), privateAxioms: privateAxiomCount, individuals: individualCount };
}

export function countsOf(component: Component): Counts {
  const { signature } = component.ontology;
  return {
    privateAxioms: component.privateAxioms.length,
    publicAxioms: component.publicAxioms.length,
    classes: signature.class.size,
    objectProperties: signature.objectProperty.size,
    dataProperties: signature.dataProperty.size,
    individuals: signature.individual.size,
    legs: 0,
  };
}
