import { entriesOf } from "../core/federation/entries.ts";
import type { Component, Manifest } from "../core/federation/model.ts";
import type { Axiom } from "../core/logic/axioms.ts";
import { forEachName } from "../core/logic/names.ts";
import type { Signature } from "../core/logic/ontology.ts";
import type { Numbered } from "../core/protocol/premises.ts";
import type { Excerpt } from "../proto/generated/ontofed/v1/round.ts";

/** The component as it would be with only some of its axioms. */
export function takeExcerpt(component: Component, excerpt: Excerpt): Component {
  const privateAxioms = selectAxioms(component.privateAxioms, excerpt);
  const { ontology } = component;
  const signature = { ...ontology.signature, individual: individualsIn(privateAxioms) };
  return { ...component, privateAxioms, ontology: { ...ontology, signature } };
}

/** `axioms` are a component's private ones from the place `first` on. */
export function selectAxioms(axioms: readonly Axiom[], excerpt: Excerpt, first = 0): Numbered<Axiom>[] {
  const { allBut, firstPremise } = excerpt;
  const listed = new Set(excerpt.axioms.map((place) => place - first).filter((at) => at >= 0 && at < axioms.length));
  const kept = allBut ? [...axioms.keys()].filter((at) => !listed.has(at)) : [...listed];
  return kept.map((at) => (firstPremise > 0 ? { ...axioms[at], premise: firstPremise + first + at } : axioms[at]));
}

export function withoutEntries(manifest: Manifest, { omittedEntries }: Excerpt): Manifest {
  const omitted = new Set(entriesOf(manifest).filter((_, place) => omittedEntries.includes(place)));
  return {
    ...manifest,
    transitive: manifest.transitive.filter((entry) => !omitted.has(entry)),
    subProperties: manifest.subProperties.filter((entry) => !omitted.has(entry)),
  };
}

export function individualsIn(axioms: readonly Axiom[]): Signature["individual"] {
  const individuals: Signature["individual"] = new Map();
  for (const axiom of axioms) {
    forEachName(axiom, (kind, iri) => {
      if (kind === "individual") individuals.set(iri, axiom);
    });
  }
  return individuals;
}
