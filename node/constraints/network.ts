import type { ConstraintSystem } from "../../core/logic/constraints.ts";
import { Blame } from "./blame.ts";
import { blocksAround } from "./blocks.ts";
import { Closure } from "./closure.ts";
import { Domains, NONE, STATED } from "./domains.ts";
import { Graph } from "./graph.ts";
import { Search } from "./search.ts";
import { triangulate } from "./triangulation.ts";

/** The reasons of some constraints that are inconsistent together. The reason 0 means certain, and is left out. */
export type Conflict = readonly number[];

/** An added variable or constraint, with the sizes that undoing it restores. */
interface Change {
  readonly variables: number;
  readonly edges: number;
  readonly entries: number;
  /** `NONE` if it narrowed no edge. */
  readonly arc: number;
  readonly relations: number;
  readonly reason: number;
}

/** Variables and constraints of one system, which grow and shrink with a tableau. */
export class Network {
  readonly system: ConstraintSystem;
  private readonly graph = new Graph();
  private readonly domains: Domains;
  private readonly closure: Closure;
  private readonly changes: Change[] = [];
  /** By edge, the changes that constrained it. */
  private readonly constraints: Change[][] = [];
  /** This many changes are known to be consistent. */
  private solved = 0;
  private solving: Generator<number, Conflict | undefined> | undefined;
  private failure: { readonly conflict: Conflict; readonly changes: number } | undefined;

  constructor(system: ConstraintSystem) {
    this.system = system;
    this.domains = new Domains(system);
    this.closure = new Closure(this.graph, this.domains);
  }

  addVariable(): number {
    this.record(NONE, 0, 0);
    return this.graph.addVariable();
  }

  /** Says that `a` stands to `b` in one of the relations. */
  constrain(a: number, b: number, relations: number, reason: number): void {
    const { graph, domains, system } = this;
    if (this.failure !== undefined) return;
    const known = graph.arcBetween(a, b);
    const possible = a === b ? system.equality : known === undefined ? system.all : domains.possible[known];
    // It follows from older constraints, and they outlive it.
    if ((possible & ~relations) === 0) return;
    this.solving = undefined;
    if (a === b || relations === 0) {
      this.record(NONE, 0, 0);
      this.fail(reason === 0 ? [] : [reason]);
      return;
    }
    this.narrow(a, b, relations, reason);
  }

  /** Makes a new network what another was at a mark. */
  replay(other: Network, mark: number): void {
    const { targets } = other.graph;
    for (const { arc, relations, reason } of other.changes.slice(0, mark)) {
      if (arc === NONE) this.addVariable();
      else this.narrow(targets[arc ^ 1], targets[arc], relations, reason);
    }
    this.propagate();
    this.solved = Math.min(other.solved, mark);
  }

  private narrow(a: number, b: number, relations: number, reason: number): void {
    const { graph, domains } = this;
    const known = graph.arcBetween(a, b);
    const possible = known === undefined ? this.system.all : domains.possible[known];
    const change = this.record(known ?? 2 * graph.edges, relations, reason);
    if (known === undefined) {
      graph.addEdge(a, b);
      domains.reserve(graph.edges);
      this.constraints.push([]);
    }
    this.constraints[change.arc >> 1].push(change);
    domains.narrow(change.arc, possible & relations, STATED, reason);
    if (known === undefined) this.closure.introduce(change.arc >> 1);
    if (domains.emptied !== NONE) this.fail(new Blame(domains).reasons());
  }

  /** Revises the triangles that the constraints themselves form. It finds most conflicts, and only real ones. */
  propagate(): Conflict | undefined {
    while (this.failure === undefined && this.closure.step()) {
      if (this.domains.emptied !== NONE) this.fail(new Blame(this.domains).reasons());
    }
    return this.failure?.conflict;
  }

  /**
   * Finds a conflict if there is one. After about `interrupt` steps, of a microsecond or so each, it pauses, and
   * the next call carries on unless the constraints have changed.
   */
  solve(interrupt: number = Number.POSITIVE_INFINITY): Conflict | undefined | "unfinished" {
    if (this.propagate() !== undefined || this.solved === this.changes.length) return this.failure?.conflict;
    this.solving ??= this.solveChangedBlocks();
    let steps = 0;
    do {
      const next = this.solving.next();
      if (next.done) {
        this.solving = undefined;
        if (next.value === undefined) this.solved = this.changes.length;
        else this.fail(next.value);
        return next.value;
      }
      steps += next.value;
    } while (steps < interrupt);
    return "unfinished";
  }

  /** Take it only after `propagate` has found no conflict. */
  mark(): number {
    return this.changes.length;
  }

  undo(mark: number): void {
    const { changes } = this;
    if (mark >= changes.length) return;
    const { variables, edges, entries } = changes[mark];
    while (changes.length > mark) {
      const { arc } = changes.pop() as Change;
      if (arc === NONE) continue;
      this.constraints[arc >> 1].pop();
      this.solving = undefined;
    }
    this.constraints.length = edges;
    this.closure.undo(entries);
    this.graph.truncate(variables, edges);
    this.solved = Math.min(this.solved, mark);
    if (this.failure !== undefined && mark < this.failure.changes) this.failure = undefined;
  }

  private record(arc: number, relations: number, reason: number): Change {
    const { variables, edges } = this.graph;
    const change = { variables, edges, entries: this.domains.length, arc, relations, reason };
    this.changes.push(change);
    return change;
  }

  private fail(conflict: Conflict): void {
    this.failure = { conflict, changes: this.changes.length };
  }

  private *solveChangedBlocks(): Generator<number, Conflict | undefined> {
    const changed = new Set<number>();
    for (const { arc } of this.changes.slice(this.solved)) if (arc !== NONE) changed.add(arc >> 1);
    const roots = [...changed].map((edge) => this.graph.targets[2 * edge]);
    const blocks = blocksAround(this.graph, roots).filter((edges) => edges.length > 1);
    for (const edges of blocks.sort((first, second) => first.length - second.length)) {
      const conflict = edges.some((edge) => changed.has(edge)) ? yield* this.solveBlock(edges) : undefined;
      if (conflict !== undefined) return conflict;
    }
    return undefined;
  }

  /** Works on a copy, so that the edges that triangulation adds never burden `propagate`. */
  private *solveBlock(edges: readonly number[]): Generator<number, Conflict | undefined> {
    const graph = new Graph();
    const domains = new Domains(this.system);
    const copies = new Map<number, number>();
    const copyOf = (variable: number): number => {
      if (!copies.has(variable)) copies.set(variable, graph.addVariable());
      return copies.get(variable) as number;
    };
    domains.reserve(edges.length);
    for (const edge of edges) {
      const copy = graph.addEdge(copyOf(this.graph.targets[2 * edge + 1]), copyOf(this.graph.targets[2 * edge]));
      for (const { arc, relations, reason } of this.constraints[edge]) {
        domains.narrow(copy | (arc & 1), domains.possible[copy | (arc & 1)] & relations, STATED, reason);
      }
    }
    yield* triangulate(graph);
    return yield* new Search(graph, domains).run();
  }
}
