/** The empty list that all share. `append` never writes to it. */
export const NOTHING: never[] = [];

/** Returns the list to use from now on. A push reserves 16 more places, and most lists never need five. */
export function append<Item extends number>(list: Item[], item: Item): Item[] {
  switch (list.length) {
    case 0:
      return [item];
    case 1:
      return [list[0], item];
    case 2:
      return [list[0], list[1], item];
    case 3:
      return [list[0], list[1], list[2], item];
    default:
      list.push(item);
      return list;
  }
}

/** V8 learns from each array literal what it holds, and one object would slow down all the lists of numbers. */
export function appendObject<Item>(list: Item[], item: Item): Item[] {
  if (list.length < 2) return list.length === 0 ? [item] : [list[0], item];
  list.push(item);
  return list;
}
