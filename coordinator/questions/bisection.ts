// Decides many candidate subsumptions or types with few tests, by denying them in groups.
/** Claims that some models bear out, and that may hold in all. */
export interface Claims<Claim> {
  /** It has been neither confirmed nor refuted. */
  isOpen(claim: Claim): boolean;
  /** Looks for one model in which all of them fail. With it, it refutes those and any others that it can. */
  refuteTogether(claims: readonly Claim[]): Promise<boolean>;
  confirm(claim: Claim): void;
}

/** Settles every claim. Most are false, and one test then refutes a whole group. */
export async function settleClaims<Claim>(candidates: readonly Claim[], claims: Claims<Claim>): Promise<void> {
  const groups = [candidates];
  for (let next = groups.pop(); next; next = groups.pop()) {
    const group = next.filter((claim) => claims.isOpen(claim));
    if (group.length === 0 || (await claims.refuteTogether(group))) continue;
    if (group.length === 1) claims.confirm(group[0]);
    else groups.push(group.slice(group.length >> 1), group.slice(0, group.length >> 1));
  }
}
