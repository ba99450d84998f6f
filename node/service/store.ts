// The tables of a store. `state` names the latest version, `versions` those that are kept, and `parts` holds what they
// consist of, each part once. Format 1 had no `versions`, and did not name its federation. A store has format 2
// until it is given a part that is a piece of another, then format 3 until it is given an erratum, and then format 4.
import { statSync } from "node:fs";
import { badInput, noAnswer } from "../../core/errors.ts";
import { digestOf, type Head, isErratumName, restore, unpack, type Version, wholeNameOf } from "../store/version.ts";
import { type Connection, connect, disconnect, guard, place } from "./store-file.ts";

/** Raised whenever the tables, or the JSON in them, change. Every later release must go on reading the earlier ones. */
const FORMAT = 4;
/** "OFED" */
const APPLICATION = 0x4f464544;

/** A transaction covers `user_version` too, so a store has all of one format or all of the other. */
const TO_FORMAT_2 = `
  CREATE TABLE versions (version INTEGER PRIMARY KEY, json TEXT NOT NULL, digest TEXT NOT NULL);
  PRAGMA user_version = 2;`;

const SCHEMA = `
  BEGIN;
  PRAGMA application_id = ${APPLICATION};
  CREATE TABLE state (json TEXT NOT NULL, digest TEXT NOT NULL);
  CREATE TABLE parts (digest TEXT PRIMARY KEY, content BLOB NOT NULL);
  INSERT INTO state VALUES ('{}', '${digestOf("{}")}');
  ${TO_FORMAT_2}
  COMMIT;`;

/** What a store knows beside the version. */
export interface ReplicationState {
  /** On a replica: how many replicas its primary counted on when it last sent a copy. */
  readonly replicas: number;
  /** On a primary: it was filled or restored, and has not yet heard that no replica has a later version. */
  readonly isNew: boolean;
}

/** A version without its parts. One that format 1 wrote has no federation, time or note. */
export interface Entry {
  readonly component: string;
  readonly federation?: string;
  readonly head: Head;
  /** When it was stored, in ISO 8601. */
  readonly time?: string;
  /** How it came about, in words. */
  readonly note?: string;
}

export interface State extends Entry {
  readonly standing: ReplicationState;
}

/** The bytes of a part, by its digest. */
export type PartSource = (digest: string) => Uint8Array | undefined;

/** One node's versions, in SQLite. A rollback journal keeps all that is committed in the one file. */
export class Store {
  readonly file: string;
  private readonly database: Connection;
  private readonly inode: bigint | undefined;
  /** What the last write left, if it went well. Its lock keeps all other writers out. */
  private written: { readonly entries: readonly Entry[]; readonly format: number } | undefined;

  private constructor(file: string, database: Connection, inode?: bigint) {
    this.file = file;
    this.database = database;
    this.inode = inode;
  }

  /** The file must exist. */
  static async open(file: string, access: "read" | "write"): Promise<Store> {
    return new Store(file, await connect(file, access), inodeOf(file));
  }

  /** Says whether it made the store, which appears only once `fill` is done. */
  static create(file: string, fill?: (store: Store) => void, setAsideAs?: string): Promise<boolean> {
    const build = (draft: Connection): void => {
      draft.exec(SCHEMA);
      fill?.(new Store(file, draft));
    };
    return place(file, build, setAsideAs);
  }

  get format(): number {
    return guard(this.file, () => {
      const [[application], [format]] = ["application_id", "user_version"].map(
        (name) => this.rows(`PRAGMA ${name}`)[0] as number[],
      );
      if (application !== APPLICATION) throw new Error("it is empty, or another program's");
      if (format >= 1 && format <= FORMAT) return format;
      throw badInput(`the store ${this.file} has format ${format}, and this version reads formats 1 to ${FORMAT}`);
    });
  }

  /** Gives nothing if the store has not been filled. */
  state(): State | undefined {
    return guard(this.file, () => {
      void this.format;
      const [state] = this.records<Partial<State>>("state");
      if (!state) throw new Error("its state has been altered");
      return state.head && (state as State);
    });
  }

  /** The versions that are kept, oldest first, but for those whose record is damaged. */
  entries(): Entry[] {
    if (this.format === 1) return [this.state() ?? []].flat();
    const entries = guard(this.file, () => this.records<Entry>("versions"));
    return entries.sort((a, b) => a.head.version - b.head.version);
  }

  /** Every byte that it gives has been checked against a digest. */
  version<Content>(head: Head): Version<Content> {
    return guard(this.file, () => {
      const parts = head.parts.flatMap(([, digest]) => this.part(digest) ?? []);
      const version = restore(head, parts.map(unpack<Content>));
      if (!version) throw new Error(`a part of version ${head.version} is missing or has been altered`);
      return version;
    });
  }

