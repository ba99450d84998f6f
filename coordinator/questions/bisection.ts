// Decides many candidate subsumptions or types with few tests, by denying them in groups.
import { forEachAtOnce } from "../rounds/waiting.ts";

/** Claims that some models bear out, and that may hold in all. */
export interface Claims<Claim> {
  /** It has been neither confirmed nor refuted. */
  isOpen(claim: Claim): boolean;
  /** Looks for one model in which all of them fail. With it, it refutes those and any others that it can. */
  refuteTogether(claims: readonly Claim[]): Promise<boolean>;
  confirm(claim: Claim): void;
}

const MOST_PARTS = 12;

/**
 * Settles every claim. Most are false, and one test then refutes a whole group. A group that has a true one is halved,
 * or cut finer if `width` tests can run side by side.
 */
export async function settleClaims<Claim>(
  candidates: readonly Claim[],
  claims: Claims<Claim>,
  width = 1,
): Promise<void> {
  const group = candidates.filter((claim) => claims.isOpen(claim));
  if (group.length === 0 || (await claims.refuteTogether(group))) return;
  if (group.length === 1) return claims.confirm(group[0]);
  const count = Math.max(2, Math.min(width, MOST_PARTS, group.length));
  const edge = (part: number): number => Math.floor((part * group.length) / count);
  const parts = Array.from({ length: count }, (_, part) => group.slice(edge(part), edge(part + 1)));
  await forEachAtOnce(parts, (part) => settleClaims(part, claims, width), width);
}
