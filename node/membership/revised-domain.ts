// An assembly that is made from an earlier one, where members have changed only their assertions.
import type { ComponentIndex } from "../../core/federation/model.ts";
import type { NameIndex } from "../../core/formats/names.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import type { Individual } from "../../core/logic/terms.ts";
import type { Located, Placement } from "../../core/protocol/assembly.ts";
import type { Excerpt } from "../../proto/generated/ontofed/v1/round.ts";
import { digestOf } from "../catalogue.ts";
import { onDemand, type Revision } from "../revision.ts";
import type { SharedDomain } from "../shared-domain.ts";
import { Homes } from "./homes.ts";
import type { JoinedDomain } from "./joined-domain.ts";

/** One member's side of the steps that make it: see `RevisingStep`. */
export class Revising {
  private readonly root: JoinedDomain;
  private readonly earlier: JoinedDomain | RevisedDomain;
  private readonly revision: Revision;
  /** By digest: those that it has come or ceased to mention. */
  private readonly changed: ReadonlyMap<string, Individual>;

  constructor(root: JoinedDomain, earlier: JoinedDomain | RevisedDomain, revision: Revision) {
    this.root = root;
    this.earlier = earlier;
    this.revision = revision;
    const { gained, lost } = revision.since(earlier.revision);
    const names = [...gained, ...lost].filter((name) => !root.common.has(name));
    this.changed = new Map(names.map((name) => [digestOf(root.salt, name), name]));
  }

  /** Nothing once too many individuals have come and gone, since only a new reading frees their slots. */
  report(): string[] | undefined {
    return this.earlier.mentions.laterCount > this.revision.base.room ? undefined : [...this.changed.keys()];
  }

  locate(digests: readonly string[]): Located {
    const { mentions } = this.earlier;
    const individuals = digests.map((digest): Located["individuals"][number] => {
      const name = this.nameOf(digest);
      return name === undefined ? [null, false] : [mentions.idOf(name) ?? null, this.revision.mentionsIndividual(name)];
    });
    return { individuals, freeSlot: mentions.slotCount };
  }

  place(assembly: string, placements: readonly Placement[]): RevisedDomain {
    const { root, earlier, revision } = this;
    const homes = new Homes(root.mentions.first, earlier.mentions);
    for (const placement of placements) {
      const name = this.nameOf(placement.digest);
      if (name !== undefined) homes.place(name, placement);
    }
    return new RevisedDomain(root, revision, homes, assembly, earlier.assembly);
  }

  private nameOf(digest: string): Individual | undefined {
    return this.changed.get(digest) ?? this.earlier.mentions.withDigest(digest);
  }
}

/** It has the schemas and vocabularies of the `root`, which was read whole. */
export class RevisedDomain implements SharedDomain {
  readonly assembly: string;
  readonly revision: Revision;
  readonly mentions: Homes;
  readonly members: readonly ComponentIndex[];
  readonly salt: string;
  readonly ontology: Ontology;
  readonly names: NameIndex;
  readonly programs = undefined;
  private readonly root: JoinedDomain;
  private readonly from: string;

  constructor(root: JoinedDomain, revision: Revision, mentions: Homes, assembly: string, from: string) {
    this.root = root;
    this.revision = revision;
    this.mentions = mentions;
    this.assembly = assembly;
    this.from = from;
    this.members = root.members;
    this.salt = root.salt;
    this.names = revision.revising(root.names);
    const own = revision.component.ontology;
    const signature = onDemand({ ...root.ontology.signature }, "individual", () => own.signature.individual);
    this.ontology = onDemand({ ...root.ontology, signature }, "axioms", () => own.axioms);
  }

  get publicNames(): NameIndex {
    return this.root.publicNames;
  }

  get suppositions(): SharedDomain["suppositions"] {
    return this.root.suppositions;
  }

  schema(excerpts: readonly Excerpt[]): ReturnType<SharedDomain["schema"]> {
    return this.root.schema(excerpts);
  }

  data(excerpt: Excerpt | undefined): ReturnType<SharedDomain["data"]> {
    const { root, revision, mentions } = this;
    return root.data(excerpt, revision.component.privateAxioms.slice(root.share.schema.length), mentions);
  }

  hostedSince({ assembly }: SharedDomain): ReturnType<SharedDomain["hostedSince"]> {
    if (assembly === this.assembly) return { gained: [], lost: [] };
    return assembly === this.from ? this.mentions : undefined;
  }
}
