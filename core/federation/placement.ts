import type { Statement } from "../logic/axioms.ts";
import { type ClassExpression, THING } from "../logic/expressions.ts";
import { type Iri, type ObjectProperty, OWL_NOTHING, OWL_THING, TOP } from "../logic/terms.ts";
import { allDomains } from "./domains.ts";
import type { ComponentIndex, Manifest, Pair } from "./model.ts";
import { pairsOf } from "./pairs.ts";

export type Domains = readonly ComponentIndex[];
export type Restriction = Extract<ClassExpression, { property: unknown }>;
export type ObjectRestriction = Extract<ClassExpression, { property: ObjectProperty }>;

/** Tells, from ownership alone, in which domains an expression can have members and its parts are evaluated. */
export class Placement {
  readonly everywhere: Domains;
  private readonly manifest: Manifest;
  private readonly ownerOfClass: (iri: Iri) => ComponentIndex | undefined;
  private readonly ownerOfIndividual: (iri: Iri) => ComponentIndex | undefined;

  constructor(
    manifest: Manifest,
    ownerOfClass: (iri: Iri) => ComponentIndex | undefined,
    ownerOfIndividual: (iri: Iri) => ComponentIndex | undefined,
  ) {
    this.manifest = manifest;
    this.everywhere = allDomains(manifest);
    this.ownerOfClass = ownerOfClass;
    this.ownerOfIndividual = ownerOfIndividual;
  }

  /** For the axioms of one component, to which the unowned individuals in them belong. */
  static inComponent(manifest: Manifest, index: ComponentIndex): Placement {
    return new Placement(
      manifest,
      (iri) => manifest.ownerOf(iri),
      (iri) => manifest.ownerOf(iri) ?? index,
    );
  }

  /** Those of `among` in which the expression may have a member. */
  domainsOf(expression: ClassExpression, among: Domains = this.everywhere): Domains {
    return among.filter((index) => this.valueIn(expression, index) !== false);
  }

  /** The listed pairs on which a restriction, evaluated in `here`, can meet a member of its filler. */
  pairsMeetingFiller(restriction: ObjectRestriction, here: Domains): Pair[] {
    const filler = fillerOf(restriction);
    return pairsOf(this.manifest, restriction.property).filter(
      ({ from, to }) =>
        here.includes(from) && (restriction.kind === "self" ? from === to : this.valueIn(filler, to) !== false),
    );
  }

  /** Visits each restriction with the domains in which its value can matter. A step of a path counts as one. */
  forEachRestriction(
    expression: ClassExpression,
    here: Domains,
    visit: (restriction: Restriction, here: Domains) => void,
  ): void {
    if (here.length === 0 || expression.kind === "class" || expression.kind === "oneOf") return;
    if (expression.kind === "not") this.forEachRestriction(expression.operand, here, visit);
    else if ("operands" in expression) {
      const open = this.undecidedIn(expression, here);
      for (const operand of expression.operands) this.forEachRestriction(operand, open, visit);
    } else if ("paths" in expression) {
      const steps = expression.paths.flatMap(({ properties }) => properties);
      for (const property of steps) visit({ kind: "some", property, filler: THING }, here);
    } else {
      visit(expression, here);
      if (!("filler" in expression)) return;
      this.forEachRestriction(expression.filler, targetsOf(this.pairsMeetingFiller(expression, here)), visit);
    }
  }

  /** Those of `among` in which ownership alone does not settle the expression. */
  undecidedIn(expression: ClassExpression, among: Domains): Domains {
    return among.filter((index) => this.valueIn(expression, index) === undefined);
  }

  /** Whether the expression holds of everything in a domain, or of nothing; undefined if ownership leaves it open. */
  private valueIn(expression: ClassExpression, index: ComponentIndex): boolean | undefined {
    if (expression.kind === "class") {
      if (expression.iri === OWL_THING || expression.iri === OWL_NOTHING) return expression.iri === OWL_THING;
      const owner = this.ownerOfClass(expression.iri);
      if (owner !== undefined && owner !== index) return false;
      return owner === index && expression.iri.startsWith(TOP) ? true : undefined;
    }
    if (expression.kind === "oneOf") {
      return expression.individuals.some((iri) => (this.ownerOfIndividual(iri) ?? index) === index) ? undefined : false;
    }
    if (expression.kind === "not") {
      const value = this.valueIn(expression.operand, index);
      return value === undefined ? undefined : !value;
    }
    if (!("operands" in expression)) return undefined;
    const decisive = expression.kind === "or";
    const values = expression.operands.map((operand) => this.valueIn(operand, index));
    if (values.includes(decisive)) return decisive;
    return values.includes(undefined) ? undefined : !decisive;
  }
}

export function isObjectRestriction(restriction: Restriction): restriction is ObjectRestriction {
  return typeof restriction.property !== "string";
}

export function fillerOf(restriction: ObjectRestriction): ClassExpression {
  if (restriction.kind === "value") return { kind: "oneOf", individuals: [restriction.individual] };
  return restriction.kind === "self" ? THING : restriction.filler;
}

export function targetsOf(pairs: readonly Pair[]): Domains {
  return [...new Set(pairs.map(({ to }) => to))];
}

/** The domains in which the class expressions of an axiom are evaluated, if component `index` states it. */
export function scopeOf(manifest: Manifest, statement: Statement, index: ComponentIndex): Domains {
  if (statement.kind !== "domain" && statement.kind !== "range") return [index];
  if (!manifest.links.has(statement.property.iri)) return [index];
  const { iri, inverse } = statement.property;
  return targetsOf(pairsOf(manifest, { iri, inverse: inverse !== (statement.kind === "domain") }));
}

export function classesOf(statement: Statement): readonly ClassExpression[] {
  if (statement.kind === "subClassOf") return [statement.sub, statement.super];
  if ("classes" in statement) return statement.classes;
  return "class" in statement ? [statement.class] : [];
}
