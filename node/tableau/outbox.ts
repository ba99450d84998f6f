import type { ComponentIndex } from "../../core/federation/model.ts";
import { FACT_KINDS } from "../../core/logic/questions.ts";
import type { Code, GlobalId } from "../../core/protocol/messages.ts";
import { CELL_WIDTH, forEachFact, HAS_TEXT, KIND_OF, type Message, packTexts } from "../../core/protocol/messages.ts";
import { choiceKey, indexOf, nodeOf, roundOf } from "../../core/protocol/rounds.ts";
import { type Facts, NOTHING } from "../../core/protocol/steps.ts";
import { IntList } from "../compile/int-list.ts";
import { type ChoiceSet, type ChoiceSets, NO_CHOICES } from "./choice-sets.ts";
import { CERTAIN, type Dependencies, type Deps } from "./dependencies.ts";

const RECORD_WIDTH = 6;

const PLACE_OF = KIND_OF.map((kind) => FACT_KINDS.indexOf(kind));
const NO_COUNTS = FACT_KINDS.map(() => 0);

interface Sent {
  readonly parcels: readonly Facts[];
  readonly counts: readonly number[];
}

const NOTHING_SENT: Sent = { parcels: NOTHING, counts: NOTHING };

interface Draft {
  readonly peer: ComponentIndex;
  readonly cells: number[];
  readonly records: number[];
  readonly cellOf: Map<ChoiceSet, number>;
  /** Each with its place in the parcel. */
  readonly texts: Map<string, number>;
}

/** What this node has sent in every round that still stands, so that a rollback can send a round again. */
export class Outbox {
  readonly log = new IntList();

  /** By the place of their records in the log. */
  private readonly texts = new Map<number, string>();

  send(
    peer: ComponentIndex,
    kind: Message,
    subject: GlobalId,
    first = 0,
    second: Code = 0,
    deps: Deps = CERTAIN,
  ): void {
    const { log } = this;
    const hasText = typeof second === "string";
    if (hasText) this.texts.set(log.length, second);
    log.push(peer);
    log.push(hasText ? kind + HAS_TEXT : kind);
    log.push(subject);
    log.push(first);
    log.push(hasText ? 0 : second);
    log.push(deps);
  }

  /** The log is copied with the run's queues. */
  copyTextsFrom({ texts }: Outbox): void {
    for (const [place, text] of texts) this.texts.set(place, text);
  }

  /** One parcel for each peer. */
  parcelsFrom(start: number, dependencies: Dependencies): Sent {
    const { items, length } = this.log;
    if (start === length) return NOTHING_SENT;
    const drafts: Draft[] = [];
    const counts = NO_COUNTS.slice();
    let draft: Draft | undefined;
    for (let at = start; at < length; at += RECORD_WIDTH) {
      const peer = items[at];
      if (draft?.peer !== peer) draft = drafts.find((each) => each.peer === peer);
      if (!draft) {
        draft = { peer, cells: [0], records: [], cellOf: new Map(), texts: new Map() };
        drafts.push(draft);
      }
      const deps = writeChoices(draft, dependencies.flatten(items[at + 5]), dependencies.sets);
      const second = items[at + 1] < HAS_TEXT ? items[at + 4] : placeOfText(draft, this.texts.get(at) as string);
      draft.records.push(items[at + 1], items[at + 2], items[at + 3], second, deps);
      counts[PLACE_OF[items[at + 1] % HAS_TEXT]]++;
    }
    const parcels = drafts.map(({ peer, cells, records, texts }) => ({
      peer,
      payload: cells.concat(records, packTexts([...texts.keys()])),
    }));
    return { parcels, counts };
  }
}

function placeOfText({ texts }: Draft, text: string): number {
  if (!texts.has(text)) texts.set(text, texts.size);
  return texts.get(text) as number;
}

function writeChoices({ cells, cellOf }: Draft, set: ChoiceSet, sets: ChoiceSets): number {
  if (set === NO_CHOICES) return 0;
  const known = cellOf.get(set);
  if (known !== undefined) return known;
  const unwritten: ChoiceSet[] = [];
  let cell = set;
  for (; cell !== NO_CHOICES && !cellOf.has(cell); cell = sets.earlier(cell)) unwritten.push(cell);
  let written = cellOf.get(cell) ?? 0;
  for (let at = unwritten.length - 1; at >= 0; at--) {
    const key = sets.latest(unwritten[at]);
    cells.push(roundOf(key), nodeOf(key), indexOf(key), written);
    written = ++cells[0];
    cellOf.set(unwritten[at], written);
  }
  return written;
}

export type Receiver = (kind: Message, subject: GlobalId, first: number, second: Code, deps: Deps) => void;

/** Every fact rests on `base` as well. */
export function readParcel(items: ArrayLike<number>, dependencies: Dependencies, base: Deps, receive: Receiver): void {
  const sets: Deps[] = [base];
  for (let at = 1; sets.length <= items[0]; at += CELL_WIDTH) {
    sets.push(dependencies.with(choiceKey(items[at], items[at + 1], items[at + 2]), sets[items[at + 3]]));
  }
  forEachFact(items, (kind, subject, first, second, cell) => receive(kind, subject, first, second, sets[cell]));
}
