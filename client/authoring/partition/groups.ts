import type { Axiom } from "../../../core/logic/axioms.ts";
import type { Iri } from "../../../core/logic/terms.ts";

/** Why two groups of names are in one part. */
export type Cause =
  /** The axioms put one element in names of both, perhaps through a domain or range. */
  | { readonly kind: "element"; readonly axioms: readonly Axiom[] }
  /** The axiom bears on both, and cannot be stated for each apart. */
  | { readonly kind: "scope"; readonly axioms: readonly Axiom[] }
  /** While they were apart, the reasoner found a difference or loading refused the federation. */
  | { readonly kind: "check"; readonly finding: string };

export interface Tie {
  /** The leaders of the two groups. */
  readonly names: readonly [Iri, Iri];
  readonly cause: Cause;
  /** That of the smaller group. */
  readonly weight: number;
}

export interface Group {
  /** Its most general name. */
  leader: Iri;
  readonly names: Iri[];
  weight: number;
  /** The weightiest few, leaving out those that only put a name with its superclasses or classes. */
  ties: Tie[];
  /** How many of its names are here only because their own groups were too small or too many. */
  guests: number;
}

export interface Standing {
  weightOf(name: Iri): number;
  /** The highest leads its group. */
  rankOf(name: Iri): number;
  /** Whether a group with this leader joins the other as a matter of course. */
  follows(leader: Iri, other: Iri): boolean;
}

const TIES_KEPT = 3;

/** Names that must share a domain, and why. */
export class Groups {
  private readonly byName = new Map<Iri, Group>();
  private readonly groups = new Set<Group>();
  private readonly standing: Standing;

  constructor(names: readonly Iri[], standing: Standing) {
    this.standing = standing;
    for (const name of names) {
      const group = { leader: name, names: [name], weight: standing.weightOf(name), ties: [], guests: 0 };
      this.byName.set(name, group);
      this.groups.add(group);
    }
  }

  /** The largest first. */
  list(): Group[] {
    return [...this.groups].sort((a, b) => b.weight - a.weight);
  }

  /** Nothing for a common or built-in class. */
  of(name: Iri): Group | undefined {
    return this.byName.get(name);
  }

  tie(first: Iri, second: Iri, cause: Cause): void {
    const [a, b] = [this.of(first), this.of(second)];
    if (!a || !b || a === b) return;
    const { rankOf, follows } = this.standing;
    const ties = [...a.ties, ...b.ties];
    if (cause.kind !== "element" || !(follows(a.leader, b.leader) || follows(b.leader, a.leader))) {
      ties.push({ names: [a.leader, b.leader], cause, weight: Math.min(a.weight, b.weight) });
    }
    const leader = rankOf(b.leader) > rankOf(a.leader) ? b.leader : a.leader;
    this.join(a, b, leader, ties.sort((x, y) => y.weight - x.weight).slice(0, TIES_KEPT), a.guests + b.guests);
  }

  /** Puts groups that nothing ties into the first of them. */
  gather([first, ...others]: readonly Group[]): void {
    let host = first;
    for (const guest of others) host = this.join(host, guest, host.leader, host.ties, host.guests + guest.names.length);
  }

  private join(a: Group, b: Group, leader: Iri, ties: Tie[], guests: number): Group {
    const [large, small] = a.names.length >= b.names.length ? [a, b] : [b, a];
    for (const name of small.names) {
      large.names.push(name);
      this.byName.set(name, large);
    }
    this.groups.delete(small);
    return Object.assign(large, { leader, ties, guests, weight: a.weight + b.weight });
  }
}
