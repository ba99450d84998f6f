import type { ConceptId } from "../../core/logic/ids.ts";
import type { Assertions } from "./program.ts";
import { concatenate, withdraw } from "./withdrawal.ts";

/** What one version of a component asserts beyond another, and what it no longer does. */
export interface Amendment {
  readonly added: Assertions;
  readonly withdrawn: Assertions;
  /** The nominals of the individuals that have their home here. */
  readonly gained: readonly ConceptId[];
  readonly lost: readonly ConceptId[];
}

/** Folding costs as much as all that has changed, so it waits for this many. */
const FOLDED_AT_ONCE = 32;

/** Several in a row as one. All that they withdrew is listed, even if it came back. */
export function combine(amendments: readonly Amendment[]): Amendment {
  const isPresent = new Map<ConceptId, boolean>();
  for (const { gained, lost } of amendments) {
    for (const nominal of lost) isPresent.set(nominal, false);
    for (const nominal of gained) isPresent.set(nominal, true);
  }
  const withdrawn = concatenate(amendments.map((each) => each.withdrawn));
  const [added] = withdraw([concatenate(amendments.map((each) => each.added))], [withdrawn]);
  const nominals = [...isPresent.keys()];
  const [gained, lost] = [true, false].map((state) => nominals.filter((each) => isPresent.get(each) === state));
  return { added, withdrawn, gained, lost };
}

/** Replaces all but the latest by their net effect, so that the list does not grow with the number of updates. */
export function fold(amendments: readonly Amendment[], latest: number): readonly Amendment[] {
  const earlier = amendments.slice(0, -latest);
  if (earlier.length < FOLDED_AT_ONCE) return amendments;
  const net = combine(earlier);
  const [withdrawn] = withdraw(
    [net.withdrawn],
    earlier.map(({ added }) => added),
  );
  return [{ ...net, withdrawn }, ...amendments.slice(-latest)];
}
