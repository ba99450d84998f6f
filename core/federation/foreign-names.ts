import { badInput, describeOrigin } from "../errors.ts";
import { describeAxiom } from "../formats/write-functional.ts";
import type { Axiom, Statement } from "../logic/axioms.ts";
import type { ClassExpression } from "../logic/expressions.ts";
import type { Signature } from "../logic/ontology.ts";
import { type Iri, TOP } from "../logic/terms.ts";
import { abbreviate, STANDARD_PREFIXES } from "./curies.ts";
import { allDomains, domainName } from "./domains.ts";
import type { ComponentIndex, Manifest } from "./model.ts";

const REFUSALS_SHOWN = 20;

/** Refuses a name with two owners, a `top:` name of no component, and a link that is used as a data property. */
export function checkOwners(manifest: Manifest, signature: Signature): void {
  for (const [iri, origin] of signature.class) {
    if (manifest.ownerOf(iri) !== undefined || !iri.startsWith(TOP)) continue;
    const tops = allDomains(manifest)
      .map((domain) => `top:${domainName(manifest, domain)}`)
      .join(", ");
    throw badInput(`top:${iri.slice(TOP.length)} names no component of ${manifest.file}. Use one of ${tops}.`, origin);
  }
  for (const iri of signature.individual.keys()) manifest.ownerOf(iri);
  for (const [iri, origin] of signature.dataProperty) {
    if (!manifest.links.has(iri)) continue;
    throw badInput(
      `${abbreviate(iri, manifest.prefixes)} is a data property, and those are local. ` +
        `Remove it from links in ${manifest.file}.`,
      origin,
    );
  }
}

/** Refuses the private axioms that would be vacuous or absurd, because they speak of another component's domain. */
export function checkForeignNames(manifest: Manifest, index: ComponentIndex, axioms: readonly Axiom[]): void {
  const isForeign = (iri: Iri): boolean => (manifest.ownerOf(iri) ?? index) !== index;
  const refusals: string[] = [];
  let count = 0;
  for (const axiom of axioms) {
    const name = namesAboutOwnDomain(axiom, isForeign).find(isForeign);
    if (name !== undefined && ++count <= REFUSALS_SHOWN) refusals.push(describeRefusal(manifest, index, axiom, name));
  }
  if (count > REFUSALS_SHOWN) refusals.push(`There are ${count - REFUSALS_SHOWN} more such axioms.`);
  if (count > 0) throw badInput(refusals.join("\n"));
}

function describeRefusal(manifest: Manifest, index: ComponentIndex, axiom: Axiom, name: Iri): string {
  const here = domainName(manifest, index);
  const owner = domainName(manifest, manifest.ownerOf(name) ?? index);
  const remedy =
    axiom.kind === "domain" || axiom.kind === "range"
      ? `List ${abbreviate(axiom.property.iri, manifest.prefixes)} under links`
      : `Move the axiom to ${owner}, or reach the name through a link`;
  return (
    `${describeOrigin(axiom)}: ${abbreviate(name, manifest.prefixes)} belongs to ${owner}, but a file of ${here} ` +
    `speaks only about the domain of ${here}:\n` +
    `  ${describeAxiom(axiom, new Map([...STANDARD_PREFIXES, ...manifest.prefixes]))}\n` +
    `  ${remedy}, or change the owns lists in ${manifest.file}.`
  );
}

/** The classes and individuals that a private axiom places in the domain of its own component. */
export function namesAboutOwnDomain(statement: Statement, isForeign: (iri: Iri) => boolean): readonly Iri[] {
  switch (statement.kind) {
    case "subClassOf":
      return [...outerNames(statement.sub), ...outerNames(statement.super)];
    case "equivalentClasses":
      return statement.classes.flatMap(outerNames);
    case "disjointUnion":
      return [statement.union, ...statement.classes.flatMap(outerNames)];
    case "hasKey":
    case "domain":
    case "range":
    case "dataDomain":
      return outerNames(statement.class);
    case "classAssertion":
      return [statement.individual, ...outerNames(statement.class)];
    case "sameIndividual":
      return statement.individuals;
    case "propertyAssertion":
    case "negativePropertyAssertion":
      return isForeign(statement.object) ? [statement.subject] : [];
    case "dataAssertion":
    case "negativeDataAssertion":
      return [statement.subject];
    case "disjointClasses":
    case "differentIndividuals":
    case "subPropertyOf":
    case "propertyChain":
    case "equivalentProperties":
    case "disjointProperties":
    case "inverseProperties":
    case "functional":
    case "inverseFunctional":
    case "reflexive":
    case "irreflexive":
    case "symmetric":
    case "asymmetric":
    case "transitive":
    case "subDataPropertyOf":
    case "equivalentDataProperties":
    case "disjointDataProperties":
    case "dataRange":
    case "functionalData":
    case "datatypeDefinition":
      return [];
  }
}

/** The names that stand neither in a filler nor under a complement. */
export function outerNames(expression: ClassExpression): readonly Iri[] {
  if (expression.kind === "class") return [expression.iri];
  if (expression.kind === "oneOf") return expression.individuals;
  if (expression.kind === "and" || expression.kind === "or") return expression.operands.flatMap(outerNames);
  return [];
}
