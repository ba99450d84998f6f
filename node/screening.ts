// What --lenient does to axioms: those that compiling would refuse as outside OWL 2 DL are left out, and listed.
import { describeOrigin, OntofedError } from "../core/errors.ts";
import type { Component, Manifest } from "../core/federation/model.ts";
import { describeAxiom } from "../core/formats/write-functional.ts";
import type { Axiom } from "../core/logic/axioms.ts";
import type { ClassExpression, DataRange } from "../core/logic/expressions.ts";
import { forEachName } from "../core/logic/names.ts";
import type { Unused } from "../core/logic/ontology.ts";
import { PropertyHierarchy } from "../core/logic/property-hierarchy.ts";
import { expressionsIn, rangesIn } from "../core/logic/ranges.ts";
import { type Iri, type ObjectProperty, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY } from "../core/logic/terms.ts";
import { Properties } from "./compile/properties.ts";
import { buildPropertyBox } from "./compile/property-box.ts";
import { IrregularChains } from "./compile/property-paths.ts";
import { Datatypes, Unusable } from "./datatypes/index.ts";

/** For each axiom that is left out, the cause. */
export type Omissions = Map<Axiom, string>;

/** The component without what it cannot use, if it is read leniently. */
export function screen(manifest: Manifest, component: Component): Component {
  if (!manifest.reading?.lenient) return component;
  const { ontology, privateAxioms } = component;
  const omitted = findOmissions(manifest, component);
  const kept = (axioms: readonly Axiom[]): Axiom[] => axioms.filter((axiom) => !omitted.has(axiom));
  const rest = {
    ...component,
    privateAxioms: kept(privateAxioms),
    ontology: { ...ontology, axioms: kept(ontology.axioms) },
  };
  return reporting(rest, omitted);
}

export function findOmissions(manifest: Manifest, component: Component): Omissions {
  const omitted: Omissions = new Map();
  const kept = (): Axiom[] => component.privateAxioms.filter((axiom) => !omitted.has(axiom));
  omitBadData(kept(), omitted);
  omitIrregularChains(manifest, { ...component, privateAxioms: kept() }, omitted);
  omitNonSimpleUses(kept(), omitted);
  return omitted;
}

/** The component as it tells of these omissions, and of the imports that it does without. */
export function reporting(component: Component, omitted: Omissions): Component {
  const { ontology } = component;
  const unused = [...omitted].map(([axiom, cause]): Unused => {
    const { file, line } = axiom;
    return { kind: "omitted", cause, text: describeAxiom(axiom), file, line };
  });
  const missingImports = ontology.missingImports.map((missing) => ({ ...missing, isOptional: true }));
  return { ...component, ontology: { ...ontology, unused: [...ontology.unused, ...unused], missingImports } };
}

function omitBadData(axioms: readonly Axiom[], omitted: Omissions): void {
  const passes = (axiom: Axiom, check: () => void): boolean => {
    try {
      check();
    } catch (error) {
      if (!(error instanceof OntofedError)) throw error;
      // A limit is left for compiling to meet, where it gives no answer.
      if (error instanceof Unusable) omitted.set(axiom, error.summary);
    }
    return !omitted.has(axiom);
  };
  const definitions = new Map<Iri, DataRange>();
  const quiet = (): void => undefined;
  for (const axiom of axioms) {
    if (axiom.kind !== "datatypeDefinition") continue;
    const earlier = definitions.get(axiom.datatype);
    if (earlier) {
      if (JSON.stringify(earlier) !== JSON.stringify(axiom.range)) omitted.set(axiom, "a datatype is defined twice");
      continue;
    }
    definitions.set(axiom.datatype, axiom.range);
    if (!passes(axiom, () => new Datatypes(definitions, quiet).define(axiom.datatype)))
      definitions.delete(axiom.datatype);
  }
  const datatypes = new Datatypes(definitions, quiet);
  for (const axiom of axioms) {
    if (omitted.has(axiom)) continue;
    if (misusesTopDataProperty(axiom))
      omitted.set(axiom, "OWL 2 DL allows owl:topDataProperty only as a super-property");
    else for (const range of rangesIn(axiom)) passes(axiom, () => datatypes.valuesOf(range));
  }
}

