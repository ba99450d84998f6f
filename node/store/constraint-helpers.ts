// OWL has no syntax for a constraint, so an export names each with a helper class. Loading it back undoes that, or the
// helpers would show in every hierarchy.
import { isConstraint } from "../../core/formats/write-constraints.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { FED, type Iri } from "../../core/logic/terms.ts";
import type { OntologyPart } from "./ontology-part.ts";

const HELPER = `${FED}helper:constraint:`;

/** The parts must be all that the component has, since any of them may use a helper. */
export function inlineConstraintHelpers(parts: readonly OntologyPart[]): readonly OntologyPart[] {
  const meanings = new Map<Iri, ClassExpression>();
  const definitions = new Set<Axiom>();
  for (const axiom of parts.flatMap(({ items }) => items)) {
    if (axiom.kind !== "equivalentClasses" || axiom.classes.length !== 2) continue;
    const [named, meaning] = axiom.classes;
    if (named.kind !== "class" || !named.iri.startsWith(HELPER) || !isConstraint(meaning)) continue;
    if (!meanings.has(named.iri)) definitions.add(axiom);
    meanings.set(named.iri, meanings.get(named.iri) ?? meaning);
  }
  if (meanings.size === 0) return parts;
  const inline = (_: string, value: { kind?: string; iri: Iri } | null): unknown =>
    (value?.kind === "class" && meanings.get(value.iri)) || value;
  return parts.map((part) => ({
    ...part,
    // Its text would bring the helpers back. An export declares all that it uses, so the axioms will do.
    text: JSON.stringify(part.items).includes(HELPER) ? undefined : part.text,
    items: JSON.parse(
      JSON.stringify(
        part.items.filter((axiom) => !definitions.has(axiom)),
        inline,
      ),
    ),
    declared: part.declared.filter(([, iri]) => !meanings.has(iri)),
    annotations: part.annotations.filter(({ subject }) => !meanings.has(subject)),
  }));
}
