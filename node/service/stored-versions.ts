import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { badInput, noAnswer, type Origin } from "../../core/errors.ts";
import { readOptionsOf } from "../../core/federation/component.ts";
import { isMember } from "../../core/federation/domains.ts";
import { type MemberFiles, memberOptions } from "../../core/federation/member-files.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { isRegularFile, readSource } from "../../core/formats/files.ts";
import type { ReadOptions } from "../../core/formats/read.ts";
import { scopeOf } from "../../core/transport/nats/subjects.ts";
import { BusCopy } from "../../proto/generated/ontofed/v1/bus.ts";
import type { NodeSettings } from "../settings.ts";
import { type Change, type Content, type Edited, type Editor, edit } from "../store/edit.ts";
import type { Surroundings } from "../store/edit-ontology.ts";
import type { Export, Naming } from "../store/export.ts";
import { filesOf, hasText, readParts } from "../store/member-parts.ts";
import type { OntologyPart } from "../store/ontology-part.ts";
import { inPieces } from "../store/pieces.ts";
import { seedMember } from "../store/seed-member.ts";
import { seedOntology, storedNameOf } from "../store/seed-ontology.ts";
import type { TheoryPart } from "../store/theory-parts.ts";
import {
  contentsOf,
  digestOf,
  type Head,
  type Parts,
  pack,
  restore,
  unpack,
  type Version,
  versionOf,
} from "../store/version.ts";
import type { DomainVocabulary } from "../store/vocabulary.ts";
import type { Loaded } from "./loaded.ts";
import { isOracle, ofOntology, ofTheory, requireNode } from "./loading.ts";
import type { NodeConfig } from "./node-state.ts";
import { type Entry, type ReplicationState, type State, Store } from "./store.ts";
import { backUp } from "./store-copies.ts";
import { storeFileIn } from "./store-file.ts";

const theoryParts = (): Promise<typeof import("../store/theory-parts.ts")> => import("../store/theory-parts.ts");

const KEEP_VERSIONS = 10;

type Options = Pick<NodeConfig, "component" | "existingStore" | "keepVersions"> & { readonly store: string };

/** A node's versions as they are stored: how they begin, change, are copied, and are made ready for reasoning. */
export class StoredVersions {
  /** Absent until the store is filled, from the files or by a primary. */
  stored: (Version<Content> & State) | undefined;
  /** The store's file, if it held nothing when it was opened. */
  readonly created: string | undefined;
  private readonly store: Store;
  private readonly name: string;
  private readonly keep: number;
  /** Remembered, so that a node whose disk fails can still say what it had. */
  private kept: readonly Entry[];

  private constructor(store: Store, { component, keepVersions = KEEP_VERSIONS }: Options) {
    this.store = store;
    this.name = component;
    this.keep = keepVersions;
    const state = store.state();
    if (state && state.component !== component)
      throw badInput(`the store ${store.file} holds ${state.component}, not ${component}`);
    this.stored = state && { ...state, ...store.version<Content>(state.head) };
    this.kept = store.entries();
    this.created = state ? undefined : resolve(store.file);
  }

  static async open(options: Options): Promise<StoredVersions> {
    const file = storeFileIn(options.store);
    const refuse = (): Error =>
      badInput(
        `there is no store at ${resolve(file)}, and --existing-store forbids making one. ` +
          "Check the path and its disk, or restore a backup.",
      );
    if (!existsSync(file) && options.existingStore) throw refuse();
    if (!existsSync(file)) await Store.create(file);
    const store = await Store.open(file, "write");
    try {
      if (options.existingStore && !store.state()) throw refuse();
      return new StoredVersions(store, options);
    } catch (error) {
      store.close();
      throw error;
    }
  }

  close(): void {
    this.store.close();
  }

  latest(): Version<Content> & State {
    if (!this.stored) throw noAnswer(`node ${this.name} has no copy yet`);
    return this.stored;
  }

  entries(): readonly Entry[] {
    return this.kept;
  }

