// Lets a session for new versions take over what the nodes have compiled, and the model, where only assertions differ.

import { allDomains, type DomainIndex, domainOf, isMember, membersOf } from "../../core/federation/domains.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import type { QuestionContext, Statistics } from "../../core/logic/questions.ts";
import type { Amend, Difference, Succeed } from "../../core/protocol/succession.ts";
import { type Exchanged, Phase } from "../../proto/generated/ontofed/v1/round.ts";
import { exchangeToFixpoint } from "../rounds/exchange.ts";
import type { NodeLink } from "../rounds/node-link.ts";
import type { BaseModel } from "./base-model.ts";
import type { PublicFacts } from "./introductions.ts";

/** What taking over needs of a session. */
interface Session {
  readonly id: string;
  readonly manifest: Manifest;
  readonly nodes: readonly NodeLink[];
  readonly publicFacts: PublicFacts | undefined;
}

/** Gives the members of each shared domain an assembly that is made from the earlier one. Says whether all have one. */
async function reassemble({ manifest, nodes }: Session, earlier: Session, statistics: Statistics): Promise<boolean> {
  const shared = allDomains(manifest).filter((domain) => isMember(manifest, domain));
  const reassembleOne = async (domain: DomainIndex): Promise<boolean> => {
    const { reassembleDomain } = await import("./reassembly.ts");
    const members = await Promise.all(
      membersOf(manifest, domain).map(async (index) => ({
        index,
        node: nodes[index],
        introduction: await nodes[index].ask({ $case: "introduce", value: {} }, "introduction", statistics),
      })),
    );
    const assembly = await reassembleDomain(members, earlier.nodes[domain].assembly, nodes.length, statistics);
    for (const { node } of members) node.assembly = assembly ?? "";
    return assembly !== undefined;
  };
  return (await Promise.all(shared.map(reassembleOne))).every(Boolean);
}

/** What differs on each node, if all can take over from the earlier session. */
export async function findDifferences(
  session: Session,
  earlier: Session,
  { statistics }: QuestionContext,
): Promise<Difference[] | undefined> {
  if (!(await reassemble(session, earlier, statistics))) return undefined;
  const { manifest } = session;
  const { salt, mentioners } = earlier.publicFacts as PublicFacts;
  const value = { texts: [JSON.stringify({ from: earlier.id, salt } satisfies Succeed)] };
  const replies = await Promise.all(
    session.nodes.map((node) => node.ask({ $case: "succeed", value }, "texts", statistics)),
  );
  const differences = replies.map(({ texts }): Difference | null => JSON.parse(texts[0]));
  if (!differences.every((each) => each !== null)) return undefined;
  const some = (has: keyof Difference): boolean => differences.some((each) => each[has]);
  // The oracle's facts name individuals too.
  const hasMotion = manifest.motion !== undefined;
  if (
    (some("withdrawsRule") && (hasMotion || some("schemaNamesIndividuals"))) ||
    (hasMotion && some("losesIndividuals"))
  )
    return undefined;
  for (const [node, { unownedDigests }] of differences.entries()) {
    // Joining afresh tells whether the other component still mentions it, and gives the error if so.
    const isElsewhere = (digest: string): boolean =>
      domainOf(manifest, mentioners.get(digest) ?? node) !== domainOf(manifest, node);
    if (unownedDigests.some(isElsewhere)) return undefined;
    for (const digest of unownedDigests) mentioners.set(digest, node);
  }
  return differences;
}

/** Compiles the differences. With a model, the nodes hand its graph to the new session. */
export async function amendNodes(
  session: Session,
  differences: readonly Difference[],
  base: BaseModel | undefined,
  context: QuestionContext,
): Promise<void> {
  const { nodes, manifest } = session;
  const strangers = differences.flatMap((each) => each.strangers);
  const amend = (node: NodeLink, index: ComponentIndex): Promise<Exchanged> => {
    const request: Amend = {
      welcomed: strangers.filter((name) => manifest.ownerOf(name) === index),
      graph: base?.model.place.graph,
      lacks: (base?.lacks ?? 0) + 1,
    };
    return node.ask({ $case: "amend", value: { texts: [JSON.stringify(request)] } }, "exchanged", context.statistics);
  };
  await exchangeToFixpoint(
    nodes,
    Phase.PHASE_REGISTER,
    context.statistics,
    context.warn,
    await Promise.all(nodes.map(amend)),
  );
}
