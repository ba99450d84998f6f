import type { ComponentIndex } from "../../core/federation/model.ts";
import { CONTRADICTION, type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import { pack, SETTLED, UNSATISFIABLE, unpack } from "../../core/protocol/rounds.ts";
import type { Parcel } from "../../proto/generated/ontofed/v1/round.ts";
import { IntList, uncounted } from "../compile/int-list.ts";
import { Op, type Program, type Vocabulary } from "../compile/program.ts";
import { assess } from "./assessment.ts";
import { type Context, Successor } from "./context.ts";
import { cacheLabels, describeLabels, describeRoots, forEachRoot } from "./findings.ts";
import type { LabelCache } from "./label-cache.ts";
import { RuleTable } from "./rule-table.ts";
import { Saturation } from "./saturation.ts";
import { type Crew, type Details, type Helpers, type Report, RootQueue, STEPS_PER_SLICE } from "./threads.ts";

const REQUEST = 0;
const RETURNED = 1;
const GAINED = 2;
const NOT_SETTLED = 3;

/** One node's share of the saturation: its classes' contexts, and the messages about successors across links. */
export class FederatedSaturation {
  private readonly program: Program;
  private readonly vocabulary: Vocabulary;
  private readonly saturation: Saturation;
  /** The reported classes, then EVERYTHING. */
  private readonly roots: readonly ConceptId[];
  /** By root, unless a helper has it. */
  private readonly contexts: (Context | undefined)[];
  private readonly queue: RootQueue;
  /** Until they have been called. */
  private helpers: Helpers | undefined;
  private stepsAlone = 0;
  /** While they work. */
  private crew: Crew | undefined = undefined;
  private reports: readonly Report[] = [];
  /** The roots that they took, and did not decide. */
  private readonly leftOver: number[] = [];
  private readonly requested: Successor[] = [];
  private readonly drafts = new Map<ComponentIndex, number[]>();
  private factCount = 0;
  private assessed = false;

  constructor(program: Program, vocabulary: Vocabulary, helpers?: Helpers) {
    this.program = program;
    this.vocabulary = vocabulary;
    this.roots = [...program.reportedClasses, EVERYTHING];
    this.contexts = new Array(this.roots.length).fill(undefined);
    this.queue = new RootQueue(this.roots.length);
    this.helpers = helpers;
    const reply = ({ remote }: Successor, kind: number, value: (peer: ComponentIndex) => number): void => {
      if (remote) this.send(remote.peer, [kind, remote.id, value(remote.peer)]);
    };
    this.saturation = new Saturation(program, new RuleTable(program), {
      request: (peer, successor, properties, core) => {
        const codes = core.map((concept) => vocabulary.outgoing(peer, concept));
        this.send(peer, [
          REQUEST,
          this.requested.push(successor) - 1,
          properties.length,
          codes.length,
          ...properties,
          ...codes,
        ]);
      },
      returned: (successor, concept) => reply(successor, RETURNED, (peer) => vocabulary.outgoing(peer, concept)),
      gained: (successor, property) => reply(successor, GAINED, () => property),
      unsettled: (successor) => reply(successor, NOT_SETTLED, () => successor.verdict),
    });
  }

  /** Says whether this node has reached its fixpoint. */
  saturate(inbox: readonly Parcel[]): boolean {
    for (const parcel of inbox) this.receive(parcel);
    const { saturation, contexts, roots, queue, helpers } = this;
    const expected = (this.stepsAlone * queue.left) / Math.max(1, roots.length - queue.left);
    if (helpers?.areWorthwhile(this.stepsAlone, expected)) this.callHelpers(helpers);
    if (this.crew) queue.pulse();
    saturation.steps = STEPS_PER_SLICE;
    const isDone = saturation.workOn(roots, contexts, () => this.leftOver.pop() ?? queue.take());
    this.stepsAlone += STEPS_PER_SLICE - saturation.steps;
    if (!isDone || !this.crew) return isDone;
    const reports = this.crew.collect();
    if (reports) this.accept(reports);
    return reports !== undefined && this.leftOver.length === 0;
  }

  private callHelpers(helpers: Helpers): void {
    const { program, roots, queue } = this;
    const { self, componentCount, optimisations, lazyClasses, roles } = program;
    const details = new Map<ConceptId, Details>();
    const rules = this.saturation.rules.share((concept, op) => {
      if (op !== Op.Limit && op !== Op.Or) return;
      const { count, parts, disjuncts } = program.rule(concept);
      details.set(concept, { count, parts, disjuncts });
    });
    const counters = queue.share();
    this.helpers = undefined;
    this.crew = helpers.start({
      self,
      componentCount,
      optimisations,
      lazyClasses,
      rules,
      details,
      roles,
      roots,
      counters,
    });
  }

  private accept(reports: readonly Report[]): void {
    const isDecided = new Uint8Array(this.roots.length);
    for (const { roots } of reports) {
      forEachRoot(roots, (index, at) => {
        if (roots[at] === SETTLED || roots[at] === UNSATISFIABLE) isDecided[index] = 1;
      });
    }
    for (let index = isDecided.length - 1; index >= 0; index--)
      if (!isDecided[index] && !this.contexts[index]) this.leftOver.push(index);
    this.reports = reports;
    this.crew = undefined;
  }

  assess(inbox: readonly Parcel[]): void {
    if (!this.assessed) assess(this.saturation);
    this.assessed = true;
    for (const parcel of inbox) this.receive(parcel);
  }

  takeOutbox(): { outbox: Parcel[]; facts: number } {
    const outbox = [...this.drafts].map(([peer, numbers]) => ({ peer, payload: pack(numbers) }));
    const facts = this.factCount;
    this.drafts.clear();
    this.factCount = 0;
    return { outbox, facts };
  }

  /**
   * Hands the tableau what was found, and returns the subsumers: for each root its verdict, a count, and the
   * indexes of the reported classes above it.
   */
  finish(cache: LabelCache): Uint8Array {
    const { program, saturation, roots, reports } = this;
    // The node's own come last, and so stand where a helper left a root undecided.
    const sources = [...reports.map((report) => report.roots), describeRoots(saturation, roots, this.contexts)];
    const sourceOf = new Int32Array(roots.length);
    const places = new Int32Array(roots.length);
    sources.forEach((numbers, source) => {
      forEachRoot(numbers, (index, at) => {
        sourceOf[index] = source;
        places[index] = at;
      });
    });
    const subsumers = new IntList();
    subsumers.items = uncounted(sources.reduce((sum, numbers) => sum + numbers.length, 1));
    for (let index = 0; index < roots.length; index++) {
      const numbers = sources[sourceOf[index]];
      const learntAt = places[index] + 2 + numbers[places[index] + 1];
      for (let at = places[index]; at < learntAt; at++) subsumers.push(numbers[at]);
      if (numbers[places[index]] === UNSATISFIABLE) program.imply(roots[index], CONTRADICTION);
      else program.implyAll(roots[index], numbers, learntAt + 1, numbers[learntAt]);
    }
    cacheWhenNeeded(
      cache,
      saturation,
      reports.map((report) => report.labels),
    );
    return new Uint8Array(subsumers.items.buffer, 0, 4 * subsumers.length);
  }

  private send(peer: ComponentIndex, numbers: number[]): void {
    this.factCount++;
    if (!this.drafts.get(peer)?.push(...numbers)) this.drafts.set(peer, numbers);
  }

  private receive({ peer, payload }: Parcel): void {
    const { saturation, vocabulary } = this;
    const numbers = unpack(payload);
    for (let at = 0; at < numbers.length; at += 3) {
      const kind = numbers[at];
      const id = numbers[at + 1];
      const value = numbers[at + 2];
      if (kind === RETURNED) saturation.giveBack(this.requested[id], vocabulary.incoming(peer, value));
      else if (kind === GAINED) saturation.gain(this.requested[id], value);
      else if (kind === NOT_SETTLED) saturation.unsettle(this.requested[id], value);
      else {
        const coreAt = at + 4 + value;
        const end = coreAt + numbers[at + 3];
        const core = [...numbers.subarray(coreAt, end)].map((code) => vocabulary.incoming(peer, code));
        const successor = new Successor();
        successor.remote = { peer, id };
        saturation.attach(successor, peer, [...numbers.subarray(at + 4, coreAt)], core);
        at = end - 3;
      }
    }
  }
}

function cacheWhenNeeded(cache: LabelCache, saturation: Saturation, reported: readonly Int32Array[]): void {
  cache.fillWhenNeeded(() => {
    for (const labels of [describeLabels(saturation, Number.POSITIVE_INFINITY), ...reported])
      cacheLabels(labels, cache);
  });
}
