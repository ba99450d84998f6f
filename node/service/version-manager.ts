import { randomUUID } from "node:crypto";
import { badInput, noAnswer } from "../../core/errors.ts";
import { isMember } from "../../core/federation/domains.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { type Manifest, nodeNames } from "../../core/federation/model.ts";
import type { Finding } from "../../core/logic/explanations.ts";
import { toOntofedError } from "../../core/transport/failures.ts";
import { scopeOf } from "../../core/transport/nats/subjects.ts";
import { BusCopy } from "../../proto/generated/ontofed/v1/bus.ts";
import type { KeptVersion } from "../../proto/generated/ontofed/v1/node.ts";
import type { AssertionChange } from "../revision.ts";
import type { NodeSettings } from "../settings.ts";
import type { Change, Content } from "../store/edit.ts";
import type { Export } from "../store/export.ts";
import type { Head, Version } from "../store/version.ts";
import { type DomainVocabulary, vocabularyOf } from "../store/vocabulary.ts";
import { type Edition, Editions } from "./editions.ts";
import { type Counts, type Loaded, NO_COUNTS } from "./loaded.ts";
import { isOracle, loadFromFiles, requireNode } from "./loading.ts";
import { MemoryLimit } from "./memory.ts";
import type { NodeConfig, NodeState, Proposal } from "./node-state.ts";
import type { StoredVersions } from "./stored-versions.ts";

interface ServedVersion {
  readonly head: Omit<Head, "parts">;
  /** Under the latest manifest, and then under the one before, for the coordinators that have not changed over. */
  readonly editions: readonly Edition[];
  /** Why there is no edition. */
  readonly problem?: string;
}

interface ProposedVersion {
  readonly version: Version<Content>;
  readonly note: string;
  readonly offer: ServedVersion;
}

type Load = (manifest: Manifest) => Promise<Loaded>;

const NOTHING: ServedVersion = {
  head: { history: "", version: 0, stamp: "" },
  editions: [],
  problem: "it has no copy yet",
};

/** Holds a node's versions, on the reasoning thread. Its caller makes one change at a time. */
export class VersionManager {
  private readonly config: NodeConfig;
  private readonly settings: NodeSettings;
  private readonly editions = new Editions(() => [...this.offer.editions, ...(this.proposed?.offer.editions ?? [])]);
  private readonly memory: MemoryLimit | undefined;
  private manifest: Manifest | undefined;
  private storage: StoredVersions | undefined;
  private offer = NOTHING;
  private proposed: ProposedVersion | undefined;
  /** A member's. It outlives the version that it was learnt with, for updates that no coordinator tries. */
  private vocabulary: DomainVocabulary | undefined;

  constructor(config: NodeConfig) {
    const { component, maxMemory, disclose = false } = config;
    this.config = config;
    this.settings = { discloses: disclose, keepsCompiled: true };
    this.memory = maxMemory === undefined ? undefined : new MemoryLimit(component, maxMemory);
  }

  /** Reads the manifest, at the start or again, and with it the files unless there is a store. */
  async load(): Promise<NodeState> {
    const { source, component, store, replica = 0 } = this.config;
    const manifest = await loadManifest(source, this.config.reading);
    requireNode(manifest, component);
    if (this.manifest && scopeOf(this.manifest) !== scopeOf(manifest))
      throw badInput("a running federation cannot be given another name");
    const replicas = manifest.replicas?.get(component) ?? 0;
    if (replica > replicas)
      throw badInput(`${manifest.file} gives ${component} no replica ${replica}; set "replicas" there`);
    const isFirst = this.manifest === undefined;
    if (store !== undefined)
      this.storage ??= await (await import("./stored-versions.ts")).StoredVersions.open({ ...this.config, store });
    const { storage } = this;
    storage?.requireFederation(manifest);
    if (!storage) this.offer = await this.offerFiles(manifest);
    else if (replica > 0) this.offer = await this.offerCopy(manifest);
    else if (storage.stored) this.offer = await this.offerOf(manifest, storage.stored).catch(adviseRepair(isFirst));
    else {
      const version = await storage.seed(manifest);
      this.offer = await this.offerOf(manifest, version);
      storage.write(manifest, version, { replicas: 0, isNew: replicas > 0 }, "filled from the files");
    }
    // Only now, so that a store that was given by mistake stays as it was.
    if (!this.offer.problem) storage?.claim(manifest);
    this.manifest = manifest;
    const strayFiles = replica > 0 ? [] : storage?.strayFiles(manifest);
    return { ...this.state(this.offer), strayFiles, createdStore: isFirst ? storage?.created : undefined };
  }

