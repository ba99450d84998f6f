import { basename } from "node:path";
import { badInput, type Origin } from "../../core/errors.ts";
import { decodeText } from "../../core/formats/decode.ts";
import type { UpdateDocument, UpdateRequest } from "../../proto/generated/ontofed/v1/node.ts";
import type { AssertionChange } from "../revision.ts";
import { contentsOf, digestOf, type Part, type Parts, pack, wholeNameOf } from "./version.ts";

export type Change = Pick<
  UpdateRequest,
  "revertTo" | "set" | "replace" | "remove" | "add" | "removeAxioms" | "addAxioms"
>;

export interface Content<Item extends Origin = Origin> {
  /** Axioms or legs. */
  readonly items: readonly Item[];
  /** A digest of the text that it was read from, if that was a file. */
  readonly source?: string;
  /** It lists what was removed from another part, and so stays when it has no items. */
  readonly isErratum?: true;
}

export interface Reading<Held> {
  readonly name: string;
  /** Differs between all readings of one history, so that their anonymous individuals do. */
  readonly stem: string;
  /** The parts that it is read beside. */
  readonly others: readonly Held[];
  readonly replaced?: Held;
}

export interface SetFile<Held> {
  readonly text: string;
  readonly reading: Reading<Held>;
}

/** What differs between editing axioms and editing legs. */
export interface Editor<Item extends Origin, Held extends Content<Item>> {
  readText(text: string, reading: Reading<Held>): Promise<Held>;
  readLines(lines: readonly string[], reading: Reading<Held>): Promise<Held>;
  /** Reads files that take the place of the parts `before`, each with what the others declare. */
  readSet(files: readonly SetFile<Held>[], before: readonly Held[]): Promise<Held[]>;
  /** Whether no file can take the part's place. */
  isFixed(content: Held): boolean;
  /** Equal for two items that say the same. */
  keyOf(item: Item): string;
  /** The same, but cheaper, and also equal for many that differ. */
  hintOf?(item: Item): string;
  describe(item: Item): string;
  /** What is left of a part when some of its items are removed, if that is not just the others. */
  without?(content: Held, kept: readonly Item[], gone: readonly Item[]): Held;
  /** What goes on disk, if that is not all of it. */
  stored?(content: Held): Held;
  /** Cuts and bundles the parts of the new version. */
  arrange?(contents: ReadonlyMap<string, Held>): ReadonlyMap<string, Held>;
}

export interface Edited<Held> {
  readonly parts: Parts<Held>;
  readonly added: number;
  readonly removed: number;
  /** Only a member's edit tells, since its parts are stored without the axioms of their text. */
  readonly change?: AssertionChange;
}

const LONGEST_NAME = 255;

/**
 * The parts after a change that makes the given version. It leaves the ones before as they were.
 * `start` holds those of the version that the change reverts to.
 */
export async function edit<Item extends Origin, Held extends Content<Item>>(
  before: Parts<Held>,
  change: Change,
  version: number,
  editor: Editor<Item, Held>,
  start = before,
): Promise<Edited<Held>> {
  const { revertTo, set, replace, remove, add, removeAxioms, addAxioms } = change;
  if (isEmpty(change)) throw badInput("the update is empty; give something to add, remove or replace");
  if (revertTo !== undefined && set.length > 0) throw badInput("an update can revert or set the files, but not both");
  const parts = new Map<string, Held>();
  for (const [name, { content }] of start) if (set.length === 0 || editor.isFixed(content)) parts.set(name, content);
  let readings = 0;
  const reading = (name: string, replaced?: Held): Reading<Held> => {
    const others = [...parts.values()].filter((content) => content !== replaced);
    return { name, stem: `_:v${version}r${readings++}n`, others, replaced };
  };
  const read = async ({ content }: UpdateDocument, name: string, replaced?: Held): Promise<Held> => {
    const text = decodeText(content, name);
    return { ...(await editor.readText(text, reading(name, replaced))), source: digestOf(text) };
  };

  const files = [
    ...namesInSet(filesIn(Array.from(start, ([name, { content }]) => [name, content])), set.map(nameOf)).entries(),
  ].map(([index, name]) => ({
    text: decodeText(set[index].content, name),
    reading: reading(name, start.get(name)?.content),
  }));
  for (const [index, content] of (set.length > 0 ? await editor.readSet(files, contentsOf(start)) : []).entries())
    parts.set(files[index].reading.name, { ...content, source: digestOf(files[index].text) });

  const names = replace.map((document) => storedName(filesIn(parts), nameOf(document)));
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice !== undefined) throw badInput(`${twice} is replaced twice`);
  for (const [index, name] of names.entries()) {
    for (const other of parts.keys()) if (wholeNameOf(other) === name) parts.delete(other);
    parts.set(name, await read(replace[index], name, parts.get(name)));
  }

  const unwanted: Held[] = [];
  for (const document of remove) unwanted.push(await read(document, nameOf(document)));
  if (removeAxioms.length > 0) unwanted.push(await editor.readLines(removeAxioms, reading("the axioms to remove")));
  const empty = unwanted.findIndex(({ items }) => items.length === 0);
  if (empty >= 0) throw badInput(`${nameOf(remove[empty])} holds nothing that could be removed`);
  const gone = unwanted.flatMap(({ items }) => items);
  if (gone.length > 0) removeItems(parts, gone, editor);

  for (const document of add) {
    const name = freeName(parts, nameOf(document), version);
    parts.set(name, await read(document, name));
  }
  if (addAxioms.length > 0) {
    const name = freeName(parts, `update ${version}`, version);
    parts.set(name, await editor.readLines(addAxioms, reading(name)));
  }
  const packed = new Map<string, Part<Held>>();
  for (const [name, content] of editor.arrange?.(parts) ?? parts) {
    const old = start.get(name);
    packed.set(name, old?.content === content ? old : packWith(editor, content));
  }
  return { parts: packed, ...countChanges(before, packed, editor) };
}

