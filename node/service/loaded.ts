import type { Component } from "../../core/federation/model.ts";
import type { NodeServiceDescribeResponse } from "../../proto/generated/ontofed/v1/node.ts";
import type { Export } from "../store/export.ts";

export type Counts = Omit<
  NodeServiceDescribeResponse,
  "component" | "manifestDigest" | "version" | "history" | "release"
>;

export interface Reasoner {
  handle(request: Uint8Array): Uint8Array | Promise<Uint8Array>;
}

export interface Loaded {
  readonly reasoner: Reasoner;
  readonly counts: Counts;
  export(format: string): Promise<Export>;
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
