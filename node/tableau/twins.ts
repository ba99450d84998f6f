// The successors of one demand are alike until a choice tells them apart. What is refuted of one is then refuted of
// all, which spares a search every order in which they could merge.

import { isPremise } from "../../core/protocol/premises.ts";
import { type ChoiceKey, indexOf, nodeOf, roundOf } from "../../core/protocol/rounds.ts";
import { Op } from "../compile/program.ts";
import type { Deps } from "./dependencies.ts";
import { areDifferent, assertDistinct, existenceOf } from "./facts.ts";
import { type ElementId, GLOBAL_ID, NONE, PARENT } from "./layout.ts";
import type { Run } from "./run.ts";

/** Elements that are numbered in a row, and the round that made them. */
interface Twins {
  readonly first: ElementId;
  readonly end: ElementId;
  readonly round: number;
}

const WIDTH = 3;

export function noteTwins({ twins, round, program }: Run, first: ElementId, count: number): void {
  if (program.optimisations.symmetry) for (const field of [first, first + count, round]) twins.push(field);
}

/**
 *  y ≠ z    y′ is a twin of y    no choice behind y ≠ z names y, y′ or an element below them
 *  ─────────────────────────────────────────────────────────────────────────────────────────
 *                                        y′ ≠ z
 */
export function separateTwins(run: Run, element: ElementId, other: ElementId, deps: Deps): void {
  const twins = twinsOf(run, element);
  if (!twins) return;
  const keys = run.dependencies.toArray(deps);
  const named = namedBy(run, twins, keys);
  if (!named || !addLine(run, twins, other, named) || named.has(element)) return;
  // The choices treat the twins alike, but the facts in between are one twin's. A clause must not rest on those.
  const choices = run.dependencies.fromArray(keys, run.assumed);
  for (let twin = twins.first; twin < twins.end; twin++) {
    if (named.has(twin) || !run.graph.isAlive(twin) || areDifferent(run, twin, other)) continue;
    assertDistinct(run, [twin, other], run.union(choices, existenceOf(run, twin)));
  }
}

function twinsOf({ twins: { items, length } }: Run, element: ElementId): Twins | undefined {
  let low = 0;
  for (let high = length / WIDTH; low < high; ) {
    const middle = (low + high) >> 1;
    if (items[middle * WIDTH + 1] <= element) low = middle + 1;
    else high = middle;
  }
  const at = low * WIDTH;
  return at < length && items[at] <= element
    ? { first: items[at], end: items[at + 1], round: items[at + 2] }
    : undefined;
}

/** The elements that the choices since the twins were made are about, and their ancestors. Nothing if that is not known. */
function namedBy(run: Run, twins: Twins, keys: readonly ChoiceKey[]): Set<ElementId> | undefined {
  const named = new Set<ElementId>();
  for (const key of keys) {
    if (isPremise(key) || roundOf(key) < twins.round) break;
    if (nodeOf(key) !== run.node) {
      if (roundOf(key) > twins.round) return undefined;
      continue;
    }
    const { checkpoint, alternatives, failures, retry } = run.choices[indexOf(key)];
    if (checkpoint.graph.elements <= twins.first) break;
    if (retry) return undefined;
    const taken = alternatives[failures.length];
    // A relation can name the feature of any nominal.
    if ("concept" in taken && run.program.rule(taken.concept).op === Op.Relate) return undefined;
    const subjects = "element" in taken ? [taken.element] : [taken.first, taken.second];
    if (!subjects.every((subject) => addLine(run, twins, subject, named))) return undefined;
  }
  return named;
}

/** Adds an element and those above it. Says whether the line is known: it can go on through other nodes. */
function addLine({ graph }: Run, { first }: Twins, start: ElementId, named: Set<ElementId>): boolean {
  for (let element = start; element >= first; element = graph.get(element, PARENT)) {
    named.add(element);
    if (graph.get(element, PARENT) === NONE) return graph.get(element, GLOBAL_ID) < 0;
  }
  return true;
}
