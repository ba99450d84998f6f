import { isText } from "../automata/characters.ts";
import { ANY_TEXT, languageOf } from "../automata/language.ts";
import type { Datatype, Facets } from "../datatype.ts";
import { Region, type Value } from "../region.ts";
import { collapse } from "../white-space.ts";
import { TaggedSet, type TaggedText } from "./tagged-set.ts";
import { TextSet, textKey } from "./text-set.ts";

const TAGGED = "tagged string";

function textValue(space: string, text: string): Value<string> | undefined {
  return isText(text) ? { space, key: textKey(space, text), point: text } : undefined;
}

export function taggedValue(text: string, language: string): Value<TaggedText> | undefined {
  const tag = language.toLowerCase();
  return isText(text) ? { space: TAGGED, key: `@${tag} ${text}`, point: { text, tag } } : undefined;
}

export function asText({ space, point }: Value): string | undefined {
  return space === "string" ? (point as string) : undefined;
}

function textFacets(space: string, regionOf: (texts: TextSet) => Region): Facets {
  return {
    length: (least, most) => regionOf(TextSet.ofLength(space, least, most)),
    pattern: (pattern, origin) => regionOf(TextSet.matching(space, languageOf(pattern, origin))),
  };
}

/** `xsd:string` or, given its syntax, one of its subtypes. */
export function stringType(syntax?: string): Datatype {
  const regionOf = (texts: TextSet): Region => new Region([["string", texts]]);
  return {
    values: () => regionOf(TextSet.matching("string", syntax === undefined ? ANY_TEXT : languageOf(syntax))),
    parse: (text) => textValue("string", text),
    facets: textFacets("string", regionOf),
  };
}

export function uriType(): Datatype {
  const regionOf = (texts: TextSet): Region => new Region([["anyURI", texts]]);
  return {
    values: () => regionOf(TextSet.matching("anyURI", ANY_TEXT)),
    parse: (text) => textValue("anyURI", collapse(text)),
    facets: textFacets("anyURI", regionOf),
  };
}

/** `rdf:PlainLiteral` has the strings with and without a tag, and `rdf:langString` those with one. */
export function plainLiteralType(needsTag: boolean): Datatype {
  const regionOf = (texts: TextSet): Region => {
    const tagged = [TAGGED, TaggedSet.withAnyTag(texts)] as const;
    return new Region(needsTag ? [tagged] : [tagged, ["string", texts]]);
  };
  return {
    values: () => regionOf(TextSet.matching("string", ANY_TEXT)),
    parse(spelling: string): Value | undefined {
      const at = spelling.lastIndexOf("@");
      if (needsTag || at < 0) return undefined;
      const [text, tag] = [spelling.slice(0, at), spelling.slice(at + 1)];
      return tag === "" ? textValue("string", text) : taggedValue(text, tag);
    },
    facets: {
      ...textFacets("string", regionOf),
      langRange: (range) => new Region([[TAGGED, TaggedSet.inRange(range)]]),
    },
  };
}
