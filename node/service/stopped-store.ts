// What an operator can do to a store that no node has open, or to a backup.
import { existsSync, statSync } from "node:fs";
import { badInput } from "../../core/errors.ts";
import type { Manifest } from "../../core/federation/model.ts";
import type { Change, Content } from "../store/edit.ts";
import type { Export } from "../store/export.ts";
import type { OntologyPart } from "../store/ontology-part.ts";
import { contentsOf, headOf } from "../store/version.ts";
import { type Entry, Store } from "./store.ts";
import { RESTORED, reissue, wholeOf, writeCopy } from "./store-copies.ts";
import { Damage, remove, storeFileIn } from "./store-file.ts";
import { exportContents, StoredVersions } from "./stored-versions.ts";

const ALL = Number.POSITIVE_INFINITY;

export interface Survey {
  readonly file: string;
  readonly format: number;
  /** Oldest first, and never empty. */
  readonly entries: readonly Entry[];
  readonly whole: readonly Entry[];
  readonly latest: Entry;
  /** A node could use it as it is. */
  readonly isUsable: boolean;
}

/** `path` is a store's folder, or a file. */
async function withStore<T>(path: string, access: "read" | "write", use: (store: Store) => T | Promise<T>): Promise<T> {
  const file = existsSync(path) && statSync(path).isDirectory() ? storeFileIn(path) : path;
  if (!existsSync(file)) throw badInput(`there is no store at ${file}`);
  const store = await Store.open(file, access);
  try {
    return await use(store);
  } finally {
    store.close();
  }
}

function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Damage) return undefined;
    throw error;
  }
}

/** The latest version is on record twice, so one damaged record hides nothing. */
function survey(store: Store): Survey {
  const { file, format } = store;
  const state = unlessDamaged(() => store.state());
  const kept = unlessDamaged(() => store.entries());
  const entries = [
    ...(kept ?? []).filter(({ head }) => head.version !== state?.head.version),
    ...(state ? [state] : []),
  ];
  const latest = entries.at(-1) ?? store.state();
  if (!latest) throw badInput(`the store ${file} has not been filled yet`);
  const whole = wholeOf(entries, store.part);
  const isUsable = state !== undefined && kept !== undefined && whole.includes(latest) && store.isSound;
  return { file, format, entries, whole, latest, isUsable };
}

function choose({ file, whole, latest }: Survey, number = latest.head.version, flag: string): Entry {
  const entry = whole.find(({ head }) => head.version === number);
  if (entry) return entry;
  const others = whole.map(({ head }) => head.version).join(", ");
  const remedy = others ? `Give ${flag} one of ${others}.` : "Restore a backup or a replica's store.";
  throw badInput(`version ${number} of the store ${file} is damaged, or not kept. ${remedy}`);
}

export function surveyStore(path: string): Promise<Survey> {
  return withStore(path, "read", survey);
}

/** It needs no manifest, and makes no check, so it works on a version that its node refuses. */
export function exportStore(path: string, format: string, number?: number): Promise<Export & Entry> {
  return withStore(path, "read", async (store) => {
    const entry = choose(survey(store), number, "--at");
    const contents = contentsOf(store.version<Content>(entry.head).parts);
    const isTheory = contents.length > 0 && !("declared" in (contents[0] as OntologyPart));
    const outline = { standalone: false, prefixes: new Map(), links: new Map() };
    return { ...entry, ...(await exportContents(outline, contents, isTheory, format)) };
  });
}

function asideName(file: string): string {
  return `${file}.damaged-${new Date().toISOString().replace(/\D/g, "")}`;
}

export interface Outcome {
  readonly entry: Entry;
  /** Where the damaged file was moved. */
  readonly setAside?: string;
}

/**
 * Into a new folder, the backup's versions keep their numbers. Over a store that has any left, its content becomes the
 * next version, so that nothing is lost and no number means two things.
 */
