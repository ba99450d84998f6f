/** What an update can be checked for, from least to most. Each includes those before it. */
export const CHECKS = ["local", "federation", "consistency", "coherence"] as const;

export type Check = (typeof CHECKS)[number];

export const USUAL_CHECK: Check = "federation";

export function includes(check: Check, other: Check): boolean {
  return CHECKS.indexOf(check) >= CHECKS.indexOf(other);
}

/** Its name in the `UpdateCheck` of node.proto, whose numbers need not be in this order. */
export function wireNameOf(check: Check): `UPDATE_CHECK_${Uppercase<Check>}` {
  return `UPDATE_CHECK_${check.toUpperCase() as Uppercase<Check>}`;
}
