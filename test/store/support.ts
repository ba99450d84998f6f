import { cpSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { Coordinator } from "../../coordinator/coordinator.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { emptyStatistics } from "../../core/logic/questions.ts";
import { InProcessBus } from "../../core/transport/in-process-bus.ts";
import type { NodeConfig } from "../../node/service/node-state.ts";
import { VersionManager } from "../../node/service/version-manager.ts";
import type { Change } from "../../node/store/edit.ts";
import { folderOf } from "../support/sources.ts";

export const NO_CHANGE: Change = { set: [], replace: [], remove: [], add: [], removeAxioms: [], addAxioms: [] };

/** A node's reasoning thread, without the thread. */
export async function stored(source: string, component: string, store = folderOf({}), more: Partial<NodeConfig> = {}) {
  const versions = new VersionManager({ source, component, store, ...more });
  const state = await versions.load();
  let latest = state;
  return {
    versions,
    state,
    /** Takes requests for the version that is the latest now. */
    handler() {
      const [edition] = Object.values(latest.editions);
      return (request: Uint8Array) => versions.handle(edition, request);
    },
    store,
    async update(change: Partial<Change>) {
      const { state, ...counts } = await versions.propose({ ...NO_CHANGE, ...change }, "test");
      versions.commit();
      latest = state;
      return { version: state.version, ...counts };
    },
    /** The lines of its export, without the header. */
    async lines(version?: number) {
      return (await versions.export("", version)).text
        .split("\n")
        .filter((line) => !/^(Prefix|Ontology|\)|$)/.test(line));
    },
  };
}

export type StoredNode = Awaited<ReturnType<typeof stored>>;

export function quietly() {
  const quiet = { warn: () => undefined, progress: () => undefined };
  return { signal: new AbortController().signal, strict: false, statistics: emptyStatistics(), ...quiet };
}

/** A new coordinator for the nodes' latest versions. */
export async function coordinatorOf(source: string, nodes: Record<string, StoredNode>) {
  const handlers = Object.entries(nodes).map(([name, node]) => [name, node.handler()] as const);
  return new Coordinator(await loadManifest(source), new InProcessBus(new Map(handlers)));
}

/** All the nodes of a federation. `next` joins their latest versions, taking over from the coordinator before. */
export async function successive(source: string, more: Partial<NodeConfig> = {}) {
  const manifest = await loadManifest(source);
  const nodes: Record<string, StoredNode> = {};
  for (const { name } of manifest.components) nodes[name] = await stored(source, name, undefined, more);
  let latest: Coordinator | undefined;
  onTestFinished(() => latest?.close());
  return {
    nodes,
    latest: () => latest as Coordinator,
    async next(context = quietly()) {
      const earlier = latest;
      const bus = new InProcessBus(new Map(Object.entries(nodes).map(([name, node]) => [name, node.handler()])));
      latest = new Coordinator(manifest, bus, [], earlier);
      await latest.join(context);
      await earlier?.close();
      return latest;
    },
  };
}

/** A store is locked for as long as its process lives, so a test reopens a copy. */
export function copyOf(store: string) {
  const folder = folderOf({});
  cpSync(join(store, "store.sqlite"), join(folder, "store.sqlite"));
  return folder;
}
