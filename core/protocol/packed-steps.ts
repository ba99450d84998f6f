// A run takes thousands of steps, so a batch of them travels as one array of integers.
import { type ChoiceKey, choiceKey, indexOf, nodeOf, roundOf, unpack } from "./rounds.ts";
import {
  type Action,
  type Ending,
  type Facts,
  type Lemma,
  type Mode,
  NOTHING,
  PROCEED,
  type Reading,
  type Status,
  type Step,
  type StepResult,
} from "./steps.ts";

type Numbers = ArrayLike<number>;

const KINDS: readonly Action["kind"][] = ["begin", "proceed", "rollback", "conclude"];

export function packSteps(steps: readonly Step[]): Uint8Array {
  const out = new Writer();
  for (const { graph, individuals, copyOf, undoFrom, round, mode, action } of steps) {
    out.next(graph).next(individuals ? 1 : 0);
    out.next(copyOf).next(undoFrom).next(round).next(mode).next(KINDS.indexOf(action.kind));
    if (action.kind === "begin") {
      out.facts(action.inbox);
      out.numbers(action.assumptions);
      out.next(action.ending ? codeOf(action.ending) : -1);
    } else if (action.kind === "rollback") {
      out.keys(action.choices);
      out.keys(action.suspects);
      out.lemmas(action.lemmas);
    } else if (action.kind === "conclude") {
      out.next(codeOf(action.ending));
      out.keys(action.choices);
    }
  }
  return out.finish();
}

export function unpackSteps(bytes: Uint8Array): Step[] {
  const reader = new Reader(bytes);
  const steps: Step[] = [];
  while (reader.hasNext) {
    steps.push({
      graph: reader.next(),
      individuals: reader.next() === 1,
      copyOf: reader.next(),
      undoFrom: reader.next(),
      round: reader.next(),
      mode: reader.next() as Mode,
      action: readAction(reader),
    });
  }
  return steps;
}

export function packResults(results: readonly StepResult[]): Uint8Array {
  const out = new Writer();
  for (const result of results) {
    out
      .next(result.status)
      .next(result.wanted)
      .next(result.ended ? 1 : 0)
      .next(result.size);
    out.facts(result.outbox);
    out.numbers(result.facts);
    out.keys(result.clash);
    out.keys(result.suspects);
    out.lemmas(result.lemmas);
    out.numbers(result.refuted);
    out.numbers(result.reading);
  }
  return out.finish();
}

export function unpackResults(bytes: Uint8Array): StepResult[] {
  const reader = new Reader(bytes);
  const results: StepResult[] = [];
  while (reader.hasNext) {
    results.push({
      status: reader.next() as Status,
      wanted: reader.next() as Mode,
      ended: reader.next() === 1,
      size: reader.next(),
      outbox: reader.facts(),
      facts: reader.numbers(),
      clash: reader.keys(),
      suspects: reader.keys(),
      lemmas: reader.lemmas(),
      refuted: reader.numbers(),
      reading: reader.numbers(),
    });
  }
  return results;
}

function codeOf({ reading, satisfiable, release }: Ending): number {
  return 4 * reading + (satisfiable ? 2 : 0) + (release ? 1 : 0);
}

function endingOf(code: number): Ending {
  return { reading: (code >> 2) as Reading, satisfiable: (code & 2) !== 0, release: (code & 1) !== 0 };
}

function readAction(reader: Reader): Action {
  const kind = KINDS[reader.next()];
  if (kind === "proceed") return PROCEED;
  if (kind === "rollback") return { kind, choices: reader.keys(), suspects: reader.keys(), lemmas: reader.lemmas() };
  if (kind === "conclude") return { kind, ending: endingOf(reader.next()), choices: reader.keys() };
  const inbox = reader.facts();
  const assumptions = reader.numbers();
  const code = reader.next();
  return { kind, inbox, assumptions, ending: code < 0 ? undefined : endingOf(code) };
}

class Writer {
  private items = new Int32Array(64);
  private at = 0;

  next(item: number): this {
    if (this.at === this.items.length) this.reserve(1);
    this.items[this.at++] = item;
    return this;
  }

  numbers(numbers: Numbers): this {
    this.next(numbers.length);
    if (numbers.length === 0) return this;
    this.reserve(numbers.length);
    this.items.set(numbers, this.at);
    this.at += numbers.length;
    return this;
  }

  keys(keys: readonly ChoiceKey[]): this {
    this.next(keys.length);
    for (let at = 0; at < keys.length; at++)
      this.next(roundOf(keys[at])).next(nodeOf(keys[at])).next(indexOf(keys[at]));
    return this;
  }

  lemmas(lemmas: readonly Lemma[]): this {
    this.next(lemmas.length);
    for (let at = 0; at < lemmas.length; at++) this.keys(lemmas[at]);
    return this;
  }

  facts(parcels: readonly Facts[]): this {
    this.next(parcels.length);
    for (let at = 0; at < parcels.length; at++) this.next(parcels[at].peer).numbers(parcels[at].payload);
    return this;
  }

  finish(): Uint8Array {
    return new Uint8Array(this.items.buffer, 0, 4 * this.at);
  }

  private reserve(count: number): void {
    if (this.at + count <= this.items.length) return;
    const larger = new Int32Array(4 * this.at + count + 64);
    larger.set(this.items.subarray(0, this.at));
    this.items = larger;
  }
}

class Reader {
  private readonly items: Int32Array;
  private at = 0;

  constructor(bytes: Uint8Array) {
    this.items = unpack(bytes);
  }

  get hasNext(): boolean {
    return this.at < this.items.length;
  }

  next(): number {
    return this.items[this.at++];
  }

  numbers(): Numbers {
    const length = this.next();
    this.at += length;
    return length === 0 ? NOTHING : this.items.subarray(this.at - length, this.at);
  }

  keys(): readonly ChoiceKey[] {
    const length = this.next();
    if (length === 0) return NOTHING;
    const keys: ChoiceKey[] = [];
    while (keys.length < length) keys.push(choiceKey(this.next(), this.next(), this.next()));
    return keys;
  }

  lemmas(): readonly Lemma[] {
    const length = this.next();
    return length === 0 ? NOTHING : Array.from({ length }, () => this.keys());
  }

  facts(): readonly Facts[] {
    const length = this.next();
    if (length === 0) return NOTHING;
    const parcels: Facts[] = [];
    while (parcels.length < length) parcels.push({ peer: this.next(), payload: this.numbers() });
    return parcels;
  }
}
