/** A set of parts, one bit for each. */
export type Parts = number;

/** The bits of a small integer. */
export const MOST_PARTS = 30;

export function only(part: number): Parts {
  return 1 << part;
}

export function firstOf(parts: Parts): number {
  return 31 - Math.clz32(parts & -parts);
}

export function isSeveral(parts: Parts): boolean {
  return (parts & (parts - 1)) !== 0;
}

export function membersOf(parts: Parts): number[] {
  const members: number[] = [];
  for (let left = parts; left !== 0; left &= left - 1) members.push(firstOf(left));
  return members;
}

/** Those that are also preferred, unless that leaves none. */
export function narrow(parts: Parts, preferred: Parts): Parts {
  return parts & preferred || parts;
}
