import { type ConceptId, negate } from "../../core/logic/ids.ts";
import { copyOfRows, enlarged, GROWTH, IntList } from "../compile/int-list.ts";
import type { RoleId } from "../compile/roles.ts";
import { labelTerm } from "../saturation/label-cache.ts";
import { CERTAIN, type Deps } from "./dependencies.ts";
import {
  DEGREE,
  EDGES,
  type EdgeId,
  ELEMENT_WIDTH,
  type ElementId,
  EXCLUDED,
  FATE,
  type FactId,
  HAS_EXCLUSIONS,
  LABEL,
  LABEL_HASH,
  LABEL_SIZE,
  NONE,
  TAGS,
} from "./layout.ts";

export const FACT_ELEMENT = 0;
export const FACT_CONTENT = 1;
export const FACT_DEPS = 2;
const FACT_NEXT_IN_LABEL = 3;
const FACT_LIST = 4;
const FACT_NEXT_IN_LIST = 5;
const FACT_NEXT_IN_BUCKET = 6;
export const FACT_WIDTH = 7;

const EDGE_FROM = 0;
const EDGE_TO = 1;
const EDGE_ROLE = 2;
const EDGE_DEPS = 3;
const EDGE_NEXT = 4;
const EDGE_WIDTH = 5;

/** A concept shares its bucket with its complement, and one label's buckets lie near each other. */
const SPREAD = 0x9e3779b1;

export interface GraphSize {
  readonly elements: number;
  readonly facts: number;
  readonly edges: number;
  readonly trail: number;
}

/**
 * The store of a completion graph. Everything is appended or trailed, so undoing is cheap and exact.
 * Most runs end before V8 inlines anything, so what is done for every fact reads the arrays and makes few calls.
 */
export class Graph {
  elementCount = 1;
  factCount = 1;
  edgeCount = 1;
  cells = new Int32Array(8 * ELEMENT_WIDTH);
  facts = new Int32Array(64 * FACT_WIDTH);
  private edges = new Int32Array(16 * EDGE_WIDTH);
  private buckets = new Int32Array(64);
  private readonly trail = new IntList();

  get(element: ElementId, field: number): number {
    return this.cells[element * ELEMENT_WIDTH + field];
  }

  set(element: ElementId, field: number, value: number): void {
    const cell = element * ELEMENT_WIDTH + field;
    this.trail.push(cell);
    this.trail.push(this.cells[cell]);
    this.cells[cell] = value;
  }

  /** For an element that was just added: undoing removes it whole. */
  initialise(element: ElementId, field: number, value: number): void {
    this.cells[element * ELEMENT_WIDTH + field] = value;
  }

  isAlive(element: ElementId): boolean {
    return this.cells[element * ELEMENT_WIDTH + FATE] === NONE;
  }

  addElement(): ElementId {
    const start = this.elementCount * ELEMENT_WIDTH;
    if (start === this.cells.length) this.cells = enlarged(this.cells);
    this.cells.fill(0, start, start + ELEMENT_WIDTH);
    return this.elementCount++;
  }

  find(element: ElementId, concept: ConceptId): FactId {
    const { facts, buckets } = this;
    let fact = buckets[((Math.imul(element, SPREAD) >>> 4) + (concept >> 1)) & (buckets.length - 1)];
    while (fact !== NONE) {
      const row = fact * FACT_WIDTH;
      if (facts[row + FACT_CONTENT] === concept && facts[row + FACT_ELEMENT] === element) break;
      fact = facts[row + FACT_NEXT_IN_BUCKET];
    }
    return fact;
  }

  /** The fact of a concept or of its complement. A label never has both. */
  findEither(element: ElementId, concept: ConceptId): FactId {
    const { facts, buckets } = this;
    let fact = buckets[((Math.imul(element, SPREAD) >>> 4) + (concept >> 1)) & (buckets.length - 1)];
    while (fact !== NONE) {
      const row = fact * FACT_WIDTH;
      if ((facts[row + FACT_CONTENT] ^ concept) >>> 1 === 0 && facts[row + FACT_ELEMENT] === element) break;
      fact = facts[row + FACT_NEXT_IN_BUCKET];
    }
    return fact;
  }

  has(element: ElementId, concept: ConceptId): boolean {
    return this.find(element, concept) !== NONE;
  }

