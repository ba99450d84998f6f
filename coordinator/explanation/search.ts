import { OntofedError } from "../../core/errors.ts";
import type { PremiseId } from "../../core/protocol/premises.ts";
import { type Claim, follows } from "../questions/entailment.ts";
import type { Suppose } from "../questions/satisfiability.ts";
import type { Cite } from "../rounds/combined-graph.ts";
import type { Prover } from "../session/prover.ts";
import { NO_SUPPOSITIONS } from "../session/session.ts";
import type { Premises, Subset } from "./premises.ts";

/** A minimal set of premises for a claim, in ascending order. */
export type Reasons = readonly PremiseId[];

/** Finds minimal sets of premises. Each test is a session over an excerpt, so axioms stay on their nodes. */
export class Search {
  private readonly premises: Premises;
  private readonly suppose: Suppose;
  private readonly isConsistent: boolean;

  constructor(premises: Premises, suppose: Suppose, isConsistent: boolean) {
    this.premises = premises;
    this.suppose = suppose;
    this.isConsistent = isConsistent;
  }

  /** For each claim, which must follow from the subset, the premises that its refutations cite. */
  trace(claims: readonly Claim[], subset: Subset): Promise<PremiseId[][]> {
    let cited = new Set<PremiseId>();
    const cite: Cite = (premises) => {
      for (const premise of premises) cited.add(premise);
    };
    return this.within(subset, cite, async (prover, suppose) => {
      const traces: PremiseId[][] = [];
      for (const claim of claims) {
        cited = new Set();
        if (!(await follows(prover, suppose, claim))) throw new Error("a conclusion was lost when it was traced");
        traces.push([...cited]);
      }
      return traces;
    });
  }

  /** Those of the claims that follow from the premises alone. */
  async following<Item extends Claim>(claims: readonly Item[], listed: readonly PremiseId[]): Promise<Item[]> {
    return this.select(claims, { listed, allBut: false });
  }

  /** Shrinks a trace to a minimal set, without the premises that are `barred`. */
  async minimise(claim: Claim, cited: readonly PremiseId[], barred: readonly PremiseId[] = []): Promise<Reasons> {
    const isEnough = async (listed: readonly PremiseId[]): Promise<boolean> =>
      (await this.following([claim], listed)).length > 0;
    const allowed = (list: readonly PremiseId[]): PremiseId[] => list.filter((premise) => !barred.includes(premise));
    let kept = [...cited];
    if (!(await isEnough(kept))) {
      kept = [...new Set([...allowed(this.premises.uncited), ...cited])];
      // An axiom that only makes a constraint decidable is cited by nothing.
      if (!(await isEnough(kept))) kept = allowed(this.premises.all());
    }
    for (let size = Math.ceil(kept.length / 2); size >= 1; size = size > 1 ? Math.ceil(size / 2) : 0) {
      for (let start = 0; start < kept.length; ) {
        const rest = kept.toSpliced(start, size);
        if (await isEnough(rest)) kept = rest;
        else start += size;
      }
    }
    return kept.sort((first, second) => first - second);
  }

  /** Any other minimal set lacks some premise of each known one, so each way to bar those is tried in turn. */
  async findMore(claim: Claim, first: Reasons, most: number): Promise<Reasons[]> {
    const found = [first];
    const tried = new Set<string>();
    const dead: Reasons[] = [];
    const queue: Reasons[] = [[]];
    for (let at = 0; at < queue.length && found.length < most; at++) {
      const barred = queue[at];
      if (dead.some((set) => set.every((premise) => barred.includes(premise)))) continue;
      let reasons = found.find((known) => known.every((premise) => !barred.includes(premise)));
      if (!reasons) {
        const subset = { listed: barred, allBut: true };
        if ((await this.select([claim], subset)).length === 0) {
          dead.push(barred);
          continue;
        }
        reasons = await this.minimise(claim, (await this.trace([claim], subset))[0], barred);
        found.push(reasons);
      }
      for (const premise of reasons) {
        const next = [...barred, premise].sort((one, other) => one - other);
        if (!tried.has(next.join())) queue.push(next);
        tried.add(next.join());
      }
    }
    return found;
  }

  private async select<Item extends Claim>(claims: readonly Item[], subset: Subset): Promise<Item[]> {
    try {
      return await this.within(subset, undefined, async (prover, suppose) => {
        const held: Item[] = [];
        for (const claim of claims) if (await follows(prover, suppose, claim)) held.push(claim);
        return held;
      });
    } catch (error) {
      // Without the axiom that makes a path functional, its constraint is refused. So that axiom is needed.
      if (error instanceof OntofedError && error.code === "bad-input") return [];
      throw error;
    }
  }

  private within<Result>(
    subset: Subset,
    cite: Cite | undefined,
    task: (prover: Prover, suppose: Suppose) => Promise<Result>,
  ): Promise<Result> {
    const selection = this.premises.select(subset, cite);
    const suppose: Suppose = (suppositions, inner) => this.suppose({ ...suppositions, selection }, inner);
    return suppose(NO_SUPPOSITIONS, (prover) => {
      // A part of a consistent federation needs no model of its own.
      if (this.isConsistent) prover.session.consistent = true;
      return task(prover, suppose);
    });
  }
}
