// Compares two sets of versions of one federation. Individuals go by salted digests until they are known to differ, so
// that only the names in the answer leave their nodes.
import { randomUUID } from "node:crypto";
import {
  type Conclusions,
  compare,
  type Difference,
  type Inclusion,
  sortDifference,
} from "../../core/logic/differences.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import type { Prover } from "../session/prover.ts";
import { fetchNames, listClasses, listMemberships } from "./listings.ts";

/** Runs a task against one set of versions. */
export type Side = <Result>(task: (prover: Prover) => Promise<Result>) => Promise<Result>;

/** `shorten` may leave some of it out, before any name is fetched. */
export async function compareSides(
  before: Side,
  after: Side,
  shorten: (whole: Difference) => Difference,
): Promise<Difference> {
  const salt = randomUUID();
  const conclude = async (prover: Prover): Promise<Conclusions | undefined> => {
    if (!(await prover.isConsistent())) return undefined;
    const options = { all: true, onlyNew: false, members: true };
    return { classes: await listClasses(prover, options), individuals: await listMemberships(prover, options, salt) };
  };
  const difference = shorten(compare(await before(conclude), await after(conclude)));
  const names = (side: Side, list: "gainedTypes" | "lostTypes"): Promise<Map<string, Iri>> => {
    const digests = new Set(difference.components.flatMap((changes) => changes[list].map(({ subject }) => subject)));
    return digests.size === 0 ? Promise.resolve(new Map()) : side((prover) => namesBehind(prover, digests, salt));
  };
  const known = new Map([...(await names(before, "lostTypes")), ...(await names(after, "gainedTypes"))]);
  const named = (type: Inclusion): Inclusion => ({ ...type, subject: known.get(type.subject) as Iri });
  const components = difference.components.map((changes) => ({
    ...changes,
    gainedTypes: changes.gainedTypes.map(named),
    lostTypes: changes.lostTypes.map(named),
  }));
  return sortDifference({ ...difference, components });
}

async function namesBehind(prover: Prover, wanted: ReadonlySet<string>, salt: string): Promise<Map<string, Iri>> {
  const { session, context } = prover;
  const names = new Map<string, Iri>();
  for (const [node, digests] of (await fetchNames(prover, Topic.TOPIC_INDIVIDUAL_NAMES, salt)).entries()) {
    const places = [...digests.keys()].filter((place) => wanted.has(digests[place]));
    if (places.length === 0) continue;
    const iris = await session.nodes[node].texts(Topic.TOPIC_INDIVIDUAL_NAMES, context.statistics, places);
    for (const [at, iri] of iris.entries()) names.set(digests[places[at]], iri);
  }
  return names;
}
