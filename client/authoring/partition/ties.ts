import { outerNames } from "../../../core/federation/foreign-names.ts";
import { fillerOf, isObjectRestriction } from "../../../core/federation/placement.ts";
import type { Axiom } from "../../../core/logic/axioms.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import { type Iri, invert, isAnonymous, OWL } from "../../../core/logic/terms.ts";
import { Groups } from "./groups.ts";
import type { Hierarchy } from "./hierarchy.ts";
import { type Anchor, outerRestrictions, type Rule, type Theory } from "./theory.ts";

/** Parts are balanced by their classes, and individuals only break ties. */
const INDIVIDUAL_WEIGHT = 2 ** -24;

/** Groups the names that some axiom says of one element. No cut can part those. */
export function tieNames(theory: Theory, hierarchy: Hierarchy, common: ReadonlySet<Iri>): Groups {
  const { signature } = theory.ontology;
  const names = [...new Set([...signature.class.keys(), ...signature.individual.keys(), ...theory.used])].filter(
    (iri) => !common.has(iri) && !iri.startsWith(OWL),
  );
  const isLive = (iri: Iri): boolean => signature.class.has(iri) && !hierarchy.isEmpty(iri);
  const groups = new Groups(names, {
    weightOf: (iri) => (signature.class.has(iri) ? 1 : INDIVIDUAL_WEIGHT),
    rankOf: (iri) => (isLive(iri) ? 2 + hierarchy.sizeOf(iri) : isAnonymous(iri) ? 0 : 1),
    follows: (iri, other) => (isLive(iri) ? hierarchy.above(iri).some((above) => !common.has(above)) : isLive(other)),
  });

  /** The axiom that first tied each name. It is the other half of the reason for any later tie through that name. */
  const placings = new Map<Iri, Axiom>();

  function tie(axiom: Axiom, stated: readonly Iri[], anchors: readonly Anchor[]): void {
    let first: Anchor | undefined;
    for (const anchor of [...stated.map((name) => ({ name, bound: axiom })), ...anchors]) {
      if (!groups.of(anchor.name)) continue;
      first ??= anchor;
      if (groups.of(first.name) === groups.of(anchor.name)) continue;
      const axioms = [placings.get(first.name) ?? axiom, axiom, first.bound, anchor.bound];
      groups.tie(first.name, anchor.name, { kind: "element", axioms: [...new Set(axioms)] });
      if (!placings.has(first.name) && first.bound === axiom) placings.set(first.name, axiom);
    }
  }

  function tieFillers(axiom: Axiom, expression: ClassExpression): void {
    for (const restriction of outerRestrictions(expression)) {
      if (!isObjectRestriction(restriction)) continue;
      const filler = fillerOf(restriction);
      tie(axiom, outerNames(filler), [...theory.startsOf(invert(restriction.property)), ...theory.anchorsOf(filler)]);
      tieFillers(axiom, filler);
    }
  }

  for (const { axiom, own, exclusions } of leavesFirst(theory.rules, hierarchy)) {
    const members = exclusions.flat();
    tie(
      axiom,
      own,
      members.flatMap((member) => theory.anchorsOf(member)),
    );
    for (const member of members) tieFillers(axiom, member);
  }

  const all = groups.list();
  const [largest] = all.filter(({ leader }) => theory.used.has(leader));
  const unused = all.filter(({ leader }) => !theory.used.has(leader));
  if (all.length > 0) groups.gather(largest ? [largest, ...unused] : unused);
  return groups;
}

/** In this order each branch is whole before it is tied to another, so the ties that are kept are worth showing. */
function leavesFirst(rules: readonly Rule[], hierarchy: Hierarchy): Rule[] {
  const isStep = ({ axiom, own }: Rule): boolean => axiom.kind === "subClassOf" && own.length === 2;
  const steps = rules.filter(isStep).sort((a, b) => hierarchy.sizeOf(a.own[1]) - hierarchy.sizeOf(b.own[1]));
  return [...steps, ...rules.filter((rule) => !isStep(rule))];
}
