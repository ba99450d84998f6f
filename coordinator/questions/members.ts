// Says which members of a shared domain the lines of a listing belong to.
import { domainName, isMember } from "../../core/federation/domains.ts";
import type { HierarchyEntry, Membership } from "../../core/logic/questions.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import type { Prover } from "../session/prover.ts";

/** A class belongs to the first member with the strongest stake in it: see node/stakes.ts. */
export async function withOwners(prover: Prover, entries: readonly HierarchyEntry[]): Promise<HierarchyEntry[]> {
  const { manifest } = prover.session;
  const best = new Map<string, { strength: number; name: string }>();
  for (const [member, stakes] of (await askMembers(prover, Topic.TOPIC_CLASS_STAKES)).entries()) {
    for (const stake of stakes) {
      const strength = Number.parseInt(stake, 10);
      const key = domainName(manifest, member) + stake.slice(stake.indexOf(" "));
      if (strength > (best.get(key)?.strength ?? -1))
        best.set(key, { strength, name: manifest.components[member].name });
    }
  }
  return entries.map((entry) => {
    const owner = best.get(`${entry.component} ${entry.iri}`);
    return owner ? { ...entry, members: [owner.name] } : entry;
  });
}

/** An individual belongs to every member of its domain that mentions it. */
export async function withHolders(prover: Prover, list: readonly Membership[], salt?: string): Promise<Membership[]> {
  const { manifest } = prover.session;
  const holders = new Map<string, string[]>();
  for (const [member, individuals] of (await askMembers(prover, Topic.TOPIC_MENTIONED_INDIVIDUALS, salt)).entries()) {
    for (const individual of individuals) {
      const key = `${domainName(manifest, member)} ${individual}`;
      holders.set(key, [...(holders.get(key) ?? []), manifest.components[member].name]);
    }
  }
  return list.map((each) => ({ ...each, members: holders.get(`${each.component} ${each.individual}`) }));
}

function askMembers({ session, context }: Prover, topic: Topic, salt?: string): Promise<string[][]> {
  return Promise.all(
    session.nodes.map((node, index) =>
      isMember(session.manifest, index) ? node.texts(topic, context.statistics, [], salt) : [],
    ),
  );
}
