import { outerNames } from "../../../core/federation/foreign-names.ts";
import type { ComponentIndex } from "../../../core/federation/model.ts";
import { type Iri, invert, type ObjectProperty } from "../../../core/logic/terms.ts";
import { append } from "../draft/bounds.ts";
import type { Holdings } from "../draft/claims.ts";
import { stemOf } from "../draft/names.ts";
import { type Evidence, findSharedComplements, soleOf } from "./evidence.ts";
import { findHomes, findSharedStems } from "./homes.ts";
import type { Survey } from "./survey.ts";
import type { Told } from "./told.ts";

/** A class that is common only because several components speak of it as their own. */
export interface Contest {
  readonly claimants: readonly ComponentIndex[];
  /** The component in whose namespace it is. */
  readonly home: ComponentIndex | undefined;
}

export interface Ownership extends Holdings {
  readonly contested: ReadonlyMap<Iri, Contest>;
  /** The classes of an outside vocabulary that several components use, given to the only one that speaks of them. */
  readonly adopted: readonly Iri[];
  /** The individuals of which nothing tells where they live. */
  readonly undecided: readonly Iri[];
}

/** What it was told comes first, then what the axioms force, and then what namespaces and mentions suggest. */
export function decideOwners(survey: Survey, told: Told): Ownership {
  const { evidence, ontologies } = survey;
  const homes = findHomes(survey);
  const sharedStems = findSharedStems(survey);
  const complements = findSharedComplements(ontologies);
  const owners = new Map<Iri, ComponentIndex>();
  const common = new Set<Iri>();
  const contested = new Map<Iri, Contest>();
  const homeOf = (iri: Iri): ComponentIndex | undefined => homes.get(stemOf(iri) ?? "");
  const suggested = (iri: Iri, { mentioners }: Evidence): ComponentIndex | undefined =>
    homeOf(iri) ?? soleOf(mentioners) ?? soleOf(mentioners.filter((index) => ontologies[index].labels.has(iri)));

  function ownerOfClass(iri: Iri, known: Evidence): ComponentIndex | undefined {
    const home = homeOf(iri);
    const isShared = sharedStems.has(stemOf(iri)) || complements.has(iri);
    if (home === undefined && known.mentioners.length > 1 && isShared) return undefined;
    const claimants = known.mentioners.filter((index) => index === home || known.placers.has(index));
    if (claimants.length > 1) contested.set(iri, { claimants, home });
    return claimants.length > 0 ? soleOf(claimants) : suggested(iri, known);
  }

  const individuals: [Iri, Evidence][] = [];
  for (const [iri, known] of evidence) {
    const owner = told.ownerOf(iri) ?? (known.isClass ? (ownerOfClass(iri, known) ?? "common") : undefined);
    if (owner === undefined) individuals.push([iri, known]);
    else if (owner === "common") common.add(iri);
    else owners.set(iri, owner);
  }

  const { bounded, subjects } = surveyAssertions(survey, owners);
  const undecided: Iri[] = [];
  for (const [iri, known] of individuals) {
    const placers = [...known.placers.keys()];
    // With several, any one will do: the axioms of the others are then reported as being in the way.
    const placer = placers.find((index) => index === homeOf(iri)) ?? placers.at(0);
    const owner =
      placer ??
      homeOf(iri) ??
      soleOf(bounded.get(iri) ?? []) ??
      suggested(iri, known) ??
      soleOf(subjects.get(iri) ?? []);
    if (owner === undefined) undecided.push(iri);
    else owners.set(iri, owner);
  }

  const implicit = new Set<Iri>();
  for (const [iri, { mentioners, isClass }] of evidence) {
    if (!isClass && owners.has(iri) && soleOf(mentioners) === owners.get(iri)) implicit.add(iri);
  }
  const preferred = new Map(told.patterns);
  // A whole namespace stays right as its ontology grows.
  for (const [stem, home] of homes) {
    const isOpen = !owners.has(stem) && told.ownerOf(stem) === undefined;
    if (isOpen) preferred.set(`${stem}*`, home);
  }
  const housed = new Set<ComponentIndex | undefined>(homes.values());
  const adopted = [...evidence]
    .filter(([iri, { isClass, mentioners }]) => isClass && mentioners.length > 1 && housed.has(owners.get(iri)))
    .flatMap(([iri]) => (homeOf(iri) === undefined && told.ownerOf(iri) === undefined ? iri : []));
  return { owners, common, implicit, preferred, contested, adopted, undecided };
}

interface Assertions {
  /** The owners of the domains and ranges that apply to each individual. */
  readonly bounded: ReadonlyMap<Iri, readonly ComponentIndex[]>;
  /** The components in which each individual is the subject of an edge. */
  readonly subjects: ReadonlyMap<Iri, readonly ComponentIndex[]>;
}

function surveyAssertions(
  { ontologies, bounds, evidence }: Survey,
  owners: ReadonlyMap<Iri, ComponentIndex>,
): Assertions {
  const bounded = new Map<Iri, ComponentIndex[]>();
  const subjects = new Map<Iri, ComponentIndex[]>();
  function bind(individual: Iri, property: ObjectProperty): void {
    if (evidence.get(individual)?.placers.size !== 0) return;
    for (const name of bounds.domainsOf(property).flatMap((bound) => outerNames(bound.class))) {
      const owner = owners.get(name);
      if (owner !== undefined) append(bounded, individual, owner);
    }
  }
  for (const [index, { axioms }] of ontologies.entries()) {
    for (const axiom of axioms) {
      if (axiom.kind !== "propertyAssertion") continue;
      append(subjects, axiom.subject, index);
      bind(axiom.subject, axiom.property);
      bind(axiom.object, invert(axiom.property));
    }
  }
  return { bounded, subjects };
}
