import { describeOrigin, type Origin } from "../errors.ts";
import type { Axiom } from "../logic/axioms.ts";
import type { ClassExpression } from "../logic/expressions.ts";
import { BOTTOM_OBJECT_PROPERTY, type Iri, TOP_OBJECT_PROPERTY } from "../logic/terms.ts";
import { abbreviate } from "./curies.ts";
import { domainOf } from "./domains.ts";
import { impliedPairs, type MissingPair } from "./implied-pairs.ts";
import type { Component, ComponentIndex, Manifest, Pair } from "./model.ts";
import { describePair, hasPair, loopsAt, orient, pairsOf } from "./pairs.ts";
import { classesOf, type Domains, fillerOf, isObjectRestriction, Placement, scopeOf } from "./placement.ts";

export type { MissingPair };

/** The unlisted edges that public axioms and the manifest's entries imply. It needs no private axiom. */
export function missingPairsOfSchema(manifest: Manifest, publicAxioms: readonly Axiom[]): MissingPair[] {
  return impliedPairs(manifest, publicAxioms);
}

/** The unlisted pairs that one component's restrictions, assertions and local properties need beyond the schema's. */
export function missingPairsOfComponent(
  manifest: Manifest,
  component: Component,
  publicAxioms: readonly Axiom[],
): MissingPair[] {
  if (manifest.standalone) return [];
  const ofSchema = missingPairsOfSchema(manifest, publicAxioms);
  const missing = [...ofSchema];
  // Adding a pair exposes nested restrictions and can turn a local property into a link, which then needs more.
  for (;;) {
    const repaired = withPairs(manifest, missing);
    const unknown = (needed: MissingPair[]): MissingPair[] => distinct([...missing, ...needed]).slice(missing.length);
    let found = unknown(neededByAxioms(repaired, component));
    if (found.length === 0) {
      const locals = [...component.ontology.signature.objectProperty.keys()].filter((iri) => !repaired.links.has(iri));
      const inUse = new Map(locals.map((iri) => [iri, loopsAt([domainOf(manifest, component.index)])]));
      found = unknown(impliedPairs(repaired, publicAxioms, inUse));
    }
    if (found.length === 0) return missing.slice(ofSchema.length);
    missing.push(...found);
  }
}

/** A question ranges over every domain, so a restriction is reported only if it can meet its filler from none. */
export function missingPairsOfQuestion(
  manifest: Manifest,
  expression: ClassExpression,
  ownerOf: (iri: Iri) => ComponentIndex | undefined,
): MissingPair[] {
  if (manifest.standalone) return [];
  // A name can be both an unowned individual, which has a home, and a common class, which has none.
  const placement = new Placement(manifest, (iri) => manifest.ownerOf(iri), ownerOf);
  return distinct(neededByRestrictions(placement, expression, placement.everywhere, { file: "question", line: 0 }));
}

export function describeMissingPairs(manifest: Manifest, missing: readonly MissingPair[]): string {
  const findings = distinct(missing);
  const name = (iri: Iri): string => abbreviate(iri, manifest.prefixes);
  const lines = findings.map(
    (finding) =>
      `${describeOrigin(finding)}: ${name(finding.property)} needs the pair ${describePair(manifest, finding)}: ` +
      `${finding.reason}.`,
  );
  const properties = new Set(findings.map(({ property }) => property));
  if (properties.delete(TOP_OBJECT_PROPERTY)) {
    lines.push("owl:topObjectProperty stays within a component and cannot be a link. Use a link in its place.");
  }
  if (properties.size > 0) lines.push(`Add or replace these lines under links in ${manifest.file}:`);
  const { links } = withPairs(manifest, findings);
  for (const property of properties) {
    const pairs = (links.get(property) ?? []).map((pair) => describePair(manifest, pair));
    lines.push(`  ${JSON.stringify(name(property))}: [${pairs.join(", ")}]`);
  }
  return lines.join("\n");
}

/** The unlisted pairs that restrictions and assertions need, without those that would follow from adding them. */
export function neededByAxioms(manifest: Manifest, component: Component): MissingPair[] {
  const { publicAxioms, privateAxioms } = component;
  const index = domainOf(manifest, component.index);
  const placement = Placement.inComponent(manifest, index);
  return [...publicAxioms, ...privateAxioms].flatMap((axiom): MissingPair[] => {
    if (axiom.kind !== "propertyAssertion" && axiom.kind !== "negativePropertyAssertion") {
      return classesOf(axiom).flatMap((expression) =>
        neededByRestrictions(placement, expression, scopeOf(manifest, axiom, index), axiom),
      );
    }
    const { property, file, line } = axiom;
    const from = manifest.ownerOf(axiom.subject) ?? index;
    const to = manifest.ownerOf(axiom.object) ?? index;
    if (property.iri === BOTTOM_OBJECT_PROPERTY || hasPair(pairsOf(manifest, property), from, to)) return [];
    const reason = "an assertion relates individuals of these components";
    return [{ file, line, property: property.iri, ...orient({ from, to }, property.inverse), reason }];
  });
}

function neededByRestrictions(
  placement: Placement,
  expression: ClassExpression,
  scope: Domains,
  { file, line }: Origin,
): MissingPair[] {
  const missing: MissingPair[] = [];
  placement.forEachRestriction(expression, scope, (restriction, here) => {
    if (!isObjectRestriction(restriction) || restriction.property.iri === BOTTOM_OBJECT_PROPERTY) return;
    if (placement.pairsMeetingFiller(restriction, here).length > 0) return;
    const { iri, inverse } = restriction.property;
    const [from] = here;
    const homes = placement.domainsOf(fillerOf(restriction));
    const isAnywhere = homes.length === placement.everywhere.length;
    let reason = "a restriction has a filler that lies only where the property cannot reach";
    if (restriction.kind === "self") reason = "a Self restriction relates an element to itself";
    else if (isAnywhere)
      reason = "a restriction uses it where it has no pair at all (any other one from there will do)";
    for (const to of isAnywhere ? [from] : homes) {
      const open = isAnywhere && restriction.kind !== "self" ? { open: restriction.property } : {};
      missing.push({ file, line, property: iri, ...orient({ from, to }, inverse), reason, ...open });
    }
  });
  return missing;
}

export function withPairs<Listing extends Manifest>(manifest: Listing, added: readonly MissingPair[]): Listing {
  const links = new Map<Iri, readonly Pair[]>(manifest.links);
  for (const { property, from, to } of added) {
    const listed = links.get(property) ?? [];
    if (property !== TOP_OBJECT_PROPERTY && !hasPair(listed, from, to)) links.set(property, [...listed, { from, to }]);
  }
  return { ...manifest, links };
}

function keyOf({ property, from, to }: MissingPair): string {
  return `${from} ${to} ${property}`;
}

function distinct(missing: readonly MissingPair[]): MissingPair[] {
  const first = new Map<string, MissingPair>();
  for (const pair of missing) if (!first.has(keyOf(pair))) first.set(keyOf(pair), pair);
  return [...first.values()];
}
