// Patterns under intersection and complement, kept as a formula so that combining them costs nothing.
import { describeOrigin, noAnswer, type Origin } from "../../../core/errors.ts";
import { type Automaton, build, edgesOf, TooLarge, type Unbuilt } from "./automaton.ts";
import { type Machine, machineOf, type Subset } from "./machine.ts";
import { findWords } from "./search.ts";
import { countWords, listWords } from "./words.ts";

interface Leaf {
  readonly kind: "pattern";
  readonly machine: Machine;
  readonly origin: Origin | undefined;
}

export type Language =
  | Leaf
  | { readonly kind: "not"; readonly operand: Language }
  | { readonly kind: "and"; readonly operands: readonly Language[] };

export const ANY_TEXT: Language = { kind: "and", operands: [] };
export const NO_TEXT: Language = { kind: "not", operand: ANY_TEXT };

const automata = new WeakMap<Language, Automaton>();

export function languageOf(source: string, origin?: Origin): Language {
  return naming([{ source, origin }], () => ({ kind: "pattern", machine: machineOf(source), origin }));
}

export function complementOf(language: Language): Language {
  if (language === ANY_TEXT) return NO_TEXT;
  return language.kind === "not" ? language.operand : { kind: "not", operand: language };
}

export function intersectionOf(first: Language, second: Language): Language {
  if (first === second || second === ANY_TEXT || first === NO_TEXT) return first;
  if (first === ANY_TEXT || second === NO_TEXT) return second;
  const [operands, added] = [first, second].map((each) => (each.kind === "and" ? [...each.operands] : [each]));
  for (const operand of added) {
    if (operands.some((known) => isSame(known, complementOf(operand)))) return NO_TEXT;
    if (!operands.some((known) => isSame(known, operand))) operands.push(operand);
  }
  return operands.length === 1 ? operands[0] : { kind: "and", operands };
}

export function accepts(language: Language, text: string): boolean {
  if (language.kind === "pattern") return language.machine.matches(text);
  if (language.kind === "not") return !accepts(language.operand, text);
  return language.operands.every((operand) => accepts(operand, text));
}

/** Counts the texts with a length from `least` up to, but without, `end`. Exact when it is below `cap`. */
export function countTexts(language: Language, least: bigint, end: bigint | undefined, cap: number): number {
  if (language === NO_TEXT) return 0;
  const isSearched = language !== ANY_TEXT && !automata.has(language);
  const found = isSearched ? findWords(startOf(language), Number(least), Number(end ?? Infinity), cap) : undefined;
  return found ?? naming(patternsIn(language), () => countWords(automatonOf(language), least, end, cap));
}

/** Lists the texts that `countTexts` counts. There must be few. */
export function listTexts(language: Language, least: bigint, end: bigint | undefined): string[] {
  if (countTexts(language, least, end, 1) === 0) return [];
  return naming(patternsIn(language), () => [...listWords(automatonOf(language), least, end)]);
}

function automatonOf(language: Language): Automaton {
  const automaton = automata.get(language) ?? build(startOf(language));
  automata.set(language, automaton);
  return automaton;
}

function startOf(language: Language): Unbuilt {
  const machines = [...new Set(leavesOf(language).map(({ machine }) => machine))];
  const stateOf = (subsets: readonly Subset[]): Unbuilt => ({
    name: subsets.map(({ id }) => id).join(),
    distance: distanceOf(language, true, (machine) => subsets[machines.indexOf(machine)].distance),
    edges: () =>
      edgesOf(
        [...new Set([0, ...subsets.flatMap(({ starts }) => starts)])].sort((a, b) => a - b),
        (code) => stateOf(subsets.map((subset, index) => machines[index].follow(subset, code))),
      ),
  });
  return stateOf(machines.map(({ start }) => start));
}

/** A lower bound on the characters that it takes to be in the language, or else outside it. */
function distanceOf(language: Language, isInside: boolean, own: (machine: Machine) => number): number {
  if (language.kind === "pattern") return isInside ? own(language.machine) : Number(own(language.machine) === 0);
  if (language.kind === "not") return distanceOf(language.operand, !isInside, own);
  const distances = language.operands.map((operand) => distanceOf(operand, isInside, own));
  return isInside ? Math.max(0, ...distances) : Math.min(...distances);
}

function isSame(first: Language, second: Language): boolean {
  if (first.kind === "pattern" && second.kind === "pattern") return first.machine === second.machine;
  return first.kind === "not" && second.kind === "not" ? isSame(first.operand, second.operand) : first === second;
}

function leavesOf(language: Language): Leaf[] {
  if (language.kind === "pattern") return [language];
  return language.kind === "not" ? leavesOf(language.operand) : language.operands.flatMap(leavesOf);
}

interface Written {
  readonly source: string;
  readonly origin: Origin | undefined;
}

function patternsIn(language: Language): Written[] {
  return leavesOf(language).map(({ machine, origin }) => ({ source: machine.source, origin }));
}

function naming<Result>(patterns: readonly Written[], work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    const names = patterns.map(({ source, origin }) => `"${source}"${origin ? ` (${describeOrigin(origin)})` : ""}`);
    const subject = names.length > 0 ? `the pattern ${[...new Set(names)].join(" with ")}` : "a range of lengths";
    throw noAnswer(`${subject} needs ${error.message}, which is the limit`);
  }
}
