import { CONTRADICTION, type ConceptId, EVERYTHING, isNegative } from "../../core/logic/ids.ts";
import { assertable, type Compiler, imply } from "./compiler.ts";
import type { Formula } from "./formulas.ts";
import { inverseOf } from "./properties.ts";
import { isSimple, requireSimple, stepsOfUniversal } from "./universals.ts";

/** Makes the conclusion appear at every element where a testable condition holds. */
export function addTrigger(compiler: Compiler, condition: ConceptId, conclusion: ConceptId): void {
  const { formulas } = compiler;
  if (condition === CONTRADICTION || conclusion === EVERYTHING) return;
  const formula = formulas.of(condition);
  if (condition === EVERYTHING) {
    for (const conjunct of formulas.conjunctsOf(conclusion)) addEverywhere(compiler, conjunct);
  } else if (formula.kind === "some") {
    addEdgeTrigger(compiler, formula, conclusion);
    // Known without waiting for the successor.
    imply(compiler, condition, conclusion);
  } else if (formula.kind !== "and") {
    imply(compiler, markerOf(compiler, condition), conclusion);
  } else if (isNegative(condition)) {
    for (const disjunct of formulas.disjunctsOf(condition)) addTrigger(compiler, disjunct, conclusion);
  } else {
    addJoins(compiler, formula.operands, conclusion);
  }
}

/** A concept that is in the label of every element of this component at which a testable one holds. */
export function markerOf(compiler: Compiler, concept: ConceptId): ConceptId {
  if (compiler.formulas.isAtom(concept)) return concept;
  const formula = compiler.formulas.of(concept);
  if (formula.kind === "self") requireSimple(compiler, formula.property, compiler.self, "Self");
  if (formula.kind !== "some" && formula.kind !== "and") return concept;
  let marker = compiler.markers.get(concept);
  if (marker === undefined) {
    marker = compiler.formulas.marker(compiler.self);
    compiler.markers.set(concept, marker);
    addTrigger(compiler, concept, marker);
  }
  return marker;
}

/** The same for stubs: the owner tests the concept, and tells us. */
export function stubMarkerOf(compiler: Compiler, concept: ConceptId): ConceptId {
  let marker = compiler.markers.get(concept);
  if (marker === undefined) {
    const { at } = compiler.formulas.of(concept);
    marker = compiler.formulas.marker(at);
    compiler.markers.set(concept, marker);
    compiler.registry.requestTrigger(at, concept, compiler.formulas.announce(at, compiler.self, marker));
  }
  return marker;
}

/** `∃R.C ⊑ D` is `C ⊑ ∀R⁻.D`, which is for the target's node to apply. */
function addEdgeTrigger(compiler: Compiler, formula: Formula & { kind: "some" }, conclusion: ConceptId): void {
  const { formulas, self } = compiler;
  const { property, target, filler } = formula;
  if (filler === EVERYTHING && isSimple(compiler, property, target)) {
    addDomain(compiler, property, target, conclusion);
    return;
  }
  const backwards = formulas.only(target, inverseOf(property), self, conclusion);
  if (target === self) addTrigger(compiler, filler, backwards);
  else compiler.registry.requestTrigger(target, filler, backwards);
}

export function addDomain(compiler: Compiler, property: number, target: number, conclusion: ConceptId): void {
  const { roles } = compiler.program;
  const { onSource } = roles.table[roles.of(property, target)].stated;
  for (const conjunct of compiler.formulas.conjunctsOf(conclusion)) onSource.push(assertable(compiler, conjunct));
}

/** A ∀ that holds everywhere goes on its role, and so into no label. */
function addEverywhere(compiler: Compiler, concept: ConceptId): void {
  const { formulas, program } = compiler;
  const formula = formulas.of(concept);
  if (formula.kind !== "some" || !isNegative(concept)) {
    imply(compiler, EVERYTHING, concept);
    return;
  }
  for (const step of stepsOfUniversal(compiler, formula.property, formula.target, formula.filler ^ 1)) {
    const { property, target, filler } = formulas.of(step) as Formula & { kind: "step" };
    program.roles.table[program.roles.of(property, target)].stated.onTarget.push(assertable(compiler, filler));
  }
}

function addJoins(compiler: Compiler, conditions: readonly ConceptId[], conclusion: ConceptId): void {
  const { formulas, program } = compiler;
  // Different concepts have different markers, but a marker may itself be among the conditions.
  const all = conditions.map((condition) => markerOf(compiler, condition));
  const markers = all.length > 8 ? [...new Set(all)] : all.filter((marker, at) => all.indexOf(marker) === at);
  const last = markers[markers.length - 1];
  let soFar = markers[0];
  for (let at = 1; at < markers.length - 1; at++) soFar = markerOf(compiler, formulas.and([soFar, markers[at]]));
  for (const conjunct of formulas.conjunctsOf(conclusion)) {
    if (soFar === last) imply(compiler, last, conjunct);
    else program.join(soFar, last, assertable(compiler, conjunct));
  }
}