function misusesTopDataProperty(axiom: Axiom): boolean {
  if (axiom.kind === "subDataPropertyOf") return axiom.sub === TOP_DATA_PROPERTY && axiom.super !== TOP_DATA_PROPERTY;
  let isUsed = false;
  forEachName(axiom, (_, iri) => {
    isUsed ||= iri === TOP_DATA_PROPERTY;
  });
  return isUsed;
}

/** Of each cycle, the chain that was written last goes. */
function omitIrregularChains(
  manifest: Manifest,
  { index, publicAxioms, privateAxioms }: Component,
  omitted: Omissions,
): void {
  const box = privateAxioms.filter((axiom) =>
    /^(subPropertyOf|propertyChain|transitive|symmetric|(equivalent|inverse)Properties)$/.test(axiom.kind),
  );
  for (;;) {
    try {
      buildPropertyBox(manifest, new Properties(manifest, index, []), publicAxioms, box);
      return;
    } catch (error) {
      if (!(error instanceof IrregularChains)) throw error;
      const written = new Set(error.sources.map((source) => describeOrigin(source) + source.describe()));
      const at = box.findLastIndex(
        (axiom) => axiom.kind === "propertyChain" && written.has(describeOrigin(axiom) + describeAxiom(axiom)),
      );
      // The cycle is among links, which are every owner's business.
      if (at < 0) return;
      omitted.set(box.splice(at, 1)[0], "property chains feed each other in a cycle");
    }
  }
}

function omitNonSimpleUses(axioms: readonly Axiom[], omitted: Omissions): void {
  const composite = axioms.flatMap((axiom): [Iri, Axiom | undefined][] => {
    if (axiom.kind === "transitive") return [[axiom.property.iri, axiom]];
    return axiom.kind === "propertyChain" ? [[axiom.super.iri, axiom]] : [];
  });
  const wayUpTo = new PropertyHierarchy(axioms).waysUp([...composite, [TOP_OBJECT_PROPERTY, undefined]]);
  for (const axiom of axioms) {
    for (const { iri } of mustBeSimpleIn(axiom)) {
      const way = wayUpTo(iri)?.map(describeOrigin);
      if (way) omitted.set(axiom, `<${iri}> is not simple${way.length > 0 ? `, by ${way.join(", ")}` : ""}`);
    }
  }
}

function mustBeSimpleIn(axiom: Axiom): readonly ObjectProperty[] {
  if (axiom.kind === "disjointProperties") return axiom.properties;
  const { kind } = axiom;
  if (kind === "functional" || kind === "inverseFunctional" || kind === "irreflexive" || kind === "asymmetric") {
    return [axiom.property];
  }
  const asserted = assertedIn(axiom);
  // "At least one" and "none" need no counting, and a loop that is only asserted needs no test.
  return expressionsIn(axiom).flatMap((each) => {
    if (each.kind === "self") return asserted.has(each) ? [] : [each.property];
    const counts = each.kind === "min" || each.kind === "max" || each.kind === "exactly";
    return counts && each.count > (each.kind === "min" ? 1 : 0) ? [each.property] : [];
  });
}

/** The expressions that the axiom only ever makes true. */
function assertedIn(axiom: Axiom): Set<ClassExpression> {
  const asserted = new Set<ClassExpression>();
  if (axiom.kind === "subClassOf") asserted.add(axiom.super);
  else if ("class" in axiom && axiom.kind !== "hasKey") asserted.add(axiom.class);
  for (const each of asserted) {
    if ("operands" in each) for (const operand of each.operands) asserted.add(operand);
    else if (each.kind === "some" || each.kind === "only") asserted.add(each.filler);
  }
  return asserted;
}
