// What passes between the two threads of a node: one reasons and stores, and the main one stays free to reply.
import type { ReadingOptions } from "../../core/logic/ontology.ts";
import type { KeptVersion } from "../../proto/generated/ontofed/v1/node.ts";
import type { Counts } from "./loaded.ts";

export interface NodeConfig {
  readonly source: string;
  readonly component: string;
  /** A folder. Without one the node serves its files, and takes no updates. */
  readonly store?: string;
  /** A store that is not there is an error, and is not made. */
  readonly existingStore?: boolean;
  /** How many versions the store keeps. */
  readonly keepVersions?: number;
  /** Which of the component's replicas it is, from 1. Without this it is the primary. */
  readonly replica?: number;
  readonly disclose?: boolean;
  readonly reading?: ReadingOptions;
  /** Megabytes. */
  readonly maxMemory?: number;
}

/** A summary of the version that the reasoning thread serves, from which the main thread answers greetings. */
export interface NodeState {
  readonly scope: string;
  readonly nodes: readonly string[];
  readonly manifestDigest: string;
  /** How many the manifest gives the component. */
  readonly replicas: number;
  /** By the digest of each manifest that it serves under. */
  readonly editions: Readonly<Record<string, string>>;
  readonly history: string;
  readonly version: number;
  readonly stamp: string;
  /** Why it has no edition. */
  readonly problem: string;
  /** A member has none until it has met the others: see `ReasoningThread.countsOf`. */
  readonly counts: Counts;
  /** Of a shared domain. */
  readonly isMember: boolean;
  /** How many replicas the primary counted on when it sent this copy. */
  readonly copiedFor: number;
  /** Its replicas may have versions that it lacks. */
  readonly isNew: boolean;
  readonly kept: readonly KeptVersion[];
  /** After the first load: the file of the store, if that was made or filled for it. */
  readonly createdStore?: string;
  /** After a load: the manifest's files that are not as they were stored. */
  readonly strayFiles?: readonly string[];
}

export interface Proposal {
  readonly state: NodeState;
  readonly added: number;
  readonly removed: number;
}
