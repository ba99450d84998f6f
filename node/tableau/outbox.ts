import type { ComponentIndex } from "../../core/federation/model.ts";
import { FACT_KINDS } from "../../core/logic/questions.ts";
import { CELL_WIDTH, FACT_WIDTH, KIND_OF, type Message } from "../../core/protocol/messages.ts";
import { choiceKey, indexOf, nodeOf, roundOf } from "../../core/protocol/rounds.ts";
import { type Facts, NOTHING } from "../../core/protocol/steps.ts";
import { IntList } from "../compile/int-list.ts";
import { CERTAIN, type Dependencies, type Deps } from "./dependencies.ts";
import type { GlobalId } from "./layout.ts";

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
  readonly cellOf: Map<Deps, number>;
}

/** What this node has sent in every round that still stands, so that a rollback can send a round again. */
export class Outbox {
  readonly log = new IntList();

  send(peer: ComponentIndex, kind: Message, subject: GlobalId, first = 0, second = 0, deps: Deps = CERTAIN): void {
    const { log } = this;
    log.push(peer);
    log.push(kind);
    log.push(subject);
    log.push(first);
    log.push(second);
    log.push(deps);
  }

  /** One array for each peer: a count, the cells of the dependency lists, then the facts. */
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
        draft = { peer, cells: [0], records: [], cellOf: new Map() };
        drafts.push(draft);
      }
      const deps = writeDependencies(draft, items[at + 5], dependencies);
      draft.records.push(items[at + 1], items[at + 2], items[at + 3], items[at + 4], deps);
      counts[PLACE_OF[items[at + 1]]]++;
    }
    return { parcels: drafts.map(({ peer, cells, records }) => ({ peer, payload: cells.concat(records) })), counts };
  }
}

function writeDependencies({ cells, cellOf }: Draft, set: Deps, dependencies: Dependencies): number {
  if (set === CERTAIN) return 0;
  const known = cellOf.get(set);
  if (known !== undefined) return known;
  const unwritten: Deps[] = [];
  let cell = set;
  for (; cell !== CERTAIN && !cellOf.has(cell); cell = dependencies.earlier(cell)) unwritten.push(cell);
  let written = cellOf.get(cell) ?? 0;
  for (let at = unwritten.length - 1; at >= 0; at--) {
    const key = dependencies.latest(unwritten[at]);
    cells.push(roundOf(key), nodeOf(key), indexOf(key), written);
    written = ++cells[0];
    cellOf.set(unwritten[at], written);
  }
  return written;
}

export type Receiver = (kind: Message, subject: GlobalId, first: number, second: number, deps: Deps) => void;

export function readParcel(items: ArrayLike<number>, dependencies: Dependencies, receive: Receiver): void {
  const sets: Deps[] = [CERTAIN];
  let at = 1;
  for (; sets.length <= items[0]; at += CELL_WIDTH) {
    sets.push(dependencies.with(choiceKey(items[at], items[at + 1], items[at + 2]), sets[items[at + 3]]));
  }
  for (; at < items.length; at += FACT_WIDTH) {
    receive(items[at] as Message, items[at + 1], items[at + 2], items[at + 3], sets[items[at + 4]]);
  }
}
