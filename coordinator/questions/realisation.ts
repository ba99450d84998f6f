import type { ComponentIndex } from "../../core/federation/model.ts";
import { FOCUS, negate } from "../../core/logic/ids.ts";
import { DOUBTED, EVERY_INDIVIDUAL } from "../../core/protocol/rounds.ts";
import { Reading } from "../../core/protocol/steps.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import type { Prover } from "../session/prover.ts";
import { type Claims, settleClaims } from "./bisection.ts";
import { addWithSupers, fetchClassTable, fetchNumbers, hasClass, type Label, readLabels } from "./class-table.ts";

/** For each named individual of a node, the indexes of its classes. */
export type Types = readonly (readonly number[])[];

export type Wanted = (node: ComponentIndex, classIndex: number) => boolean;

interface Claim {
  readonly node: ComponentIndex;
  readonly individual: number;
  readonly classIndex: number;
  refuted: boolean;
}

/** Fewer claims than this are as quickly proved one by one. Across links a single proof takes many rounds. */
const LEAST_FOR_BULK = { alone: 512, federated: 4 };

/** Finds the wanted classes of all individuals at once. One model gives most; only its chosen ones are tested. */
export async function realiseNodes(prover: Prover, wanted: Wanted = () => true): Promise<Types[]> {
  const first = await readModel(prover, new Map());
  if (!first) throw new Error("a consistent federation has lost its model");
  const candidates = first.flatMap((labels, node) =>
    labels.flatMap(({ possible }, individual) =>
      possible
        .filter((classIndex) => wanted(node, classIndex))
        .map((classIndex) => ({ node, individual, classIndex, refuted: false })),
    ),
  );
  const types = first.map((labels) => labels.map((label) => label.certain));
  if (candidates.length > 0) await settleCandidates(prover, candidates, types);
  return types.map((lists, node) => lists.map((list) => list.filter((classIndex) => wanted(node, classIndex))));
}

/** The classes that one model gives each individual: all that it must have, and perhaps more. */
export async function findPossibleTypes(prover: Prover): Promise<Types[]> {
  const model = (await readModel(prover, new Map())) ?? [];
  return model.map((labels) => labels.map(({ certain, possible }) => [...certain, ...possible]));
}

async function readModel(
  prover: Prover,
  assumptions: ReadonlyMap<ComponentIndex, number[]>,
): Promise<Label[][] | undefined> {
  const everyNode = prover.session.nodes.map((_, node) => node);
  const focused = new Map(everyNode.map((node) => [node, [...(assumptions.get(node) ?? []), EVERY_INDIVIDUAL, FOCUS]]));
  const model = await prover.testWithIndividuals(focused, Reading.Individuals, everyNode);
  return model?.map((reading) => readLabels(reading));
}

async function settleCandidates(prover: Prover, candidates: Claim[], types: number[][][]): Promise<void> {
  const { session, context } = prover;
  const tables = await Promise.all(session.nodes.map((_, node) => fetchClassTable(prover, node)));
  const nominals = await fetchNumbers(prover, Topic.TOPIC_INDIVIDUAL_CONCEPTS);
  const confirm = ({ node, individual, classIndex }: Claim): void => {
    const known = new Set(types[node][individual]);
    addWithSupers(known, classIndex, tables[node]);
    types[node][individual] = [...known];
  };
  const denialOf = ({ node, individual, classIndex }: Claim): number[] => [
    nominals[node][individual],
    negate(tables[node].concepts[classIndex]),
  ];
  const denials = (group: readonly Claim[]): Map<ComponentIndex, number[]> => {
    const assumptions = new Map<ComponentIndex, number[]>();
    for (const claim of group) {
      const pair = denialOf(claim);
      if (!assumptions.get(claim.node)?.push(...pair)) assumptions.set(claim.node, pair);
    }
    return assumptions;
  };
  const claims: Claims<Claim> = {
    confirm,
    isOpen: ({ node, individual, classIndex, refuted }) => !refuted && !types[node][individual].includes(classIndex),
    refuteTogether: async (group) => {
      const model = await readModel(prover, denials(group));
      if (model)
        for (const claim of candidates)
          claim.refuted ||= !hasClass(model[claim.node][claim.individual], claim.classIndex);
      return model !== undefined;
    },
  };
  const specificity = ({ node, classIndex }: Claim): number => tables[node].above[classIndex].length;
  candidates.sort((one, other) => specificity(other) - specificity(one));
  if (await claims.refuteTogether(candidates)) return;
  // A model costs as much as all the data, and a proof seldom does. So the true claims are weeded out first.
  const least = session.nodes.length > 1 ? LEAST_FOR_BULK.federated : LEAST_FOR_BULK.alone;
  for (let open = candidates; open.length >= least && !session.disabled.includes("bulkProofs"); ) {
    // Every node is told that premises are doubted, since any may meet the clash.
    const assumptions = new Map(session.nodes.map((_, node) => [node, [DOUBTED, open.length + 1]]));
    for (const [index, claim] of open.entries())
      assumptions.get(claim.node)?.push(DOUBTED, index + 1, ...denialOf(claim));
    const proved = await prover.refuteEach(assumptions);
    for (const premise of proved) confirm(open[premise - 1]);
    open = open.filter((claim) => claims.isOpen(claim));
    if (open.length === 0 || (proved.size > 0 && (await claims.refuteTogether(open)))) return;
    if (proved.size < least) break;
  }
  for (const [done, claim] of candidates.entries()) {
    if (claims.isOpen(claim) && (await prover.isRefutedNearby(denials([claim])))) confirm(claim);
    context.progress({ stage: "realising", done, total: candidates.length });
  }
  await settleClaims(candidates, claims);
}
