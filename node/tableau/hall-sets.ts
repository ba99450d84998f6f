// Hall's theorem: takers can each have a slot unless some of them have too little room between them.

/** Takers, and all the slots that any of them can have. */
export interface HallSet {
  readonly takers: ReadonlySet<number>;
  readonly slots: ReadonlySet<number>;
}

export class Assignment {
  private readonly options: readonly (readonly number[])[];
  private readonly capacities: readonly number[];
  private readonly holders: number[][];

  /** Each taker has its options among the slots, and each slot its capacity. */
  constructor(options: readonly (readonly number[])[], capacities: readonly number[]) {
    this.options = options;
    this.capacities = capacities;
    this.holders = capacities.map(() => []);
  }

  /** Places every taker, or returns some who are more than their slots can hold. */
  findOverfull(): HallSet | undefined {
    for (let taker = 0; taker < this.options.length; taker++) {
      const slots = new Set<number>();
      if (!this.place(taker, slots))
        return { slots, takers: new Set([taker, ...[...slots].flatMap((slot) => this.holders[slot])]) };
    }
    return undefined;
  }

  /** Once all are placed: takers who need all the room in their slots, this one among them. Nobody else can have it. */
  findFull(slot: number): HallSet | undefined {
    const slots = new Set([slot]);
    const takers = new Set<number>();
    for (const reached of slots) {
      if (this.hasRoom(reached)) return undefined;
      for (const holder of this.holders[reached]) {
        takers.add(holder);
        for (const option of this.options[holder]) slots.add(option);
      }
    }
    return { takers, slots };
  }

  private hasRoom(slot: number): boolean {
    return this.holders[slot].length < this.capacities[slot];
  }

  private place(taker: number, tried: Set<number>): boolean {
    const free = this.options[taker].find((slot) => this.hasRoom(slot));
    if (free !== undefined) return this.holders[free].push(taker) > 0;
    for (const slot of this.options[taker]) {
      if (tried.has(slot)) continue;
      tried.add(slot);
      const moved = this.holders[slot].findIndex((holder) => this.place(holder, tried));
      if (moved < 0) continue;
      this.holders[slot][moved] = taker;
      return true;
    }
    return false;
  }
}
