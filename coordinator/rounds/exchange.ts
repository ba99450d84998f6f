import { badInput } from "../../core/errors.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import type { Statistics } from "../../core/logic/questions.ts";
import { type Exchanged, type Parcel, Phase } from "../../proto/generated/ontofed/v1/round.ts";
import type { NodeLink } from "./node-link.ts";

/** Fillers nest far less deeply than this, so only automata that feed each other across nodes get here. */
const MOST_REGISTRATION_ROUNDS = 2_000;

interface Addressed<Payload> {
  readonly peer: ComponentIndex;
  readonly payload: Payload;
}

/** Moves a sender's outbox into the receivers' inboxes, in which a parcel names its sender. */
export function route<Payload>(
  sender: ComponentIndex,
  outbox: readonly Addressed<Payload>[],
  inboxes: Map<ComponentIndex, Addressed<Payload>[]>,
): void {
  for (const { peer, payload } of outbox) {
    const parcel = { peer: sender, payload };
    if (!inboxes.get(peer)?.push(parcel)) inboxes.set(peer, [parcel]);
  }
}

/** Passes monotone work round until nothing is sent. With no `replies` to start from, every node starts. */
export async function exchangeToFixpoint(
  nodes: readonly NodeLink[],
  phase: Phase,
  statistics: Statistics,
  warn: (message: string) => void,
  replies?: readonly Exchanged[],
): Promise<void> {
  const ask = (node: NodeLink, inbox: Parcel[]): Promise<Exchanged> =>
    node.ask({ $case: "exchange", value: { phase, inbox } }, "exchanged", statistics);
  let latest: readonly (Exchanged | undefined)[] = replies ?? (await Promise.all(nodes.map((node) => ask(node, []))));
  for (let round = 1; latest.some(Boolean); round++) {
    if (phase === Phase.PHASE_REGISTER && round > MOST_REGISTRATION_ROUNDS) {
      throw badInput("property chains of different components feed each other in a cycle, so they are not regular");
    }
    for (const reply of latest) {
      statistics.facts.saturation += reply?.facts ?? 0;
      reply?.warnings.forEach(warn);
    }
    statistics.rounds++;
    const inboxes = new Map<ComponentIndex, Parcel[]>();
    for (const [sender, reply] of latest.entries()) route(sender, reply?.outbox ?? [], inboxes);
    const isBusy = (index: number): boolean => inboxes.has(index) || latest[index]?.unfinished === true;
    latest = await Promise.all(
      nodes.map((node, index) => (isBusy(index) ? ask(node, inboxes.get(index) ?? []) : undefined)),
    );
  }
}
