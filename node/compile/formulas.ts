import { noAnswer } from "../../core/errors.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import { XSD_STRING } from "../../core/formats/vocabulary.ts";
import type { Constraint, DataRange } from "../../core/logic/expressions.ts";
import { CONTRADICTION, type ConceptId, EVERYTHING, isNegative, negate } from "../../core/logic/ids.ts";
import { sortDistinct } from "../../core/logic/sort-distinct.ts";
import { DATA, type PropertyId } from "./properties.ts";
import { ABSENT, Tuples } from "./tuples.ts";

/** A filler as it reads in one of a link's targets. */
export interface Part {
  readonly target: ComponentIndex;
  readonly filler: ConceptId;
}

type Shape =
  | { readonly kind: "top" }
  /** A named class, or with no name a marker that the compiler made. */
  | { readonly kind: "atom"; readonly name: string | undefined }
  | { readonly kind: "nominal"; readonly name: string }
  | { readonly kind: "and"; readonly operands: readonly ConceptId[] }
  | ({ readonly kind: "some"; readonly property: PropertyId } & Part)
  /** At least `count`, which is two or more, in all the parts together. */
  | { readonly kind: "count"; readonly property: PropertyId; readonly count: number; readonly parts: readonly Part[] }
  | { readonly kind: "self"; readonly property: PropertyId }
  /** The filler holds across every edge of the graph that has the property, implied edges aside. */
  | ({ readonly kind: "step"; readonly property: PropertyId } & Part)
  /** The filler holds wherever the automaton, from this state, ends in the target. */
  | ({ readonly kind: "path"; readonly automaton: number; readonly state: number } & Part)
  | { readonly kind: "values"; readonly range: DataRange }
  /** The `only` form. Its complement is the `some` form of the other relations. */
  | ({ readonly kind: "constraint" } & Omit<Constraint, "kind">)
  /** Tells `holder` to put its `mark` on its stub for this element. */
  | { readonly kind: "announce"; readonly holder: ComponentIndex; readonly mark: ConceptId }
  /** Another node's concept, of which we know only its number there and which of its signs can be tested. */
  | { readonly kind: "reference"; readonly concept: ConceptId; readonly testable: readonly [boolean, boolean] };

/** The positive form of a concept about the elements of one component. */
export type Formula = Shape & { readonly at: ComponentIndex };

const MOST_FORMULAS = 8_000_000;

/** The kinds that compiling asks for most. */
const OTHER = 0;
const ATOM = 1;
const AND = 2;

// The first integer of a key.
const SOME = 0;
const SELF = 1;
const STEP = 2;
const PATH = 3;
const ANNOUNCE = 4;
const REFERENCE = 5;

/** Every concept that this node has met, its own and others', with equal ones shared. */
export class Formulas {
  private readonly table: Formula[] = [];
  /** By formula. In a large table, a look at the formula itself is a wait for memory. */
  private kinds = new Uint8Array(256);
  /** Those that some formula has, each in its forward direction. */
  private readonly properties = new Set<PropertyId>();
  private readonly conjunctions = new Tuples();
  private readonly byTuple = new Tuples();
  private readonly byText = new Map<string, ConceptId>();
  private readonly atoms: Map<string, ConceptId>[] = [];
  private readonly nominals: Map<string, ConceptId>[] = [];

  constructor(self: ComponentIndex, componentCount: number) {
    for (let at = DATA; at < componentCount; at++) {
      this.atoms.push(new Map());
      this.nominals.push(new Map());
    }
    // In the order of EVERYTHING and FOCUS.
    this.add({ kind: "top", at: self });
    this.marker(self);
  }

  /** Formulas never change, so both have the same objects. */
  copy(): Formulas {
    return Object.assign(new Formulas(DATA, 0), {
      table: this.table.slice(),
      kinds: this.kinds.slice(),
      properties: new Set(this.properties),
      conjunctions: this.conjunctions.copy(),
      byTuple: this.byTuple.copy(),
      byText: new Map(this.byText),
      atoms: this.atoms.map((byName) => new Map(byName)),
      nominals: this.nominals.map((byName) => new Map(byName)),
    });
  }