  async handle(edition: string, request: Uint8Array): Promise<Uint8Array> {
    const { editions, memory, manifest } = this;
    if (edition === "") return new TextEncoder().encode(manifest?.terms?.join("\n") ?? manifest?.digest);
    const reasoner = editions.use(edition);
    // The reply may be a view, and posting a view would clone the whole buffer under it.
    return new Uint8Array(
      await (memory?.handle(reasoner, request, () => editions.reasoners()) ?? reasoner.handle(request)),
    );
  }

  /** Those of a member change when it meets the others. */
  memberCounts(id: string): Counts | undefined {
    const edition = this.editions.find(id);
    return edition?.joined && edition.counts();
  }

  /** For a member that has not met the others, the counts of its files as they read alone. */
  async countAlone(): Promise<Counts | undefined> {
    return this.offer.editions[0]?.countAlone?.(this.learn());
  }

  /** Whether a member has ever heard what the others declare. */
  knowsDomain(): boolean {
    return this.learn() !== undefined;
  }

  /**
   * Makes the next version, checks it as far as a node can, and lets a coordinator try it. Nothing is stored.
   * A member is told the `assembly` that is in force, since it may also have met versions that were only tried.
   */
  async propose(change: Change, caller: string, assembly?: string): Promise<Proposal> {
    const manifest = this.manifest as Manifest;
    const [edition] = this.offer.editions;
    const joined = edition?.joined?.(assembly);
    const surroundings = {
      vocabulary: this.learn(assembly),
      reading: joined?.revision,
      known: joined
        ? { names: joined.revision.revising(joined.root.names), schema: joined.root.ontology }
        : edition?.known,
    };
    const { added, removed, ...next } = await this.stored().next(manifest, change, surroundings);
    const version = { head: next.head, parts: next.parts };
    const back = change.revertTo === undefined ? "" : ` back to version ${change.revertTo}`;
    const note = `update by ${caller}${back}: ${added} added, ${removed} removed`;
    this.proposed = { version, note, offer: await this.offerOf(manifest, version, next.change) };
    return { state: this.state(this.proposed.offer), added, removed };
  }

  /** Puts in words why the proposed version was refused. */
  async wordFindings(findings: readonly Finding[], assembly: string): Promise<string> {
    const edition = this.proposed?.offer.editions[0];
    const { withOwnPremises } = await import("./own-premises.ts");
    const { findingsAsText } = await import("../../core/formats/write-findings.ts");
    const axioms = edition?.reasoner.privateAxioms?.(assembly);
    if (findings.length === 0 || !edition) return "";
    const worded = withOwnPremises(findings, axioms ?? []);
    return findingsAsText(worded, edition.manifest.standalone).join("").trimEnd();
  }

  /** Gives the versions that the store then keeps. */
  commit(): KeptVersion[] {
    if (!this.proposed) throw noAnswer("no update has been proposed");
    this.stored().write(
      this.manifest as Manifest,
      this.proposed.version,
      { replicas: 0, isNew: false },
      this.proposed.note,
    );
    this.offer = this.proposed.offer;
    return this.history();
  }

  /** Ends a proposal, whether it was committed or not. */
  settle(): void {
    this.proposed = undefined;
  }

  /** Notes that no replica has anything that this new store lacks. */
  vouch(): void {
    const storage = this.stored();
    if (storage.stored) storage.write(this.manifest as Manifest, storage.stored, { replicas: 0, isNew: false });
  }

  copy(held: readonly string[]): Uint8Array {
    return this.stored().copy(held, this.state(this.offer).replicas);
  }

  /** Takes a primary's message, and gives the digests of the parts that it then has. */
  async receive(message: Uint8Array): Promise<{ state: NodeState; held: string[] }> {
    const copy = BusCopy.decode(message);
    if (copy.headJson) {
      this.stored().receive(this.manifest as Manifest, copy);
      this.offer = await this.offerCopy(this.manifest as Manifest);
    }
    return { state: this.state(this.offer), held: this.stored().digests() };
  }

