import type { Manifest } from "../../core/federation/model.ts";

const MOST_SHOWN = 5;

/** How a node's manifest differs from the coordinator's. */
export function describeDifference({ terms = [], digest }: Manifest, theirs: readonly string[]): string {
  const own = terms.length > 0 ? terms : [digest];
  const only = (who: string, these: readonly string[], those: ReadonlySet<string>): string[] => {
    const lines = these.filter((line) => !those.has(line));
    const rest = lines.length > MOST_SHOWN ? ` and ${lines.length - MOST_SHOWN} more` : "";
    const shown = lines.slice(0, MOST_SHOWN).map((line) => `"${line}"`);
    return lines.length === 0 ? [] : [`only the ${who}'s has ${shown.join(", ")}${rest}`];
  };
  return [...only("node", theirs, new Set(own)), ...only("coordinator", own, new Set(theirs))].join("; ");
}
