import { type ReadOptions, readOntology } from "../formats/read.ts";
import type { Axiom } from "../logic/axioms.ts";
import type { Ontology } from "../logic/ontology.ts";
import { type Entity, TOP_OBJECT_PROPERTY } from "../logic/terms.ts";
import { checkConstraints } from "./constraint-checks.ts";
import { featuresOf, withVocabularies } from "./constraint-vocabularies.ts";
import { domainOf } from "./domains.ts";
import { checkForeignNames, checkOwners } from "./foreign-names.ts";
import { subjectsOf } from "./inclusions.ts";
import type { Component, ComponentIndex, Manifest } from "./model.ts";

type Reading = Pick<ReadOptions, "keepsAnnotations">;

/** Reads one component's files, and no other's. */
export async function loadComponent(manifest: Manifest, index: ComponentIndex, reading?: Reading): Promise<Component> {
  return completeComponent(manifest, index, await readComponentFiles(manifest, index, reading));
}

export function readComponentFiles(manifest: Manifest, index: ComponentIndex, reading?: Reading): Promise<Ontology> {
  return readOntology(manifest.components[index].files, readOptionsOf(manifest, index, reading));
}

export function readOptionsOf(manifest: Manifest, index: ComponentIndex, reading?: Reading): ReadOptions {
  const { files } = manifest.components[index];
  const foreignFiles = manifest.components.flatMap((entry) => entry.files).filter((file) => !files.includes(file));
  const { prefixes, mappings } = manifest;
  return { ...reading, foreignFiles, prefixes, mappings, reading: manifest.reading, entities: entitiesOf(manifest) };
}

/** The names that every component may use without a mention in its own files. */
export function entitiesOf({ links, constraints }: Manifest): Entity[] {
  return [...[...links.keys()].map((iri): Entity => ({ kind: "objectProperty", iri })), ...featuresOf(constraints)];
}

/** Adds what the manifest's vocabularies say, and makes every check that needs no other component. */
export function completeComponent(manifest: Manifest, index: ComponentIndex, read: Ontology): Component {
  const ontology = withVocabularies(read, manifest.constraints);
  if (ontology.signature.feature.size > 0) checkConstraints(manifest, ontology.axioms);
  return componentOf(manifest, index, ontology);
}

/** Checks an ontology against the ownership rules, and tells its public axioms from its private ones. */
export function componentOf(manifest: Manifest, index: ComponentIndex, ontology: Ontology): Component {
  if (manifest.standalone) return { index, ontology, publicAxioms: [], privateAxioms: ontology.axioms };

  checkOwners(manifest, ontology.signature);
  const publicAxioms: Axiom[] = [];
  const privateAxioms: Axiom[] = [];
  for (const axiom of ontology.axioms) {
    if (!subjectsOf(axiom).some(({ iri }) => manifest.links.has(iri))) privateAxioms.push(axiom);
    else if (!isUnderTopProperty(axiom)) publicAxioms.push(axiom);
  }
  checkForeignNames(manifest, domainOf(manifest, index), privateAxioms);
  return { index, ontology, publicAxioms, privateAxioms };
}

/** Editors write this of any property, as a tautology. Taken at its word, it would stop a link from crossing. */
function isUnderTopProperty(axiom: Axiom): boolean {
  return (axiom.kind === "subPropertyOf" || axiom.kind === "propertyChain") && axiom.super.iri === TOP_OBJECT_PROPERTY;
}
