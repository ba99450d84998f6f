// Backing up, restoring and salvaging all come to one thing: writing the versions that are whole into a new store.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { headOf } from "../store/version.ts";
import { type Entry, type PartSource, Store } from "./store.ts";
import { guard, storeFileIn } from "./store-file.ts";

/** A copy may be older than what the replicas have, so a primary that starts on it first asks them. */
export const RESTORED = { replicas: 0, isNew: true };

export function wholeOf(entries: readonly Entry[], source: PartSource): Entry[] {
  const digests = new Set(entries.flatMap(({ head }) => head.parts.map(([, digest]) => digest)));
  const lost = new Set([...digests].filter((digest) => !source(digest)));
  return entries.filter(({ head }) => head.parts.every(([, digest]) => !lost.has(digest)));
}

/** The same content as a new version that follows `latest`. */
export function reissue(entry: Entry, latest: Entry, note: string): Entry {
  const head = headOf(latest.head.history, latest.head.version + 1, entry.head.parts);
  return { ...latest, head, time: new Date().toISOString(), note };
}

/** Says whether it did: see `Store.create`. */
export function writeCopy(
  file: string,
  entries: readonly Entry[],
  source: PartSource,
  aside?: string,
): Promise<boolean> {
  const fill = (copy: Store): void => {
    for (const entry of entries) copy.write({ ...entry, standing: RESTORED }, source, entries.length);
  };
  return Store.create(file, fill, aside);
}

/** The bytes of a store file with these versions. It is made away from the store, whose disk may be full or gone. */
export async function backUp(entries: readonly Entry[], source: PartSource): Promise<Uint8Array> {
  const folder = guard(tmpdir(), () => mkdtempSync(join(tmpdir(), "ontofed-backup-")));
  try {
    await writeCopy(storeFileIn(folder), wholeOf(entries, source), source);
    return readFileSync(storeFileIn(folder));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
