// What starting a node takes, and gives.

import type { OntofedError } from "../../core/errors.ts";
import type { Check } from "../../core/protocol/checks.ts";
import type { NatsAccess } from "../../core/transport/nats/security.ts";
import type { NodeConfig } from "./node-state.ts";

export interface NodeOptions extends NodeConfig {
  readonly nats: string;
  /** Without these it serves only the bus, for the length of one command. */
  readonly hosting?: HostingOptions;
}

export interface HostingOptions extends NatsAccess {
  readonly listen: string;
  readonly http?: string;
  readonly credentials?: string;
  readonly log: string;
  readonly maxRequest: number;
  /** An update that asks for less gets this. */
  readonly leastCheck?: Check;
  /** `up` started it, and starts replicas only if there is a store. */
  readonly supervised?: boolean;
}

export interface RunningNode {
  /** `grpc://HOST:PORT`, and then that of the HTTP listener if there is one. */
  readonly addresses: readonly string[];
  /** Says why it can serve no more. */
  readonly failed: Promise<OntofedError>;
  /** Takes up a changed manifest and changed tokens. If it cannot, it logs why, and goes on as it was. */
  reload(): Promise<boolean>;
  drain(): Promise<void>;
}
