/** A map that only grows, and that backtracking cuts back to an earlier size. */
export class Journal<Value> {
  private readonly values = new Map<string, Value>();
  private readonly keys: string[] = [];

  get size(): number {
    return this.keys.length;
  }

  get(key: string): Value | undefined {
    return this.values.get(key);
  }

  /** Whether the key was new. An old one keeps its value. */
  add(key: string, value: Value): boolean {
    if (this.values.has(key)) return false;
    this.values.set(key, value);
    this.keys.push(key);
    return true;
  }

  copyFrom({ values }: Journal<Value>): void {
    for (const [key, value] of values) this.add(key, value);
  }

  truncate(size: number): void {
    while (this.keys.length > size) this.values.delete(this.keys.pop() as string);
  }
}
