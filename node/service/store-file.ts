// The SQLite file under a store: how it is opened and comes into being, and what its failures mean.
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type Database from "libsql";
import { badInput, noAnswer, OntofedError } from "../../core/errors.ts";
import { errorCodeOf, firstLineOf } from "../../core/transport/failures.ts";

export type Connection = Database.Database;

/** A process that was just killed may hold its lock a moment longer. */
const LOCK_WAIT_MS = 2000;

/** A store's bytes are not as they were written. */
export class Damage extends OntofedError {}

export function storeFileIn(folder: string): string {
  return join(folder, "store.sqlite");
}

/** A writer keeps its lock until it disconnects, and a reader keeps writers out for as long. */
export async function connect(file: string, access: "read" | "write"): Promise<Connection> {
  const Driver = await driver();
  return guard(file, () => {
    const database = new Driver(file);
    try {
      // On macOS a plain sync leaves the data in the drive's cache.
      database.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}; PRAGMA fullfsync = ON; PRAGMA synchronous = EXTRA`);
      database.exec("PRAGMA locking_mode = EXCLUSIVE");
      database.exec(access === "write" ? "BEGIN EXCLUSIVE; COMMIT" : "PRAGMA schema_version");
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  });
}

/** Closing is not enough: the driver keeps the file open until its statements are collected. */
export function disconnect(database: Connection): void {
  try {
    database.exec("PRAGMA locking_mode = NORMAL; PRAGMA schema_version");
  } catch {
    // A file that cannot be read has no lock to give up.
  }
  database.close();
}

/** The package is optional, since it has no binary for some platforms, and only a store needs it. */
async function driver(): Promise<typeof Database> {
  try {
    return (await import("libsql")).default;
  } catch (error) {
    throw badInput(
      `a store needs the package libsql, which is not installed or has no binary for ${process.platform} on ` +
        `${process.arch}: ${firstLineOf(error)}`,
    );
  }
}

/**
 * The file appears whole or not at all, so one that is empty is damaged, and is never taken for a new store.
 * Says whether it was made: one that is there is never replaced, unless `setAsideAs` names where it is to go.
 */
export async function place(file: string, fill: (draft: Connection) => void, setAsideAs?: string): Promise<boolean> {
  const [folder, draft, lockFile] = [dirname(file), `${file}.new`, `${file}.lock`];
  guard(file, () => mkdirSync(folder, { recursive: true, mode: 0o700 }));
  // Renaming would replace a file that another process has just made, and some file systems have no hard links.
  const lock = await connect(lockFile, "write");
  try {
    if (setAsideAs === undefined && existsSync(file)) return false;
    guard(file, () => remove(draft));
    const database = await connect(draft, "write");
    guard(file, () => {
      try {
        fill(database);
      } finally {
        disconnect(database);
      }
      if (setAsideAs !== undefined) renameSync(file, setAsideAs);
      // SQLite would apply the journal of a lost store to the new one.
      remove(file);
      renameSync(draft, file);
      syncFolder(folder);
    });
    return true;
  } finally {
    disconnect(lock);
    remove(draft);
    if (existsSync(file)) remove(lockFile);
  }
}

export function remove(file: string): void {
  for (const path of [file, `${file}-journal`]) rmSync(path, { force: true });
}

function syncFolder(folder: string): void {
  if (process.platform === "win32") return;
  const descriptor = openSync(folder, "r");
  try {
    fsyncSync(descriptor);
  } catch (error) {
    // Not every file system can.
    if (!/EINVAL|ENOTSUP/.test(String(errorCodeOf(error)))) throw error;
  } finally {
    closeSync(descriptor);
  }
}

export function guard<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof OntofedError ? error : explain(file, error);
  }
}

function explain(file: string, error: unknown): OntofedError {
  const [code, reason] = [String(errorCodeOf(error)), firstLineOf(error)];
  if (/FULL|ENOSPC|EDQUOT/.test(code)) return noAnswer(`the disk of the store ${file} is full`, error);
  if (/IOERR/.test(code))
    return noAnswer(`the store ${file} cannot be written or read; is its disk full? (${code})`, error);
  if (/BUSY|LOCKED/.test(code)) return badInput(`the store ${file} is in use by another process`);
  if (/^E[A-Z]+$|CANTOPEN|READONLY|PERM/.test(code) || /unable to open/i.test(reason))
    return badInput(`the store ${file} cannot be opened for writing: ${reason}`);
  return new Damage(
    "bad-input",
    `the store ${file} is damaged: ${reason}. Try \`ontofed store repair\`, or restore a backup or a replica's store.`,
  );
}
