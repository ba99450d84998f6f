// Finds the nearest of many names to a misspelt one. IRIs share long beginnings, so the names are sorted, the rows of the
// edit distance are kept from one to the next, and all names with a hopeless beginning are skipped together.

interface Spelling {
  readonly text: string;
  readonly folded: string;
  readonly place: number;
}

export class Speller {
  private readonly byLength = new Map<number, Spelling[]>();
  private readonly sorted = new WeakSet<Spelling[]>();

  constructor(texts: Iterable<string>) {
    let place = 0;
    for (const text of texts) {
      const spelling = { text, folded: text.toLowerCase(), place: place++ };
      const { length } = spelling.folded;
      if (!this.byLength.get(length)?.push(spelling)) this.byLength.set(length, [spelling]);
    }
  }

  /** By `editDistance`, whatever the case. Of several that are as near, it gives the one that came first. */
  nearest(token: string, mostEdits: number): string | undefined {
    const wanted = token.toLowerCase();
    let most = mostEdits;
    let best: Spelling | undefined;
    for (let length = wanted.length - mostEdits; length <= wanted.length + mostEdits; length++) {
      const list = this.withLength(length);
      if (list.length === 0) continue;
      const table = new EditTable(wanted, length, mostEdits);
      for (let at = 0; at < list.length; ) {
        const { folded, place } = list[at];
        const hopeless = table.fill(folded, most);
        if (hopeless === undefined && (!best || table.distance < most || place < best.place))
          [best, most] = [list[at], table.distance];
        at = hopeless === undefined ? at + 1 : endOfRun(list, at, folded.slice(0, hopeless));
      }
    }
    return best?.text;
  }

  private withLength(length: number): readonly Spelling[] {
    const list = this.byLength.get(length) ?? [];
    if (!this.sorted.has(list))
      this.sorted.add(list.sort((one, other) => (one.folded < other.folded ? -1 : Number(one.folded > other.folded))));
    return list;
  }
}

/** The distances between the beginnings of one text and of a name, within a band around the diagonal. */
class EditTable {
  private readonly wanted: string;
  private readonly length: number;
  private readonly reach: number;
  /** Row `i` has the distance to the first `j` characters of the text at `j - i + reach + 1`, and a margin each side. */
  private readonly rows: Uint8Array[];
  /** The beginning that the rows are for. */
  private filled = "";

  constructor(wanted: string, length: number, reach: number) {
    this.wanted = wanted;
    this.length = length;
    this.reach = reach;
    this.rows = Array.from({ length: length + 1 }, () => new Uint8Array(2 * reach + 3).fill(reach + 1));
    for (let j = 0; j <= Math.min(reach, wanted.length); j++) this.rows[0][j + reach + 1] = j;
  }

  get distance(): number {
    return this.rows[this.length][this.wanted.length - this.length + this.reach + 1];
  }

  /** Gives the length of a beginning that puts the name further off than `most`, if it is. */
  fill(name: string, most: number): number | undefined {
    let done = 0;
    while (done < this.filled.length && this.filled[done] === name[done]) done++;
    while (done < name.length && this.fillRow(name, done + 1) <= most) done++;
    this.filled = name.slice(0, done);
    if (done < name.length) return done + 1;
    return this.distance > most ? done : undefined;
  }

  /** Gives the least distance that the whole name can still have. */
  private fillRow(name: string, i: number): number {
    const { wanted, reach, rows } = this;
    const [row, above] = [rows[i], rows[i - 1]];
    let least = reach + 1;
    for (let j = Math.max(0, i - reach); j <= Math.min(wanted.length, i + reach); j++) {
      const at = j - i + reach + 1;
      let distance = Math.min(above[at] + Number(name[i - 1] !== wanted[j - 1]), above[at + 1] + 1, row[at - 1] + 1);
      if (i > 1 && j > 1 && name[i - 1] === wanted[j - 2] && name[i - 2] === wanted[j - 1])
        distance = Math.min(distance, rows[i - 2][at] + 1);
      row[at] = Math.min(distance, reach + 1);
      least = Math.min(least, distance + Math.abs(this.length - i - (wanted.length - j)));
    }
    return least;
  }
}

/** The first place after `start` whose name begins otherwise. */
function endOfRun(list: readonly Spelling[], start: number, beginning: string): number {
  let [low, high] = [start + 1, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list[middle].folded.startsWith(beginning)) low = middle + 1;
    else high = middle;
  }
  return low;
}
