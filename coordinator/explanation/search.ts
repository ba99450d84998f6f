import { setImmediate } from "node:timers/promises";
import { OntofedError } from "../../core/errors.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import type { PremiseId } from "../../core/protocol/premises.ts";
import { type Claim, follows } from "../questions/entailment.ts";
import type { Suppose } from "../questions/satisfiability.ts";
import type { Cite } from "../rounds/combined-graph.ts";
import { throwIfAborted } from "../rounds/waiting.ts";
import type { Prover } from "../session/prover.ts";
import { NO_SUPPOSITIONS } from "../session/session.ts";
import { type Barred, branchingFor } from "./branches.ts";
import type { Module } from "./module.ts";
import type { Premises, Replacement, Subset } from "./premises.ts";

/** A minimal set of premises for a claim, in ascending order. */
export type Reasons = readonly PremiseId[];

const NOTHING_BARRED: Barred = new Set();
/** Branches that need no test never wait, so the search pauses after this many to hear of a cancellation. */
const BRANCHES_AT_ONCE = 64;

/** Finds minimal sets of premises, within the module if there is one. Each test is a session over an excerpt. */
export class Search {
  private readonly premises: Premises;
  private readonly module: Module | undefined;
  private readonly suppose: Suppose;
  private readonly isConsistent: boolean;

  constructor(premises: Premises, module: Module | undefined, suppose: Suppose, isConsistent: boolean) {
    this.module = module;
    this.premises = premises;
    this.suppose = suppose;
    this.isConsistent = isConsistent;
  }

  /** For each claim, which must follow without the barred premises, the premises that its refutations cite. */
  trace(claims: readonly Claim[], barred = NOTHING_BARRED): Promise<PremiseId[][]> {
    let cited = new Set<PremiseId>();
    const cite: Cite = (premises) => {
      for (const premise of premises) cited.add(premise);
    };
    return this.within(this.without(barred), cite, async (prover, suppose) => {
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
  async following<Item extends Claim>(
    claims: readonly Item[],
    listed: readonly PremiseId[],
    replacements?: readonly Replacement[],
  ): Promise<Item[]> {
    return this.select(claims, { listed, allBut: false, replacements });
  }

  /** Shrinks a trace to a minimal set, without the premises that are `barred`. */
  async minimise(claim: Claim, cited: readonly PremiseId[], barred = NOTHING_BARRED): Promise<Reasons> {
    const isEnough = async (listed: readonly PremiseId[]): Promise<boolean> =>
      (await this.following([claim], listed)).length > 0;
    const allowed = (list: readonly PremiseId[]): PremiseId[] =>
      list.filter((premise) => !barred.has(premise) && (this.module?.has(premise) ?? true));
    let kept = [...cited];
    if (!(await isEnough(kept))) {
      kept = [...new Set([...allowed(this.premises.uncited), ...cited])];
      // An axiom that only makes a constraint decidable is cited by nothing.
      if (!(await isEnough(kept))) kept = allowed(this.premises.all());
    }
    // A trace is nearly minimal, and the rest nearly all idle, so the cut grows while it succeeds and shrinks when it fails.
    for (let start = 0, size = 1; start < kept.length; ) {
      size = Math.min(size, kept.length - start);
      const rest = kept.toSpliced(start, size);
      if (await isEnough(rest)) [kept, size] = [rest, 2 * size];
      else if (size > 1) size >>= 1;
      else start++;
    }
    return kept.sort((first, second) => first - second);
  }

  /** Goes depth first, where each step down bars one more of the known explanations and so leads to a new one. */
  async *findAll(claim: Claim, first: Reasons, most: number, context: QuestionContext): AsyncIterable<Reasons> {
    const found = [first];
    yield first;
    if (most === 1) return;
    const branch = branchingFor(claim, this.module, this.isConsistent);
    const tried = new Set<string>();
    const dead: PremiseId[][] = [];
    const stack = [NOTHING_BARRED];
    for (let steps = 1; stack.length > 0 && found.length < most; steps++) {
      if (steps % BRANCHES_AT_ONCE === 0) await setImmediate();
      throwIfAborted(context.signal);
      const barred = stack.pop() as Barred;
      const key = Uint32Array.from(barred).sort().join();
      if (tried.has(key) || dead.some((set) => set.every((premise) => barred.has(premise)))) continue;
      tried.add(key);
      let reasons = found.find((known) => known.every((premise) => !barred.has(premise)));
      if (!reasons) {
        if ((await this.select([claim], this.without(barred))).length === 0) {
          dead.push([...barred]);
          continue;
        }
        reasons = await this.minimise(claim, (await this.trace([claim], barred))[0], barred);
        found.push(reasons);
        yield reasons;
      }
      stack.push(...branch(barred, reasons).reverse());
    }
  }

  private without(barred: Barred): Subset {
    if (!this.module) return { listed: [...barred], allBut: true };
    const listed = [...this.module.keys()].filter((premise) => !barred.has(premise));
    return { listed: listed.sort((one, other) => one - other), allBut: false };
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
