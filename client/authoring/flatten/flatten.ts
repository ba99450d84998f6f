import { badInput, describeOrigin } from "../../../core/errors.ts";
import { loadComponent } from "../../../core/federation/component.ts";
import { checkConstraints } from "../../../core/federation/constraint-checks.ts";
import { abbreviate } from "../../../core/federation/curies.ts";
import { allDomains } from "../../../core/federation/domains.ts";
import {
  describeMissingPairs,
  missingPairsOfComponent,
  missingPairsOfSchema,
} from "../../../core/federation/link-checks.ts";
import type { Component, Manifest } from "../../../core/federation/model.ts";
import type { Axiom, Statement } from "../../../core/logic/axioms.ts";
import { judgeMissingImports } from "../../../core/logic/missing-imports.ts";
import { isMotionIri } from "../../../core/logic/motion.ts";
import { forEachName } from "../../../core/logic/names.ts";
import { type Entity, type EntityKind, FED, type Iri, TOP } from "../../../core/logic/terms.ts";
import { describeUnused } from "../../../core/logic/unused.ts";
import { screen } from "../../../node/screening.ts";
import { withoutOrigin } from "./building.ts";
import { mergeMembers } from "./merge-members.ts";
import { translateFederation } from "./translate.ts";

export interface FlatOntology {
  iri: Iri;
  prefixes: ReadonlyMap<string, Iri>;
  declarations: Entity[];
  axioms: Statement[];
  warnings: string[];
}

/** One plain OWL 2 DL ontology with the meaning of the federation. It reads the files of every component. */
export async function flatten(federation: Manifest): Promise<FlatOntology> {
  const manifest = mergeMembers(federation);
  const components: Component[] = [];
  for (const index of allDomains(manifest)) components.push(screen(manifest, await loadComponent(manifest, index)));
  return flattenComponents(manifest, components);
}

export function flattenComponents(manifest: Manifest, components: readonly Component[]): FlatOntology {
  const stated = components.flatMap(({ ontology }) => ontology.axioms);
  refuseMotion(manifest, stated);
  // Components may use one feature in different systems, but one ontology may not.
  checkConstraints(manifest, stated);
  const leftOut = checkImports(components);
  checkUnownedIndividuals(manifest, components);
  checkPairs(manifest, components);
  const axioms = manifest.standalone
    ? components[0].privateAxioms.map(withoutOrigin)
    : translateFederation(manifest, components);
  return {
    iri: (manifest.standalone ? components[0].ontology.iris[0] : undefined) ?? `${FED}flat`,
    prefixes: mergePrefixes(manifest, components),
    declarations: declare(manifest, components, axioms),
    axioms,
    warnings: [...leftOut, ...components.flatMap(warningsOf)],
  };
}

function refuseMotion(manifest: Manifest, axioms: readonly Axiom[]): void {
  const cause = "its relations are closed and depend on the oracle, so no OWL ontology has the same meaning";
  if (manifest.motion) throw badInput(`cannot flatten ${manifest.file}, which has a motion theory: ${cause}.`);
  for (const axiom of axioms) {
    forEachName(axiom, (_, iri) => {
      if (isMotionIri(iri)) throw badInput(`cannot flatten an axiom about motion: ${cause}.`, axiom);
    });
  }
}

function checkImports(components: readonly Component[]): string[] {
  const references = new Set(components.flatMap(({ ontology }) => ontology.iris));
  const missing = components
    .flatMap(({ ontology }) => ontology.missingImports)
    .filter(({ iri }) => !references.has(iri));
  return judgeMissingImports(missing);
}

function checkUnownedIndividuals(manifest: Manifest, components: readonly Component[]): void {
  const firstMention = new Map<Iri, string>();
  const messages: string[] = [];
  for (const { index, ontology } of components) {
    for (const [iri, origin] of ontology.signature.individual) {
      if (iri.startsWith("_:") || manifest.ownerOf(iri) !== undefined) continue;
      const mention = `${manifest.components[index].name} (${describeOrigin(origin)})`;
      const earlier = firstMention.get(iri);
      if (earlier === undefined) firstMention.set(iri, mention);
      else {
        const name = abbreviate(iri, manifest.prefixes);
        messages.push(
          `Nobody owns the individual ${name}, and both ${earlier} and ${mention} mention it. ` +
            `Add "${name}" to the owns list of one of them in ${manifest.file}.`,
        );
      }
    }
  }
  if (messages.length > 0) throw badInput(messages.join("\n"));
}

function checkPairs(manifest: Manifest, components: readonly Component[]): void {
  const publicAxioms = components.flatMap((component) => component.publicAxioms);
  const missing = [
    ...missingPairsOfSchema(manifest, publicAxioms),
    ...components.flatMap((component) => missingPairsOfComponent(manifest, component, publicAxioms)),
  ];
  if (missing.length > 0) throw badInput(describeMissingPairs(manifest, missing));
}

function mergePrefixes(manifest: Manifest, components: readonly Component[]): Map<string, Iri> {
  const prefixes = new Map(manifest.prefixes);
  if (!manifest.standalone) prefixes.set("top", TOP);
  for (const { ontology } of components) {
    for (const [prefix, [namespace]] of ontology.prefixes) {
      if (namespace !== undefined && !prefixes.has(prefix)) prefixes.set(prefix, namespace);
    }
  }
  return prefixes;
}

function declare(manifest: Manifest, components: readonly Component[], axioms: readonly Statement[]): Entity[] {
  const entities = new Map<string, Entity>();
  const add = (kind: EntityKind, iri: Iri): void => {
    if (!iri.startsWith("_:")) entities.set(`${kind} ${iri}`, { kind, iri });
  };
  for (const { ontology } of components) {
    for (const kind of Object.keys(ontology.signature) as EntityKind[]) {
      for (const iri of ontology.signature[kind].keys()) add(kind, iri);
    }
  }
  for (const link of manifest.links.keys()) add("objectProperty", link);
  for (const axiom of axioms) {
    forEachName(axiom, (kind, iri) => {
      if (iri.startsWith(FED)) add(kind, iri);
    });
  }
  return [...entities.values()];
}

function warningsOf({ ontology: { warnings, unused } }: Component): string[] {
  return [...warnings, ...(unused.length > 0 ? [describeUnused(unused)] : [])];
}