  requireFederation(manifest: Manifest): void {
    const federation = this.stored?.federation;
    if (federation === undefined || federation === scopeOf(manifest)) return;
    throw badInput(
      `the store ${this.store.file} belongs to the federation ${federation}, not ${scopeOf(manifest)}. ` +
        "If that is its new name, run `ontofed store repair` with --adopt.",
    );
  }

  /** Converts a store of format 1, and writes its federation's name into it. */
  claim(manifest: Manifest): void {
    const { stored } = this;
    if (stored && (stored.federation !== scopeOf(manifest) || this.store.format === 1))
      this.write(manifest, stored, stored.standing);
  }

  async seed(manifest: Manifest): Promise<Version<Content>> {
    const index = requireNode(manifest, this.name);
    const contents: ReadonlyMap<string, Content> = isOracle(manifest, this.name)
      ? (await theoryParts()).seedTheory(manifest)
      : isMember(manifest, index)
        ? await seedMember(manifest, index)
        : inPieces(await seedOntology(manifest, index));
    return versionOf(randomUUID(), 1, new Map([...contents].map(([name, content]) => [name, pack(content)])));
  }

  async next(
    manifest: Manifest,
    change: Change,
    surroundings: Surroundings = {},
  ): Promise<Version<Content> & Edited<Content>> {
    const { head, parts } = this.latest();
    const number = head.version + 1;
    const start = this.versionAt(change.revertTo).parts;
    let edited: Edited<Content>;
    if (isOracle(manifest, this.name)) {
      const editor = (await theoryParts()).theoryEditor(manifest) as unknown as Editor<Origin, Content>;
      edited = await edit(parts, change, number, editor, start);
    } else {
      const { editOntology } = await import("../store/edit-ontology.ts");
      const versions = { latest: parts as Parts<OntologyPart>, start: start as Parts<OntologyPart> };
      edited = await editOntology(manifest, requireNode(manifest, this.name), versions, change, number, surroundings);
    }
    return { ...edited, ...versionOf(head.history, number, edited.parts) };
  }

  export(manifest: Manifest, format: string, number: number, vocabulary?: DomainVocabulary): Promise<Export> {
    const contents = contentsOf(this.versionAt(number).parts);
    if (isOracle(manifest, this.name)) return exportContents(manifest, contents, true, format);
    const options = readOptionsOf(manifest, requireNode(manifest, this.name));
    return exportContents(manifest, contents, false, format, options, vocabulary);
  }

  /** The latest version comes from memory, so that it can be saved even from a store that has been lost or damaged. */
  backUp(): Promise<Uint8Array> {
    const { parts, standing: _, ...latest } = this.latest();
    const inMemory = bytesIn(parts);
    const entries = [...this.kept.filter(({ head }) => head.version < latest.head.version), latest];
    return backUp(entries, (digest) => inMemory(digest) ?? this.store.part(digest));
  }

  private versionAt(number: number | undefined): Version<Content> {
    if (number === undefined || number === this.latest().head.version) return this.latest();
    const entry = this.kept.find(({ head }) => head.version === number);
    if (entry) return this.store.version(entry.head);
    const kept = this.kept.map(({ head }) => head.version).join(", ");
    throw badInput(`the store of ${this.name} does not keep version ${number}, only ${kept}`);
  }

  async load(manifest: Manifest, { head, parts }: Version<Content>, settings: NodeSettings): Promise<Loaded> {
    if (isOracle(manifest, this.name))
      return ofTheory(
        manifest,
        (await theoryParts()).assembleTheory(contentsOf(parts as Parts<TheoryPart>), head.stamp),
        settings,
      );
    const index = requireNode(manifest, this.name);
    const contents = contentsOf(parts as Parts<OntologyPart>);
    if (!isMember(manifest, index)) {
      const plain = contents.some((part) => hasText(part) || part.importedAs)
        ? undefined
        : (parts as Parts<OntologyPart>);
      return ofOntology(
        manifest,
        this.name,
        await readParts(contents, readOptionsOf(manifest, index)),
        settings,
        plain,
      );
    }
    const named = manifest.components[index].files.map((file) => storedNameOf(manifest, file));
    const filesIn = memberFiles(memberOptions(manifest, index, true), named);
    return (await import("./member-loading.ts")).ofMember(manifest, index, filesIn(parts), settings, filesIn);
  }

