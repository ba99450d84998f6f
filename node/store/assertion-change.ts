import type { Axiom } from "../../core/logic/axioms.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import { type Entity, FED } from "../../core/logic/terms.ts";
import type { AssertionChange } from "../revision.ts";
import { emptyPart, type OntologyPart } from "./ontology-part.ts";
import type { Parts } from "./version.ts";

export function declaredIn(parts: Iterable<{ readonly content: OntologyPart }>): Entity[] {
  return [...parts].flatMap(({ content }) => content.declared.map(([kind, iri]) => ({ kind, iri })));
}

/** Nothing if the parts differ in more than axioms and new declarations. An edit keeps the axioms that it does not touch. */
export function changeBetween(
  before: Parts<OntologyPart>,
  after: Parts<OntologyPart>,
  { prefixes }: Pick<Ontology, "prefixes">,
): AssertionChange | undefined {
  const [added, removed, declared]: [Axiom[][], Axiom[][], Entity[][]] = [[], [], []];
  // What a `fed:` annotation in a member's text names can change with any individual.
  const isPlain = (part: OntologyPart): boolean =>
    [part.iris, part.annotations, part.imports, part.missingImports, part.unused, part.warnings].every(
      ({ length }) => length === 0,
    ) &&
    !part.text?.includes(FED) &&
    part.prefixes.every(([prefix, namespaces]) => namespaces.every((iri) => prefixes.get(prefix)?.includes(iri)));
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const [old, fresh] = [before.get(name), after.get(name)];
    if (old?.content === fresh?.content) continue;
    const [was, is] = [old?.content ?? emptyPart(name), fresh?.content ?? emptyPart(name)];
    const isTrimmed = was.declared === is.declared && was.annotations === is.annotations;
    const isWhole = old ? !fresh && isPlain(was) && was.declared.length + was.prefixes.length === 0 : isPlain(is);
    if (!isTrimmed && !isWhole) return undefined;
    const kept = new Set(is.items);
    removed.push(was.items.filter((axiom) => !kept.delete(axiom)));
    added.push([...kept]);
    if (fresh && !old) declared.push(declaredIn([fresh]));
  }
  return { added: added.flat(), removed: removed.flat(), declared: declared.flat() };
}
