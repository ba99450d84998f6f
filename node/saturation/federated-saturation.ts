import type { ComponentIndex } from "../../core/federation/model.ts";
import { CONTRADICTION, type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import { pack, SETTLED, UNSATISFIABLE, UNSETTLED, unpack } from "../../core/protocol/rounds.ts";
import type { Parcel } from "../../proto/generated/ontofed/v1/round.ts";
import { IntList } from "../compile/int-list.ts";
import type { Program, Vocabulary } from "../compile/program.ts";
import { assess } from "./assessment.ts";
import { completeLabel } from "./completion.ts";
import { type Context, Successor } from "./context.ts";
import { hashOfLabel, type LabelCache } from "./label-cache.ts";
import { Saturation } from "./saturation.ts";

const REQUEST = 0;
const RETURNED = 1;
const GAINED = 2;
const NOT_SETTLED = 3;

const STEPS_PER_SLICE = 4_000_000;

/** One node's share of the saturation: its classes' contexts, and the messages about successors across links. */
export class FederatedSaturation {
  private readonly program: Program;
  private readonly vocabulary: Vocabulary;
  private readonly saturation: Saturation;
  /** The reported classes, then EVERYTHING. */
  private readonly roots: readonly ConceptId[];
  private readonly contexts: Context[] = [];
  private readonly requested: Successor[] = [];
  private readonly drafts = new Map<ComponentIndex, number[]>();
  private factCount = 0;
  private assessed = false;

  constructor(program: Program, vocabulary: Vocabulary) {
    this.program = program;
    this.vocabulary = vocabulary;
    this.roots = [...program.reportedClasses, EVERYTHING];
    const reply = ({ remote }: Successor, kind: number, value: (peer: ComponentIndex) => number): void => {
      if (remote) this.send(remote.peer, [kind, remote.id, value(remote.peer)]);
    };
    this.saturation = new Saturation(program, {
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
    const { saturation, contexts, roots } = this;
    saturation.steps = STEPS_PER_SLICE;
    // One root at a time, so that a successor is usually finished before its parents hear from it.
    while (saturation.work() && contexts.length < roots.length) {
      const root = roots[contexts.length];
      contexts.push(saturation.contextFor(root === EVERYTHING ? [] : [root]));
    }
    return saturation.steps > 0;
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
    const { program, contexts, roots } = this;
    const { labels } = this.saturation;
    const subsumers = new IntList();
    const label = new IntList();
    const places = new Int32Array(program.formulas.conceptCount);
    for (let at = 0; at < roots.length - 1; at++) places[roots[at]] = at + 1;
    for (let index = 0; index < contexts.length; index++) {
      const context = contexts[index];
      subsumers.push(this.verdictOn(context));
      subsumers.push(0);
      if (context.unsatisfiable) continue;
      const start = subsumers.length;
      labels.read(context, label);
      const { items, length } = label;
      for (let at = 0; at < length; at++) if (places[items[at]] > 0) subsumers.push(places[items[at]] - 1);
      subsumers.items[start - 1] = subsumers.length - start;
    }
    for (let index = 0; index < contexts.length; index++)
      program.implyAll(roots[index], contexts[index].unsatisfiable ? [CONTRADICTION] : contexts[index].learnt);
    cache.fillWhenNeeded(() => this.fill(cache));
    return new Uint8Array(subsumers.items.buffer, 0, 4 * subsumers.length);
  }

  private fill(cache: LabelCache): void {
    const { labels, contexts } = this.saturation;
    const label = new IntList();
    const pool = new Int32Array(
      contexts.reduce(
        (sum, context) => sum + (isWorthCaching(context) ? context.size + context.completion.length : 0),
        0,
      ),
    );
    let end = 0;
    for (const context of contexts.filter(isWorthCaching)) {
      labels.read(context, label);
      for (const concept of context.completion) label.push(concept);
      const concepts = pool.subarray(end, end + label.length);
      for (let at = 0; at < label.length; at++) pool[end++] = label.items[at];
      cache.add(hashOfLabel(concepts), { concepts, edges: context.groups.map(({ roles }) => roles) });
    }
  }

  private verdictOn(context: Context): number {
    const { lazyClasses } = this.program;
    const { closure } = this.saturation;
    if (context.unsatisfiable) return UNSATISFIABLE;
    if (context.verdict !== SETTLED || lazyClasses.length + context.completion.length === 0) return context.verdict;
    closure.load(context);
    const has = (concept: ConceptId): boolean => closure.has(concept) || context.completion.includes(concept);
    const mayBeLazy = lazyClasses.some(({ atom, guard }) => has(guard) && !closure.has(atom));
    return mayBeLazy || this.mayNeedCompletion(context) ? UNSETTLED : SETTLED;
  }

  /** A class that only the completion has is no subsumer if a second one does without it. */
  private mayNeedCompletion(context: Context): boolean {
    const { program } = this;
    const chosen = new Set(context.completion.filter((concept) => program.rule(concept).reported >= 0));
    if (chosen.size === 0) return false;
    const other = completeLabel(program, this.saturation.closure, context, chosen);
    return !other || [...chosen].some((concept) => other.has(concept));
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

/** A label with no successors is as quickly checked as looked up. */
function isWorthCaching({ unsatisfiable, verdict, groups }: Context): boolean {
  return !unsatisfiable && verdict === SETTLED && groups.length > 0;
}
