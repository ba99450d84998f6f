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
  const steps = automata.flatMap((automaton) => stepsFromState(compiler, automaton, START, { target, filler }));
  return direct ? [compiler.formulas.step(compiler.self, property, target, filler), ...steps] : steps;
}

export function stepsFromState(compiler: Compiler, automaton: Automaton, state: number, goal: Part): ConceptId[] {
  return automaton
    .movesFrom(state, compiler.self)
    .filter((move) => automaton.endsFrom(move.next, move.to).has(goal.target))
    .flatMap((move) => {
      const ends = move.next === FINAL && automaton.movesFrom(FINAL, move.to).length === 0;
      const rest = ends ? goal.filler : compiler.formulas.path(move.to, automaton.id, move.next, goal);
      return stepsOfUniversal(compiler, move.property, move.to, rest, move.base ? automaton : undefined);
    });
}
