import { OntofedError } from "../../core/errors.ts";
import type { DataRange } from "../../core/logic/expressions.ts";
import { isNegative } from "../../core/logic/ids.ts";
import { type Literal, RDFS_LITERAL } from "../../core/logic/terms.ts";
import { canAssign, type Datatypes, intersect, isEmpty, onlyValue, type ValueSet } from "../datatypes/index.ts";
import { parseLiteral } from "../datatypes/literals.ts";
import { gatherDifferent, possibleValues } from "../tableau/data-values.ts";
import { type ElementId, LABEL, NONE, PROXY_FOR } from "../tableau/layout.ts";
import type { Run } from "../tableau/run.ts";
import { candidatesFor } from "./candidates.ts";

type Chosen = { readonly literal: Literal } | { readonly range: DataRange; readonly count: number };

/** Among more values that must differ, none is given a literal. */
const MOST_DIFFERENT = 100;

/** The tableau only shows that its data values can be given literals. This gives them some. */
export class ValueChooser {
  private readonly run: Run;
  private readonly datatypes: Datatypes;
  private readonly definitions: readonly DataRange[];
  private readonly literals = new Map<ElementId, Literal | undefined>();
  /** Where there are keys, the tableau has counted on open values being unlike all others. */
  private taken: Set<string | undefined> | undefined;

  /** `definitions` are the ranges behind the datatypes that the axioms define. */
  constructor(run: Run, datatypes: Datatypes, definitions: readonly DataRange[]) {
    this.run = run;
    this.datatypes = datatypes;
    this.definitions = definitions;
  }

  choose(element: ElementId): Chosen {
    const count = this.run.graph.get(element, PROXY_FOR) || 1;
    if (!this.literals.has(element)) this.assignAround(element);
    const literal = this.literals.get(element);
    if (literal && count === 1) return { literal };
    const operands = this.rangesOf(element);
    const whole: DataRange =
      operands.length > 1 ? { kind: "dataAnd", operands } : { kind: "datatype", iri: RDFS_LITERAL };
    return { range: operands.length === 1 ? operands[0] : whole, count };
  }

  /** Takes all the values that must differ from it in turn, and leaves room for the rest with each choice. */
  private assignAround(start: ElementId): void {
    const { elements, groups, ...different } = gatherDifferent(this.run, [start]);
    const sets = [...different.sets];
    for (const [place, element] of elements.entries()) {
      const leavesRoom = (value: ValueSet): boolean => canAssign(sets.with(place, value), groups);
      const only = onlyValue(sets[place]);
      const literal =
        only !== undefined
          ? this.find(element, (each) => this.keyOf(each) === only, true)
          : elements.length > MOST_DIFFERENT
            ? undefined
            : this.findOpen(element, sets[place], leavesRoom);
      this.literals.set(element, literal);
      if (literal && only === undefined) sets[place] = this.datatypes.valueOf(literal);
    }
  }

  private findOpen(
    element: ElementId,
    possible: ValueSet,
    leavesRoom: (value: ValueSet) => boolean,
  ): Literal | undefined {
    const { run, datatypes } = this;
    const hasKeys = run.program.keys.length > 0;
    // Nothing is known of the members of an opaque datatype, nor of the values that other members have for a key.
    if (possible.kind === "branch" || (hasKeys && run.isShared)) return undefined;
    if (hasKeys) this.taken ??= this.fixedValues();
    const literal = this.find(element, (each) => {
      const value = datatypes.valueOf(each);
      return !this.taken?.has(this.keyOf(each)) && !isEmpty(intersect(value, possible)) && leavesRoom(value);
    });
    if (literal) this.taken?.add(this.keyOf(literal));
    return literal;
  }

  private find(element: ElementId, fits: (literal: Literal) => boolean, mayBeOpaque = false): Literal | undefined {
    const ranges = this.rangesOf(element);
    // A literal that an axiom gives is shown as it was written, even one of an unknown datatype.
    const stated = mayBeOpaque
      ? ranges.flatMap((range) => (range.kind === "dataOneOf" ? range.literals : [])).find(fits)
      : undefined;
    if (stated) return stated;
    for (const literal of candidatesFor([...ranges, ...this.definitions]))
      if (isKnown(literal) && fits(literal)) return literal;
    return undefined;
  }

  private keyOf(literal: Literal): string {
    return this.datatypes.keyOf(literal);
  }

  private fixedValues(): Set<string | undefined> {
    const { run } = this;
    const keys = new Set<string | undefined>();
    for (let element = 1; element < run.graph.elementCount; element++)
      if (run.isValue(element) && run.graph.isAlive(element)) keys.add(onlyValue(possibleValues(run, element).values));
    return keys;
  }

  private rangesOf(element: ElementId): DataRange[] {
    const { graph, program } = this.run;
    const ranges: DataRange[] = [];
    for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
      const formula = program.formulas.of(graph.conceptOf(fact));
      if (formula.kind !== "values") continue;
      ranges.push(isNegative(graph.conceptOf(fact)) ? { kind: "dataNot", operand: formula.range } : formula.range);
    }
    return ranges.reverse();
  }
}

/** A guess may be malformed for its datatype. */
function isKnown(literal: Literal): boolean {
  try {
    return parseLiteral(literal) !== undefined;
  } catch (error) {
    if (error instanceof OntofedError) return false;
    throw error;
  }
}
