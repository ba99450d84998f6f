import { badInput } from "../../core/errors.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import { describePair } from "../../core/federation/pairs.ts";
import type { ConceptId } from "../../core/logic/ids.ts";
import { type Automaton, FINAL, START } from "./automaton.ts";
import type { Compiler } from "./compiler.ts";
import type { Part } from "./formulas.ts";
import type { PropertyId } from "./properties.ts";

export function isSimple(compiler: Compiler, property: PropertyId, target: ComponentIndex): boolean {
  return compiler.paths.implyingAutomata(property, compiler.self, target).length === 0;
}

export function requireSimple(compiler: Compiler, property: PropertyId, target: ComponentIndex, use: string): void {
  const automata = compiler.paths.implyingAutomata(property, compiler.self, target);
  if (automata.length === 0) return;
  const { manifest, self } = compiler;
  const pair = manifest.standalone ? "" : ` on ${describePair(manifest, { from: self, to: target })}`;
  throw badInput(
    `${use} needs a simple property, but <${compiler.properties.nameOf(property).iri}> is not simple${pair}. ` +
      "Use a sub-property that no chain implies, leave the axiom out with --lenient, or remove what implies it:" +
      compiler.paths.describeImplying(automata, property),
  );
}

/**
 * Spells ∀P.C out as steps across single edges. Each carries what is left to do on the far side: the filler,
 * or a state of an automaton. Since the state is in the label, blocking sees it.
 */
export function stepsOfUniversal(
  compiler: Compiler,
  property: PropertyId,
  target: ComponentIndex,
  filler: ConceptId,
  within?: Automaton,
): ConceptId[] {
  const { direct, automata } = compiler.paths.waysOf(property, compiler.self, target, within);
  const steps: ConceptId[] = [];
  for (let at = 0; at < automata.length; at++) stepsFromState(compiler, automata[at], START, { target, filler }, steps);
  return direct ? [compiler.formulas.step(compiler.self, property, target, filler), ...steps] : steps;
}

/** Adds them to `steps`, and returns that. */
export function stepsFromState(
  compiler: Compiler,
  automaton: Automaton,
  state: number,
  goal: Part,
  steps: ConceptId[] = [],
): ConceptId[] {
  const moves = automaton.movesFrom(state, compiler.self);
  for (let at = 0; at < moves.length; at++) {
    const { next, to, property, base } = moves[at];
    if (!automaton.endsFrom(next, to).has(goal.target)) continue;
    const ends = next === FINAL && automaton.movesFrom(FINAL, to).length === 0;
    const rest = ends ? goal.filler : compiler.formulas.path(to, automaton.id, next, goal);
    const further = stepsOfUniversal(compiler, property, to, rest, base ? automaton : undefined);
    for (let place = 0; place < further.length; place++) steps.push(further[place]);
  }
  return steps;
}
