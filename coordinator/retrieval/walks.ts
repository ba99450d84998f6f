// Follows a property from elements to their neighbours, from node to node.
import type { ObjectProperty } from "../../core/logic/terms.ts";
import type { Code } from "../../core/protocol/messages.ts";
import { Gap, indexOfRef, Kind, Level, localRef, type Walked } from "../../core/protocol/retrieval.ts";
import { along, type Model } from "./model.ts";
import { MOST_AT_ONCE, type Reader, type Ref } from "./reader.ts";

export interface Neighbours {
  /** The level of the edge to each. */
  readonly ends: ReadonlyMap<Ref, number>;
  /** The model may have more. */
  readonly hasGap: boolean;
}

/** The part of a walk that one node makes. */
interface Leg {
  node: number;
  /** As `Walked` has them, with the legs that its hops stand for. */
  ends: readonly number[];
  next: readonly Leg[];
}

interface Hops {
  readonly node: number;
  readonly peer: number;
  readonly starts: Code[];
  readonly legs: Leg[];
}

/** With `toNominals`, ends that can be no individual are left out. */
export async function neighboursOf(
  reader: Reader,
  model: Model,
  property: ObjectProperty,
  elements: readonly Ref[],
  toNominals: boolean,
): Promise<Neighbours[]> {
  if (elements.length === 0) return [];
  const concepts = await model.conceptsOf(reader, along(property));
  const known = new Map<string, Leg>();
  const waiting = new Map<string, Hops>();
  const legsOf = (peer: number, { ends, hops }: Walked): Leg[] => {
    const next = hops.map(([node, id, code]) => {
      const key = `${peer} ${node} ${id} ${code}`;
      if (known.has(key)) return known.get(key) as Leg;
      const leg = { node, ends: [], next: [] };
      const batch = waiting.get(`${peer} ${node}`) ?? { node, peer, starts: [], legs: [] };
      batch.starts.push(id, code);
      batch.legs.push(leg);
      waiting.set(`${peer} ${node}`, batch);
      known.set(key, leg);
      return leg;
    });
    return ends.map((each) => ({ node: peer, ends: each, next }));
  };
  const isHidden = (element: Ref): boolean => model.hasBlocked && reader.kindOf(element) === Kind.Hidden;
  const shown = elements.filter((element) => !isHidden(element));
  const firsts = await reader.scatter(shown, async (node, locals) => {
    const starts: number[] = [];
    for (const local of locals) starts.push(local, concepts[node]);
    return legsOf(node, await reader.ask(node, "walk", { starts, toNominals }));
  });
  const follow = async ({ node, peer, starts, legs }: Hops): Promise<void> => {
    for (let done = 0; done < legs.length; done += MOST_AT_ONCE) {
      const request = { starts: starts.slice(2 * done, 2 * (done + MOST_AT_ONCE)), peer, toNominals };
      const walked = legsOf(node, await reader.ask(node, "walk", request));
      for (const [at, leg] of walked.entries()) Object.assign(legs[done + at], leg);
    }
  };
  while (waiting.size > 0) {
    const batches = [...waiting.values()];
    waiting.clear();
    await Promise.all(batches.map(follow));
  }
  const asked = shown.length < elements.length ? reader.nodes : [];
  const simple = await Promise.all(asked.map((node) => reader.ask(node, "isSimple", { walk: concepts[node] })));
  let next = 0;
  return elements.map((element) =>
    isHidden(element)
      ? aroundHidden(reader, element, model.isTangled || simple.includes(false))
      : gather(reader, model, firsts[next++]),
  );
}

function gather(reader: Reader, { isTangled }: Model, first: Leg): Neighbours {
  const ends = new Map<Ref, number>();
  const pending: [Leg, number][] = [[first, Level.Proved]];
  let reached: Map<Leg, number> | undefined;
  let gap: number = Gap.None;
  for (const [leg, most] of pending) {
    gap = Math.max(gap, leg.ends[0]);
    for (let at = 1; at < leg.ends.length; at += 2) {
      const [end, level] = [leg.ends[at], Math.min(most, leg.ends[at + 1])];
      if (end >= 0) raise(ends, reader.refAt(leg.node, end), level);
      else {
        reached ??= new Map();
        if (raise(reached, leg.next[~end], level)) pending.push([leg.next[~end], level]);
      }
    }
  }
  return { ends, hasGap: gap === Gap.Always || (gap === Gap.IfTangled && isTangled) };
}

/** Says whether the level was higher than the one that was known. */
export function raise<Key>(levels: Map<Key, number>, key: Key, level: number): boolean {
  if ((levels.get(key) ?? Level.False) >= level) return false;
  levels.set(key, level);
  return true;
}

/** One edge from what a blocked element hides leads to more of that, or back to the element. */
function aroundHidden(reader: Reader, hidden: Ref, hasGap: boolean): Neighbours {
  const blocked = reader.refAt(reader.nodeOf(hidden), localRef(Kind.Element, indexOfRef(reader.localOf(hidden))));
  return { ends: new Map([hidden, blocked].map((end) => [end, Level.Unknown])), hasGap };
}
