import type { ComponentIndex } from "../../core/federation/model.ts";
import type { ConceptId } from "../../core/logic/ids.ts";
import { SETTLED } from "../../core/protocol/rounds.ts";
import { NOTHING } from "../compile/lists.ts";
import type { Rule } from "../compile/program.ts";
import type { RoleId } from "../compile/roles.ts";
import { type Chain, EMPTY } from "./chains.ts";

/** What follows for any element that has the concepts of a core. Every such element shares it. */
export class Context {
  readonly index: number;
  /** Where `Labels` keeps its label. */
  lastSegment = 0;
  size = 0;
  /** Concepts that are still to enter the label. */
  todo: Chain = EMPTY;
  /** Those that only a successor could supply, which spare the tableau from building it. */
  learnt: Chain = EMPTY;
  limits: Rule[] = NOTHING;
  disjunctions: ConceptId[] = NOTHING;
  /** The roles by which it reaches itself. */
  loops: RoleId[] = NOTHING;
  groups: readonly Group[] = NOTHING;
  incoming: Successor[] = NOTHING;
  /** Its groups no longer fit its label. */
  stale = false;
  queued = false;
  unsatisfiable = false;
  /** Unless it is SETTLED, it or something below it needs a real choice or a nominal, and its label may lack consequences. */
  verdict = SETTLED;

  /** What decides its open disjunctions without touching its successors, if that is all that it lacks. */
  completion: readonly ConceptId[] = NOTHING;

  constructor(index: number) {
    this.index = index;
  }
}

/** Demands that functional roles force onto one successor. Contexts share the group of a demand that stands alone. */
export interface Group {
  readonly roles: readonly RoleId[];
  readonly fillers: readonly ConceptId[];
  readonly count: number;
  successor: Successor | undefined;
}

/**
 * An edge into a context, shared by all that need the same roles and core. Across a link it has two halves:
 * one with the parents, and one with the context.
 */
export class Successor {
  /** The roles by which the context sees its parent. */
  upward: readonly RoleId[] = NOTHING;
  /** The node of the parents, and their number for this successor, if they are not here. */
  remote: { readonly peer: ComponentIndex; readonly id: number } | undefined = undefined;
  /** The indexes of contexts. */
  parents: Chain = EMPTY;
  /** What holds of every parent. */
  returned: ConceptId[] = NOTHING;
  /** Further properties that the edge must have, read from the parent. */
  gained: number[] = NOTHING;
  verdict = SETTLED;
  /** The last regrouping that knew it to have that context among its parents. */
  stamp = 0;
}
