// Data values that bear on an opaque datatype constrain each other across the whole graph, as nominals do.

import type { ComponentIndex } from "../../core/federation/model.ts";
import type { Code } from "../../core/protocol/messages.ts";
import { Message } from "../../core/protocol/messages.ts";
import { DATA } from "../compile/properties.ts";
import { canAssignTogether, canEquateLiterals } from "../datatypes/index.ts";
import { gatherDifferent, possibleValues } from "./data-values.ts";
import type { Deps } from "./dependencies.ts";
import { createElement } from "./elements.ts";
import { addConcept, assertDistinct } from "./facts.ts";
import type { ElementId } from "./layout.ts";
import { LABEL, NONE } from "./layout.ts";
import type { Run } from "./run.ts";

const MOST_TRIES = 200;

/** Checks that one meaning of the opaque datatypes suits all the values. Says whether that stops the run. */
export function checkOpaqueValues(run: Run): boolean {
  if (!run.hasNewOpaqueValues) return false;
  const { graph } = run;
  for (const element of run.opaqueValues) {
    // Backtracking may have removed it, and given its number to something else.
    if (element >= graph.elementCount || !run.isValue(element)) run.opaqueValues.delete(element);
  }
  const values = [...run.opaqueValues].filter((element) => graph.isAlive(element));
  if (values.length > 0 && !run.holdsIndividuals) run.needsIndividuals = true;
  else if (areCompatible(run, values)) {
    run.hasNewOpaqueValues = false;
    if (run.node !== run.self) for (const value of values) sendToLead(run, value);
  } else run.fail(gatherDifferent(run, fewestIncompatible(run, values)).deps);
  return run.hasNewOpaqueValues;
}

/** Unless so, opaque literals with different texts can all be different values, and unlike every known one. */
export function mayLiteralsCoincide(run: Run): boolean {
  const { graph } = run;
  for (const element of run.opaqueValues) {
    const isValue = element < graph.elementCount && run.isValue(element) && graph.isAlive(element);
    if (isValue && canEquateLiterals(possibleValues(run, element).values)) return true;
  }
  return false;
}

/** The members of a domain give an opaque datatype one meaning, so the lead gets a copy of all that bears on it. */
function sendToLead(run: Run, start: ElementId): void {
  const { graph, self: lead } = run;
  const { elements, groups, deps } = gatherDifferent(run, [start]);
  const labels = elements.map((element) => {
    const codes: Code[] = [];
    for (let fact = graph.get(element, LABEL); fact !== NONE; fact = graph.nextInLabel(fact)) {
      if (run.program.rule(graph.conceptOf(fact)).values)
        codes.push(run.translator.encode(lead, graph.conceptOf(fact)));
    }
    return codes;
  });
  const text = JSON.stringify([labels, groups]);
  if (run.sent.add(`opaque ${text}`, 0)) run.outbox.send(lead, Message.OpaqueValues, 0, 0, text, deps);
}

export function receiveOpaqueValues(run: Run, peer: ComponentIndex, text: string, deps: Deps): void {
  const [labels, groups]: [Code[][], number[][]] = JSON.parse(text);
  const copies = labels.map((codes) => {
    const copy = createElement(run, DATA, NONE, deps);
    for (const code of codes) addConcept(run, copy, run.translator.accept(peer, code), deps);
    return copy;
  });
  for (const group of groups)
    assertDistinct(
      run,
      group.map((place) => copies[place]),
      deps,
    );
}

function areCompatible(run: Run, values: readonly ElementId[]): boolean {
  const { sets, groups } = gatherDifferent(run, values);
  return canAssignTogether(sets, groups);
}

/** A clash that names few values rests on few choices. Drops halves, then quarters and so on. */
function fewestIncompatible(run: Run, values: readonly ElementId[]): readonly ElementId[] {
  let kept = values;
  let tries = MOST_TRIES;
  for (let size = values.length >> 1; size > 0; size >>= 1) {
    for (let start = 0; start < kept.length && tries-- > 0; ) {
      const rest = kept.toSpliced(start, size);
      if (areCompatible(run, rest)) start += size;
      else kept = rest;
    }
  }
  return kept;
}