  get conceptCount(): number {
    return 2 * this.table.length;
  }

  of(concept: ConceptId): Formula {
    return this.table[concept >> 1];
  }

  isAtom(concept: ConceptId): boolean {
    return this.kinds[concept >> 1] === ATOM;
  }

  /** Whether any formula has the property, in either direction. */
  mentions(property: PropertyId): boolean {
    return this.properties.has(property & ~1);
  }

  atom(at: ComponentIndex, name: string): ConceptId {
    return this.atoms[at + 1].get(name) ?? this.addNamed(this.atoms[at + 1], name, { kind: "atom", at, name });
  }

  findAtom(at: ComponentIndex, name: string): ConceptId | undefined {
    return this.atoms[at + 1].get(name);
  }

  marker(at: ComponentIndex): ConceptId {
    return this.add({ kind: "atom", at, name: undefined });
  }

  nominal(at: ComponentIndex, name: string): ConceptId {
    return this.nominals[at + 1].get(name) ?? this.addNamed(this.nominals[at + 1], name, { kind: "nominal", at, name });
  }

  /** The name is no longer an individual's. If it comes back, it gets another concept. */
  forgetNominal(at: ComponentIndex, name: string): void {
    this.nominals[at + 1].delete(name);
  }

  nominalsAt(at: ComponentIndex): ReadonlyMap<string, ConceptId> {
    return this.nominals[at + 1];
  }

  and(conjuncts: readonly ConceptId[]): ConceptId {
    if (conjuncts.length === 1) return conjuncts[0];
    const operands: ConceptId[] = [];
    for (let at = 0; at < conjuncts.length; at++) {
      const conjunct = conjuncts[at];
      if (conjunct === CONTRADICTION) return CONTRADICTION;
      const nested = this.operandsOf(conjunct);
      if (nested) for (let next = 0; next < nested.length; next++) operands.push(nested[next]);
      else if (conjunct !== EVERYTHING) operands.push(conjunct);
    }
    sortDistinct(operands);
    if (operands.length <= 1) return operands[0] ?? EVERYTHING;
    // A concept and its complement are neighbours in this order.
    for (let at = 1; at < operands.length; at++) if (operands[at] === negate(operands[at - 1])) return CONTRADICTION;
    const known = this.conjunctions.get(operands);
    if (known !== ABSENT) return known;
    const concept = this.add({ kind: "and", at: this.of(operands[0]).at, operands: operands.slice() });
    this.conjunctions.add(operands, concept);
    return concept;
  }

  or(disjuncts: readonly ConceptId[]): ConceptId {
    return disjuncts.length === 1 ? disjuncts[0] : negate(this.and(disjuncts.map(negate)));
  }

  conjunctsOf(concept: ConceptId): readonly ConceptId[] {
    return this.operandsOf(concept) ?? (concept === EVERYTHING ? [] : [concept]);
  }

  /** Only a conjunction has any. */
  operandsOf(concept: ConceptId): readonly ConceptId[] | undefined {
    if (isNegative(concept) || this.kinds[concept >> 1] !== AND) return undefined;
    return (this.table[concept >> 1] as Formula & { kind: "and" }).operands;
  }

  disjunctsOf(concept: ConceptId): ConceptId[] {
    return this.conjunctsOf(negate(concept)).map(negate);
  }

  some(at: ComponentIndex, property: PropertyId, target: ComponentIndex, filler: ConceptId): ConceptId {
    if (filler === CONTRADICTION) return CONTRADICTION;
    return this.share([SOME, at, property, target, filler], { kind: "some", at, property, target, filler });
  }

  only(at: ComponentIndex, property: PropertyId, target: ComponentIndex, filler: ConceptId): ConceptId {
    return negate(this.some(at, property, target, negate(filler)));
  }

