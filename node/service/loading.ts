// Turns files or stored parts into what a node serves: the reasoner of a component, or the motion oracle.

import { badInput } from "../../core/errors.ts";
import { completeComponent, readComponentFiles } from "../../core/federation/component.ts";
import { isMember } from "../../core/federation/domains.ts";
import { openMemberFiles } from "../../core/federation/member-files.ts";
import { type Manifest, nodeNames, ORACLE } from "../../core/federation/model.ts";
import type { Theory } from "../../core/formats/motion/theory.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import type { Entity } from "../../core/logic/terms.ts";
import { ComponentNode } from "../component-node.ts";
import { Revision } from "../revision.ts";
import { screen } from "../screening.ts";
import type { NodeSettings } from "../settings.ts";
import { declaredIn } from "../store/assertion-change.ts";
import type { OntologyPart } from "../store/ontology-part.ts";
import type { Parts } from "../store/version.ts";
import { type Loaded, NO_COUNTS } from "./loaded.ts";
import { ofNode } from "./revising.ts";

export function requireNode(manifest: Manifest, name: string): number {
  const names = nodeNames(manifest);
  if (!names.includes(name)) throw badInput(`${manifest.file} has no component "${name}", only ${names.join(", ")}`);
  return names.indexOf(name);
}

export function isOracle(manifest: Manifest, name: string): boolean {
  return name === ORACLE && manifest.motion !== undefined;
}

export async function loadFromFiles(manifest: Manifest, name: string, settings: NodeSettings): Promise<Loaded> {
  if (!isOracle(manifest, name) && isMember(manifest, requireNode(manifest, name))) {
    const index = requireNode(manifest, name);
    const files = await openMemberFiles(manifest, index, { keepsAnnotations: true });
    return (await import("./member-loading.ts")).ofMember(manifest, index, files, settings);
  }
  if (!isOracle(manifest, name)) {
    const ontology = await readComponentFiles(manifest, requireNode(manifest, name), { keepsAnnotations: true });
    return ofOntology(manifest, name, ontology, settings);
  }
  return ofTheory(manifest, (await import("../../core/federation/read-theory.ts")).readTheory(manifest), settings);
}

export async function ofTheory(manifest: Manifest, theory: Theory, settings: NodeSettings): Promise<Loaded> {
  const { OracleNode } = await import("../motion/oracle-node.ts");
  const oracle = new OracleNode(manifest.digest, theory, undefined, settings);
  const { objects: individuals, legs } = oracle.summary;
  return {
    reasoner: { handle: (request) => oracle.handle(request), isStateless: true },
    counts: () => ({ ...NO_COUNTS, individuals, legs }),
    export: async (format) => (await import("../store/export.ts")).exportTheory(manifest, theory, format),
  };
}

export function ofOntology(
  manifest: Manifest,
  name: string,
  ontology: Ontology,
  settings: NodeSettings,
  parts?: Parts<OntologyPart>,
): Loaded {
  const component = completeComponent(manifest, requireNode(manifest, name), ontology);
  const declared = (): Entity[] => (parts ? declaredIn(parts.values()) : []);
  const revision = Revision.of(screen(manifest, component), declared, ontology);
  return ofNode(manifest, new ComponentNode(manifest, revision, settings), parts);
}
