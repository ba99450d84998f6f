import { domainOf } from "../../core/federation/domains.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { ConceptId } from "../../core/logic/ids.ts";
import {
  indexOfRef,
  Kind,
  kindOfRef,
  type Leveled,
  type LocalRef,
  type Operations,
  type ReplyOf,
  type RequestOf,
} from "../../core/protocol/retrieval.ts";
import { afterOtherRuns, throwIfAborted } from "../rounds/waiting.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";

/** An individual, another element or a literal, known only by its node and its reference there. */
export type Ref = number;

/** Pairs of a reference and a level. */
export type Found = readonly number[];

interface Batch {
  readonly texts: string[];
  readonly replies: Promise<string[]>;
}

/** Few enough that a node soon gets to another question, or hears that this one has ended. */
export const MOST_AT_ONCE = 8192;

/** One question's requests to the nodes. Those that are made together travel together. */
export class Reader {
  readonly prover: Prover;
  readonly nodes: readonly number[];
  private readonly batches = new Map<number, Batch>();
  private preparing: { readonly expressions: ClassExpression[]; readonly concepts: Promise<ConceptId[][]> } | undefined;

  constructor(prover: Prover) {
    this.prover = prover;
    this.nodes = prover.session.nodes.map((_, node) => node);
  }

  refAt(node: number, local: LocalRef): Ref {
    return local * this.nodes.length + node;
  }

  nodeOf(ref: Ref): number {
    return ref % this.nodes.length;
  }

  localOf(ref: Ref): LocalRef {
    return Math.floor(ref / this.nodes.length);
  }

  kindOf(ref: Ref): number {
    return kindOfRef(this.localOf(ref));
  }

  isIndividual(ref: Ref): boolean {
    return this.kindOf(ref) <= Kind.Anonymous;
  }

  /** An individual's concept on its node. */
  nominalOf(ref: Ref): number {
    return 2 * indexOfRef(this.localOf(ref));
  }

  foundAt(node: number, pairs: Leveled): Found {
    return pairs.map((number, at) => (at % 2 === 0 ? this.refAt(node, number) : number));
  }

  async ask<Name extends keyof Operations>(node: number, name: Name, request: RequestOf<Name>): Promise<ReplyOf<Name>> {
    const { session, context } = this.prover;
    throwIfAborted(context.signal);
    let batch = this.batches.get(node);
    if (!batch) {
      const texts: string[] = [];
      const replies = afterOtherRuns().then(async () => {
        this.batches.delete(node);
        return (await session.nodes[node].ask({ $case: "retrieve", value: { texts } }, "texts", context.statistics))
          .texts;
      });
      batch = { texts, replies };
      this.batches.set(node, batch);
    }
    const place = batch.texts.push(JSON.stringify([name, request])) - 1;
    return JSON.parse((await batch.replies)[place]);
  }

  askAll<Name extends keyof Operations>(name: Name, request: RequestOf<Name>): Promise<ReplyOf<Name>[]> {
    return Promise.all(this.nodes.map((node) => this.ask(node, name, request)));
  }

  /** For each node, the concept of each expression there. */
  async prepare(expressions: readonly ClassExpression[], owners: Owners): Promise<ConceptId[][]> {
    const { session, context } = this.prover;
    const compiled = await session.prepare(expressions, owners, context);
    const handOver = async (lead: number, member: number): Promise<ConceptId[]> =>
      this.ask(member, "adopt", { codes: await this.ask(lead, "spell", { concepts: compiled[lead] }) });
    const leads = this.nodes.map((node) => domainOf(session.manifest, node));
    return Promise.all(leads.map((lead, node) => (lead === node ? compiled[node] : handOver(lead, node))));
  }

  /** The same for one expression. A triple with an unbound property asks for hundreds at once, and they go together. */
  async prepareOne(expression: ClassExpression): Promise<ConceptId[]> {
    if (!this.preparing) {
      const expressions: ClassExpression[] = [];
      const concepts = afterOtherRuns().then(() => {
        this.preparing = undefined;
        return this.prepare(expressions, {});
      });
      this.preparing = { expressions, concepts };
    }
    const { expressions, concepts } = this.preparing;
    const place = expressions.push(expression) - 1;
    return (await concepts).map((own) => own[place]);
  }

  /** Asks each reference's node about it. A node may answer for only the first few, and is then asked again. */
  async scatter<Answer>(
    refs: readonly Ref[],
    ask: (node: number, locals: LocalRef[]) => Promise<readonly Answer[]>,
  ): Promise<Answer[]> {
    const places = new Map<number, number[]>();
    refs.forEach((ref, at) => {
      if (!places.get(this.nodeOf(ref))?.push(at)) places.set(this.nodeOf(ref), [at]);
    });
    const answers = new Array<Answer>(refs.length);
    const askNode = async ([node, own]: [number, number[]]): Promise<void> => {
      for (let done = 0; done < own.length; ) {
        const locals = own.slice(done, done + MOST_AT_ONCE).map((at) => this.localOf(refs[at]));
        for (const answer of await ask(node, locals)) answers[own[done++]] = answer;
      }
    };
    await Promise.all([...places].map(askNode));
    return answers;
  }
}
