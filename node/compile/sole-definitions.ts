import type { Axiom, Statement } from "../../core/logic/axioms.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { CONTRADICTION, type ConceptId, EVERYTHING, PROPERTY_PROBE } from "../../core/logic/ids.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { Numbered } from "../../core/protocol/premises.ts";
import type { Compiler } from "./compiler.ts";

/** The classes with one definition, and no other axiom that has them alone on its left. */
export function soleDefinitions(
  compiler: Compiler,
  axioms: readonly Axiom[],
  located: (axiom: Axiom, compile: () => void) => void,
): Map<ConceptId, ConceptId> {
  const { projection, formulas, self } = compiler;
  // Only a definition that cannot be tested is made lazy, so most large ontologies need no look at theirs.
  if (!axioms.some((axiom) => axiom.kind === "equivalentClasses" && !axiom.classes.every(isPositive))) return new Map();
  const defining = new Map<Iri, Numbered<Axiom> & { classes: readonly ClassExpression[] }>();
  const constrained = new Set<Iri>();
  for (const axiom of axioms) {
    if (axiom.kind === "subClassOf" && axiom.sub.kind === "class") constrained.add(axiom.sub.iri);
    if (axiom.kind !== "equivalentClasses") continue;
    const names = axiom.classes.filter((member) => member.kind === "class");
    for (const { iri } of names) {
      if (names.length > 1 || axiom.classes.length > 2 || defining.has(iri)) constrained.add(iri);
      defining.set(iri, axiom);
    }
  }
  const definitions = new Map<ConceptId, ConceptId>();
  for (const [iri, axiom] of defining) {
    const body = axiom.classes.find((member) => member.kind !== "class");
    if (!body || constrained.has(iri)) continue;
    located(axiom, () => {
      const atom = projection.concept({ kind: "class", iri }, self);
      if (atom === EVERYTHING || atom === CONTRADICTION || formulas.of(atom).kind !== "atom") return;
      definitions.set(atom, projection.concept(body, self));
      compiler.lazyPremises.set(atom, axiom.premise);
    });
  }
  return definitions;
}

/** The class that a question defines for each property. Unless it is lazy, every individual with a value must decide it. */
export function asProbeDefinition(statement: Statement): Axiom[] {
  const [defined] = statement.kind === "equivalentClasses" ? statement.classes : [];
  return defined?.kind === "class" && defined.iri.startsWith(PROPERTY_PROBE)
    ? [{ ...statement, file: "", line: 0 }]
    : [];
}

/** Whether it is built from names by intersection and `some` alone. */
function isPositive(expression: ClassExpression): boolean {
  if (expression.kind === "and") return expression.operands.every(isPositive);
  return expression.kind === "class" || (expression.kind === "some" && isPositive(expression.filler));
}
