// Which version of a component is current, and who can serve it, as far as the greetings heard so far can tell.

import { readQuorum } from "../../core/protocol/quorum.ts";
import { Loss } from "../../core/transport/nats/patience.ts";
import type { Line } from "../../core/transport/nats/subjects.ts";
import type { BusGreeting } from "../../proto/generated/ontofed/v1/bus.ts";

/** By slot: the primary first. A node that has not replied yet is `undefined`. */
export type Replies = readonly (BusGreeting | Loss | undefined)[];

export function greetingsIn(replies: Replies): BusGreeting[] {
  return replies.filter((reply): reply is BusGreeting => reply !== undefined && !(reply instanceof Loss));
}

/** A greeting with the current version, or why that cannot be known. `floor` is the latest that was seen before. */
export function currentOf(line: Line, replies: Replies, floor?: BusGreeting): BusGreeting | Loss {
  const [primary, ...replicas] = replies;
  if (primary && !(primary instanceof Loss))
    return primary.problem ? new Loss(line, `cannot be relied on: ${primary.problem}`) : primary;
  if (primary && replicas.length === 0) return primary;
  const witnesses = greetingsIn(replicas).filter((each) => each.version > 0 && each.replicas === replicas.length);
  const [latest] = witnesses.sort((a, b) => b.version - a.version);
  const isSure =
    witnesses.length >= readQuorum(replicas.length) &&
    witnesses.every(({ history }) => history === latest.history) &&
    !(floor?.history === latest.history && floor.version > latest.version);
  return isSure ? latest : new Loss(line, "has lost its primary, and no replica is known to be current");
}

/** The nodes that would take a new run on that version. */
export function serversOf(replies: Replies, { stamp }: BusGreeting): BusGreeting[] {
  return greetingsIn(replies).filter((each) => each.stamp === stamp && each.edition && !each.draining);
}
