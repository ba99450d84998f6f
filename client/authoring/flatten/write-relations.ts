import { forward, type Inclusion, subjectsOf } from "../../../core/federation/inclusions.ts";
import type { Manifest, Pair } from "../../../core/federation/model.ts";
import { hasPair, pairsOf } from "../../../core/federation/pairs.ts";
import { NOTHING, THING } from "../../../core/logic/expressions.ts";
import { type ObjectProperty, TOP_OBJECT_PROPERTY } from "../../../core/logic/terms.ts";
import { type Output, some } from "./building.ts";
import { isTransitivity, premisesOf, type Relation } from "./relations.ts";
import { type Roles, type Slice, sliceKey } from "./roles.ts";
import { type Closure, Transitivity } from "./transitivity.ts";

/** An inclusion on one sequence of components. */
interface Instance {
  readonly relation: Relation;
  readonly steps: readonly Slice[];
  readonly target: Slice;
}

/** Writes the axioms between properties: as they stand where no premise is split, and otherwise pair by pair. */
export function writeRelations(manifest: Manifest, relations: readonly Relation[], roles: Roles, output: Output): void {
  const instances: Instance[] = [];
  const closures: Closure[] = [];
  const perPair = relations.filter((relation) => premisesOf(relation).some((iri) => roles.isSplit(iri)));
  for (const relation of perPair) {
    for (const inclusion of relation.inclusions) {
      const { iri } = inclusion.super;
      if (!isTransitivity(inclusion)) instances.push(...instantiate(manifest, relation, inclusion));
      else closures.push({ property: iri, along: scopeOf(manifest, relation, forward(iri)), origin: relation.origin });
    }
  }
  const hierarchy = instances
    .filter(({ steps, target }) => steps.length === 1 && roles.isSplit(target.property.iri))
    .map(({ steps, target }) => [steps[0], target] as const);
  const transitivity = new Transitivity(roles, closures, hierarchy);
  transitivity.write(output);

  for (const instance of instances) {
    output.origin = instance.relation.origin;
    writeInstance(manifest, instance, transitivity, roles, output);
  }
  for (const relation of relations) {
    output.origin = relation.origin;
    if (perPair.includes(relation)) writeDisjointness(manifest, relation, roles, output);
    else if (!subjectsOf(relation.statement).some(({ iri }) => iri === TOP_OBJECT_PROPERTY)) {
      output.add(relation.statement);
    }
  }
}

function scopeOf(manifest: Manifest, { along, holdsIn }: Relation, property: ObjectProperty): readonly Pair[] {
  return along ?? pairsOf(manifest, property).filter(({ from }) => holdsIn.has(from));
}

function instantiate(manifest: Manifest, relation: Relation, { chain, super: parent }: Inclusion): Instance[] {
  let paths: Slice[][] = [[]];
  for (const property of chain) {
    paths = paths.flatMap((path) =>
      scopeOf(manifest, relation, property)
        .filter(({ from }) => path.length === 0 || path[path.length - 1].pair.to === from)
        .map((pair) => [...path, { property, pair }]),
    );
  }
  return paths.map((steps) => {
    const pair = { from: steps[0].pair.from, to: steps[steps.length - 1].pair.to };
    return { relation, steps, target: { property: parent, pair } };
  });
}

function writeInstance(
  manifest: Manifest,
  { relation, steps, target }: Instance,
  transitivity: Transitivity,
  roles: Roles,
  output: Output,
): void {
  const { from, to } = target.pair;
  if (relation.isData) {
    const [sub, parent] = [steps[0], target].map(({ property }) => roles.data(property.iri, from));
    output.add({ kind: "subDataPropertyOf", sub, super: parent });
    return;
  }
  const chain = steps.map((step) => roles.all(step));
  if (roles.isSplit(target.property.iri) && !hasPair(pairsOf(manifest, target.property), from, to)) {
    output.subClassOf(
      chain.reduceRight((filler, step) => some(step, filler), THING),
      NOTHING,
    );
  } else if (steps.length > 1) {
    output.include(chain, transitivity.reads(target) ? roles.stated(target) : roles.all(target));
  } else {
    output.include([roles.stated(steps[0])], roles.stated(target));
    if (roles.derived.has(sliceKey(steps[0]))) output.include(chain, roles.all(target));
  }
}

function writeDisjointness(manifest: Manifest, relation: Relation, roles: Roles, output: Output): void {
  const { disjoint, isData } = relation;
  for (const pair of disjoint.flatMap((property) => scopeOf(manifest, relation, property))) {
    const present = disjoint.filter((property) => hasPair(pairsOf(manifest, property), pair.from, pair.to));
    if (present.length < 2) continue;
    output.add(
      isData
        ? { kind: "disjointDataProperties", properties: present.map(({ iri }) => roles.data(iri, pair.from)) }
        : { kind: "disjointProperties", properties: present.map((property) => roles.all({ property, pair })) },
    );
  }
}
