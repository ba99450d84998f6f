// JSON with its lines, which `JSON.parse` does not give.
import { badInput } from "../errors.ts";
import { LIMITS, type MemoryGuard, STRING_TOO_LONG } from "./limits.ts";
import type { Source } from "./source.ts";
import { closingQuote, END_OF_FILE, excerpt } from "./text.ts";

const LINE = Symbol("line");
const KEY_LINES = Symbol("lines of the keys");

export type Json = string | number | boolean | null | JsonArray | JsonObject;

/** It has the lines of its items, unless all are on the line of its bracket. */
export type JsonArray = Json[] & { [KEY_LINES]?: number[] };

export interface JsonObject {
  [key: string]: Json;
  [LINE]?: number;
  /** In the order of the keys. Left out if all are on one line. */
  [KEY_LINES]?: number[];
}

/** The spellings of each integer that is too long for a double. */
export type LongIntegers = ReadonlyMap<number, ReadonlySet<string>>;

const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

export function isObject(json: Json | undefined): json is JsonObject {
  return typeof json === "object" && json !== null && !Array.isArray(json);
}

export function asArray(json: Json | undefined): readonly Json[] {
  if (json === undefined) return [];
  return Array.isArray(json) ? json : [json];
}

/** The line of a key, or else of the object. It is 0 for an object that was not in the file. */
export function lineOf(object: JsonObject, key?: string): number {
  const lines = key === undefined ? undefined : object[KEY_LINES];
  // Finding a key in a large map, for each of its keys, would take quadratic time.
  const own = lines && lines.length <= 100 ? lines[Object.keys(object).indexOf(key as string)] : undefined;
  return own ?? object[LINE] ?? 0;
}

export function lineOfItem(array: JsonArray, index: number): number | undefined {
  return array[KEY_LINES]?.[index];
}

export function setLine(object: JsonObject, line: number): void {
  object[LINE] ??= line;
}

export class JsonParser {
  readonly longIntegers = new Map<number, Set<string>>();
  private readonly source: Source;
  private readonly guard: MemoryGuard;
  private position = 0;
  private line = 1;

  constructor(source: Source, guard: MemoryGuard) {
    this.source = source;
    this.guard = guard;
  }

  parse(): Json {
    const json = this.readValue(0);
    if (this.peek() !== "") this.expected("the end of the JSON");
    return json;
  }

  private readValue(depth: number): Json {
    if (depth > LIMITS.jsonDepth) this.fail(`the JSON nests more than the limit of ${LIMITS.jsonDepth} levels`);
    const first = this.peek();
    const line = this.line;
    this.guard.spend(150);
    if (first === '"') return this.readString();
    if (this.accept("[")) {
      const items: Json[] = [];
      if (this.accept("]")) return items;
      const lines: number[] = [];
      do {
        if (this.peek() !== "{") lines[items.length] = this.line;
        items.push(this.readValue(depth + 1));
      } while (this.accept(","));
      if (!this.accept("]")) this.expected("`,` or `]`");
      return (lines.at(-1) ?? line) === line ? items.slice() : Object.assign(items.slice(), { [KEY_LINES]: lines });
    }
    if (!this.accept("{")) return this.readScalar();
    const entries: JsonObject = { [LINE]: line };
    if (this.accept("}")) return entries;
    const lines: number[] = [];
    do {
      const key = this.peek() === '"' ? this.readString() : this.expected("a key in double quotes");
      if (!this.accept(":")) this.expected("`:`");
      if (Object.hasOwn(entries, key)) this.fail(`the key "${excerpt(key)}" is repeated; put its values in one array`);
      if (key === "__proto__") this.fail('the key "__proto__" cannot be read');
      lines.push(this.line);
      entries[key] = this.readValue(depth + 1);
    } while (this.accept(","));
    if (lines.at(-1) !== line) entries[KEY_LINES] = lines.slice();
    return this.accept("}") ? entries : this.expected("`,` or `}`");
  }

  private readScalar(): Json {
    SCALAR.lastIndex = this.position;
    const digits = SCALAR.exec(this.source.text)?.[0] ?? this.expected("a JSON value");
    this.position += digits.length;
    const value = JSON.parse(digits);
    if (/^-?\d{16,}$/.test(digits))
      this.longIntegers.set(value, (this.longIntegers.get(value) ?? new Set()).add(digits));
    return value;
  }

  private readString(): string {
    const { text } = this.source;
    const end = closingQuote(text, '"', this.position + 1);
    if (end < 0) this.fail(`a string starts here and runs to ${END_OF_FILE}`);
    const raw = text.slice(this.position + 1, end);
    if (raw.length > LIMITS.stringLength) this.fail(STRING_TOO_LONG);
    if (raw.includes("\n")) this.fail("a string is not closed on its line");
    this.position = end + 1;
    try {
      return raw.includes("\\") ? JSON.parse(`"${raw}"`) : raw;
    } catch {
      this.fail(`the string "${excerpt(raw)}" has an escape or a character that JSON does not allow`);
    }
  }

  private peek(): string {
    const { text } = this.source;
    for (; this.position < text.length; this.position++) {
      const code = text.charCodeAt(this.position);
      if (code > 0x20) return text[this.position];
      if (code === 0x0a) this.line++;
    }
    return "";
  }

  private accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.position++;
    return true;
  }

  private expected(what: string): never {
    const found = this.peek() === "" ? END_OF_FILE : `\`${excerpt(this.source.text.slice(this.position), 20)}\``;
    this.fail(`expected ${what}, but found ${found}`);
  }

  private fail(cause: string): never {
    throw badInput(cause, { file: this.source.file, line: this.line });
  }
}
