import { badInput, describeOrigin, type Origin } from "../errors.ts";
import { isMotionIri } from "../logic/motion.ts";
import { type Iri, isAnonymous, OWL_NOTHING, OWL_THING, TOP } from "../logic/terms.ts";
import type { ComponentIndex } from "./model.ts";

/** One entry of an `owns` list. */
export interface Claim extends Origin {
  readonly pattern: string;
  readonly owner: ComponentIndex;
}

interface Wildcard {
  readonly claim: Claim;
  /** The texts around the stars. */
  readonly parts: readonly string[];
  readonly literalLength: number;
}

/** Questions bring new names for as long as a service runs, so the cache needs a bound. */
const CACHE_LIMIT = 65_536;

export function createOwnerLookup(
  names: readonly string[],
  claims: readonly Claim[],
): (iri: Iri) => ComponentIndex | undefined {
  const byPattern = indexClaims(names, claims);
  const wildcards = [...byPattern.values()]
    .filter((claim) => claim.pattern.includes("*"))
    .map(toWildcard)
    .sort((a, b) => b.literalLength - a.literalLength);
  const cache = new Map<Iri, ComponentIndex>();

  function search(iri: Iri): ComponentIndex {
    if (iri.startsWith(TOP)) return names.indexOf(iri.slice(TOP.length));
    if (iri === OWL_THING || iri === OWL_NOTHING || isAnonymous(iri) || isMotionIri(iri)) return -1;
    let best = iri.includes("*") ? undefined : byPattern.get(iri);
    let bestLength = best ? iri.length : 0;
    for (const { claim, parts, literalLength } of wildcards) {
      if (literalLength < bestLength) break;
      if (claim.owner === best?.owner || !matches(parts, iri)) continue;
      if (best) {
        throw badInput(
          `<${iri}> has two owners: "${claim.pattern}" of ${names[claim.owner]} and "${best.pattern}" of ` +
            `${names[best.owner]} (${describeOrigin(best)}) match it with equally many literal characters. ` +
            "Make one of the patterns more specific.",
          claim,
        );
      }
      best = claim;
      bestLength = literalLength;
    }
    return best?.owner ?? -1;
  }

  return (iri: Iri): ComponentIndex | undefined => {
    let owner = cache.get(iri);
    if (owner === undefined) {
      owner = search(iri);
      if (cache.size >= CACHE_LIMIT) cache.clear();
      cache.set(iri, owner);
    }
    return owner < 0 ? undefined : owner;
  };
}

function indexClaims(names: readonly string[], claims: readonly Claim[]): Map<string, Claim> {
  const byPattern = new Map<string, Claim>();
  for (const claim of claims) {
    if (claim.pattern.startsWith(TOP) && claim.pattern !== TOP + names[claim.owner]) {
      throw badInput(`"${claim.pattern}" cannot be claimed: top:NAME always belongs to NAME. Remove it.`, claim);
    }
    const earlier = byPattern.get(claim.pattern);
    if (earlier && earlier.owner !== claim.owner) {
      throw badInput(
        `${names[claim.owner]} and ${names[earlier.owner]} (${describeOrigin(earlier)}) both own ` +
          `"${claim.pattern}". Keep it in one of the two owns lists.`,
        claim,
      );
    }
    byPattern.set(claim.pattern, claim);
  }
  return byPattern;
}

function toWildcard(claim: Claim): Wildcard {
  const parts = claim.pattern.split("*");
  return { claim, parts, literalLength: claim.pattern.length - (parts.length - 1) };
}

/** The leftmost place for each inner part leaves the most room for the rest, so nothing is tried twice. */
function matches(parts: readonly string[], iri: Iri): boolean {
  const last = parts.length - 1;
  if (!iri.endsWith(parts[last]) || !iri.startsWith(parts[0])) return false;
  let position = parts[0].length;
  for (let index = 1; index < last; index++) {
    const found = iri.indexOf(parts[index], position);
    if (found < 0) return false;
    position = found + parts[index].length;
  }
  return position <= iri.length - parts[last].length;
}