  /** Gives nothing if the part is missing or damaged. */
  readonly part: PartSource = (digest) => {
    try {
      const bytes = Buffer.from(this.rows("SELECT content FROM parts WHERE digest = ?", digest)[0][0] as Buffer);
      return digestOf(bytes) === digest ? bytes : undefined;
    } catch {
      return undefined;
    }
  };

  /**
   * Makes this the latest of at most `keep` versions. When it returns the version is on disk. If it throws, the store
   * is as it was or has this version, whole.
   */
  write(state: State, source: PartSource, keep: number): void {
    const { database, file } = this;
    if (this.inode !== undefined && inodeOf(file) !== this.inode)
      throw noAnswer(`the store ${file} was removed or replaced while in use. Back the node up before you stop it.`);
    const { standing: _, ...entry } = state;
    const { written } = this;
    this.written = undefined;
    const { entries, format } = written ?? { entries: this.entries(), format: this.format };
    const earlier = entries.filter(({ head }) => head.version < entry.head.version);
    const kept = [...earlier, entry].slice(-keep);
    // A part that only an earlier version has was not checked at the start, and is written afresh.
    const checked = new Set(digestsOf(written ? entries.at(-1) : this.state()));
    const isOld = format === 1;
    const next = Math.max(format, leastFormatFor(entry.head));
    this.transact(() => {
      if (isOld) database.exec(TO_FORMAT_2);
      if (next > Math.max(format, 2)) database.exec(`PRAGMA user_version = ${next}`);
      database.prepare("UPDATE state SET json = ?, digest = ?").run(recordOf(state));
      const numbers = kept.map(({ head }) => head.version);
      database.exec(`DELETE FROM versions WHERE version NOT IN (${numbers})`);
      const record = database.prepare("INSERT OR REPLACE INTO versions VALUES (?, ?, ?)");
      for (const each of isOld ? kept : [entry]) record.run([each.head.version, ...recordOf(each)]);
      const unwanted = new Set(
        written
          ? entries.filter((each) => !kept.includes(each)).flatMap(digestsOf)
          : this.rows("SELECT digest FROM parts").map(([digest]) => digest as string),
      );
      for (const each of kept) if (unwanted.size > 0) for (const [, digest] of each.head.parts) unwanted.delete(digest);
      const remove = database.prepare("DELETE FROM parts WHERE digest = ?");
      for (const digest of unwanted) remove.run([digest]);
      const insert = database.prepare("INSERT OR REPLACE INTO parts VALUES (?, ?)");
      for (const [, digest] of entry.head.parts) {
        if (!checked.has(digest)) insert.run([digest, Buffer.from(source(digest) as Uint8Array)]);
      }
    });
    this.written = { entries: kept, format: next };
  }

  /** Whether SQLite finds its own pages in order. */
  get isSound(): boolean {
    try {
      return this.rows("PRAGMA integrity_check(1)")[0][0] === "ok";
    } catch {
      return false;
    }
  }

  close(): void {
    disconnect(this.database);
  }

  private transact(action: () => void): void {
    guard(this.file, () => {
      try {
        this.database.exec("BEGIN IMMEDIATE");
        action();
        this.database.exec("COMMIT");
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

  /** Those that match their digests. */
  private records<Record>(table: string): Record[] {
    const rows = this.rows(`SELECT CAST(json AS BLOB), CAST(digest AS BLOB) FROM ${table}`) as (Buffer | null)[][];
    return rows
      .map((row) => row.map((cell) => Buffer.from(cell ?? [])))
      .flatMap(([json, digest]) => (digestOf(json) === digest.toString() ? [JSON.parse(json.toString())] : []));
  }

  private rows(query: string, ...values: unknown[]): unknown[][] {
    return this.database.prepare(query).raw().all(values) as unknown[][];
  }
}

function digestsOf(entry: Entry | undefined): string[] {
  return entry?.head.parts.map(([, digest]) => digest) ?? [];
}

function recordOf(value: object): [json: string, digest: string] {
  const json = JSON.stringify(value);
  return [json, digestOf(json)];
}

function inodeOf(file: string): bigint | undefined {
  return statSync(file, { bigint: true, throwIfNoEntry: false })?.ino;
}

function leastFormatFor({ parts }: Head): number {
  if (parts.some(([name]) => isErratumName(name))) return 4;
  return parts.some(([name]) => wholeNameOf(name) !== undefined) ? 3 : 2;
}
