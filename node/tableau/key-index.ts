import type { Deps } from "./dependencies.ts";
import type { ElementId } from "./layout.ts";

export interface KeyValue {
  readonly element: ElementId;
  /** Equal exactly for equal values. A data value that is not yet fixed has none. */
  readonly identity: string | ElementId | undefined;
  /** It is not fixed, and has room to differ from every other. */
  readonly isFree?: boolean;
  readonly deps: Deps;
}

export interface KeyBearer {
  readonly element: ElementId;
  readonly deps: Deps;
  /** Its values, for each of the key's properties. */
  readonly values: readonly (readonly KeyValue[])[];
}

const MOST_TUPLES = 256;

/** The bearers of one key, by whole tuples of values, so that only those which may agree are compared. */
export class BearerIndex {
  private readonly all: KeyBearer[] = [];
  private readonly byTuple = new Map<string, KeyBearer>();
  /** They have a value that might equal any other, or too many tuples to list. */
  private readonly unlisted: KeyBearer[] = [];

  /** Returns the earlier ones that may agree with it. */
  add(bearer: KeyBearer): readonly KeyBearer[] {
    const tuples = tuplesOf(bearer);
    const rivals = tuples ? [...this.unlisted] : [...this.all];
    for (const tuple of tuples ?? []) {
      const same = this.byTuple.get(tuple);
      // The first is enough: whoever else has the tuple merges with it.
      if (same && same !== bearer) rivals.push(same);
      else this.byTuple.set(tuple, bearer);
    }
    if (!tuples) this.unlisted.push(bearer);
    this.all.push(bearer);
    return rivals;
  }
}

function tuplesOf({ values }: KeyBearer): string[] | undefined {
  let tuples = [""];
  for (const list of values) {
    if (list.some(({ identity, isFree }) => identity === undefined && !isFree)) return undefined;
    if (tuples.length > 1 && list.length > 1 && tuples.length * list.length > MOST_TUPLES) return undefined;
    const parts = list.map(({ identity, element }) =>
      typeof identity === "string" ? `${identity.length}:${identity}` : `${element};`,
    );
    tuples = tuples.flatMap((start) => parts.map((part) => start + part));
  }
  return tuples;
}
