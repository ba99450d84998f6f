import { existsSync, linkSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { badInput, noAnswer, OntofedError } from "../../core/errors.ts";
import { errorCodeOf, firstLineOf } from "../../core/transport/failures.ts";
import { digestOf, type Head, restore, unpack, type Version } from "../store/version.ts";

/** Raised whenever the tables, or the JSON in them, change. Every later release must go on reading the earlier ones. */
const FORMAT = 1;
/** "OFED" */
const APPLICATION = 0x4f464544;
const FILE = "store.sqlite";
/** A process that was just killed may hold its lock a moment longer. */
const LOCK_WAIT_MS = 2000;

const SCHEMA = `
  PRAGMA application_id = ${APPLICATION};
  PRAGMA user_version = ${FORMAT};
  BEGIN;
  CREATE TABLE state (json TEXT NOT NULL, digest TEXT NOT NULL);
  CREATE TABLE parts (digest TEXT PRIMARY KEY, content BLOB NOT NULL);
  INSERT INTO state VALUES ('{}', '${digestOf("{}")}');
  COMMIT;`;

/** What a store knows beside the version. */
export interface ReplicationState {
  /** On a replica: how many replicas its primary counted on when it last sent a copy. */
  readonly replicas: number;
  /** On a primary: it was filled from the files, and has not yet heard that no replica has a later version. */
  readonly isNew: boolean;
}

export interface Stored<Content> extends Version<Content> {
  readonly standing: ReplicationState;
}

interface State {
  readonly component?: string;
  readonly head?: Head;
  readonly standing: ReplicationState;
}

/** One node's latest version, in SQLite. A rollback journal keeps all that is committed in the one file. */
export class Store {
  private readonly file: string;
  private readonly component: string;
  private readonly database: Database.Database;

  constructor(folder: string, component: string) {
    this.file = join(folder, FILE);
    this.component = component;
    this.database = this.guard(() => {
      if (!existsSync(this.file)) create(folder, this.file);
      const database = new Database(this.file);
      database.exec(
        `PRAGMA busy_timeout = ${LOCK_WAIT_MS}; PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = EXTRA`,
      );
      // Takes the lock, which then stays.
      database.exec("BEGIN EXCLUSIVE; COMMIT");
      return database;
    });
  }

  /** Gives nothing if the store is new. Every byte that it does give has been checked against a digest. */
  read<Content>(): Stored<Content> | undefined {
    return this.guard(() => {
      const [[application], [format]] = ["application_id", "user_version"].map(
        (name) => this.rows(`PRAGMA ${name}`)[0],
      );
      if (application !== APPLICATION) throw new Error("it is empty, or another program's");
      if (format !== FORMAT)
        throw badInput(`the store ${this.file} has format ${format}, and this version reads only format ${FORMAT}`);
      const [[json, digest]] = this.rows("SELECT CAST(json AS BLOB), CAST(digest AS BLOB) FROM state") as Buffer[][];
      if (digestOf(Buffer.from(json)) !== Buffer.from(digest).toString()) throw new Error("its state has been altered");
      const { component, head, standing }: State = JSON.parse(Buffer.from(json).toString());
      if (!head) return undefined;
      if (component !== this.component)
        throw badInput(`the store ${this.file} holds ${component}, not ${this.component}`);
      const parts = this.rows("SELECT content FROM parts").map(([bytes]) =>
        unpack<Content>(Buffer.from(bytes as Buffer)),
      );
      const version = restore(head, parts);
      if (!version) throw new Error("a part is missing or has been altered");
      return { ...version, standing };
    });
  }

  /** When it returns the version is on disk. If it throws, the store has this version or the one before, whole. */
  write({ head, parts, standing }: Stored<unknown>): void {
    const { database, component } = this;
    const json = JSON.stringify({ component, head, standing } satisfies State);
    const wanted = new Map([...parts.values()].map(({ digest, bytes }) => [digest, bytes]));
    this.guard(() => {
      try {
        database.exec("BEGIN IMMEDIATE");
        const remove = database.prepare("DELETE FROM parts WHERE digest = ?");
        for (const [digest] of this.rows("SELECT digest FROM parts")) {
          if (!wanted.delete(digest as string)) remove.run([digest]);
        }
        const insert = database.prepare("INSERT INTO parts VALUES (?, ?)");
        for (const [digest, bytes] of wanted) insert.run([digest, Buffer.from(bytes)]);
        database.prepare("UPDATE state SET json = ?, digest = ?").run([json, digestOf(json)]);
        database.exec("COMMIT");
      } catch (error) {
        this.rollBack();
        throw error;
      }
    });
  }

  private rollBack(): void {
    try {
      this.database.exec("ROLLBACK");
    } catch {
      // After a full disk or an I/O error, SQLite has done so already.
    }
  }

  private rows(query: string): unknown[][] {
    return this.database.prepare(query).raw().all() as unknown[][];
  }

  private guard<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof OntofedError ? error : explain(this.file, error);
    }
  }
}

/** The file appears whole or not at all, so one that is empty is damaged, and is never taken for a new store. */
function create(folder: string, file: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const draft = `${file}.${process.pid}.new`;
  rmSync(draft, { force: true });
  try {
    const database = new Database(draft);
    database.exec(SCHEMA);
    database.close();
    linkSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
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
  return badInput(`the store ${file} is damaged: ${reason}. Put a backup, or a replica's store, in its place.`);
}
