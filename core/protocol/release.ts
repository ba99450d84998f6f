// Processes work together if they speak the same protocol, whatever their releases, and otherwise name each other's.
import own from "../../package.json" with { type: "json" };
import { PROTOCOL } from "./rounds.ts";

export const RELEASE: string = own.version;

/** What a process says of itself on the bus. 0.1.0 said nothing, so both fields are then empty. */
export interface Speaker {
  readonly release: string;
  readonly protocol: number;
}

export const THIS_PROCESS: Speaker = { release: RELEASE, protocol: PROTOCOL };

export function protocolOf({ protocol }: Speaker): number {
  return protocol || 1;
}

/** Why one cannot work with the other, as the other would say it of the first. It is empty if they can. */
export function mismatch(it: Speaker, other: Speaker): string {
  if (protocolOf(it) === protocolOf(other)) return "";
  const name = (each: Speaker): string => `ontofed ${each.release || "0.1.0"} (protocol ${protocolOf(each)})`;
  return `it runs ${name(it)}, which cannot work with ${name(other)}; upgrade the older one`;
}
