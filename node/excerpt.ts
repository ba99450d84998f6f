import { entriesOf } from "../core/federation/entries.ts";
import type { Component, Manifest } from "../core/federation/model.ts";
import type { Axiom } from "../core/logic/axioms.ts";
import { forEachName } from "../core/logic/names.ts";
import type { Signature } from "../core/logic/ontology.ts";
import type { Numbered } from "../core/protocol/premises.ts";
import type { Excerpt } from "../proto/generated/ontofed/v1/round.ts";

/** The manifest and the component as they would be with only some of their axioms. */
export function takeExcerpt(
  manifest: Manifest,
  component: Component,
  { axioms: places, allBut, omittedEntries, firstPremise }: Excerpt,
): { manifest: Manifest; component: Component } {
  const all = component.privateAxioms;
  const listed = new Set(places);
  const kept = allBut ? [...all.keys()].filter((place) => !listed.has(place)) : places;
  const privateAxioms = kept.map(
    (place): Numbered<Axiom> => (firstPremise > 0 ? { ...all[place], premise: firstPremise + place } : all[place]),
  );
  const omitted = new Set(entriesOf(manifest).filter((_, place) => omittedEntries.includes(place)));
  const { ontology } = component;
  const signature = { ...ontology.signature, individual: individualsIn(privateAxioms) };
  return {
    manifest: {
      ...manifest,
      transitive: manifest.transitive.filter((entry) => !omitted.has(entry)),
      subProperties: manifest.subProperties.filter((entry) => !omitted.has(entry)),
    },
    component: { ...component, privateAxioms, ontology: { ...ontology, signature } },
  };
}

function individualsIn(axioms: readonly Axiom[]): Signature["individual"] {
  const individuals: Signature["individual"] = new Map();
  for (const axiom of axioms) {
    forEachName(axiom, (kind, iri) => {
      if (kind === "individual") individuals.set(iri, axiom);
    });
  }
  return individuals;
}
