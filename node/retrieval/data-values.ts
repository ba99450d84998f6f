import { termKey } from "../../core/formats/sparql/evaluation/literals.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import type { DataRange } from "../../core/logic/expressions.ts";
import type { Iri, Literal } from "../../core/logic/terms.ts";
import { indexOfRef, Kind, Level, type Leveled, type LocalRef, localRef } from "../../core/protocol/retrieval.ts";
import type { Compiler } from "../compile/compiler.ts";
import { DATA } from "../compile/properties.ts";
import { ALL_VALUES, complement, intersect, isEmpty, onlyValue, type ValueSet } from "../datatypes/index.ts";
import type { ElementId } from "../tableau/layout.ts";
import { type FrozenModel, levelOf } from "./frozen-model.ts";

/** The literals that a coordinator has been given references to. */
export class LiteralTable {
  private readonly literals: Literal[] = [];
  private readonly places = new Map<string, number>();

  refOf(literal: Literal): LocalRef {
    const key = termKey(literal);
    if (!this.places.has(key)) this.places.set(key, this.literals.push(literal) - 1);
    return localRef(Kind.Literal, this.places.get(key) as number);
  }

  literalOf(ref: LocalRef): Literal {
    return this.literals[indexOfRef(ref)];
  }
}

/** One of an element's data values. */
interface Slot {
  readonly possible: ValueSet;
  /** At which the element has it, and it lies among the possible values. */
  readonly level: number;
  /** Those that its enumerations name, each with the level at which the element has just that one. */
  readonly literals: readonly (readonly [Literal, number])[];
}

export function slotsOf(model: FrozenModel, compiler: Compiler, property: Iri, element: ElementId): Slot[] {
  const { graph, roles, program } = model.run;
  const role = roles.of(compiler.projection.dataProperty(property), DATA);
  const slots: Slot[] = [];
  for (const edge of model.edgesOf(element)) {
    if (!roles.isBelow(graph.roleOf(edge), role)) continue;
    const held = levelOf(model.run, graph.edgeDepsOf(edge));
    const slot = { possible: ALL_VALUES, level: held, literals: [] as [Literal, number][] };
    for (const fact of model.labelOf(graph.targetOf(edge)).reverse()) {
      const concept = graph.conceptOf(fact);
      const [{ values }, formula] = [program.rule(concept), program.formulas.of(concept)];
      if (!values) continue;
      const level = Math.min(held, levelOf(model.run, graph.depsOf(fact)));
      slot.possible = slot.possible === ALL_VALUES ? values : intersect(slot.possible, values);
      slot.level = Math.min(slot.level, level);
      if (concept & 1 || formula.kind !== "values") continue;
      const literals = literalsIn(formula.range);
      const isFixed = formula.range.kind === "dataOneOf" && literals.length === 1;
      for (const literal of literals) slot.literals.push([literal, isFixed ? level : Level.Unknown]);
    }
    slots.push(slot);
  }
  return slots;
}

function levelWithin({ possible, level }: Slot, range: ValueSet): number {
  if (isEmpty(intersect(possible, range))) return Level.False;
  return isEmpty(intersect(possible, complement(range))) ? level : Level.Unknown;
}

export function literalsOf(slots: readonly Slot[], { datatypes }: Compiler, table: LiteralTable): Leveled {
  const found = new Map<string, [Literal, number]>();
  for (const slot of slots) {
    for (const [literal, stated] of slot.literals) {
      const level = stated === Level.Unknown ? levelWithin(slot, datatypes.valueOf(literal)) : stated;
      const key = slots.length + slot.literals.length > 2 ? datatypes.keyOf(literal) : "";
      if (level > (found.get(key)?.[1] ?? Level.False)) found.set(key, [literal, level]);
    }
  }
  return [...found.values()].flatMap(([literal, level]) => [table.refOf(literal), level]);
}

export function levelsWithin(slots: readonly Slot[], range: DataRange, values: ValueSet): number[] {
  // A literal of an unknown datatype is not known to differ from others, but is known to be itself.
  const named = range.kind === "dataOneOf" ? range.literals.map(termKey) : [];
  return slots.map((slot) =>
    slot.literals.reduce(
      (best, [literal, level]) =>
        level > Level.Unknown && named.includes(termKey(literal)) ? Math.max(best, level) : best,
      levelWithin(slot, values),
    ),
  );
}

/** The nominals that have a value for one property, by that value. Those whose value is not fixed are under "". */
export function indexByValue(model: FrozenModel, compiler: Compiler, property: Iri): Map<string, ElementId[]> {
  const index = new Map<string, ElementId[]>();
  for (const element of model.nominals) {
    for (const { possible } of slotsOf(model, compiler, property, element)) {
      const key = onlyValue(possible) ?? "";
      if (!index.get(key)?.push(element)) index.set(key, [element]);
    }
  }
  return index;
}

function literalsIn(range: DataRange): readonly Literal[] {
  if (range.kind === "dataOneOf") return range.literals;
  return range.kind === "dataAnd" || range.kind === "dataOr" ? range.operands.flatMap(literalsIn) : [];
}

/** Those of all but plain assertions. */
export function literalsOfSchema(axioms: readonly Axiom[]): Literal[] {
  const literals: Literal[] = [];
  const parts: object[] = axioms.filter(({ kind }) => kind !== "dataAssertion" && kind !== "negativeDataAssertion");
  for (const part of parts) {
    if ("text" in part && "datatype" in part) literals.push(part as Literal);
    else for (const inner of Object.values(part)) if (typeof inner === "object" && inner) parts.push(inner);
  }
  return literals;
}