function packWith<Item extends Origin, Held extends Content<Item>>(
  editor: Editor<Item, Held>,
  content: Held,
): Part<Held> {
  return { ...pack(editor.stored?.(content) ?? content), content };
}

export function isEmpty({ revertTo, set, replace, remove, add, removeAxioms, addAxioms }: Change): boolean {
  return revertTo === undefined && [set, replace, remove, add, removeAxioms, addAxioms].every(({ length }) => !length);
}

function nameOf({ name }: UpdateDocument): string {
  if (name !== "" && name.length <= LONGEST_NAME && !/\p{Cc}/u.test(name)) return name;
  throw badInput(`a document needs a name of at most ${LONGEST_NAME} characters, on one line`);
}

function filesIn(parts: Iterable<readonly [string, Content]>): string[] {
  return [...parts].filter(([, { source }]) => source !== undefined).map(([name]) => name);
}

/** A path names the stored file that it ends with, or else the only one with its last segment. */
function findStored(files: readonly string[], path: string): string | undefined {
  const [longest] = files.filter((name) => `/${path}`.endsWith(`/${name}`)).sort((a, b) => b.length - a.length);
  const alike = files.filter((name) => basename(name) === basename(path));
  return longest ?? (alike.length === 1 ? alike[0] : undefined);
}

function storedName(files: readonly string[], path: string): string {
  const found = findStored(files, path);
  if (found !== undefined) return found;
  throw badInput(`${path} does not name one of the stored files: ${files.slice(0, 20).join(", ")}`);
}

/** Each file keeps the name that it is stored under. Files that would share a name go by their paths. */
function namesInSet(files: readonly string[], paths: readonly string[]): string[] {
  const twice = paths.find((path, index) => paths.indexOf(path) !== index);
  if (twice !== undefined) throw badInput(`${twice} is in the set twice`);
  const short = paths.map((path) => findStored(files, path) ?? (basename(path) || path));
  return new Set(short).size === short.length ? short : [...paths];
}

function freeName(parts: ReadonlyMap<string, unknown>, path: string, version: number): string {
  let name = basename(path) || path;
  while (parts.has(name)) name += ` (version ${version})`;
  return name;
}

/** An item that is not there refuses the update: its owner would otherwise think that it no longer holds. */
function removeItems<Item extends Origin, Held extends Content<Item>>(
  parts: Map<string, Held>,
  items: readonly Item[],
  editor: Editor<Item, Held>,
): void {
  const { keyOf, hintOf, describe } = editor;
  const hints = new Set(items.map((item) => hintOf?.(item)));
  const unwanted = new Map(items.map((item) => [keyOf(item), item]));
  const absent = new Map(unwanted);
  for (const [name, content] of parts) {
    if (hintOf && !hasAny(content.items, hints, hintOf)) continue;
    const [kept, gone]: Item[][] = [[], []];
    for (const item of content.items) {
      const key = hints.has(hintOf?.(item)) ? keyOf(item) : "";
      absent.delete(key);
      (unwanted.has(key) ? gone : kept).push(item);
    }
    if (gone.length === 0) continue;
    if (kept.length === 0 && content.source === undefined && !content.isErratum) parts.delete(name);
    else parts.set(name, editor.without?.(content, kept, gone) ?? { ...content, items: kept });
  }
  for (const item of absent.values()) throw badInput(`${describe(item)} is not there, so it cannot be removed`, item);
}

/** For each list of items, their hints. Most lists go unchanged from version to version. */
const hintsOfLists = new WeakMap<object, ReadonlySet<unknown>>();

function hasAny<Item>(items: readonly Item[], hints: ReadonlySet<unknown>, hintOf: (item: Item) => string): boolean {
  const own = hintsOfLists.get(items) ?? new Set(items.map(hintOf));
  hintsOfLists.set(items, own);
  const [fewer, more] = own.size < hints.size ? [own, hints] : [hints, own];
  for (const hint of fewer) if (more.has(hint)) return true;
  return false;
}

function countChanges<Item extends Origin, Held extends Content<Item>>(
  before: Parts<Held>,
  after: Parts<Held>,
  { keyOf }: Editor<Item, Held>,
): { added: number; removed: number } {
  const balance = new Map<string, number>();
  // An erratum changes what a text holds, and not its digest.
  const hasErrata = [before, after].some((parts) => contentsOf(parts).some(({ isErratum }) => isErratum));
  for (const [these, those, step] of [[before, after, -1] as const, [after, before, 1] as const]) {
    for (const [name, part] of these) {
      const other = those.get(name);
      if (hasErrata ? other?.content === part.content : other?.digest === part.digest) continue;
      const same = new Set(other?.content.items);
      for (const key of part.content.items.filter((item) => !same.has(item)).map(keyOf))
        balance.set(key, (balance.get(key) ?? 0) + step);
    }
  }
  const total = (sign: number): number => [...balance.values()].reduce((sum, n) => sum + Math.max(0, sign * n), 0);
  return { added: total(1), removed: total(-1) };
}
