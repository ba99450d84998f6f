import type { DomainIndex } from "../../core/federation/domains.ts";
import { type Entry, entriesOf } from "../../core/federation/entries.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import type { Axiom, Statement } from "../../core/logic/axioms.ts";
import { isCited, type Numbered, type PremiseId } from "../../core/protocol/premises.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { fetchNumbers } from "../questions/class-table.ts";
import type { Cite } from "../rounds/combined-graph.ts";
import type { PublicFacts } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import type { Selection, Session } from "../session/session.ts";

/** What a number stands for. Of a private axiom the coordinator knows only where it is. */
export type Source =
  | { readonly kind: "private"; readonly node: ComponentIndex; readonly place: number }
  | { readonly kind: "public"; readonly node: ComponentIndex; readonly axiom: Axiom }
  | { readonly kind: "entry"; readonly place: number; readonly entry: Entry }
  | { readonly kind: "motion"; readonly statement: Statement };

/** What a premise says, as far as the coordinator knows. An entry is taken without its pairs. */
export function statementOf(source: Source): Statement | undefined {
  if (source.kind === "private") return undefined;
  if (source.kind !== "entry") return source.kind === "public" ? source.axiom : source.statement;
  const { entry } = source;
  if ("property" in entry) return { kind: "transitive", property: { iri: entry.property, inverse: false } };
  return {
    kind: "subPropertyOf",
    sub: { iri: entry.sub, inverse: false },
    super: { iri: entry.super, inverse: false },
  };
}

/** Some premises, or all but those. */
export interface Subset {
  readonly listed: readonly PremiseId[];
  readonly allBut: boolean;
  readonly replacements?: readonly Replacement[];
}

/** A part of an axiom that is left out, which holds in the same domain. */
export interface Replacement {
  readonly domain: DomainIndex;
  readonly statement: Statement;
}

/** Numbers all that can be a premise: each node's private axioms, and then what the coordinator sees. */
export class Premises {
  /** Those that a refutation may need without citing them. */
  readonly uncited: PremiseId[] = [];
  private readonly whole: Session;
  /** The number of each node's first private axiom, and last that of the first shared premise. */
  private readonly firsts: PremiseId[] = [1];
  private readonly shared: Source[] = [];
  /** By content, since a question can bring motion facts of its own. */
  private readonly motionIds = new Map<string, PremiseId>();

  private constructor(whole: Session, uncitedPlaces: readonly Int32Array[]) {
    const { counts, publicAxioms } = whole.publicFacts as PublicFacts;
    this.whole = whole;
    counts.forEach((count, node) => {
      for (const place of uncitedPlaces[node]) this.uncited.push(this.firsts[node] + place);
      this.firsts.push(this.firsts[node] + count.private);
    });
    const authors = counts.flatMap((count, node) => new Array<ComponentIndex>(count.public).fill(node));
    for (const [at, axiom] of publicAxioms.entries()) this.add({ kind: "public", node: authors[at], axiom }, axiom);
    for (const [place, entry] of entriesOf(whole.manifest).entries()) this.add({ kind: "entry", place, entry });
  }

  static async of(prover: Prover): Promise<Premises> {
    return new Premises(prover.session, await fetchNumbers(prover, Topic.TOPIC_UNCITED));
  }

  /** Those known so far. */
  all(): PremiseId[] {
    return Array.from({ length: this.firstShared + this.shared.length - 1 }, (_, at) => at + 1);
  }

  /** Those that the coordinator sees without asking. */
  allShared(): PremiseId[] {
    return this.shared.map((_, at) => this.firstShared + at);
  }

  privateAt(node: ComponentIndex, place: number): PremiseId {
    return this.firsts[node] + place;
  }

  sourceOf(premise: PremiseId): Source {
    if (premise >= this.firstShared) return this.shared[premise - this.firstShared];
    const node = this.firsts.findLastIndex((first) => first <= premise);
    return { kind: "private", node, place: premise - this.firsts[node] };
  }

  select({ listed, allBut, replacements = [] }: Subset, cite: Cite | undefined): Selection {
    const members = new Set(listed);
    const isKept = (premise: PremiseId): boolean => members.has(premise) !== allBut;
    const numbered = <Item>(item: Item, premise: PremiseId): Numbered<Item>[] =>
      isKept(premise) ? [{ ...item, premise: cite && premise }] : [];
    const omittedEntries = this.shared.flatMap((source, at) =>
      source.kind === "entry" && !isKept(this.firstShared + at) ? [source.place] : [],
    );
    return {
      whole: this.whole,
      cite,
      publicAxioms: this.shared.flatMap((source, at) =>
        source.kind === "public" ? numbered(source.axiom, this.firstShared + at) : [],
      ),
      excerptFor: (node) => {
        const [first, end] = this.firsts.slice(node, node + 2);
        const axioms = listed.filter((premise) => premise >= first && premise < end).map((premise) => premise - first);
        return { axioms, allBut, omittedEntries, firstPremise: cite ? first : 0 };
      },
      statementsFor: (node, motionFacts) => [
        ...motionFacts.flatMap((each) => numbered(each, this.motionId(node, each))),
        ...replacements.flatMap(({ domain, statement }) => (domain === node ? [statement] : [])),
      ],
    };
  }

  private get firstShared(): PremiseId {
    return this.firsts[this.firsts.length - 1];
  }

  private add(source: Source, statement?: Statement): PremiseId {
    const premise = this.firstShared + this.shared.push(source) - 1;
    if (!statement || !isCited(statement)) this.uncited.push(premise);
    return premise;
  }

  private motionId(node: ComponentIndex, statement: Statement): PremiseId {
    // A definition holds within its node alone. Every other motion fact is the same wherever it is sent.
    const key = `${statement.kind === "equivalentClasses" ? node : ""}${JSON.stringify(statement)}`;
    const premise = this.motionIds.get(key) ?? this.add({ kind: "motion", statement }, statement);
    this.motionIds.set(key, premise);
    return premise;
  }
}
