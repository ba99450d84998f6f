import type { Iri } from "../../logic/terms.ts";
import { parseNumber } from "./quantities.ts";
import type { ClassRule } from "./track-entry.ts";

/** Puts a cell's value for the `*`, escaping what cannot be in a name. */
export function fillPattern(pattern: Iri, value: string): Iri {
  const escaped = withoutZeroDecimals(value).replace(/[^\p{L}\p{N}._~-]/gu, (character) =>
    [...Buffer.from(character)].map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join(""),
  );
  return pattern.replaceAll("*", escaped);
}

/** The class that a rule gives for a value, if any. */
export function classesFor(rule: ClassRule, value: string): Iri[] {
  return matches(rule.value, value) ? [fillPattern(rule.class, value)] : [];
}

function matches(wanted: string, value: string): boolean {
  if (wanted === "*" || wanted === value) return true;
  const number = parseNumber(withoutZeroDecimals(value));
  const ends = wanted.split("..").map((end) => parseNumber(end.trim()));
  const [low, high] = [ends[0], ends.at(-1)];
  return number !== undefined && low !== undefined && high !== undefined && low <= number && number <= high;
}

/** Exports write a column of codes that has blanks as `60.0`. */
function withoutZeroDecimals(value: string): string {
  return value.replace(/^(-?\d+)[.,]0{1,2}$/, "$1");
}
