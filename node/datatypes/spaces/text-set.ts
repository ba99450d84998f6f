import {
  ANY_TEXT,
  accepts,
  complementOf,
  countTexts,
  intersectionOf,
  type Language,
  listTexts,
  NO_TEXT,
} from "../automata/language.ts";
import type { Subset } from "../region.ts";

/** The texts of a language, from length `from` up to the next band. */
interface Band {
  readonly from: bigint;
  readonly language: Language;
}

/** A regular set of texts. Lengths are kept out of the automata, so that a limit of a million costs no states. */
export class TextSet implements Subset<string> {
  private readonly space: string;
  /** In order, and the first is from length 0. */
  private readonly bands: readonly Band[];

  private constructor(space: string, bands: readonly Band[]) {
    this.space = space;
    this.bands = bands;
  }

  static matching(space: string, language: Language): TextSet {
    return new TextSet(space, [{ from: 0n, language }]);
  }

  static ofLength(space: string, least: bigint, most: bigint | undefined): TextSet {
    return new TextSet(space, [
      ...(least > 0n ? [{ from: 0n, language: NO_TEXT }] : []),
      { from: least, language: ANY_TEXT },
      ...(most === undefined ? [] : [{ from: most + 1n, language: NO_TEXT }]),
    ]);
  }

  has(text: string): boolean {
    return accepts(this.languageAt(this.bands.length > 1 ? BigInt([...text].length) : 0n), text);
  }

  intersect(other: TextSet): TextSet {
    const starts = [...new Set([...this.bands, ...other.bands].map(({ from }) => from))].sort((a, b) => Number(a - b));
    const bands = starts.map((from) => ({
      from,
      language: intersectionOf(this.languageAt(from), other.languageAt(from)),
    }));
    return new TextSet(
      this.space,
      bands.filter(({ language }, index) => language !== bands[index - 1]?.language),
    );
  }

  complement(): TextSet {
    return new TextSet(
      this.space,
      this.bands.map(({ from, language }) => ({ from, language: complementOf(language) })),
    );
  }

  count(cap: number): number {
    let count = 0;
    for (const [index, { from, language }] of this.bands.entries()) {
      if (count < cap) count += countTexts(language, from, this.bands[index + 1]?.from, cap - count);
    }
    return count;
  }

  *keys(): Iterable<string> {
    for (const [index, { from, language }] of this.bands.entries()) {
      for (const text of listTexts(language, from, this.bands[index + 1]?.from)) yield textKey(this.space, text);
    }
  }

  private languageAt(length: bigint): Language {
    return this.bands[this.bands.findLastIndex(({ from }) => from <= length)].language;
  }
}

export function textKey(space: string, text: string): string {
  return `${space} ${text}`;
}
