// Cuts through the implication graph: sets of nodes from which a clash follows.
import type { ChoiceKey } from "../../../core/protocol/rounds.ts";
import { ASSUMED, CERTAIN, type Dependencies, type Deps } from "../dependencies.ts";

/** What a clash rests on, in a form that outlasts the return to a checkpoint. */
export interface Cut {
  /** They are older than the checkpoint. */
  readonly nodes: readonly Deps[];
  /** Choices and premises that came in after it, latest first. */
  readonly keys: readonly ChoiceKey[];
}

export interface Trace extends Cut {
  /** The nodes at which it was told to stop. */
  readonly stops: readonly Deps[];
  /** Those that it went through, latest first. */
  readonly inner: readonly Deps[];
  /** It went through what a test assumes. */
  readonly isAssuming: boolean;
}

/** `rivals` counts the other nodes still to be visited that have the clash's latest choice. */
export type Stop = (node: Deps, rivals: number) => boolean;

/** A set of nodes that is emptied in constant time. */
export class Marks {
  private stamps = new Int32Array(0);
  private stamp = 0;

  clear(size: number): void {
    if (this.stamps.length < size || this.stamp === 2 ** 31 - 1) {
      this.stamps = new Int32Array(2 * size);
      this.stamp = 0;
    }
    this.stamp++;
  }

  has(node: Deps): boolean {
    return this.stamps[node] === this.stamp;
  }

  /** Whether it was new. */
  add(node: Deps): boolean {
    if (this.has(node)) return false;
    this.stamps[node] = this.stamp;
    return true;
  }
}

const seen = new Marks();

/** Follows a clash back, latest node first, until all that is left is older than `floor`. */
export function trace(dependencies: Dependencies, clash: Deps, floor: number, stop?: Stop): Trace {
  const latest = dependencies.latest(clash);
  const [nodes, stops, inner]: Deps[][] = [[], [], []];
  const keys = new Set<ChoiceKey>();
  let open = 0;
  let current = 0;
  const reach = (node: Deps): void => {
    if (node === CERTAIN || !seen.add(node)) return;
    if (node < floor) nodes.push(node);
    else {
      open++;
      if (dependencies.latest(node) === latest) current++;
    }
  };
  seen.clear(dependencies.size);
  reach(clash);
  for (let node = clash; open > 0; node--) {
    if (!seen.has(node)) continue;
    open--;
    if (dependencies.latest(node) === latest) current--;
    if (stop?.(node, current)) {
      stops.push(node);
      continue;
    }
    inner.push(node);
    if (dependencies.isKeyed(node)) keys.add(dependencies.latest(node));
    reach(dependencies.firstOf(node));
    reach(dependencies.secondOf(node));
  }
  const isAssuming = keys.delete(ASSUMED);
  return { nodes, keys: [...keys].sort((one, other) => other - one), stops, inner, isAssuming };
}

export function depsOfCut(dependencies: Dependencies, { nodes, keys }: Cut): Deps {
  return dependencies.unionOf(nodes, dependencies.fromArray(keys, CERTAIN));
}
