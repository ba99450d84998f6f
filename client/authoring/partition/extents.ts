import { fillerOf, isObjectRestriction } from "../../../core/federation/placement.ts";
import type { ClassExpression } from "../../../core/logic/expressions.ts";
import { type Iri, OWL_NOTHING, OWL_THING } from "../../../core/logic/terms.ts";
import type { Exclusion } from "../draft/exclusions.ts";
import { senseOf } from "../draft/senses.ts";
import type { Edges } from "./edges.ts";
import { only, type Parts } from "./masks.ts";
import { propertyOf } from "./theory.ts";

/** Nothing for a common class. */
export type PartOf = (name: Iri) => number | undefined;

/** Tells in which parts an expression can have members: from ownership alone, or from the pairs too if it has them. */
export class Extents {
  private readonly all: Parts;
  private readonly partOf: PartOf;
  private readonly edges: Edges | undefined;

  constructor(all: Parts, partOf: PartOf, edges?: Edges) {
    this.all = all;
    this.partOf = partOf;
    this.edges = edges;
  }

  /** With `holds` false, those of its complement. */
  of(expression: ClassExpression, holds: boolean): Parts {
    const { all, edges } = this;
    switch (expression.kind) {
      case "class":
        if (expression.iri === (holds ? OWL_NOTHING : OWL_THING)) return 0;
        return holds ? this.ofName(expression.iri) : all;
      case "oneOf":
        return holds ? expression.individuals.reduce((parts, iri) => parts | this.ofName(iri), 0) : all;
      case "not":
        return this.of(expression.operand, !holds);
      case "and":
      case "or": {
        const extents = expression.operands.map((operand) => this.of(operand, holds));
        const isConjunction = (expression.kind === "and") === holds;
        return isConjunction ? extents.reduce((a, b) => a & b, all) : extents.reduce((a, b) => a | b, 0);
      }
      case "constraintSome":
      case "constraintOnly":
        return all;
      default: {
        const { existential, witness = true } = senseOf(expression, holds);
        if (!edges || !existential) return all;
        const targets = isObjectRestriction(expression) ? this.of(fillerOf(expression), witness) : all;
        return edges.sourcesOf(propertyOf(expression), targets);
      }
    }
  }

  ofName(name: Iri): Parts {
    const part = this.partOf(name);
    return part === undefined ? this.all : only(part);
  }

  /** The parts of which the exclusions say anything. */
  affectedBy(exclusions: readonly Exclusion[]): Parts {
    let twice = 0;
    for (const members of exclusions) {
      let once = 0;
      for (const member of members) {
        const parts = this.of(member, true);
        twice |= once & parts;
        once |= parts;
      }
    }
    return twice;
  }
}
