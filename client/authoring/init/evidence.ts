import { namesAboutOwnDomain, outerNames } from "../../../core/federation/foreign-names.ts";
import type { ComponentIndex } from "../../../core/federation/model.ts";
import { writeManchesterAxiom } from "../../../core/formats/write-manchester.ts";
import type { Axiom } from "../../../core/logic/axioms.ts";
import type { Ontology } from "../../../core/logic/ontology.ts";
import { FED, type Iri, isAnonymous, OWL } from "../../../core/logic/terms.ts";
import { append } from "../draft/bounds.ts";

/** The names that must not be another component's. A domain or range may be, once its property is a link. */
export function namesPlacedBy(axiom: Axiom): readonly Iri[] {
  return axiom.kind === "domain" || axiom.kind === "range" ? [] : namesAboutOwnDomain(axiom, () => false);
}

/** Tells what an axiom says from where it is written. */
export function textOf(axiom: Axiom): string {
  return writeManchesterAxiom(axiom, (iri) => `<${iri}>`);
}

/** The classes whose complement several components define alike. With an owner, that would be all of the others' domains. */
export function findSharedComplements(ontologies: readonly Ontology[]): Set<Iri> {
  const firstIn = new Map<string, ComponentIndex>();
  const shared = new Set<Iri>();
  for (const [index, { axioms }] of ontologies.entries()) {
    for (const axiom of axioms) {
      if (axiom.kind !== "equivalentClasses") continue;
      const negated = axiom.classes.flatMap((member) => (member.kind === "not" ? outerNames(member.operand) : []));
      if (negated.length === 0) continue;
      const text = textOf(axiom);
      if (!firstIn.has(text)) firstIn.set(text, index);
      if (firstIn.get(text) !== index) for (const iri of negated) shared.add(iri);
    }
  }
  return shared;
}

/** What the files show of where a class or individual lives. */
export interface Evidence {
  readonly isClass: boolean;
  readonly isIndividual: boolean;
  readonly mentioners: readonly ComponentIndex[];
  /** The components that speak of it as their own, each with the first axiom that does. */
  readonly placers: ReadonlyMap<ComponentIndex, Axiom>;
}

export function gatherEvidence(ontologies: readonly Ontology[]): Map<Iri, Evidence> {
  const mentioners = new Map<Iri, ComponentIndex[]>();
  const placers = new Map<Iri, Map<ComponentIndex, Axiom>>();
  for (const [index, { signature, axioms }] of ontologies.entries()) {
    for (const iri of new Set([...signature.class.keys(), ...signature.individual.keys()])) {
      if (!isAnonymous(iri) && !iri.startsWith(OWL) && !iri.startsWith(FED)) append(mentioners, iri, index);
    }
    for (const axiom of axioms) {
      for (const iri of namesPlacedBy(axiom)) {
        const known = placers.get(iri) ?? new Map<ComponentIndex, Axiom>();
        if (!known.has(index)) placers.set(iri, known.set(index, axiom));
      }
    }
  }
  const evidence = new Map<Iri, Evidence>();
  for (const [iri, indexes] of mentioners) {
    evidence.set(iri, {
      isClass: indexes.some((index) => ontologies[index].signature.class.has(iri)),
      isIndividual: indexes.some((index) => ontologies[index].signature.individual.has(iri)),
      mentioners: indexes,
      placers: placers.get(iri) ?? new Map(),
    });
  }
  return evidence;
}

/** The component that all agree on, if there is one. */
export function soleOf(indexes: Iterable<ComponentIndex>): ComponentIndex | undefined {
  const distinct = new Set(indexes);
  return distinct.size === 1 ? [...distinct][0] : undefined;
}
