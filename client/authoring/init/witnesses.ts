import type { ComponentIndex, Manifest } from "../../../core/federation/model.ts";
import { pairsOf } from "../../../core/federation/pairs.ts";
import {
  type Domains,
  isObjectRestriction,
  Placement,
  scopeOf,
  targetsOf,
} from "../../../core/federation/placement.ts";
import type { Axiom } from "../../../core/logic/axioms.ts";
import { not } from "../../../core/logic/build.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import type { ObjectProperty } from "../../../core/logic/terms.ts";
import { exclusionsOf } from "../draft/exclusions.ts";
import { senseOf } from "../draft/senses.ts";

/** An axiom can demand an edge of a link from one of these components to one of those. */
export interface Demand {
  readonly axiom: Axiom;
  readonly property: ObjectProperty;
  readonly starts: Domains;
  readonly ends: Domains;
}

/**
 * Loading is content if a restriction can reach its filler somewhere. But `loves some (not Dog)` must reach wherever
 * something is no dog, or the list of pairs would decide what the files leave open.
 */
export function findDemands(manifest: Manifest, index: ComponentIndex, axioms: readonly Axiom[]): Demand[] {
  const placement = Placement.inComponent(manifest, index);
  const demands: Demand[] = [];

  function visit(expression: ClassExpression, holds: boolean, here: Domains, axiom: Axiom): void {
    if (here.length === 0) return;
    if (expression.kind === "not") visit(expression.operand, !holds, here, axiom);
    else if ("operands" in expression) {
      const open = placement.undecidedIn(expression, here);
      for (const operand of expression.operands) visit(operand, holds, open, axiom);
    } else if ("filler" in expression && isObjectRestriction(expression)) {
      const { property, filler } = expression;
      const { witness, every } = senseOf(expression, holds);
      if (witness !== undefined && manifest.links.has(property.iri)) {
        demands.push({ axiom, property, starts: here, ends: placement.domainsOf(witness ? filler : not(filler)) });
      }
      const targets = targetsOf(pairsOf(manifest, property).filter(({ from }) => here.includes(from)));
      for (const sense of new Set([witness, every])) if (sense !== undefined) visit(filler, sense, targets, axiom);
    }
  }

  for (const axiom of axioms) {
    if (axiom.kind === "propertyAssertion" || axiom.kind === "dataAssertion") continue;
    for (const member of exclusionsOf(axiom).flat()) visit(member, false, scopeOf(manifest, axiom, index), axiom);
  }
  return demands;
}