  async backUp(): Promise<{ bytes: Uint8Array; version: number }> {
    return { version: this.stored().latest().head.version, bytes: await this.stored().backUp() };
  }

  private history(): KeptVersion[] {
    return (this.storage?.entries() ?? []).map(({ head, time = "", note = "" }) => ({
      version: head.version,
      time,
      note,
    }));
  }

  async export(format: string, version?: number, assembly?: string): Promise<Export & { version: number }> {
    const vocabulary = this.learn(assembly);
    const { editions, head, problem } = this.offer;
    if (version !== undefined && version !== head.version)
      return { ...(await this.stored().export(this.manifest as Manifest, format, version, vocabulary)), version };
    if (editions.length === 0) throw noAnswer(`node ${this.config.component} cannot export: ${problem}`);
    return { ...(await editions[0].export(format, { assembly, vocabulary })), version: head.version };
  }

  private learn(assembly?: string): DomainVocabulary | undefined {
    const joined = this.offer.editions[0]?.joined?.(assembly);
    if (joined) this.vocabulary = vocabularyOf(joined.root.ontology);
    return this.vocabulary;
  }

  private stored(): StoredVersions {
    if (this.storage) return this.storage;
    throw badInput(`node ${this.config.component} keeps no versions and takes no updates; start it with --store`);
  }

  private async offerFiles(manifest: Manifest): Promise<ServedVersion> {
    const { history, version } = this.offer.head;
    const head = { history: history || randomUUID(), version: version + 1, stamp: randomUUID() };
    const load: Load = (under) => loadFromFiles(under, this.config.component, this.settings);
    return { head, editions: await this.editionsOf(head.stamp, manifest, load) };
  }

  private async offerOf(
    manifest: Manifest,
    version: Version<Content>,
    change?: AssertionChange,
  ): Promise<ServedVersion> {
    const load: Load = async (under) =>
      this.offer.editions.find((edition) => edition.manifest === under)?.revise?.({ parts: version.parts, change }) ??
      this.stored().load(under, version, this.settings);
    return { head: version.head, editions: await this.editionsOf(version.head.stamp, manifest, load) };
  }

  /** A replica keeps a copy that its own manifest refuses, since the primary's may just be newer. */
  private async offerCopy(manifest: Manifest): Promise<ServedVersion> {
    const { stored } = this.stored();
    if (!stored) return NOTHING;
    return this.offerOf(manifest, stored).catch((error: unknown) => ({
      head: stored.head,
      editions: [],
      problem: toOntofedError(error).message,
    }));
  }

  /** The former manifest is served from a reload until the next update, if the version keeps its rules. */
  private async editionsOf(stamp: string, manifest: Manifest, load: Load): Promise<Edition[]> {
    const obtain = (under: Manifest): Promise<Edition> => this.editions.obtain(stamp, under, () => load(under));
    const edition = await obtain(manifest);
    const former = this.offer.editions.find((each) => each.manifest.digest !== manifest.digest)?.manifest;
    if (!former || manifest === this.manifest) return [edition];
    return obtain(former).then(
      (other) => [edition, other],
      () => [edition],
    );
  }

  private state({ head: { history, version, stamp }, editions, problem = "" }: ServedVersion): NodeState {
    const manifest = this.manifest as Manifest;
    const { component } = this.config;
    const { standing } = this.storage?.stored ?? {};
    return {
      scope: scopeOf(manifest),
      nodes: nodeNames(manifest),
      manifestDigest: manifest.digest,
      replicas: manifest.replicas?.get(component) ?? 0,
      editions: Object.fromEntries(editions.map(({ id, manifest }) => [manifest.digest, id])),
      history,
      version,
      stamp,
      problem,
      counts: editions[0]?.counts() ?? NO_COUNTS,
      isMember: !isOracle(manifest, component) && isMember(manifest, requireNode(manifest, component)),
      copiedFor: standing?.replicas ?? 0,
      isNew: standing?.isNew ?? false,
      kept: this.history(),
    };
  }
}

/** A node that cannot start takes no update, and editing its files would change nothing. */
function adviseRepair(isStarting: boolean): (error: unknown) => never {
  return (error) => {
    const { code, message } = toOntofedError(error);
    if (!isStarting || code !== "bad-input") throw error;
    throw badInput(
      `${message}\nThat is in the store. Change the manifest, or the store with \`ontofed store repair\`.`,
    );
  };
}
