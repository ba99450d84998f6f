import type { ComponentIndex } from "../../core/federation/model.ts";
import { type Individual, isAnonymous } from "../../core/logic/terms.ts";
import type { Placement } from "../../core/protocol/assembly.ts";
import { type GlobalId, idOfSlot } from "../../core/protocol/messages.ts";
import { digestOf } from "../catalogue.ts";
import type { Mentions } from "../compile/individuals.ts";
import type { Share } from "./share.ts";

const EMPTY = -1;

/** The individuals that a member had when its domain was read, and their ids. */
export class FirstHomes {
  readonly share: Share;
  readonly salt: string;
  readonly common: ReadonlySet<Individual>;
  readonly member: ComponentIndex;
  readonly nodeCount: number;
  private readonly ids: Int32Array;
  /** Slots, by open addressing on their digests, since there can be millions. */
  private table: Int32Array | undefined;

  /** `elsewhere` has pairs of a slot and an id, where another member is the home. */
  constructor(share: Share, salt: string, common: ReadonlySet<Individual>, elsewhere: Int32Array, nodeCount: number) {
    this.share = share;
    this.salt = salt;
    this.common = common;
    this.member = share.component.index;
    this.nodeCount = nodeCount;
    this.ids = Int32Array.from(share.individuals, (_, slot) => idOfSlot(slot, this.member, nodeCount));
    for (let at = 0; at < elsewhere.length; at += 2) this.ids[elsewhere[at]] = elsewhere[at + 1];
  }

  idOf(name: Individual): GlobalId | undefined {
    const slot = this.share.slots.get(name);
    return slot === undefined || this.common.has(name) ? undefined : this.ids[slot];
  }

  withDigest(digest: string): Individual | undefined {
    this.table ??= this.index();
    const { table, share, salt } = this;
    for (let bucket = bucketOf(digest, table); table[bucket] !== EMPTY; bucket = (bucket + 1) % table.length)
      if (digestOf(salt, share.individuals[table[bucket]]) === digest) return share.individuals[table[bucket]];
    return undefined;
  }

  private index(): Int32Array {
    const { individuals } = this.share;
    const table = new Int32Array(3 * individuals.length + 1).fill(EMPTY);
    for (const [slot, name] of individuals.entries()) {
      if (isAnonymous(name)) continue;
      let bucket = bucketOf(digestOf(this.salt, name), table);
      while (table[bucket] !== EMPTY) bucket = (bucket + 1) % table.length;
      table[bucket] = slot;
    }
    return table;
  }
}

function bucketOf(digest: string, { length }: Int32Array): number {
  return Buffer.from(digest, "base64").readUInt32LE() % length;
}

/**
 * Where the individuals that a member knows of have their homes, in one assembly. An individual keeps its home and its
 * id until the domain is read afresh, even if that member no longer mentions it, or no member does.
 */
export class Homes implements Mentions {
  readonly first: FirstHomes;
  /** What has changed at this member since the assembly that this one was made from. */
  readonly gained: Individual[] = [];
  readonly lost: Individual[] = [];
  /** Those that it has come to know since the reading. */
  private readonly later: Map<Individual, GlobalId>;
  private readonly byDigest: Map<string, Individual>;
  /** Those of them whose home is here, in the slots after the share's. */
  private readonly guests: Individual[];
  /** Their home is here, but no member mentions them. */
  private readonly absent: Set<Individual>;

  constructor(first: FirstHomes, earlier?: Homes) {
    this.first = first;
    this.later = new Map(earlier?.later);
    this.byDigest = new Map(earlier?.byDigest);
    this.guests = [...(earlier?.guests ?? [])];
    this.absent = new Set(earlier?.absent);
  }

  get laterCount(): number {
    return this.later.size;
  }

  get slotCount(): number {
    return this.first.share.individuals.length + this.guests.length;
  }

  /** Among them are all that have their home here and that some member mentions. */
  get present(): readonly Individual[] {
    const { individuals } = this.first.share;
    if (this.guests.length + this.absent.size === 0) return individuals;
    return individuals.concat(this.guests).filter((name) => !this.absent.has(name));
  }

  idOf(name: Individual): GlobalId | undefined {
    return this.first.idOf(name) ?? this.later.get(name);
  }

  nameAt(slot: number): Individual {
    const { individuals } = this.first.share;
    return slot < individuals.length ? individuals[slot] : this.guests[slot - individuals.length];
  }

  withDigest(digest: string): Individual | undefined {
    return this.byDigest.get(digest) ?? this.first.withDigest(digest);
  }

  /** Only for one that is being made. New individuals come in the order of their slots. */
  place(name: Individual, { digest, id, isMentioned }: Placement): void {
    const { member, nodeCount } = this.first;
    const isNew = this.idOf(name) === undefined;
    if (isNew) {
      this.later.set(name, id);
      this.byDigest.set(digest, name);
    }
    if (~id % nodeCount !== member) return;
    if (isNew) this.guests.push(name);
    if (isMentioned && (isNew || this.absent.delete(name))) this.gained.push(name);
    if (!isMentioned && this.absent.size < this.absent.add(name).size) this.lost.push(name);
  }
}
