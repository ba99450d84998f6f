import { badInput, type OntofedError } from "../../../core/errors.ts";
import { abbreviate } from "../../../core/federation/curies.ts";
import { allDomains } from "../../../core/federation/domains.ts";
import { forward } from "../../../core/federation/inclusions.ts";
import type { Component, Manifest } from "../../../core/federation/model.ts";
import { pairsOf } from "../../../core/federation/pairs.ts";
import { Placement } from "../../../core/federation/placement.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { THING } from "../../../core/logic/expressions.ts";
import { type Iri, isAnonymous, TOP } from "../../../core/logic/terms.ts";
import { anyOf, Output, originalOf, topOf, withoutOrigin } from "./building.ts";
import { findViolations, type Violation } from "./dl-rules.ts";
import { disputedDatatypes, PrivateNames } from "./private-names.ts";
import { collectRelations } from "./relations.ts";
import { Roles } from "./roles.ts";
import { planSplits } from "./split-plan.ts";
import { writeAxiom } from "./write-axiom.ts";
import { writeRelations } from "./write-relations.ts";

/**
 * A property keeps its name unless its pairs differ in meaning, or keeping it would leave OWL 2 DL: it may be simple
 * where it is counted and yet composite elsewhere. Such a property is split, and the translation is made again.
 * Splitting more, with `alwaysSplit`, never changes what follows.
 */
export function translateFederation(
  manifest: Manifest,
  components: readonly Component[],
  alwaysSplit: Iterable<Iri> = [],
): Statement[] {
  const relations = collectRelations(manifest, components);
  const disputed = disputedDatatypes(components);
  const forced = new Set(alwaysSplit);
  for (;;) {
    const output = new Output({ file: manifest.file, line: 0 });
    const roles = new Roles(manifest, planSplits(manifest, components, relations, forced), output);
    writeDomains(manifest, components, output);
    writeRelations(manifest, relations, roles, output);
    for (const component of components) {
      const { index, publicAxioms, privateAxioms } = component;
      const names = new PrivateNames(manifest, component, disputed, output);
      const context = { manifest, placement: Placement.inComponent(manifest, index), names, roles, output };
      for (const axiom of [...publicAxioms, ...privateAxioms]) {
        output.origin = axiom;
        writeAxiom(context, withoutOrigin(axiom), index);
      }
    }

    const violations = findViolations(output.axioms);
    if (violations.length === 0) return output.axioms.map(({ statement }) => statement);
    const count = forced.size;
    for (const { property } of violations) forced.add(originalOf(property));
    if (forced.size === count) throw refusal(manifest, violations[0]);
  }
}

/** The domains partition everything and have a member each; names and edges stay where the manifest puts them. */
function writeDomains(manifest: Manifest, components: readonly Component[], output: Output): void {
  const tops = allDomains(manifest).map((index) => topOf(manifest, index));
  output.subClassOf(THING, anyOf(tops));
  if (tops.length > 1) output.add({ kind: "disjointClasses", classes: tops });
  // A named witness would be listed among the individuals, and keys would apply to it.
  for (const [index, top] of tops.entries())
    output.add({ kind: "classAssertion", class: top, individual: `_:c${index}` });

  const properties = new Set(manifest.links.keys());
  for (const { index, ontology } of components) {
    for (const iri of ontology.signature.objectProperty.keys()) properties.add(iri);
    for (const iri of ontology.signature.class.keys()) {
      const owner = manifest.ownerOf(iri);
      if (owner !== undefined && !iri.startsWith(TOP)) output.subClassOf({ kind: "class", iri }, tops[owner]);
    }
    for (const individual of ontology.signature.individual.keys()) {
      if (isAnonymous(individual)) continue;
      output.add({ kind: "classAssertion", class: tops[manifest.ownerOf(individual) ?? index], individual });
    }
  }
  for (const property of [...properties].map(forward)) {
    for (const [index, top] of tops.entries()) {
      const targets = pairsOf(manifest, property).filter(({ from }) => from === index);
      output.subClassOf(top, { kind: "only", property, filler: anyOf(targets.map(({ to }) => tops[to])) });
    }
  }
}

function refusal(manifest: Manifest, { rule, property, origin }: Violation): OntofedError {
  const name = abbreviate(originalOf(property), manifest.prefixes);
  return badInput(
    rule === "simple"
      ? `cannot flatten to OWL 2 DL: this axiom needs ${name} to be simple, but transitivity or a chain implies ` +
          "edges of it there. Use a simple sub-property in this axiom."
      : `cannot flatten to OWL 2 DL: the chains and transitive entries that imply ${name} depend on each other in ` +
          "a cycle, which is not regular. Remove one of them, or join the transitive entries into one.",
    origin,
  );
}
