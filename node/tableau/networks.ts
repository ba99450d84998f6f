import type { ConstraintSystem } from "../../core/logic/constraints.ts";
import { Network } from "../constraints/network.ts";
import type { FactId } from "./layout.ts";

export interface NetworkMarks {
  readonly marks: readonly number[];
  readonly constraintCount: number;
}

const NO_MARKS: NetworkMarks = { marks: [], constraintCount: 0 };

/** A run's constraint networks, one for each system in use. A reason in a conflict is a set of dependencies. */
export class Networks {
  private readonly systems: ConstraintSystem[] = [];
  private readonly networks: Network[] = [];
  /** The variable of each fact that says that a feature is defined, or in a shared domain of each such number. */
  private readonly variables = new Map<FactId, number>();
  private constraintCount = 0;
  private propagatedCount = 0;
  private solvedCount = 0;

  get needsPropagation(): boolean {
    return this.propagatedCount < this.constraintCount;
  }

  get needsSolving(): boolean {
    return this.solvedCount < this.constraintCount;
  }

  addVariable(system: ConstraintSystem, fact: FactId): void {
    this.variables.set(fact, this.of(system).addVariable());
  }

  constrain(system: ConstraintSystem, first: FactId, second: FactId, relations: number, deps: number): void {
    if (relations === system.all) return;
    this.of(system).constrain(
      this.variables.get(first) as number,
      this.variables.get(second) as number,
      relations,
      deps,
    );
    this.constraintCount++;
  }

  propagate(): readonly number[] | undefined {
    this.propagatedCount = this.constraintCount;
    for (const network of this.networks) {
      const conflict = network.propagate();
      if (conflict) return conflict;
    }
    return undefined;
  }

  solve(steps: number): readonly number[] | undefined | "unfinished" {
    for (const network of this.networks) {
      const outcome = network.solve(steps);
      if (outcome) return outcome;
    }
    this.solvedCount = this.constraintCount;
    return undefined;
  }

  mark(): NetworkMarks {
    if (this.networks.length === 0) return NO_MARKS;
    return { marks: this.networks.map((network) => network.mark()), constraintCount: this.constraintCount };
  }

  undo({ marks, constraintCount }: NetworkMarks): void {
    if (this.networks.length === 0) return;
    this.networks.length = marks.length;
    this.systems.length = marks.length;
    for (const [index, network] of this.networks.entries()) network.undo(marks[index]);
    this.constraintCount = constraintCount;
    this.propagatedCount = constraintCount;
    this.solvedCount = Math.min(this.solvedCount, constraintCount);
  }

  /** Becomes what the other was at the marks. */
  copyFrom(other: Networks, { marks, constraintCount }: NetworkMarks): void {
    marks.forEach((mark, index) => {
      this.of(other.systems[index]).replay(other.networks[index], mark);
    });
    for (const [fact, variable] of other.variables) this.variables.set(fact, variable);
    this.constraintCount = constraintCount;
    this.propagatedCount = constraintCount;
    this.solvedCount = Math.min(other.solvedCount, constraintCount);
  }

  private of(system: ConstraintSystem): Network {
    if (!this.systems.includes(system)) {
      this.systems.push(system);
      this.networks.push(new Network(system));
    }
    return this.networks[this.systems.indexOf(system)];
  }
}
