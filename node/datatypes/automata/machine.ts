// A pattern as a non-deterministic automaton. Its deterministic states can be exponentially many, so each is made
// only when a text or a search reaches it.
import { MOST_STATES, TooLarge } from "./automaton.ts";
import { type Characters, END_OF_UNICODE, rankAmong } from "./characters.ts";
import { type Pattern, parsePattern } from "./pattern.ts";

/** It goes on to all of `next`, after reading one of `set` if it has one. */
interface Position {
  readonly set?: Characters;
  readonly next: number[];
  /** It shares each with its copies in a bounded repeat. A later copy has more repeats left, and accepts all that it does. */
  readonly families: number[];
}

/** A deterministic state: the positions that some text leads to. */
export interface Subset {
  readonly id: number;
  readonly members: readonly number[];
  /** No fewer characters lead to acceptance. */
  readonly distance: number;
  /** The code points at which the successor may change. The first is 0. */
  readonly starts: readonly number[];
  readonly successors: (Subset | undefined)[];
}

const FINAL = 0;
const MOST_POSITIONS = 1_000_000;
const MOST_REMEMBERED_MEMBERS = 40 * MOST_STATES;
const CACHE_LIMIT = 1000;
const machines = new Map<string, Machine>();

export function machineOf(source: string): Machine {
  const machine = machines.get(source) ?? new Machine(source);
  if (machines.size >= CACHE_LIMIT) machines.clear();
  machines.set(source, machine);
  return machine;
}

export class Machine {
  readonly source: string;
  private readonly positions: Position[] = [{ next: [], families: [] }];
  private readonly entry: number;
  private readonly distances: Float64Array;
  private readonly subsets = new Map<string, Subset>();
  private first: Subset | undefined;
  private rememberedMembers = 0;
  private subsetCount = 0;
  private familyCount = 0;

  constructor(source: string) {
    this.source = source;
    this.entry = this.link(parsePattern(source), FINAL);
    this.distances = distancesOf(this.positions);
  }

  get start(): Subset {
    this.first ??= this.closureOf([this.entry]);
    return this.first;
  }

  follow({ members, starts, successors }: Subset, code: number): Subset {
    const { positions } = this;
    const index = rankAmong(starts, code) - 1;
    successors[index] ??= this.closureOf(
      members.flatMap((at) => (rankAmong(positions[at].set ?? [], code) % 2 === 1 ? positions[at].next : [])),
    );
    return successors[index];
  }

  matches(text: string): boolean {
    let subset = this.start;
    for (const character of text) subset = this.follow(subset, character.codePointAt(0) ?? 0);
    return subset.distance === 0;
  }

  private closureOf(seeds: readonly number[]): Subset {
    const { positions } = this;
    const reached = new Set(seeds);
    for (const at of reached) if (!positions[at].set) for (const next of positions[at].next) reached.add(next);
    const seen = new Set<number>();
    const members = [...reached]
      .filter((at) => at === FINAL || positions[at].set)
      .sort((a, b) => b - a)
      .filter((at) => {
        const isCovered = positions[at].families.some((family) => seen.has(family));
        for (const family of positions[at].families) seen.add(family);
        return !isCovered;
      });
    return this.subsets.get(members.join()) ?? this.remember(members);
  }

  private remember(members: readonly number[]): Subset {
    this.rememberedMembers += members.length + 10;
    if (this.rememberedMembers > MOST_REMEMBERED_MEMBERS) {
      this.subsets.clear();
      [this.first, this.rememberedMembers] = [undefined, 0];
    }
    const sets = new Set(members.map((at) => this.positions[at].set ?? []));
    const subset: Subset = {
      id: this.subsetCount++,
      members,
      distance: members.reduce((least, at) => Math.min(least, this.distances[at]), Infinity),
      starts: [...new Set([0, ...[...sets].flat()])].filter((code) => code < END_OF_UNICODE).sort((a, b) => a - b),
      successors: [],
    };
    this.subsets.set(members.join(), subset);
    return subset;
  }

  /** Adds the positions that read `pattern` and then go on to `exit`, and returns the first. */
  private link(pattern: Pattern, exit: number): number {
    switch (pattern.kind) {
      case "character":
        return this.add([exit], pattern.set);
      case "sequence":
        return pattern.parts.reduceRight((next, part) => this.link(part, next), exit);
      case "choice":
        return this.add(pattern.parts.map((part) => this.link(part, exit)));
      case "repeat":
        return this.linkRepeat(pattern, exit);
    }
  }

  private linkRepeat({ body, least, most }: Pattern & { kind: "repeat" }, exit: number): number {
    const { positions } = this;
    let entry = exit;
    if (most === Infinity) {
      entry = this.add([exit]);
      positions[entry].next.push(this.link(body, entry));
    }
    const optional = most === Infinity ? 0 : most - least;
    let firstFamily: number | undefined;
    for (let copy = 0; copy < optional + least; copy++) {
      const start = positions.length;
      entry = this.link(body, entry);
      // All that follows these copies is optional.
      if (optional > 0 && copy <= optional) {
        firstFamily ??= this.familyCount;
        this.familyCount = Math.max(this.familyCount, firstFamily + positions.length - start);
        for (let at = start; at < positions.length; at++) positions[at].families.push(firstFamily + at - start);
      }
      if (copy < optional) entry = this.add([exit, entry]);
    }
    return entry;
  }

  private add(next: number[], set?: Characters): number {
    if (this.positions.length >= MOST_POSITIONS) throw new TooLarge(`more than ${MOST_POSITIONS} positions`);
    return this.positions.push({ set, next, families: [] }) - 1;
  }
}

function distancesOf(positions: readonly Position[]): Float64Array {
  const sources: number[][] = positions.map(() => []);
  for (const [at, { next }] of positions.entries()) for (const target of next) sources[target].push(at);
  const distances = new Float64Array(positions.length).fill(Infinity);
  for (let layer = [FINAL], distance = 0; layer.length > 0; distance++) {
    const further: number[] = [];
    // The iterator also visits the positions that the loop adds.
    for (const at of layer) {
      if (distances[at] <= distance) continue;
      distances[at] = distance;
      for (const source of sources[at]) (positions[source].set ? further : layer).push(source);
    }
    layer = further;
  }
  return distances;
}
