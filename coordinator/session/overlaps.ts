import type { ComponentIndex } from "../../core/federation/model.ts";
import { DIGEST_BYTES } from "../../core/protocol/assembly.ts";
import { idOfSlot } from "../../core/protocol/messages.ts";
import { unpack } from "../../core/protocol/rounds.ts";

const WORDS = DIGEST_BYTES / 4;
/** The rest of a digest's last word is the weight. */
const LAST_WORD = 0xffffff;

interface Digests {
  readonly index: ComponentIndex;
  readonly digests: Uint8Array;
}

/**
 * Finds the individuals that several members mention. Each gets its home on the member that says most about it, or
 * the first of those. For each member it gives pairs of a slot and an id, for those whose home is another's.
 */
export function findHomes(members: readonly Digests[], nodeCount: number): number[][] {
  const words = unpack(Buffer.concat(members.map(({ digests }) => digests)));
  const starts = [0];
  for (const { digests } of members) starts.push(starts[starts.length - 1] + digests.length / DIGEST_BYTES);
  const count = words.length / WORDS;
  const weightOf = (entry: number): number => words[entry * WORDS + 3] >>> 24;
  const isSame = (one: number, other: number): boolean =>
    [0, 1, 2].every((word) => words[one * WORDS + word] === words[other * WORDS + word]) &&
    ((words[one * WORDS + 3] ^ words[other * WORDS + 3]) & LAST_WORD) === 0;

  // Open addressing, since there can be millions. A bucket holds the entry that is the home so far.
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 1))).fill(-1);
  const buckets = new Int32Array(count);
  for (let entry = 0; entry < count; entry++) {
    let bucket = words[entry * WORDS] & (table.length - 1);
    while (table[bucket] >= 0 && !isSame(table[bucket], entry)) bucket = (bucket + 1) & (table.length - 1);
    if (table[bucket] < 0 || weightOf(entry) > weightOf(table[bucket])) table[bucket] = entry;
    buckets[entry] = bucket;
  }
  return members.map((_, own) => {
    const pairs: number[] = [];
    for (let entry = starts[own]; entry < starts[own + 1]; entry++) {
      const home = table[buckets[entry]];
      if (home === entry) continue;
      const at = starts.findLastIndex((start) => start <= home);
      pairs.push(entry - starts[own], idOfSlot(home - starts[at], members[at].index, nodeCount));
    }
    return pairs;
  });
}
