import type { ComponentIndex } from "../../core/federation/model.ts";
import { FOCUS, negate } from "../../core/logic/ids.ts";
import { EVERY_INDIVIDUAL } from "../../core/protocol/rounds.ts";
import { Reading } from "../../core/protocol/steps.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import type { Prover } from "../session/prover.ts";
import type { Claims } from "./bisection.ts";
import { addWithSupers, fetchClassTable, fetchNumbers, hasClass, type Label, readLabels } from "./class-table.ts";
import { assumptionsOf, type Denial, settleByDenial } from "./proofs.ts";

/** For each named individual of a node, the indexes of its classes. */
export type Types = readonly (readonly number[])[];

export type Wanted = (node: ComponentIndex, classIndex: number) => boolean;

interface Claim {
  readonly node: ComponentIndex;
  readonly individual: number;
  readonly classIndex: number;
  refuted: boolean;
}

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
  const { session } = prover;
  const tables = await Promise.all(session.nodes.map((_, node) => fetchClassTable(prover, node)));
  const nominals = await fetchNumbers(prover, Topic.TOPIC_INDIVIDUAL_CONCEPTS);
  const confirm = ({ node, individual, classIndex }: Claim): void => {
    const known = new Set(types[node][individual]);
    addWithSupers(known, classIndex, tables[node]);
    types[node][individual] = [...known];
  };
  const denialOf = ({ node, individual, classIndex }: Claim): Denial => [
    [node, nominals[node][individual], negate(tables[node].concepts[classIndex])],
  ];
  const claims: Claims<Claim> = {
    confirm,
    isOpen: ({ node, individual, classIndex, refuted }) => !refuted && !types[node][individual].includes(classIndex),
    refuteTogether: async (group) => {
      const model = await readModel(prover, assumptionsOf(group.map(denialOf)));
      if (model)
        for (const claim of candidates)
          claim.refuted ||= !hasClass(model[claim.node][claim.individual], claim.classIndex);
      return model !== undefined;
    },
  };
  const specificity = ({ node, classIndex }: Claim): number => tables[node].above[classIndex].length;
  candidates.sort((one, other) => specificity(other) - specificity(one));
  await settleByDenial(prover, candidates, claims, denialOf);
}
