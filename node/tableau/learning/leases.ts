export interface Lease {
  readonly id: number;
  isValid: boolean;
}

/** Backtracking frees numbers and uses them again. A lease says whether one still means what it did. */
export class Leases {
  /** In the order of their numbers. */
  private readonly leases: Lease[] = [];

  on(id: number): Lease {
    const { leases } = this;
    let low = 0;
    for (let high = leases.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (leases[middle].id < id) low = middle + 1;
      else high = middle;
    }
    if (leases[low]?.id !== id) leases.splice(low, 0, { id, isValid: true });
    return leases[low];
  }

  truncate(size: number): void {
    const { leases } = this;
    while (leases.length > 0 && leases[leases.length - 1].id >= size) (leases.pop() as Lease).isValid = false;
  }
}
