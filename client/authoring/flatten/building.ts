import type { Origin } from "../../../core/errors.ts";
import type { ComponentIndex, Manifest } from "../../../core/federation/model.ts";
import type { Axiom, Statement } from "../../../core/logic/axioms.ts";
import { type ClassExpression, NOTHING, THING } from "../../../core/logic/expressions.ts";
import { FED, type Iri, type ObjectProperty, TOP } from "../../../core/logic/terms.ts";

const HELPER = `${FED}helper:`;

/** The axioms written so far, each once, with the origin of the axiom that was being translated. */
export class Output {
  origin: Origin;
  readonly axioms: { statement: Statement; origin: Origin }[] = [];
  private readonly seen = new Set<string>();

  constructor(origin: Origin) {
    this.origin = origin;
  }

  add(statement: Statement): void {
    const key = JSON.stringify(statement);
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.axioms.push({ statement, origin: this.origin });
  }

  subClassOf(sub: ClassExpression, parent: ClassExpression): void {
    this.add({ kind: "subClassOf", sub, super: parent });
  }

  include(chain: readonly ObjectProperty[], parent: ObjectProperty): void {
    if (chain.length === 1) this.add({ kind: "subPropertyOf", sub: chain[0], super: parent });
    else this.add({ kind: "propertyChain", chain, super: parent });
  }
}

export function withoutOrigin({ file: _file, line: _line, ...statement }: Axiom): Statement {
  return statement;
}

export function topOf(manifest: Manifest, index: ComponentIndex): ClassExpression {
  return { kind: "class", iri: TOP + manifest.components[index].name };
}

export function anyOf(operands: readonly ClassExpression[]): ClassExpression {
  return operands.length > 1 ? { kind: "or", operands } : (operands[0] ?? NOTHING);
}

export function allOf(operands: readonly ClassExpression[]): ClassExpression {
  return operands.length > 1 ? { kind: "and", operands } : (operands[0] ?? THING);
}

export function not(operand: ClassExpression): ClassExpression {
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

export function some(property: ObjectProperty, filler: ClassExpression): ClassExpression {
  return { kind: "some", property, filler };
}

/** Component names have no dot or colon, and the original comes last and escaped, so no two helpers share a name. */
export function helperName(purpose: string, qualifiers: readonly string[], original?: Iri): Iri {
  return `${HELPER}${[purpose, ...qualifiers].join(".")}${original === undefined ? "" : `:${encodeURIComponent(original)}`}`;
}

/** The name that a helper stands in for; any other name stands for itself. */
export function originalOf(iri: Iri): Iri {
  const colon = iri.startsWith(HELPER) ? iri.indexOf(":", HELPER.length) : -1;
  return colon < 0 ? iri : decodeURIComponent(iri.slice(colon + 1));
}
