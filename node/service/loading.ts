// Turns files or stored parts into what a node serves: the reasoner of a component, or the motion oracle.
import { badInput } from "../../core/errors.ts";
import { completeComponent, readComponentFiles } from "../../core/federation/component.ts";
import { type Manifest, nodeNames, ORACLE } from "../../core/federation/model.ts";
import type { Theory } from "../../core/formats/motion/theory.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import type { NodeServiceDescribeResponse } from "../../proto/generated/ontofed/v1/node.ts";
import { ComponentNode } from "../component-node.ts";
import type { NodeSettings } from "../settings.ts";
import type { Export } from "../store/export.ts";

export type Counts = Omit<
  NodeServiceDescribeResponse,
  "component" | "manifestDigest" | "version" | "history" | "release"
>;

export interface Reasoner {
  handle(request: Uint8Array): Uint8Array;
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

export function requireNode(manifest: Manifest, name: string): number {
  const names = nodeNames(manifest);
  if (!names.includes(name)) throw badInput(`${manifest.file} has no component "${name}", only ${names.join(", ")}`);
  return names.indexOf(name);
}

export function isOracle(manifest: Manifest, name: string): boolean {
  return name === ORACLE && manifest.motion !== undefined;
}

export async function loadFromFiles(manifest: Manifest, name: string, settings: NodeSettings): Promise<Loaded> {
  if (!isOracle(manifest, name)) {
    const ontology = await readComponentFiles(manifest, requireNode(manifest, name), { keepsAnnotations: true });
    return ofOntology(manifest, name, ontology, settings);
  }
  return ofTheory(manifest, (await import("../../core/federation/read-theory.ts")).readTheory(manifest), settings);
}

export async function ofTheory(manifest: Manifest, theory: Theory, settings: NodeSettings): Promise<Loaded> {
  const { OracleNode } = await import("../motion/oracle-node.ts");
  const reasoner = new OracleNode(manifest.digest, theory, undefined, settings);
  const { objects: individuals, legs } = reasoner.summary;
  return {
    reasoner,
    counts: { ...NO_COUNTS, individuals, legs },
    export: async (format) => (await import("../store/export.ts")).exportTheory(manifest, theory, format),
  };
}

export function ofOntology(manifest: Manifest, name: string, ontology: Ontology, settings: NodeSettings): Loaded {
  const component = completeComponent(manifest, requireNode(manifest, name), ontology);
  const { signature } = component.ontology;
  const counts = {
    privateAxioms: component.privateAxioms.length,
    publicAxioms: component.publicAxioms.length,
    classes: signature.class.size,
    objectProperties: signature.objectProperty.size,
    dataProperties: signature.dataProperty.size,
    individuals: signature.individual.size,
    legs: 0,
  };
  return {
    reasoner: new ComponentNode(manifest, component, settings),
    counts,
    export: async (format) => (await import("../store/export.ts")).exportOntology(manifest, ontology, format),
  };
}
