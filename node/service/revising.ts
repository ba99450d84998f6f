// Serves a stored version as a revision of the one before, where an update has changed only assertions.
import type { Manifest } from "../../core/federation/model.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import type { Entity } from "../../core/logic/terms.ts";
import type { ComponentNode } from "../component-node.ts";
import type { AssertionChange } from "../revision.ts";
import { emptyPart, type OntologyPart } from "../store/ontology-part.ts";
import type { Parts } from "../store/version.ts";
import { countsOf, type Loaded } from "./loaded.ts";

export function declaredIn(parts: Iterable<{ readonly content: OntologyPart }>): Entity[] {
  return [...parts].flatMap(({ content }) => content.declared.map(([kind, iri]) => ({ kind, iri })));
}

/** Without its `parts`, it has no successors. */
export function ofNode(manifest: Manifest, node: ComponentNode, parts?: Parts<OntologyPart>): Loaded {
  const { revision } = node;
  const counts = {
    ...countsOf(revision.base.component),
    privateAxioms: revision.privateAxiomCount,
    individuals: revision.individualCount,
  };
  return {
    reasoner: node,
    counts: () => counts,
    export: async (format) => (await import("../store/export.ts")).exportOntology(manifest, revision.stated, format),
    ...(parts && {
      known: { names: revision.names, schema: revision.base.component.ontology },
      revise(next): Loaded | undefined {
        const change = changeBetween(parts, next as Parts<OntologyPart>, revision.base.stated);
        const revised = change && revision.after(manifest, change);
        return revised && ofNode(manifest, node.revised(revised), next as Parts<OntologyPart>);
      },
    }),
  };
}

/** Nothing if the parts differ in more than axioms and new declarations. An edit keeps the axioms that it does not touch. */
function changeBetween(
  before: Parts<OntologyPart>,
  after: Parts<OntologyPart>,
  { prefixes }: Ontology,
): AssertionChange | undefined {
  const [added, removed, declared]: [Axiom[][], Axiom[][], Entity[][]] = [[], [], []];
  const isPlain = (part: OntologyPart): boolean =>
    [part.iris, part.annotations, part.imports, part.missingImports, part.unused, part.warnings].every(
      ({ length }) => length === 0,
    ) &&
    part.text === undefined &&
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
