import { cpSync } from "node:fs";
import { join } from "node:path";
import type { NodeConfig } from "../../node/service/node-state.ts";
import { VersionManager } from "../../node/service/version-manager.ts";
import type { Change } from "../../node/store/edit.ts";
import { folderOf } from "../support/sources.ts";

export const NO_CHANGE: Change = { set: [], replace: [], remove: [], add: [], removeAxioms: [], addAxioms: [] };

/** A node's reasoning thread, without the thread. */
export async function stored(source: string, component: string, store = folderOf({}), more: Partial<NodeConfig> = {}) {
  const versions = new VersionManager({ source, component, store, ...more });
  const state = await versions.load();
  return {
    versions,
    state,
    store,
    async update(change: Partial<Change>) {
      const { state, ...counts } = await versions.propose({ ...NO_CHANGE, ...change }, "test");
      versions.commit();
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

/** A store is locked for as long as its process lives, so a test reopens a copy. */
export function copyOf(store: string) {
  const folder = folderOf({});
  cpSync(join(store, "store.sqlite"), join(folder, "store.sqlite"));
  return folder;
}
