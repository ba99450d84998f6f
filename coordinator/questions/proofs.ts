// Decides many claims about individuals with few tests.
import type { ComponentIndex } from "../../core/federation/model.ts";
import { DOUBTED } from "../../core/protocol/rounds.ts";
import { Reading } from "../../core/protocol/steps.ts";
import { forEachAtOnce } from "../rounds/waiting.ts";
import type { Prover } from "../session/prover.ts";
import { type Claims, settleClaims } from "./bisection.ts";

/** What a model in which a claim fails must have: on a node, an individual in a concept. */
export type Denial = readonly (readonly [node: ComponentIndex, nominal: number, concept: number])[];

/**
 * Fewer claims than this are as quickly proved one by one. Across links a single proof takes many rounds. Between
 * distant nodes only the trips count, and proofs that run side by side share those.
 */
const LEAST_FOR_BULK = { alone: 512, federated: 4 };

export function assumptionsOf(denials: readonly Denial[]): Map<ComponentIndex, number[]> {
  const assumptions = new Map<ComponentIndex, number[]>();
  for (const denial of denials)
    for (const [node, ...pair] of denial) if (!assumptions.get(node)?.push(...pair)) assumptions.set(node, pair);
  return assumptions;
}

export async function settleByDenial<Claim>(
  prover: Prover,
  candidates: readonly Claim[],
  claims: Claims<Claim>,
  denialOf: (claim: Claim) => Denial,
): Promise<void> {
  const { session, context } = prover;
  const { width } = prover;
  if (await claims.refuteTogether(candidates)) return;
  // A model costs as much as all the data, and a proof seldom does. So the true claims are weeded out first.
  const least =
    session.nodes.length > 1 ? LEAST_FOR_BULK.federated * (session.isDistant ? width : 1) : LEAST_FOR_BULK.alone;
  for (let open = candidates; open.length >= least && !session.disabled.includes("bulkProofs"); ) {
    // Every node is told that premises are doubted, since any may meet the clash.
    const assumptions = new Map(session.nodes.map((_, node) => [node, [DOUBTED, open.length + 1]]));
    for (const [index, claim] of open.entries())
      for (const [node, ...pair] of denialOf(claim)) assumptions.get(node)?.push(DOUBTED, index + 1, ...pair);
    const proved = await prover.refuteEach(assumptions);
    for (const premise of proved) claims.confirm(open[premise - 1]);
    open = open.filter((claim) => claims.isOpen(claim));
    if (open.length === 0 || (proved.size > 0 && (await claims.refuteTogether(open)))) return;
    if (proved.size < least) break;
  }
  let done = 0;
  const prove = async (claim: Claim): Promise<void> => {
    if (claims.isOpen(claim) && (await prover.isRefutedNearby(assumptionsOf([denialOf(claim)])))) claims.confirm(claim);
    context.progress({ stage: "realising", done: done++, total: candidates.length });
  };
  await forEachAtOnce(candidates, prove, width);
  await settleClaims(candidates, claims, width);
}

/** Whether each claim holds in every model, given what a model in which it fails must have. */
export async function proveClaims(prover: Prover, denials: readonly Denial[]): Promise<boolean[]> {
  const verdicts = new Map<number, boolean>();
  const claims: Claims<number> = {
    isOpen: (claim) => !verdicts.has(claim),
    confirm: (claim) => verdicts.set(claim, true),
    refuteTogether: async (group) => {
      const model = await prover.testWithIndividuals(
        assumptionsOf(group.map((claim) => denials[claim])),
        Reading.None,
        [],
      );
      if (model) for (const claim of group) verdicts.set(claim, false);
      return model !== undefined;
    },
  };
  await settleByDenial(prover, [...denials.keys()], claims, (claim) => denials[claim]);
  return denials.map((_, claim) => verdicts.get(claim) === true);
}