  /** `list` is the one that it joins besides the label, or NONE. The caller has seen that it is new. */
  addConcept(element: ElementId, concept: ConceptId, deps: Deps, list: number): FactId {
    const fact = this.addFact(element, concept, deps, list);
    const { cells } = this;
    const base = element * ELEMENT_WIDTH;
    this.facts[fact * FACT_WIDTH + FACT_NEXT_IN_LABEL] = cells[base + LABEL];
    cells[base + LABEL] = fact;
    cells[base + LABEL_SIZE]++;
    cells[base + LABEL_HASH] ^= labelTerm(concept);
    return fact;
  }

  findNote(element: ElementId, list: number, note: number): FactId {
    return this.find(element, noteCode(list - TAGS, note));
  }

  /** Whether it was new. */
  addNote(element: ElementId, list: number, note: number, deps: Deps): boolean {
    if (this.findNote(element, list, note) !== NONE) return false;
    this.addFact(element, noteCode(list - TAGS, note), deps, list);
    return true;
  }

  hasFlag(element: ElementId, kind: number, value: number): boolean {
    return this.find(element, noteCode(kind, value)) !== NONE;
  }

  /** Whether it was new. */
  addFlag(element: ElementId, kind: number, value: number): boolean {
    if (this.hasFlag(element, kind, value)) return false;
    this.addFact(element, noteCode(kind, value), CERTAIN, NONE);
    return true;
  }

  addExclusion(element: ElementId, concept: ConceptId, deps: Deps): void {
    if (this.get(element, HAS_EXCLUSIONS) === 0) this.set(element, HAS_EXCLUSIONS, 1);
    this.addFact(element, noteCode(EXCLUDED, concept), deps, NONE);
  }

  findExclusion(element: ElementId, concept: ConceptId): FactId {
    const hasAny = this.cells[element * ELEMENT_WIDTH + HAS_EXCLUSIONS] !== 0;
    return hasAny ? this.find(element, noteCode(EXCLUDED, concept)) : NONE;
  }

  /** The fact that says that a concept holds: the concept itself, or the exclusion of its complement. */
  findClaim(element: ElementId, concept: ConceptId): FactId {
    return this.find(element, concept) || this.findExclusion(element, negate(concept));
  }

  /** The concept that a fact says holds. Negative for a note that is no exclusion. */
  claimOf(fact: FactId): ConceptId {
    const content = this.conceptOf(fact);
    return content < 0 && (~content & 7) === EXCLUDED ? negate(this.noteOf(fact)) : content;
  }

  elementOf(fact: FactId): ElementId {
    return this.facts[fact * FACT_WIDTH + FACT_ELEMENT];
  }

  /** Negative for a note. */
  conceptOf(fact: FactId): ConceptId {
    return this.facts[fact * FACT_WIDTH + FACT_CONTENT];
  }

  noteOf(fact: FactId): number {
    return ~this.conceptOf(fact) >> 3;
  }

  depsOf(fact: FactId): Deps {
    return this.facts[fact * FACT_WIDTH + FACT_DEPS];
  }

  nextInLabel(fact: FactId): FactId {
    return this.facts[fact * FACT_WIDTH + FACT_NEXT_IN_LABEL];
  }

  nextInList(fact: FactId): FactId {
    return this.facts[fact * FACT_WIDTH + FACT_NEXT_IN_LIST];
  }

  /** Newest first. */
  listOf(element: ElementId, list: number): FactId[] {
    const facts: FactId[] = [];
    for (let fact = this.get(element, list); fact !== NONE; fact = this.nextInList(fact)) facts.push(fact);
    return facts;
  }

  addEdge(from: ElementId, role: RoleId, to: ElementId, deps: Deps): void {
    const row = this.edgeCount * EDGE_WIDTH;
    if (row === this.edges.length) this.edges = enlarged(this.edges);
    const { edges, cells } = this;
    edges[row + EDGE_FROM] = from;
    edges[row + EDGE_TO] = to;
    edges[row + EDGE_ROLE] = role;
    edges[row + EDGE_DEPS] = deps;
    edges[row + EDGE_NEXT] = cells[from * ELEMENT_WIDTH + EDGES];
    cells[from * ELEMENT_WIDTH + EDGES] = this.edgeCount++;
    cells[from * ELEMENT_WIDTH + DEGREE]++;
  }

  sourceOf(edge: EdgeId): ElementId {
    return this.edges[edge * EDGE_WIDTH + EDGE_FROM];
  }

  targetOf(edge: EdgeId): ElementId {
    return this.edges[edge * EDGE_WIDTH + EDGE_TO];
  }

  /** From a stub or a data value, this is still the role as the other end sees it. */
  roleOf(edge: EdgeId): RoleId {
    return this.edges[edge * EDGE_WIDTH + EDGE_ROLE];
  }

