import { describeEntry } from "../../core/federation/entries.ts";
import type { Manifest, Pair } from "../../core/federation/model.ts";
import { describeAxiom } from "../../core/formats/write-functional.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import { type ObjectProperty, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY } from "../../core/logic/terms.ts";
import type { Source } from "./automaton.ts";
import { DATA, inverseOf, type Properties, type PropertyId } from "./properties.ts";
import { type Chain, PropertyPaths } from "./property-paths.ts";

export const UNIVERSAL_PROPERTY: ObjectProperty = { iri: TOP_OBJECT_PROPERTY, inverse: false };

/** Reads the hierarchy, the chains and the manifest's entries. They are needed before any class axiom. */
export function buildPropertyBox(
  manifest: Manifest,
  properties: Properties,
  publicAxioms: readonly Axiom[],
  privateAxioms: readonly Axiom[],
): PropertyPaths {
  const link = (iri: string): PropertyId => properties.object({ iri, inverse: false });
  const here = { from: properties.self, to: properties.self };
  const publicChains = publicAxioms.flatMap((axiom) => readAxiom(properties, axiom, undefined));
  const privateChains = privateAxioms.flatMap((axiom) => readAxiom(properties, axiom, here));
  for (const entry of manifest.subProperties) {
    for (const pair of entry.along) properties.include(link(entry.sub), link(entry.super), pair);
  }

  // With one hub that everything reaches, a symmetric and transitive property connects the whole component.
  const universal = properties.object(UNIVERSAL_PROPERTY);
  properties.include(universal, inverseOf(universal), here);
  const builtIn = { file: "OWL 2", line: 0, describe: (): string => "owl:topObjectProperty is transitive" };
  privateChains.push({ word: [universal, universal], super: universal, source: builtIn });

  const paths = new PropertyPaths(properties, [publicAxioms, privateAxioms]);
  const entries = manifest.transitive.map((entry) => ({
    entry,
    text: describeEntry(manifest, entry, (iri) => `<${iri}>`),
  }));
  // Sorted, since every node must number them alike however its copy of the manifest is laid out.
  entries.sort((first, second) => (first.text < second.text ? -1 : 1));
  for (const { entry, text } of entries) {
    paths.addTransitiveAlong(link(entry.property), entry.along, { ...entry, describe: () => text });
  }
  paths.addChains(publicChains, true);
  paths.addChains(privateChains, false);
  paths.checkRegularity();
  return paths;
}

export function functionalIn(properties: Properties, axioms: readonly Axiom[]): Set<PropertyId> {
  const functional = new Set<PropertyId>();
  for (const axiom of axioms) {
    if (axiom.kind === "functional") functional.add(properties.object(axiom.property));
    if (axiom.kind === "inverseFunctional") functional.add(inverseOf(properties.object(axiom.property)));
  }
  return functional;
}

const NO_CHAINS: readonly Chain[] = [];

/** Records an axiom's inclusions, and returns its chains. */
function readAxiom(properties: Properties, axiom: Axiom, pair: Pair | undefined): readonly Chain[] {
  switch (axiom.kind) {
    case "subPropertyOf":
      return readChain(properties, axiom, [axiom.sub], axiom.super, pair);
    case "propertyChain":
      return readChain(properties, axiom, axiom.chain, axiom.super, pair);
    case "transitive":
      return readChain(properties, axiom, [axiom.property, axiom.property], axiom.property, pair);
    case "equivalentProperties":
      equate(
        properties,
        axiom.properties.map((property) => properties.object(property)),
        pair,
      );
      return NO_CHAINS;
    case "inverseProperties":
      equate(properties, [properties.object(axiom.first), inverseOf(properties.object(axiom.second))], pair);
      return NO_CHAINS;
    case "symmetric":
      properties.include(properties.object(axiom.property), inverseOf(properties.object(axiom.property)), pair);
      return NO_CHAINS;
    case "subDataPropertyOf":
      if (axiom.super === TOP_DATA_PROPERTY) return NO_CHAINS;
      properties.include(properties.data(axiom.sub), properties.data(axiom.super), { from: properties.self, to: DATA });
      return NO_CHAINS;
    case "equivalentDataProperties":
      equate(
        properties,
        axiom.properties.map((iri) => properties.data(iri)),
        { from: properties.self, to: DATA },
      );
      return NO_CHAINS;
    default:
      // compile-axiom.ts has the exhaustive switch.
      return NO_CHAINS;
  }
}

function readChain(
  properties: Properties,
  axiom: Axiom,
  steps: readonly ObjectProperty[],
  above: ObjectProperty,
  pair: Pair | undefined,
): readonly Chain[] {
  // It says nothing within a component, and for links the missing-pair check has refused the rest.
  if (above.iri === TOP_OBJECT_PROPERTY) return NO_CHAINS;
  const word = steps.map((step) => properties.object(step));
  if (word.length === 1) {
    properties.include(word[0], properties.object(above), pair);
    return NO_CHAINS;
  }
  const source: Source = { file: axiom.file, line: axiom.line, describe: () => describeAxiom(axiom) };
  return [{ word, super: properties.object(above), source }];
}

function equate(properties: Properties, members: readonly PropertyId[], pair: Pair | undefined): void {
  members.forEach((member, index) => {
    properties.include(member, members[(index + 1) % members.length], pair);
  });
}
