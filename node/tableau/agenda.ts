import { Mode } from "../../core/protocol/steps.ts";
import { Op } from "../compile/program.ts";
import { EDGES, type ElementId, type FactId, LABEL, LIMITS, NONE, PARKED } from "./layout.ts";
import type { Run } from "./run.ts";

/** Queues a disjunction, a limit or a demand for the next open round. */
export function schedule(run: Run, fact: FactId, op: Op): void {
  const element = run.graph.elementOf(fact);
  if (run.graph.get(element, PARKED) !== 0) touch(run, element);
  else if (op === Op.Demand) run.demands.push(fact);
  else if (op === Op.Limit && run.isNominal(element)) run.urgent.push(fact);
  else run.undecided.push(fact);
}

/** Keeps a limit until another node has done what it was asked. */
export function postpone(run: Run, fact: FactId): void {
  (run.isNominal(run.graph.elementOf(fact)) ? run.stalled : run.postponed).push(fact);
}

/** An individual that a choice or an assumption has reached is worked on next. */
export function touch(run: Run, element: ElementId): void {
  if (run.mode !== Mode.Settle) wake(run, element);
}

export function wake(run: Run, element: ElementId): void {
  if (run.graph.get(element, PARKED) === 0) return;
  run.graph.set(element, PARKED, 0);
  reschedule(run, element);
}

/** Queues all of an element's work again, oldest first. */
export function reschedule(run: Run, element: ElementId): void {
  const { graph, program } = run;
  const work: FactId[] = [];
  for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
    const { op } = program.rule(graph.conceptOf(fact));
    if (op === Op.Or || op === Op.Demand || op === Op.Limit) work.push(fact);
  }
  for (const fact of work.reverse()) schedule(run, fact, program.rule(graph.conceptOf(fact)).op);
}

export function recheckLimitsAround(run: Run, element: ElementId): void {
  const { graph } = run;
  for (let edge = graph.get(element, EDGES); edge !== NONE; edge = graph.nextEdge(edge)) {
    const first = graph.get(graph.targetOf(edge), LIMITS);
    for (let fact = first; fact !== NONE; fact = graph.nextInList(fact)) run.limitsToCheck.add(fact);
  }
}