  edgeDepsOf(edge: EdgeId): Deps {
    return this.edges[edge * EDGE_WIDTH + EDGE_DEPS];
  }

  nextEdge(edge: EdgeId): EdgeId {
    return this.edges[edge * EDGE_WIDTH + EDGE_NEXT];
  }

  size(): GraphSize {
    return { elements: this.elementCount, facts: this.factCount, edges: this.edgeCount, trail: this.trail.length };
  }

  /** The elements of which a field has been set since then, some of them more than once. */
  changedSince({ trail: start }: GraphSize): ElementId[] {
    const elements: ElementId[] = [];
    for (let at = start; at < this.trail.length; at += 2)
      elements.push(Math.floor(this.trail.items[at] / ELEMENT_WIDTH));
    return elements;
  }

  copyFrom(other: Graph): void {
    this.elementCount = other.elementCount;
    this.factCount = other.factCount;
    this.edgeCount = other.edgeCount;
    this.cells = copyOfRows(other.cells, other.elementCount, ELEMENT_WIDTH);
    this.facts = copyOfRows(other.facts, other.factCount, FACT_WIDTH);
    this.edges = copyOfRows(other.edges, other.edgeCount, EDGE_WIDTH);
    this.buckets = other.buckets.slice();
    this.trail.copyFrom(other.trail);
  }

  shrinkTo(size: GraphSize): void {
    const { cells, facts, edges, buckets, trail } = this;
    while (trail.length > size.trail) {
      trail.length -= 2;
      cells[trail.items[trail.length]] = trail.items[trail.length + 1];
    }
    while (this.factCount > size.facts) {
      const row = --this.factCount * FACT_WIDTH;
      const element = facts[row + FACT_ELEMENT];
      const content = facts[row + FACT_CONTENT];
      const base = element * ELEMENT_WIDTH;
      buckets[((Math.imul(element, SPREAD) >>> 4) + (content >> 1)) & (buckets.length - 1)] =
        facts[row + FACT_NEXT_IN_BUCKET];
      if (facts[row + FACT_LIST] !== NONE) cells[base + facts[row + FACT_LIST]] = facts[row + FACT_NEXT_IN_LIST];
      if (content < 0) continue;
      cells[base + LABEL] = facts[row + FACT_NEXT_IN_LABEL];
      cells[base + LABEL_SIZE]--;
      cells[base + LABEL_HASH] ^= labelTerm(content);
    }
    while (this.edgeCount > size.edges) {
      const row = --this.edgeCount * EDGE_WIDTH;
      const base = edges[row + EDGE_FROM] * ELEMENT_WIDTH;
      cells[base + EDGES] = edges[row + EDGE_NEXT];
      cells[base + DEGREE]--;
    }
    this.elementCount = size.elements;
  }

  private addFact(element: ElementId, content: number, deps: Deps, list: number): FactId {
    const row = this.factCount * FACT_WIDTH;
    if (row === this.facts.length) this.facts = enlarged(this.facts);
    if (this.factCount === this.buckets.length) this.rehash();
    const { facts, cells, buckets } = this;
    const bucket = ((Math.imul(element, SPREAD) >>> 4) + (content >> 1)) & (buckets.length - 1);
    facts[row + FACT_ELEMENT] = element;
    facts[row + FACT_CONTENT] = content;
    facts[row + FACT_DEPS] = deps;
    facts[row + FACT_LIST] = list;
    facts[row + FACT_NEXT_IN_BUCKET] = buckets[bucket];
    buckets[bucket] = this.factCount;
    if (list !== NONE) {
      facts[row + FACT_NEXT_IN_LIST] = cells[element * ELEMENT_WIDTH + list];
      cells[element * ELEMENT_WIDTH + list] = this.factCount;
    }
    return this.factCount++;
  }

  private rehash(): void {
    const { facts } = this;
    const buckets = new Int32Array(GROWTH * this.buckets.length);
    for (let fact = 1, row = FACT_WIDTH; fact < this.factCount; fact++, row += FACT_WIDTH) {
      const start = Math.imul(facts[row + FACT_ELEMENT], SPREAD) >>> 4;
      const bucket = (start + (facts[row + FACT_CONTENT] >> 1)) & (buckets.length - 1);
      facts[row + FACT_NEXT_IN_BUCKET] = buckets[bucket];
      buckets[bucket] = fact;
    }
    this.buckets = buckets;
  }
}

function noteCode(kind: number, note: number): number {
  return ~((note << 3) | kind);
}
