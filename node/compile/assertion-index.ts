import type { ConceptId } from "../../core/logic/ids.ts";
import type { GlobalId } from "../../core/protocol/messages.ts";
import { IntList } from "./int-list.ts";
import { Assertions } from "./program.ts";

const NO_ENTRY = -1;

/** Finds the edges and facts of a list by the individuals that they are about. The list may grow meanwhile. */
export class AssertionIndex {
  private readonly list: Assertions;
  private readonly idOf: (nominal: ConceptId) => GlobalId;
  private readonly latest = new Map<GlobalId, number>();
  /** Pairs: the place of an edge, or the complement of a fact's, and the individual's entry before it. */
  private readonly entries = new IntList();
  private edgeCount = 0;
  private factLength = 0;

  constructor(list: Assertions, idOf: (nominal: ConceptId) => GlobalId) {
    this.list = list;
    this.idOf = idOf;
  }

  about(ids: Iterable<GlobalId>): Assertions {
    this.catchUp();
    const { items } = this.entries;
    const places = new Set<number>();
    for (const id of ids)
      for (let at = this.latest.get(id) ?? NO_ENTRY; at !== NO_ENTRY; at = items[at + 1]) places.add(items[at]);
    const found = new Assertions(true);
    for (const place of [...places].reverse()) {
      if (place >= 0) found.edges.push(this.list.edges[place]);
      else for (let part = 0; part < 3; part++) found.facts.push(this.list.facts.items[~place + part]);
    }
    return found;
  }

  private catchUp(): void {
    const { edges, facts } = this.list;
    for (; this.edgeCount < edges.length; this.edgeCount++) {
      this.enter(edges[this.edgeCount].subject, this.edgeCount);
      this.enter(edges[this.edgeCount].object, this.edgeCount);
    }
    for (; this.factLength < facts.length; this.factLength += 3)
      this.enter(facts.items[this.factLength], ~this.factLength);
  }

  private enter(nominal: ConceptId, place: number): void {
    const { entries, latest } = this;
    const id = this.idOf(nominal);
    const before = latest.get(id) ?? NO_ENTRY;
    latest.set(id, entries.length);
    entries.push(place);
    entries.push(before);
  }
}
