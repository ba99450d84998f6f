import { randomUUID } from "node:crypto";
import { badInput, noAnswer } from "../../core/errors.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { isRegularFile, readSource } from "../../core/formats/files.ts";
import { BusCopy } from "../../proto/generated/ontofed/v1/bus.ts";
import type { NodeSettings } from "../settings.ts";
import { type Change, type Content, type Edited, edit } from "../store/edit.ts";
import { assembleOntology, type OntologyPart } from "../store/ontology-part.ts";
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
import { isOracle, type Loaded, ofOntology, ofTheory, requireNode } from "./loading.ts";
import { type ReplicationState, Store, type Stored } from "./store.ts";

const theoryParts = (): Promise<typeof import("../store/theory-parts.ts")> => import("../store/theory-parts.ts");

/** A node's versions as they are stored: how they begin, change, are copied, and are made ready for reasoning. */
export class StoredVersions {
  /** Absent until the store is filled, from the files or by a primary. */
  stored: Stored<Content> | undefined;
  private readonly store: Store;
  private readonly name: string;

  constructor(folder: string, name: string) {
    this.name = name;
    this.store = new Store(folder, name);
    this.stored = this.store.read();
  }

  async seed(manifest: Manifest): Promise<Version<Content>> {
    const contents: Map<string, Content> = isOracle(manifest, this.name)
      ? (await theoryParts()).seedTheory(manifest)
      : await seedOntology(manifest, requireNode(manifest, this.name));
    return versionOf(randomUUID(), 1, new Map([...contents].map(([name, content]) => [name, pack(content)])));
  }

  async next(manifest: Manifest, change: Change): Promise<Version<Content> & Edited<Content>> {
    const { head, parts } = this.stored as Stored<Content>;
    const number = head.version + 1;
    const edited = isOracle(manifest, this.name)
      ? await edit(parts as Parts<TheoryPart>, change, number, (await theoryParts()).theoryEditor(manifest))
      : await edit(
          parts as Parts<OntologyPart>,
          change,
          number,
          (await import("../store/ontology-editor.ts")).ontologyEditor(manifest),
        );
    return { ...edited, ...versionOf<Content>(head.history, number, edited.parts) };
  }

  async load(manifest: Manifest, { head, parts }: Version<Content>, settings: NodeSettings): Promise<Loaded> {
    if (isOracle(manifest, this.name))
      return ofTheory(
        manifest,
        (await theoryParts()).assembleTheory(contentsOf(parts as Parts<TheoryPart>), head.stamp),
        settings,
      );
    return ofOntology(manifest, this.name, assembleOntology(contentsOf(parts as Parts<OntologyPart>)), settings);
  }

  write({ head, parts }: Version<Content>, standing: ReplicationState): void {
    const stored = { head, parts, standing };
    this.store.write(stored);
    this.stored = stored;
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
    const { head, parts } = this.stored as Stored<Content>;
    const known = new Set(held);
    const lacking = [...parts.values()].filter(({ digest }) => !known.has(digest)).map(({ bytes }) => bytes);
    return BusCopy.encode({ headJson: JSON.stringify(head), parts: lacking, replicas }).finish();
  }

  /** A replica only ever moves forward, so a late copy, or a primary that has lost its store, takes nothing from it. */
  receive({ headJson, parts, replicas }: BusCopy): void {
    const head: Head = JSON.parse(headJson);
    const own = this.stored?.head;
    if (own && own.stamp !== head.stamp && (own.history !== head.history || own.version >= head.version))
      throw badInput(`version ${head.version} does not follow its own version ${own.version}`);
    const version = restore(head, [...(this.stored?.parts.values() ?? []), ...parts.map(unpack<Content>)]);
    if (!version) throw noAnswer("the copy is not whole");
    this.write(version, { replicas, isNew: false });
  }
}
