import { forward, subjectsOf } from "../../../core/federation/inclusions.ts";
import type { Pair } from "../../../core/federation/model.ts";
import { writableAnnotations } from "../../../core/formats/writing.ts";
import type { Statement } from "../../../core/logic/axioms.ts";
import { NOTHING } from "../../../core/logic/expressions.ts";
import { forEachName } from "../../../core/logic/names.ts";
import type { Annotation } from "../../../core/logic/ontology.ts";
import { type Entity, type EntityKind, type Iri, OWL } from "../../../core/logic/terms.ts";
import type { Cut } from "./cut.ts";
import { firstOf, membersOf, only, type Parts } from "./masks.ts";
import type { Rule } from "./theory.ts";

/** What one component's file says. */
export interface Share {
  readonly declarations: Entity[];
  readonly axioms: Statement[];
  /** Those of a name go to one component, where it is at home. */
  readonly annotations: Annotation[];
}

/**
 * Every object property that an axiom uses is a link, even one that stays within a part. A local property could have
 * edges in the other parts, where its axioms would not hold.
 */
export function linksOf({ theory, parts, flow }: Cut): Map<Iri, Pair[]> {
  const properties = parts.length > 1 ? [...theory.ontology.signature.objectProperty.keys()] : [];
  const links = properties
    .filter((iri) => !theory.pinned.has(iri))
    .map((iri) => [iri, flow.edges.pairsOf(iri)] as const);
  return new Map(links.filter(([, pairs]) => pairs.length > 0));
}

/** Puts each axiom, unchanged, in the parts that need it. */
export function distribute(cut: Cut): Share[] {
  const { theory, common, flow } = cut;
  const { signature } = theory.ontology;
  const all = only(cut.parts.length || 1) - 1;
  const shares = membersOf(all).map((): Share => ({ declarations: [], axioms: [], annotations: [] }));
  const startsOf = (iri: Iri): Parts => (all === 1 ? all : flow.edges.sourcesOf(forward(iri)));

  const constrained = new Set<Iri>();
  for (const rule of theory.rules) {
    for (const part of membersOf(all === 1 ? all : placesOf(cut, rule, all))) shares[part].axioms.push(rule.axiom);
    if (rule.axiom.kind !== "dataAssertion") for (const iri of dataPropertiesIn(rule.axiom)) constrained.add(iri);
  }
  // A data property cannot be a link, so it takes an axiom to keep it from the parts that lack its axioms.
  for (const property of constrained) {
    for (const part of membersOf(all & ~startsOf(property))) {
      shares[part].axioms.push({ kind: "dataDomain", property, class: NOTHING });
    }
  }

  const homes = new Map<Iri, number>();
  for (const kind of Object.keys(signature) as EntityKind[]) {
    for (const iri of signature[kind].keys()) {
      const isShared = kind === "class" && common.has(iri);
      const home = kind.endsWith("Property") ? firstOf(startsOf(iri) || all) : (cut.partOf(iri) ?? 0);
      for (const part of isShared ? membersOf(all) : [home]) shares[part].declarations.push({ kind, iri });
      if (!homes.has(iri)) homes.set(iri, home);
    }
  }
  for (const annotation of writableAnnotations(theory.ontology)) {
    shares[homes.get(annotation.subject) ?? 0].annotations.push(annotation);
  }
  return shares;
}

function placesOf({ flow, theory }: Cut, rule: Rule, all: Parts): Parts {
  const { axiom, exclusions } = rule;
  const subjects = subjectsOf(axiom);
  const starts = subjects.map((property) => flow.edges.sourcesOf(property));
  if (subjects.length > 0) {
    const places = exclusions.length > 0 ? flow.placesOf(rule) : starts.find((parts) => parts !== 0);
    const isPublic = subjects.some(({ iri }) => !iri.startsWith(OWL) && !theory.pinned.has(iri));
    return isPublic ? only(firstOf(places || all)) : places || all;
  }
  if (exclusions.length > 0) return flow.placesOf(rule);
  return dataPropertiesIn(axiom).reduce((parts, iri) => parts | flow.edges.sourcesOf(forward(iri)), 0) || all;
}

function dataPropertiesIn(statement: Statement): Iri[] {
  const properties: Iri[] = [];
  forEachName(statement, (kind, iri) => kind === "dataProperty" && !iri.startsWith(OWL) && properties.push(iri));
  return properties;
}
