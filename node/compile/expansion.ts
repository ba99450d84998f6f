import { noAnswer } from "../../core/errors.ts";
import { type ConceptId, EVERYTHING, isNegative, negate } from "../../core/logic/ids.ts";
import { complement } from "../datatypes/index.ts";
import { absorbCondition } from "./absorption.ts";
import { FINAL } from "./automaton.ts";
import { expandClosedDemand } from "./closed-relations.ts";
import { assertable, type Compiler, cited, imply } from "./compiler.ts";
import { expandConstraint } from "./constraints.ts";
import type { Formula, Part } from "./formulas.ts";
import { type CountedPart, Op } from "./program.ts";
import { DATA, type PropertyId } from "./properties.ts";
import { isTestable } from "./testability.ts";
import { addTrigger, markerOf, stubMarkerOf } from "./triggers.ts";
import { isSimple, requireSimple, stepsFromState, stepsOfUniversal } from "./universals.ts";

const MOST_SHARED = 2_000;

type Counting = Pick<Formula & { kind: "count" }, "property" | "count" | "parts">;

/** Makes the rules of every concept that has become assertable, and of those that they bring. */
export function expandAll(compiler: Compiler): void {
  for (;;) {
    const woken = compiler.woken.pop();
    if (woken) absorbWoken(compiler, ...woken);
    else if (compiler.unexpanded.length > 0) expand(compiler, compiler.unexpanded.pop() as ConceptId);
    else return;
  }
}

function absorbWoken(compiler: Compiler, definition: ConceptId, atom: ConceptId): void {
  compiler.citing = compiler.lazyPremises.get(atom);
  absorbCondition(compiler, definition, atom);
  compiler.citing = undefined;
}

function expand(compiler: Compiler, concept: ConceptId): void {
  const { formulas, program, self } = compiler;
  const formula = formulas.of(concept);
  if (formula.at !== self && formula.at !== DATA) {
    if (compiler.sealed && compiler.spellsOut) compiler.lateFillers.push(concept);
    else compiler.registry.requestAssertion(formula.at, concept);
    return;
  }
  const rule = program.edit(concept);
  const positive = !isNegative(concept);
  switch (formula.kind) {
    case "top":
    case "reference":
      return;
    case "atom": {
      const definition = positive ? undefined : compiler.lazy.get(negate(concept));
      if (definition !== undefined)
        imply(compiler, concept, cited(compiler, negate(definition), compiler.lazyPremises.get(negate(concept))));
      return;
    }
    case "nominal":
      if (positive) rule.op = Op.Nominal;
      else if (formula.at === DATA) rule.op = Op.Apart;
      else if (concept >= compiler.firstLate) {
        rule.op = Op.Exclude;
        assertable(compiler, negate(concept));
      }
      return;
    case "and":
      if (positive) imply(compiler, concept, concept);
      else expandDisjunction(compiler, concept);
      return;
    case "some":
      if (positive) expandAtLeast(compiler, concept, { property: formula.property, count: 1, parts: [formula] });
      else expandUniversal(compiler, concept, formula);
      return;
    case "count":
      for (const { target } of formula.parts) requireSimple(compiler, formula.property, target, "counting");
      if (positive) expandAtLeast(compiler, concept, formula);
      else expandAtMost(compiler, concept, formula);
      return;
    case "self":
      if (positive) {
        rule.op = Op.Self;
        rule.role = program.roles.of(formula.property, self);
        for (const above of program.roles.table[rule.role].supers) {
          imply(compiler, concept, formulas.self(self, program.roles.table[above].property));
        }
      } else requireSimple(compiler, formula.property, self, "Self or irreflexivity");
      return;
    case "step":
      setUniversal(compiler, concept, formula.property, formula);
      return;
    case "path": {
      if (formula.state === FINAL && formula.target === self) imply(compiler, concept, formula.filler);
      const automaton = compiler.paths.automata[formula.automaton];
      for (const step of stepsFromState(compiler, automaton, formula.state, formula)) imply(compiler, concept, step);
      return;
    }
    case "values": {
      const values = compiler.datatypes.valuesOf(formula.range);
      rule.op = Op.Values;
      rule.values = positive ? values : complement(values);
      return;
    }
    case "constraint":
      expandConstraint(compiler, concept, formula);
      if (compiler.sealed) compiler.lateConstraints.push(concept);
      return;
    case "announce":
      rule.op = Op.Announce;
      rule.count = formula.holder;
      rule.filler = formula.mark;
      return;
  }
}

function mayAddTriggers(compiler: Compiler): boolean {
  return !compiler.sealed && compiler.program.optimisations.absorption;
}

