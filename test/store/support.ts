import { cpSync } from "node:fs";
import { join } from "node:path";
import { VersionManager } from "../../node/service/version-manager.ts";
import type { Change } from "../../node/store/edit.ts";
import { folderOf } from "../support/sources.ts";

const NO_CHANGE: Change = { replace: [], remove: [], add: [], removeAxioms: [], addAxioms: [] };

/** A node's reasoning thread, without the thread. */
export async function stored(source: string, component: string, store = folderOf({})) {
  const versions = new VersionManager({ source, component, store });
  const state = await versions.load();
  return {
    versions,
    state,
    store,
    async update(change: Partial<Change>) {
      const { state, ...counts } = await versions.propose({ ...NO_CHANGE, ...change });
      versions.commit();
      return { version: state.version, ...counts };
    },
    /** The lines of its export, without the header. */
    async lines() {
      return (await versions.export("")).text.split("\n").filter((line) => !/^(Prefix|Ontology|\)|$)/.test(line));
    },
  };
}

/** A store is locked for as long as its process lives, so a test reopens a copy. */
export function copyOf(store: string) {
  const folder = folderOf({});
  cpSync(join(store, "store.sqlite"), join(folder, "store.sqlite"));
  return folder;
}
