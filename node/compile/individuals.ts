import type { ComponentIndex } from "../../core/federation/model.ts";
import type { ConceptId } from "../../core/logic/ids.ts";
import { type Individual, isAnonymous } from "../../core/logic/terms.ts";
import { type GlobalId, idOfIndividual } from "../../core/protocol/messages.ts";
import { type Amendment, combine, fold } from "./amendments.ts";
import { AssertionIndex } from "./assertion-index.ts";
import type { Compilation } from "./compilation.ts";
import { keyFactsOf } from "./keys.ts";
import type { Assertions } from "./program.ts";
import { DATA } from "./properties.ts";
import type { Topology } from "./topology.ts";
import { concatenate, withdraw } from "./withdrawal.ts";

/** The individuals that a member's files mention, and that the schema of its domain does not. */
export interface Mentions {
  nameAt(slot: number): Individual;
  idOf(name: Individual): GlobalId | undefined;
}

/** A node's word on where an individual has its home. A lead's `isDefault` holds unless a member says otherwise. */
export type HomeClaim = readonly [name: Individual, id: GlobalId, isDefault: boolean];

/** The edges and facts that a version asserts of some individuals. */
export type AssertionFinder = (ids: readonly GlobalId[]) => Assertions;

/** For the list of each program, which all its sessions share. */
const indexes = new WeakMap<Assertions, AssertionIndex>();

/**
 * The individuals that one node knows: their ids, which have their home here, and what it asserts of them.
 * An id holds the home's concept for the individual, which is even, or else its slot among the home's mentions.
 */
export class Individuals {
  private lists: Assertions[];
  /** Since the program was compiled. */
  private amendments: readonly Amendment[] = [];
  private readonly compilation: Compilation;
  private readonly topology: Topology;
  private readonly mentions: Mentions | undefined;
  /** Those that are the same for all the sessions of a program: from before the seal, or named after their ids. */
  private ids = new Map<ConceptId, GlobalId>();
  /** Those that only a question has named here. In another version they may live elsewhere. */
  private askedIds = new Map<ConceptId, GlobalId>();
  private mentioned: readonly ConceptId[] = [];
  private roster: { readonly all: readonly ConceptId[]; readonly named: readonly ConceptId[] } | undefined;

  constructor(compilation: Compilation, topology: Topology, mentions?: Mentions) {
    this.compilation = compilation;
    this.topology = topology;
    this.mentions = mentions;
    this.lists = topology.isLead ? [compilation.program.assertions] : [];
  }

  /** What every graph of the individuals starts with on this node. */
  get assertions(): readonly Assertions[] {
    const lists = [...this.lists, ...this.amendments.map(({ added }) => added)];
    return withdraw(
      lists,
      this.amendments.map(({ withdrawn }) => withdrawn),
    );
  }

  /** The model that it takes over `lacks` so many of the latest amendments. */
  succeed(earlier: Individuals, amendment: Amendment, lacks: number): void {
    this.lists = earlier.lists;
    this.mentioned = earlier.mentioned;
    this.ids = earlier.ids;
    this.askedIds = new Map(earlier.askedIds);
    this.amendments = fold([...earlier.amendments, amendment], lacks);
  }

  latestChange(count: number): Amendment {
    return combine(this.amendments.slice(-count));
  }

  finder(): AssertionFinder {
    const indexOf = (list: Assertions): AssertionIndex => new AssertionIndex(list, (nominal) => this.idOf(nominal));
    const held = this.lists.map((list) => {
      indexes.set(list, indexes.get(list) ?? indexOf(list));
      return indexes.get(list) as AssertionIndex;
    });
    held.push(indexOf(concatenate(this.amendments.map(({ added }) => added))));
    const gone = indexOf(concatenate(this.amendments.map(({ withdrawn }) => withdrawn)));
    return (ids) => withdraw([concatenate(held.map((index) => index.about(ids)))], [gone.about(ids)])[0];
  }

  /** The nominals of those whose home is here. Like `named`, only to be asked once the session has joined. */
  get atHome(): readonly ConceptId[] {
    return this.listed().all;
  }

