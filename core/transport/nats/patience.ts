import type { NatsConnection } from "@nats-io/transport-node";
import { OntofedError } from "../../errors.ts";
import { isCutOff } from "./connection.ts";
import type { Line } from "./subjects.ts";

/** Silence is counted in pings rather than by the clock, so that a pause of the asker itself loses no node. */
export interface Patience {
  readonly pingEveryMs: number;
  readonly missedPings: number;
}

export const PATIENCE: Patience = { pingEveryMs: 1000, missedPings: 10 };

/** The far end of a line is missing or gone. It may be back soon, so the work is worth another try. */
export class Loss extends OntofedError {
  readonly component: string;

  constructor({ component, peer }: Line, what: string) {
    super("no-answer", `${peer} ${what}`);
    this.component = component;
  }
}

/** Why nothing has been heard from the far end. */
export function silenceOf(nats: NatsConnection, line: Line, { pingEveryMs, missedPings }: Patience): Loss {
  if (isCutOff(nats))
    return new Loss({ ...line, peer: "NATS" }, `cannot be reached, so nothing is known of ${line.peer}`);
  return new Loss(line, `is lost: it answered no ping for ${(pingEveryMs * missedPings) / 1000} s`);
}
