// Which member of a shared domain a class or an individual belongs to. Any member may use any name, so for a class this
// is a judgement. It changes no answer, only the heading that a change is listed under.
import type { Component, Manifest } from "../core/federation/model.ts";
import { localName } from "../core/formats/names.ts";
import type { Axiom } from "../core/logic/axioms.ts";
import type { Iri } from "../core/logic/terms.ts";

/** Each class that the member mentions, as `STRENGTH IRI`. Each reason outweighs all those after it. */
export function stakesIn(manifest: Manifest, { index, ontology }: Component): string[] {
  const bare = (iri: Iri): string => iri.replace(/[#/:]$/, "");
  const namespaces = new Set(ontology.iris.map(bare));
  const defined = new Set(ontology.axioms.flatMap(definedBy));
  const reasons = [
    (iri: Iri) => manifest.isClaimedBy?.(index, iri),
    (iri: Iri) => namespaces.has(bare(iri.slice(0, iri.length - localName(iri).length))),
    (iri: Iri) => ontology.declaredClasses?.has(iri),
    (iri: Iri) => ontology.labels.has(iri),
    (iri: Iri) => defined.has(iri),
  ];
  return Array.from(
    ontology.signature.class.keys(),
    (iri) => `${reasons.reduce((strength, holds) => 2 * strength + (holds(iri) ? 1 : 0), 0)} ${iri}`,
  );
}

function definedBy(axiom: Axiom): Iri[] {
  if (axiom.kind === "disjointUnion") return [axiom.union];
  const subjects = axiom.kind === "subClassOf" ? [axiom.sub] : axiom.kind === "equivalentClasses" ? axiom.classes : [];
  return subjects.flatMap((subject) => (subject.kind === "class" ? [subject.iri] : []));
}