  get named(): readonly ConceptId[] {
    return this.listed().named;
  }

  nameOf(nominal: ConceptId): Individual {
    return (this.compilation.program.formulas.of(nominal) as { name: Individual }).name;
  }

  /** Adds a member's own assertions, and the individuals that it mentions. */
  populate(assertions: Assertions, names: Iterable<Individual>): void {
    const { formulas, self } = this.compilation.program;
    const own = [...names].filter((name) => this.isHome(this.mentions?.idOf(name)));
    this.lists.push(assertions);
    this.mentioned = own.map((name) => this.compilation.adopt(formulas.nominal(self, name)));
  }

  idOf(nominal: ConceptId): GlobalId {
    const id = this.findId(nominal);
    if (id === undefined) throw new Error("an individual was used before its owner had numbered it");
    return id;
  }

  findId(nominal: ConceptId): GlobalId | undefined {
    const { program, registry } = this.compilation;
    const { node, domain, nodeCount, hasSharedDomain } = this.topology;
    const { at } = program.formulas.of(nominal);
    if (at === DATA) return idOfIndividual(nominal, node, nodeCount);
    if (hasSharedDomain) {
      const own = at === domain ? this.mentions?.idOf(this.nameOf(nominal)) : undefined;
      const known = own ?? this.ids.get(nominal) ?? this.askedIds.get(nominal);
      if (known !== undefined) return known;
    }
    // What no member claims lives on the lead.
    const concept = at === domain ? nominal : registry.locate(nominal);
    return concept === undefined ? undefined : idOfIndividual(concept, at, nodeCount);
  }

  /** Another node's individual gets a nominal that is named after its id, since its name stays at home. */
  nominalWithId(id: GlobalId, at: ComponentIndex = this.topology.domain): ConceptId {
    const { formulas } = this.compilation.program;
    if (!this.isHome(id)) {
      const nominal = formulas.nominal(at, `_:#${id}`);
      this.ids.set(nominal, id);
      return nominal;
    }
    const number = Math.floor(~id / this.topology.nodeCount);
    if (number % 2 === 0) return number;
    return this.compilation.adopt(formulas.nominal(at, (this.mentions as Mentions).nameAt(number >> 1)));
  }

  /** What this node can say of an individual of its own domain. */
  claim(nominal: ConceptId): HomeClaim | undefined {
    const name = this.nameOf(nominal);
    const id = this.mentions?.idOf(name);
    if (id !== undefined && this.isHome(id)) return [name, id, false];
    return this.topology.isLead ? [name, this.idOf(nominal), true] : undefined;
  }

  hear(peer: ComponentIndex, [name, id, isDefault]: HomeClaim): void {
    const nominal = this.compilation.program.formulas.nominal(this.topology.domainOf(peer), name);
    const ids = nominal < this.compilation.compiler.firstLate ? this.ids : this.askedIds;
    if (!isDefault || !ids.has(nominal)) ids.set(nominal, id);
  }

  keyFactsOf(nominal: ConceptId, id: GlobalId): ConceptId[] {
    const { compilation } = this;
    return keyFactsOf(compilation.compiler, this.nameOf(nominal), id).map((concept) => compilation.adopt(concept));
  }

  private isHome(id: GlobalId | undefined): boolean {
    return id !== undefined && this.topology.homeOf(id, this.topology.domain) === this.topology.node;
  }

  private listed(): NonNullable<Individuals["roster"]> {
    if (this.roster) return this.roster;
    const common = this.compilation.program.individuals;
    let all = this.mentions
      ? [...new Set([...common.filter((nominal) => this.isHome(this.idOf(nominal))), ...this.mentioned])]
      : common;
    if (this.amendments.length > 0) {
      const present = new Set(all);
      for (const { gained, lost } of this.amendments) {
        for (const nominal of lost) present.delete(nominal);
        for (const nominal of gained) present.add(nominal);
      }
      all = [...present];
    }
    this.roster = { all, named: all.filter((nominal) => !isAnonymous(this.nameOf(nominal))) };
    return this.roster;
  }
}
