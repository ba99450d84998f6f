import { componentOf } from "../../../core/federation/component.ts";
import {
  type MissingPair,
  missingPairsOfComponent,
  missingPairsOfSchema,
} from "../../../core/federation/link-checks.ts";
import type { Component, Manifest } from "../../../core/federation/model.ts";
import type { Ontology } from "../../../core/logic/ontology.ts";

export function componentsOf(manifest: Manifest, ontologies: readonly Ontology[]): Component[] {
  return ontologies.map((ontology, index) => componentOf(manifest, index, ontology));
}

/** All that loading would ask to have added under `links`. */
export function missingPairsOfFederation(manifest: Manifest, components: readonly Component[]): MissingPair[] {
  const publicAxioms = components.flatMap((component) => component.publicAxioms);
  return [
    ...missingPairsOfSchema(manifest, publicAxioms),
    ...components.flatMap((component) => missingPairsOfComponent(manifest, component, publicAxioms)),
  ];
}
