// Data values that bear on an opaque datatype constrain each other across the whole graph, as nominals do.
import { canAssignTogether } from "../datatypes/index.ts";
import { gatherDifferent } from "./data-values.ts";
import type { ElementId } from "./layout.ts";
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
  else if (areCompatible(run, values)) run.hasNewOpaqueValues = false;
  else run.fail(gatherDifferent(run, fewestIncompatible(run, values)).deps);
  return run.hasNewOpaqueValues;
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