  /** Without a note, the version is the one that it has. */
  write(manifest: Manifest, { head, parts }: Version<Content>, standing: ReplicationState, note?: string): void {
    const made = note === undefined ? this.latest() : { time: new Date().toISOString(), note };
    const entry = { component: this.name, federation: scopeOf(manifest), head, time: made.time, note: made.note };
    this.store.write({ ...entry, standing }, bytesIn(parts), this.keep);
    this.stored = { ...entry, standing, parts };
    this.kept = [...this.kept.filter((each) => each.head.version < head.version), entry].slice(-this.keep);
  }

  /** An owner who edits a file and restarts the node should hear that it changed nothing. */
  strayFiles(manifest: Manifest): string[] {
    const { files = [] } =
      (isOracle(manifest, this.name) ? manifest.motion : manifest.components[requireNode(manifest, this.name)]) ?? {};
    return files.filter(isRegularFile).filter((file) => {
      const { source } = this.stored?.parts.get(storedNameOf(manifest, file))?.content ?? {};
      try {
        return digestOf(readSource(file).text) !== source;
      } catch {
        return true;
      }
    });
  }

  digests(): string[] {
    return this.stored?.head.parts.map(([, digest]) => digest) ?? [];
  }

  copy(held: readonly string[], replicas: number): Uint8Array {
    const { head, parts } = this.latest();
    const known = new Set(held);
    const lacking = [...parts.values()].filter(({ digest }) => !known.has(digest)).map(({ bytes }) => bytes);
    return BusCopy.encode({ headJson: JSON.stringify(head), parts: lacking, replicas }).finish();
  }

  /** A replica only ever moves forward, so a late copy, or a primary that has lost its store, takes nothing from it. */
  receive(manifest: Manifest, { headJson, parts, replicas }: BusCopy): void {
    const head: Head = JSON.parse(headJson);
    const own = this.stored?.head;
    if (own && own.stamp !== head.stamp && (own.history !== head.history || own.version >= head.version))
      throw badInput(`version ${head.version} does not follow its own version ${own.version}`);
    const version = restore(head, [...(this.stored?.parts.values() ?? []), ...parts.map(unpack<Content>)]);
    if (!version) throw noAnswer("the copy is not whole");
    this.write(
      manifest,
      version,
      { replicas, isNew: false },
      own?.stamp === head.stamp ? undefined : "copied from the primary",
    );
  }
}

function bytesIn(parts: Parts<unknown>): (digest: string) => Uint8Array | undefined {
  const bytes = new Map([...parts.values()].map((part) => [part.digest, part.bytes]));
  return (digest) => bytes.get(digest);
}

export async function exportContents(
  naming: Naming,
  contents: readonly Content[],
  isTheory: boolean,
  format: string,
  options: ReadOptions = { reading: { lenient: true } },
  vocabulary?: DomainVocabulary,
): Promise<Export> {
  const { exportMember, exportOntology, exportTheory } = await import("../store/export.ts");
  if (isTheory) return exportTheory(naming, (await theoryParts()).assembleTheory(contents as TheoryPart[], ""), format);
  const parts = contents as OntologyPart[];
  if (parts.some(hasText)) return exportMember(naming, filesOf(parts, options), format, vocabulary);
  return exportOntology(naming, await readParts(parts, options), format);
}

/** It stands alone so that its closure keeps no version alive. */
function memberFiles(options: ReadOptions, named: readonly string[]): (parts: Parts<Content>) => MemberFiles {
  return (parts) => filesOf(contentsOf(parts as Parts<OntologyPart>), options, named);
}