  atLeast(at: ComponentIndex, property: PropertyId, count: number, candidates: readonly Part[]): ConceptId {
    if (count <= 0) return EVERYTHING;
    if (count === 1) return this.or(candidates.map(({ target, filler }) => this.some(at, property, target, filler)));
    const parts = candidates.filter(({ filler }) => filler !== CONTRADICTION);
    if (parts.length === 0) return CONTRADICTION;
    const key = `N${at} ${property} ${count} ${parts.map(({ target, filler }) => `${target}:${filler}`)}`;
    return this.shareByText(key, { kind: "count", at, property, count, parts });
  }

  self(at: ComponentIndex, either: PropertyId): ConceptId {
    const property = either & ~1;
    return this.share([SELF, at, property], { kind: "self", at, property });
  }

  step(at: ComponentIndex, property: PropertyId, target: ComponentIndex, filler: ConceptId): ConceptId {
    return this.share([STEP, at, property, target, filler], { kind: "step", at, property, target, filler });
  }

  path(at: ComponentIndex, automaton: number, state: number, { target, filler }: Part): ConceptId {
    const key = [PATH, at, automaton, state, target, filler];
    return this.share(key, { kind: "path", at, automaton, state, target, filler });
  }

  values(range: DataRange): ConceptId {
    return this.shareByText(keyOfRange(range), { kind: "values", at: DATA, range });
  }

  constraint(at: ComponentIndex, { paths, system, relations }: Omit<Constraint, "kind">): ConceptId {
    return this.shareByText(`C${at} ${system} ${relations} ${JSON.stringify(paths)}`, {
      kind: "constraint",
      at,
      paths,
      system,
      relations,
    });
  }

  announce(at: ComponentIndex, holder: ComponentIndex, mark: ConceptId): ConceptId {
    return this.share([ANNOUNCE, at, holder, mark], { kind: "announce", at, holder, mark });
  }

  reference(at: ComponentIndex, concept: ConceptId, testable: readonly [boolean, boolean]): ConceptId {
    return this.share([REFERENCE, at, concept], { kind: "reference", at, concept, testable });
  }

  private share(key: readonly number[], formula: Formula): ConceptId {
    const known = this.byTuple.get(key);
    if (known !== ABSENT) return known;
    const concept = this.add(formula);
    this.byTuple.add(key, concept);
    return concept;
  }

  private shareByText(key: string, formula: Formula): ConceptId {
    return this.byText.get(key) ?? this.addNamed(this.byText, key, formula);
  }

  private addNamed(index: Map<string, ConceptId>, key: string, formula: Formula): ConceptId {
    const concept = this.add(formula);
    index.set(key, concept);
    return concept;
  }

  private add(formula: Formula): ConceptId {
    if (this.table.length >= MOST_FORMULAS) throw noAnswer(`the axioms compile to over ${MOST_FORMULAS} concepts`);
    const { length } = this.table;
    if (length === this.kinds.length) {
      const { kinds } = this;
      this.kinds = new Uint8Array(4 * length);
      this.kinds.set(kinds);
    }
    const { kind } = formula;
    this.kinds[length] = kind === "atom" ? ATOM : kind === "and" ? AND : OTHER;
    if (kind === "some" || kind === "step" || kind === "count" || kind === "self")
      this.properties.add(formula.property & ~1);
    return 2 * (this.table.push(formula) - 1);
  }
}

/** Data has a range for each of its literals, so those get a short key. */
function keyOfRange(range: DataRange): string {
  if (range.kind !== "dataOneOf" || range.literals.length !== 1) return JSON.stringify(range);
  const { text, datatype, language } = range.literals[0];
  return datatype === XSD_STRING && !language ? `"${text}` : JSON.stringify(range);
}

/** The concepts that a formula is built from. */
export function childrenOf(formula: Formula): readonly ConceptId[] {
  switch (formula.kind) {
    case "and":
      return formula.operands;
    case "some":
    case "step":
    case "path":
      return [formula.filler];
    case "count":
      return formula.parts.map((part) => part.filler);
    case "top":
    case "atom":
    case "nominal":
    case "self":
    case "values":
    case "constraint":
    case "announce":
    case "reference":
      return [];
  }
}
