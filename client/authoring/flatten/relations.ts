import type { Origin } from "../../../core/errors.ts";
import { allDomains } from "../../../core/federation/domains.ts";
import { cycleThrough, forward, type Inclusion, inclusionsOf } from "../../../core/federation/inclusions.ts";
import type { Component, ComponentIndex, Manifest, Pair } from "../../../core/federation/model.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { type Iri, type ObjectProperty, TOP_OBJECT_PROPERTY } from "../../../core/logic/terms.ts";
import { withoutOrigin } from "./building.ts";

/** An axiom between properties. No class axiom can say it, so `top:` classes cannot confine it to a component. */
export interface Relation {
  readonly statement: Statement;
  readonly origin: Origin;
  readonly isData: boolean;
  readonly inclusions: readonly Inclusion[];
  /** Properties of which no two share an edge. */
  readonly disjoint: readonly ObjectProperty[];
  /** The components whose elements it speaks of. */
  readonly holdsIn: Set<ComponentIndex>;
  /** For an entry of the manifest, the only pairs that it applies to. */
  readonly along?: readonly Pair[];
}

export function collectRelations(manifest: Manifest, components: readonly Component[]): Relation[] {
  const everywhere = allDomains(manifest);
  const relations = new Map<string, Relation>();

  function add(statement: Statement, origin: Origin, where: readonly ComponentIndex[], along?: readonly Pair[]): void {
    const inclusions = [...inclusionsOf(statement), ...dataInclusionsOf(statement)];
    const disjoint = disjointPropertiesOf(statement);
    if (inclusions.length + disjoint.length === 0) return;
    const key = JSON.stringify([inclusions.map(spellInclusion).sort(), disjoint.map(spell).sort(), along]);
    const relation = relations.get(key) ?? {
      statement,
      origin,
      isData: statement.kind.includes("Data"),
      // Within a component, the top property holds every edge anyway.
      inclusions: inclusions.filter((inclusion) => inclusion.super.iri !== TOP_OBJECT_PROPERTY),
      disjoint,
      holdsIn: new Set(),
      along,
    };
    for (const index of where) relation.holdsIn.add(index);
    relations.set(key, relation);
  }

  for (const { index, publicAxioms, privateAxioms } of components) {
    for (const axiom of publicAxioms) add(withoutOrigin(axiom), axiom, everywhere);
    for (const axiom of privateAxioms) add(withoutOrigin(axiom), axiom, [index]);
  }
  for (const entry of manifest.transitive) {
    add({ kind: "transitive", property: forward(entry.property) }, entry, everywhere, entry.along);
  }
  for (const entry of manifest.subProperties) {
    add(
      { kind: "subPropertyOf", sub: forward(entry.sub), super: forward(entry.super) },
      entry,
      everywhere,
      entry.along,
    );
  }
  return [...relations.values()];
}

export function isTransitivity({ chain, super: parent }: Inclusion): boolean {
  return chain.length === 2 && chain.every((step) => spell(step) === spell(parent));
}

/** The properties whose edges the relation reads, as opposed to those that it only adds edges to. */
export function premisesOf({ inclusions, disjoint }: Relation): Iri[] {
  return [...inclusions.flatMap(({ chain }) => chain), ...disjoint].map(({ iri }) => iri);
}

function dataInclusionsOf(statement: Statement): Inclusion[] {
  if (statement.kind === "subDataPropertyOf")
    return [{ chain: [forward(statement.sub)], super: forward(statement.super) }];
  return statement.kind === "equivalentDataProperties" ? cycleThrough(statement.properties.map(forward)) : [];
}

function disjointPropertiesOf(statement: Statement): readonly ObjectProperty[] {
  if (statement.kind === "disjointProperties") return statement.properties;
  if (statement.kind === "disjointDataProperties") return statement.properties.map(forward);
  if (statement.kind !== "asymmetric") return [];
  return [false, true].map((inverse) => ({ iri: statement.property.iri, inverse }));
}

function spell({ iri, inverse }: ObjectProperty): string {
  return inverse ? `^${iri}` : iri;
}

function spellInclusion({ chain, super: parent }: Inclusion): string {
  return [...chain, parent].map(spell).join(" ");
}
