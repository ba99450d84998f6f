import type { Axiom } from "../../core/logic/axioms.ts";

/** The lists whose order means something. All others are sets. */
const SEQUENCES = new Set(["chain", "paths"]);

/** Equal for two axioms that say the same, wherever they stand. */
export function keyOfAxiom({ file: _, line: __, ...statement }: Axiom): string {
  return canonical(statement, false);
}

function canonical(value: unknown, isSequence: boolean): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) {
    const members = value.map((member) => canonical(member, false));
    return `[${isSequence ? members : [...new Set(members)].sort()}]`;
  }
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields.map(([key, field]) => `${key}:${canonical(field, SEQUENCES.has(key) || "feature" in value)}`).sort()}}`;
}
