import { constraintsIn } from "../../../core/federation/constraint-checks.ts";
import { inclusionsOf } from "../../../core/federation/inclusions.ts";
import type { Component, Manifest } from "../../../core/federation/model.ts";
import { hasPair, pairsOf } from "../../../core/federation/pairs.ts";
import { classesOf, isObjectRestriction, Placement, scopeOf } from "../../../core/federation/placement.ts";
import { forEachName } from "../../../core/logic/names.ts";
import {
  BOTTOM_DATA_PROPERTY,
  BOTTOM_OBJECT_PROPERTY,
  type Iri,
  TOP_DATA_PROPERTY,
  TOP_OBJECT_PROPERTY,
} from "../../../core/logic/terms.ts";
import { premisesOf, type Relation } from "./relations.ts";

const SAME_EVERYWHERE = new Set([BOTTOM_OBJECT_PROPERTY, BOTTOM_DATA_PROPERTY, TOP_DATA_PROPERTY]);

/** The properties that need one helper property for each of their pairs, because their pairs differ in meaning. */
export function planSplits(
  manifest: Manifest,
  components: readonly Component[],
  relations: readonly Relation[],
  forced: ReadonlySet<Iri>,
): Set<Iri> {
  const split = new Set([TOP_OBJECT_PROPERTY, ...forced]);
  const add = (iri: Iri): unknown => SAME_EVERYWHERE.has(iri) || split.add(iri);
  const inUse = propertiesInUse(manifest, components);
  for (const relation of relations) {
    if (!canHoldEverywhere(manifest, relation, inUse)) premisesOf(relation).forEach(add);
  }
  const inclusions = relations.flatMap((relation) => relation.inclusions);
  const functional = propertiesOfLongPaths(components);
  for (const iri of functional) {
    if (!manifest.links.has(iri)) add(iri);
    for (const { chain, super: parent } of inclusions) if (chain[0].iri === iri) functional.add(parent.iri);
  }
  // An edge can be given to the right helper only if its own pair is known.
  for (let size = 0; size !== split.size; ) {
    size = split.size;
    for (const { chain, super: parent } of inclusions) {
      if (split.has(parent.iri)) for (const { iri } of chain) add(iri);
    }
  }
  return split;
}

/** They, or properties above them, must be declared functional. Only a helper can be so for one component alone. */
function propertiesOfLongPaths(components: readonly Component[]): Set<Iri> {
  const constraints = components.flatMap(({ ontology }) => ontology.axioms.flatMap(classesOf).flatMap(constraintsIn));
  const steps = constraints.map(({ paths }) => paths.flatMap(({ properties }) => properties));
  return new Set(steps.flatMap((properties) => (properties.length > 1 ? properties.map(({ iri }) => iri) : [])));
}

/** A component that does not state a relation satisfies it all the same if it has no use for a premise. */
function canHoldEverywhere(manifest: Manifest, relation: Relation, inUse: readonly ReadonlySet<Iri>[]): boolean {
  const { along, inclusions, disjoint, holdsIn } = relation;
  if (along) return pairsOf(manifest, inclusions[0].chain[0]).every(({ from, to }) => hasPair(along, from, to));
  return inUse.every(
    (used, index) =>
      holdsIn.has(index) ||
      (inclusions.every(({ chain }) => chain.some(({ iri }) => !used.has(iri))) &&
        disjoint.filter(({ iri }) => used.has(iri)).length < 2),
  );
}

/** For each domain, the properties that may need edges there. Fillers carry properties into other domains. */
function propertiesInUse(manifest: Manifest, components: readonly Component[]): Set<Iri>[] {
  const inUse = manifest.components.map(() => new Set([TOP_OBJECT_PROPERTY, TOP_DATA_PROPERTY]));
  for (const { index, publicAxioms, privateAxioms } of components) {
    for (const { super: parent } of publicAxioms.flatMap(inclusionsOf)) for (const used of inUse) used.add(parent.iri);
    const placement = Placement.inComponent(manifest, index);
    for (const axiom of privateAxioms.filter((candidate) => classesOf(candidate).length === 0)) {
      forEachName(axiom, (kind, iri) => {
        if (kind === "objectProperty" || kind === "dataProperty") inUse[index].add(iri);
      });
    }
    for (const axiom of [...publicAxioms, ...privateAxioms]) {
      for (const expression of classesOf(axiom)) {
        placement.forEachRestriction(expression, scopeOf(manifest, axiom, index), (restriction, here) => {
          const iri = isObjectRestriction(restriction) ? restriction.property.iri : restriction.property;
          for (const domain of here) inUse[domain].add(iri);
        });
      }
    }
  }
  return inUse;
}
