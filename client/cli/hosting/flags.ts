import { InvalidArgumentError, Option } from "commander";
import type { ReadingOptions } from "../../../core/logic/ontology.ts";
import { CHECKS, type Check } from "../../../core/protocol/checks.ts";

export interface ServerFlags {
  readonly listen: string;
  readonly http?: string;
  readonly nats?: string;
  readonly natsCreds?: string;
  readonly natsCa?: string;
  readonly credentials?: string;
  readonly insecure?: boolean;
  readonly log: string;
  readonly maxRequest: number;
  readonly maxMemory: number;
}

export interface CoordinatorFlags extends ServerFlags {
  readonly http: string;
  readonly maxRuns: number;
  readonly maxQueue: number;
  readonly maxSeconds: number;
  readonly allowOrigin?: readonly string[];
}

export interface NodeFlags extends ServerFlags, ReadingOptions {
  readonly store?: string;
  readonly existingStore?: boolean;
  readonly keepVersions?: number;
  readonly leastCheck?: Check;
  readonly replica?: number;
  readonly disclose?: boolean;
  /** The process was started by `up` or `--distributed`, which checked the addresses. */
  readonly supervised?: boolean;
  /** It serves the bus and nothing else. */
  readonly bare?: boolean;
}

export function amount(least: number, most: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most)
      throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
    return Number(text);
  };
}

export function leastCheckOption(): Option {
  return new Option("--least-check <what>", "check every update at least this far").choices(CHECKS);
}

/** Collects origins, as a browser spells them. */
export function addOrigin(text: string, earlier: readonly string[] = []): string[] {
  if (text === "*") return [...earlier, text];
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.href !== `${url.origin}/`)
    throw new InvalidArgumentError("Give a scheme, a host and perhaps a port, such as https://example.org:8443, or *.");
  return [...earlier, url.origin];
}