/** A nested disjunction is absorbed too, with itself as part of the trigger. */
function expandDisjunction(compiler: Compiler, concept: ConceptId): void {
  const { formulas } = compiler;
  const disjuncts = formulas.disjunctsOf(concept);
  const conditions = mayAddTriggers(compiler) ? disjuncts.map(negate).filter((each) => isTestable(compiler, each)) : [];
  if (conditions.length > 0) {
    const present = formulas.marker(compiler.self);
    imply(compiler, concept, present);
    const rest = disjuncts.filter((disjunct) => !conditions.includes(negate(disjunct)));
    addTrigger(compiler, formulas.and([present, ...conditions]), formulas.or(rest));
    return;
  }
  setDisjunction(compiler, concept, disjuncts);
  compiler.unordered.push(concept);
}

/** The disjuncts are tried in the order given. */
export function setDisjunction(compiler: Compiler, concept: ConceptId, disjuncts: readonly ConceptId[]): void {
  const rule = compiler.program.edit(concept);
  rule.op = Op.Or;
  rule.disjuncts = disjuncts;
  for (const disjunct of disjuncts) compiler.program.narrow(negate(assertable(compiler, disjunct)), concept);
}

function setDemand(compiler: Compiler, concept: ConceptId, property: PropertyId, count: number, part: Part): void {
  const rule = compiler.program.edit(concept);
  const { formulas } = compiler;
  const isNominal = (each: ConceptId): boolean => !isNegative(each) && formulas.of(each).kind === "nominal";
  rule.op = count === 1 && isNominal(part.filler) ? Op.Value : Op.Demand;
  rule.isPrompt = part.target === DATA || (count === 1 && (formulas.operandsOf(part.filler) ?? []).some(isNominal));
  rule.role = compiler.program.roles.of(property, part.target);
  rule.filler = assertable(compiler, part.filler);
  rule.count = count;
}

function setUniversal(compiler: Compiler, concept: ConceptId, property: PropertyId, { target, filler }: Part): void {
  const rule = compiler.program.edit(concept);
  rule.op = Op.All;
  rule.role = compiler.program.roles.of(property, target);
  rule.filler = assertable(compiler, filler);
}

function expandUniversal(compiler: Compiler, concept: ConceptId, formula: Formula & { kind: "some" }): void {
  const { property, target } = formula;
  const filler = negate(formula.filler);
  if (isSimple(compiler, property, target)) setUniversal(compiler, concept, property, { target, filler });
  else for (const step of stepsOfUniversal(compiler, property, target, filler)) imply(compiler, concept, step);
}

/** Over several targets, a choice among the ways to share the count between the first and the others. */
function expandAtLeast(compiler: Compiler, concept: ConceptId, { property, count, parts }: Counting): void {
  const { formulas, properties, self } = compiler;
  if (Object.hasOwn(compiler.degrees, properties.nameOf(property).iri)) {
    expandClosedDemand(compiler, concept, property, count, parts);
    return;
  }
  if (parts.length === 1) {
    setDemand(compiler, concept, property, count, parts[0]);
    return;
  }
  if (count > MOST_SHARED) throw noAnswer(`a count above ${MOST_SHARED} cannot be shared between several components`);
  const shares = Array.from({ length: count + 1 }, (_, others) =>
    formulas.and([
      formulas.atLeast(self, property, count - others, parts.slice(0, 1)),
      formulas.atLeast(self, property, others, parts.slice(1)),
    ]),
  );
  setDisjunction(compiler, concept, shares);
}

/** Over several targets it needs no choice: the element counts all its neighbours together. */
function expandAtMost(compiler: Compiler, concept: ConceptId, formula: Formula & { kind: "count" }): void {
  const rule = compiler.program.edit(concept);
  rule.op = Op.Limit;
  rule.count = formula.count - 1;
  rule.parts = formula.parts.map((part) => countedPart(compiler, formula.property, part));
}

function countedPart(compiler: Compiler, property: PropertyId, { target, filler }: Part): CountedPart {
  const role = compiler.program.roles.of(property, target);
  if (filler === EVERYTHING) return { role, marker: filler, choose: false };
  const isOwnName = target === compiler.self && compiler.formulas.of(filler).kind === "atom";
  const choose = !isTestable(compiler, filler) || !(isOwnName || mayAddTriggers(compiler));
  let marker = filler;
  if (choose) {
    assertable(compiler, filler);
    assertable(compiler, negate(filler));
  } else marker = target === compiler.self ? markerOf(compiler, filler) : stubMarkerOf(compiler, filler);
  compiler.program.edit(marker).counted = true;
  return { role, marker, choose };
}
