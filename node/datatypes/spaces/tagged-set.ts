import {
  ANY_TEXT,
  accepts,
  complementOf,
  countTexts,
  intersectionOf,
  type Language,
  languageOf,
  NO_TEXT,
} from "../automata/language.ts";
import { ENDLESS, keysOfRuns } from "../line-set.ts";
import type { Subset } from "../region.ts";
import { Unusable } from "../unusable.ts";
import { TextSet } from "./text-set.ts";

export interface TaggedText {
  readonly text: string;
  readonly tag: string;
}

interface Cell {
  readonly tags: Language;
  readonly texts: TextSet;
}

/** Texts with a language tag. The cells partition the tags. */
export class TaggedSet implements Subset<TaggedText> {
  private readonly cells: readonly Cell[];

  private constructor(cells: readonly Cell[]) {
    this.cells = cells;
  }

  static withAnyTag(texts: TextSet): TaggedSet {
    return new TaggedSet([{ tags: ANY_TEXT, texts }]);
  }

  /** Extended filtering, as in RFC 4647: a tag may have further subtags in between, but no singleton. */
  static inRange(range: string): TaggedSet {
    if (!/^([a-z]{1,8}|\*)(-([a-z0-9]{1,8}|\*))*$/i.test(range)) {
      throw new Unusable(
        "a language range is malformed",
        `"${range}" is not a language range. Write one such as "en", "de-CH" or "*".`,
      );
    }
    const [first, ...rest] = range.toLowerCase().split("-");
    const later = rest.filter((subtag) => subtag !== "*").map((subtag) => `(-[^-]{2,})*-${subtag}`);
    const tags = languageOf(`${first === "*" ? "[^-]*" : first}${later.join("")}(-[\\s\\S]*)?`);
    return new TaggedSet([
      { tags, texts: TextSet.matching("string", ANY_TEXT) },
      { tags: complementOf(tags), texts: TextSet.matching("string", NO_TEXT) },
    ]);
  }

  has({ text, tag }: TaggedText): boolean {
    return this.cells.some(({ tags, texts }) => accepts(tags, tag) && texts.has(text));
  }

  intersect(other: TaggedSet): TaggedSet {
    return new TaggedSet(
      this.cells.flatMap((mine) =>
        other.cells.flatMap((theirs) => {
          const tags = intersectionOf(mine.tags, theirs.tags);
          return hasTag(tags) ? [{ tags, texts: mine.texts.intersect(theirs.texts) }] : [];
        }),
      ),
    );
  }

  complement(): TaggedSet {
    return new TaggedSet(this.cells.map(({ tags, texts }) => ({ tags, texts: texts.complement() })));
  }

  /** Private-use subtags extend any tag without changing the ranges that match it, so one member means endless ones. */
  count(): number {
    return this.cells.some(({ tags, texts }) => texts.count(1) > 0 && hasTag(tags)) ? Infinity : 0;
  }

  keys(): Iterable<string> {
    return keysOfRuns(this.count() > 0 ? [ENDLESS] : []);
  }
}

function hasTag(tags: Language): boolean {
  return countTexts(tags, 0n, undefined, 1) > 0;
}
