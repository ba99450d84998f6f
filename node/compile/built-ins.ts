import type { Axiom } from "../../core/logic/axioms.ts";
import { CONTRADICTION, EVERYTHING, WITNESS } from "../../core/logic/ids.ts";
import { forEachName } from "../../core/logic/names.ts";
import { BOTTOM_DATA_PROPERTY, BOTTOM_OBJECT_PROPERTY, TOP_OBJECT_PROPERTY } from "../../core/logic/terms.ts";
import { type Compiler, imply } from "./compiler.ts";
import { DATA } from "./properties.ts";
import { UNIVERSAL_PROPERTY } from "./property-box.ts";
import { addDomain, addTrigger } from "./triggers.ts";
import { isSimple } from "./universals.ts";

/** The bottom properties have no edges, and a link has none but on its pairs. */
export function compileBuiltIns(compiler: Compiler): void {
  const { formulas, properties, self } = compiler;
  const forbid = (property: number, target: number): void =>
    addTrigger(compiler, EVERYTHING, formulas.only(self, property, target, CONTRADICTION));
  addDomain(compiler, properties.data(BOTTOM_DATA_PROPERTY), DATA, CONTRADICTION);
  for (const inverse of [false, true]) {
    // A link can be below it, so it is forbidden into every component.
    const bottom = properties.object({ iri: BOTTOM_OBJECT_PROPERTY, inverse });
    for (let target = 0; target < properties.componentCount; target++) forbid(bottom, target);
  }
  // Loading refuses axioms that imply an unlisted pair. But a question may use a local property that is
  // under a link in a component that never mentions it.
  for (let link = 0; link < 2 * properties.linkCount; link++) {
    for (let target = 0; target < properties.componentCount; target++) {
      if (properties.connects(link, self, target)) continue;
      if (target === self || !isSimple(compiler, link, target)) forbid(link, target);
    }
  }
}

/** If anything uses owl:topObjectProperty here, every element gets an edge of it to the witness. */
export function connectUniversalProperty(compiler: Compiler, axioms: readonly Axiom[]): void {
  const { formulas, properties, self } = compiler;
  const universal = properties.object(UNIVERSAL_PROPERTY);
  let used = axioms.some(buildsOnUniversalProperty);
  for (let concept = 0; formulas.mentions(universal) && concept < formulas.conceptCount && !used; concept += 2) {
    const formula = formulas.of(concept);
    used = formula.at === self && "property" in formula && formula.property >> 1 === universal >> 1;
  }
  if (used) imply(compiler, EVERYTHING, formulas.some(self, universal, self, formulas.nominal(self, WITNESS)));
}

function buildsOnUniversalProperty(axiom: Axiom): boolean {
  const { kind } = axiom;
  if (kind === "subPropertyOf") return axiom.sub.iri === TOP_OBJECT_PROPERTY;
  if (kind === "propertyChain") return axiom.chain.some(({ iri }) => iri === TOP_OBJECT_PROPERTY);
  if (kind !== "equivalentProperties" && kind !== "inverseProperties" && kind !== "domain" && kind !== "range")
    return false;
  let mentioned = false;
  forEachName(axiom, (_, iri) => {
    mentioned ||= iri === TOP_OBJECT_PROPERTY;
  });
  return mentioned;
}
