// A version of a component is a list of named parts: one for each file, and for each update that added something.
// Some parts are pieces of others: see pieces.ts.
// What a part holds is JSON, and is as much the store's format as the tables are.
import { createHash } from "node:crypto";
import { deflateSync, inflateSync } from "node:zlib";

const ERRATUM = "\nremoved ";

export interface Head {
  /** The same for all versions that descend from one reading of the files. */
  readonly history: string;
  readonly version: number;
  /** Each part's name and digest. */
  readonly parts: readonly (readonly [string, string])[];
  /** A digest of all the above. */
  readonly stamp: string;
}

export interface Part<Content> {
  readonly content: Content;
  readonly bytes: Uint8Array;
  readonly digest: string;
}

export type Parts<Content> = ReadonlyMap<string, Part<Content>>;

export interface Version<Content> {
  readonly head: Head;
  readonly parts: Parts<Content>;
}

/** No file's name has a line break. */
export function pieceName(name: string, number: number): string {
  return `${name}\n${number}`;
}

/** A piece that lists axioms which were removed from a long text, so that the text need not be stored again. */
export function erratumName(name: string, number: number): string {
  return `${name}${ERRATUM}${number}`;
}

export function isErratumName(name: string): boolean {
  return name.includes(ERRATUM);
}

/** The name of the part that this one is a piece of, if it is one. */
export function wholeNameOf(name: string): string | undefined {
  const end = name.indexOf("\n");
  return end < 0 ? undefined : name.slice(0, end);
}

export function digestOf(data: Uint8Array | string): string {
  return createHash("sha256").update(data).digest("hex");
}

export function pack<Content>(content: Content): Part<Content> {
  const bytes = deflateSync(JSON.stringify(content), { level: 1 });
  return { content, bytes, digest: digestOf(bytes) };
}

export function unpack<Content>(bytes: Uint8Array): Part<Content> {
  return { content: JSON.parse(inflateSync(bytes).toString()), bytes, digest: digestOf(bytes) };
}

export function headOf(history: string, version: number, parts: Head["parts"]): Head {
  return { history, version, parts, stamp: digestOf(JSON.stringify([history, version, parts])) };
}

export function versionOf<Content>(history: string, version: number, parts: Parts<Content>): Version<Content> {
  const list = [...parts].map(([name, { digest }]) => [name, digest] as const);
  return { head: headOf(history, version, list), parts };
}

/** Puts a version together again, or gives nothing if a part is missing or anything differs from what was written. */
export function restore<Content>(head: Head, available: Iterable<Part<Content>>): Version<Content> | undefined {
  const byDigest = new Map([...available].map((part) => [part.digest, part]));
  const parts = new Map<string, Part<Content>>();
  for (const [name, digest] of head.parts) {
    const part = byDigest.get(digest);
    if (part) parts.set(name, part);
  }
  const restored = versionOf(head.history, head.version, parts);
  return restored.head.stamp === head.stamp ? restored : undefined;
}

export function contentsOf<Content>(parts: Parts<Content>): Content[] {
  return [...parts.values()].map(({ content }) => content);
}