export function restoreStore(backup: string, folder: string): Promise<Outcome> {
  return withStore(backup, "read", async (from) => {
    const source = survey(from);
    const entry = source.whole.includes(source.latest) ? source.latest : undefined;
    if (!entry) throw badInput(`the backup ${from.file} is damaged; \`ontofed store list\` shows what is left of it`);
    const file = storeFileIn(folder);
    if (await writeCopy(file, source.whole, from.part)) return { entry };
    const setAside = asideName(file);
    const overlay = async (store: Store): Promise<Outcome> => {
      const isBlank = unlessDamaged(() => store.state() === undefined);
      if (!isBlank) return follow(store, survey(store));
      store.write({ ...entry, standing: RESTORED }, from.part, ALL);
      return { entry };
    };
    const follow = async (store: Store, { latest, whole, isUsable }: Survey): Promise<Outcome> => {
      if (
        latest.component !== entry.component ||
        (latest.federation ?? entry.federation) !== (entry.federation ?? latest.federation)
      )
        throw badInput(`the store ${file} holds ${titleOf(latest)}, and the backup ${titleOf(entry)}`);
      const version = Math.max(latest.head.version, entry.head.version - 1);
      const before = { ...latest, head: headOf(entry.head.history, version, []) };
      const next = reissue(entry, before, `restored from a backup of version ${entry.head.version}`);
      const parts = (digest: string): Uint8Array | undefined => from.part(digest) ?? store.part(digest);
      if (isUsable) store.write({ ...next, standing: RESTORED }, parts, ALL);
      else await writeCopy(file, [...whole, next], parts, setAside);
      return isUsable ? { entry: next } : { entry: next, setAside };
    };
    return withStore(file, "write", overlay).catch(async (error: unknown) => {
      if (!(error instanceof Damage)) throw error;
      await writeCopy(file, source.whole, from.part, setAside);
      return { entry, setAside };
    });
  });
}

export function titleOf({ component, federation }: Entry): string {
  return federation === undefined ? component : `${component} of the federation ${federation}`;
}

/** Writes what is whole in a damaged store into a new one. Going back to an earlier version has to be asked for. */
export function salvageStore(folder: string, revertTo?: number): Promise<Outcome | undefined> {
  return withStore(storeFileIn(folder), "write", async (store) => {
    const found = survey(store);
    if (found.isUsable) return undefined;
    const chosen = choose(found, revertTo, "--revert");
    const entry =
      chosen === found.latest ? chosen : reissue(chosen, found.latest, `repair: back to version ${revertTo}`);
    const setAside = asideName(store.file);
    await writeCopy(store.file, [...new Set([...found.whole, entry])], store.part, setAside);
    return { entry, setAside };
  });
}

/** Makes an update, with the checks that a node makes alone. With `adopts`, the store joins the manifest's federation. */
export async function editStore(
  folder: string,
  manifest: Manifest,
  change: Change | undefined,
  adopts: boolean,
): Promise<Entry> {
  const { component } = (await surveyStore(folder)).latest;
  const storage = await StoredVersions.open({ component, store: folder, existingStore: true, keepVersions: ALL });
  try {
    if (!adopts) storage.requireFederation(manifest);
    const next = change && (await storage.next(manifest, change));
    const version = next ?? storage.latest();
    await storage.load(manifest, version, { discloses: false });
    if (next) storage.write(manifest, next, RESTORED, `repair: ${next.added} added, ${next.removed} removed`);
    else storage.claim(manifest);
    return storage.entries().at(-1) as Entry;
  } finally {
    storage.close();
  }
}

/** Removes a store that holds nothing but what the files gave it. One that cannot be read or is in use stays. */
export async function discardUnused(folder: string): Promise<void> {
  await withStore(storeFileIn(folder), "write", (store) => {
    if ((store.state()?.head.version ?? 0) <= 1) remove(store.file);
  }).catch(() => undefined);
}
