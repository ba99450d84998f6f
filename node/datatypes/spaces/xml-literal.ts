import type { Datatype } from "../datatype.ts";
import { WHOLE_LINE } from "../intervals.ts";
import { ENDLESS, LineSet } from "../line-set.ts";
import { whole } from "../rational.ts";
import { Region, type Value } from "../region.ts";

const SPACE = "[ \\t\\n\\r]";
const NAME = "[^ \\t\\n\\r<>/=\"'&!?]+";
const ATTRIBUTE = `${SPACE}+(${NAME})${SPACE}*=${SPACE}*("[^<"]*"|'[^<']*')`;
const TOKEN =
  "(?<text>[^<]+)|<!\\[CDATA\\[(?<raw>[^]*?)\\]\\]>|(?<aside><!--[^]*?-->|<\\?[^]*?\\?>)|" +
  `</(?<closed>${NAME})${SPACE}*>|<(?<opened>${NAME})(?<attributes>(?:${ATTRIBUTE})*)${SPACE}*(?<empty>/?)>`;
const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

export function xmlLiteralType(): Datatype {
  return {
    values: () => new Region([["xml", new LineSet(() => [ENDLESS], WHOLE_LINE)]]),
    parse(text: string): Value | undefined {
      const canonical = canonicalise(text);
      return canonical === undefined ? undefined : { space: "xml", key: `xml ${canonical}`, point: whole(0) };
    },
    facets: {},
  };
}

/** One spelling whatever the order of attributes, the quotes, the escapes and the form of empty elements. */
function canonicalise(fragment: string): string | undefined {
  const source = fragment.replace(/\r\n?/g, "\n");
  const token = new RegExp(TOKEN, "y");
  const open: string[] = [];
  let canonical = "";
  while (token.lastIndex < source.length) {
    const parts: Partial<Record<string, string>> | undefined = token.exec(source)?.groups;
    if (!parts) return undefined;
    const { text, raw, aside, closed, opened, attributes = "", empty } = parts;
    let piece = aside;
    if (text !== undefined) piece = normaliseEscapes(text);
    else if (raw !== undefined) piece = escapeMarkup(raw);
    else if (closed !== undefined) piece = open.pop() === closed ? `</${closed}>` : undefined;
    else if (opened !== undefined) {
      const sorted = sortAttributes(attributes);
      if (sorted !== undefined) piece = `<${opened}${sorted}>${empty ? `</${opened}>` : ""}`;
      if (!empty) open.push(opened);
    }
    if (piece === undefined) return undefined;
    canonical += piece;
  }
  return open.length === 0 ? canonical : undefined;
}

function sortAttributes(attributes: string): string | undefined {
  const values = new Map<string, string>();
  for (const [, name, quoted] of attributes.matchAll(new RegExp(ATTRIBUTE, "g"))) {
    const value = normaliseEscapes(quoted.slice(1, -1).replace(/[\t\n]/g, " "));
    if (value === undefined || values.has(name)) return undefined;
    values.set(name, value);
  }
  return [...values]
    .map(([name, value]) => ` ${name}="${value}"`)
    .sort()
    .join("");
}

function normaliseEscapes(text: string): string | undefined {
  let isWellFormed = true;
  const plain = text.replace(/&(?:#x([0-9a-fA-F]+);|#(\d+);|(\w+);)?/g, (_, hex, decimal, name) => {
    const code = hex ? Number.parseInt(hex, 16) : Number(decimal);
    const character = code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : ENTITIES.get(name);
    isWellFormed &&= character !== undefined;
    return character ?? "";
  });
  return isWellFormed ? escapeMarkup(plain) : undefined;
}

function escapeMarkup(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
}
