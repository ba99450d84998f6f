// Makes the assembly of a shared domain from an earlier one, at a cost that follows the assertions that have changed.
import type { Statistics } from "../../core/logic/questions.ts";
import type { Located, Placement, RevisingStep } from "../../core/protocol/assembly.ts";
import { idOfSlot } from "../../core/protocol/messages.ts";
import { shortDigest } from "../../core/protocol/short-digest.ts";
import { askToAssemble, idOfVersions, type Member } from "./assembly.ts";

/** Gives its id, or nothing if the members must read their files again. */
export async function reassembleDomain(
  members: readonly Member[],
  from: string,
  nodeCount: number,
  statistics: Statistics,
): Promise<string | undefined> {
  const versions = idOfVersions(members);
  const isAtAll = (id: string): boolean => members.every(({ introduction }) => introduction.assemblies.includes(id));
  if (!isAtAll(from)) return undefined;
  if (from.startsWith(versions)) return from;
  // Where individuals live depends on the order in which they came, so two ways to the same versions must not mix.
  const assembly = `${versions}.${shortDigest(from)}`;
  if (isAtAll(assembly)) return assembly;
  const take = async <Reply>(step: RevisingStep): Promise<Reply[] | undefined> => {
    const fields = { assembly, revisingJson: JSON.stringify(step) };
    const replies = await Promise.all(members.map((member) => askToAssemble(member, fields, statistics)));
    const news = replies.map(({ newsJson }): Reply | null => JSON.parse(newsJson));
    return news.includes(null) ? undefined : (news as Reply[]);
  };
  const reports = await take<string[]>({ kind: "report", from });
  const digests = [...new Set(reports?.flat())].sort();
  const located = reports && (digests.length === 0 ? [] : await take<Located>({ kind: "locate", from, digests }));
  if (!located) return undefined;
  const freeSlots = located.map(({ freeSlot }) => freeSlot);
  const placements = digests.map((digest, place): Placement => {
    const said = located.map(({ individuals }) => individuals[place]);
    const first = said.findIndex(([, isMentioned]) => isMentioned);
    const id =
      said.find(([known]) => known !== null)?.[0] ?? idOfSlot(freeSlots[first]++, members[first].index, nodeCount);
    return { digest, id, isMentioned: first >= 0 };
  });
  return (await take({ kind: "place", from, placements })) && assembly;
}
