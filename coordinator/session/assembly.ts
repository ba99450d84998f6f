// Takes the members of a shared domain through the reading of their files, and hands each the schemas of the others.
// The coordinator passes schemas on unread.

import type { ComponentIndex } from "../../core/federation/model.ts";
import { planReading, type ReadingPlan } from "../../core/federation/reading-plan.ts";
import { readingAsLabel } from "../../core/formats/names.ts";
import { EVIDENCE } from "../../core/formats/source.ts";
import type { Statistics } from "../../core/logic/questions.ts";
import type { Entity, Iri } from "../../core/logic/terms.ts";
import type { Kinds, ReadingNews, ReadingStep } from "../../core/protocol/assembly.ts";
import { pack } from "../../core/protocol/rounds.ts";
import { shortDigest } from "../../core/protocol/short-digest.ts";
import { Assemble, type Assembled, type Introduction } from "../../proto/generated/ontofed/v1/round.ts";
import type { NodeLink } from "../rounds/node-link.ts";
import { findHomes } from "./overlaps.ts";

export interface Member {
  readonly index: ComponentIndex;
  readonly node: NodeLink;
  readonly introduction: Introduction;
}

/** Gives the id of the assembly. Members that have been through it already, for any coordinator, do nothing. */
export async function assembleDomain(
  members: readonly Member[],
  nodeCount: number,
  statistics: Statistics,
): Promise<string> {
  const assembly = idOfVersions(members);
  const known = members[0].introduction.assemblies.findLast(
    (id) => id.startsWith(assembly) && members.every(({ introduction }) => introduction.assemblies.includes(id)),
  );
  if (known !== undefined) return known;
  const ask = (member: Member, fields: Partial<Assemble>): Promise<Assembled> =>
    askToAssemble(member, { assembly, ...fields }, statistics);
  const hear = async (member: Member, fields: Partial<Assemble>): Promise<ReadingNews> =>
    JSON.parse((await ask(member, fields)).newsJson);

  const first = await Promise.all(members.map((member) => hear(member, { isFirst: true })));
  const plans = planReading(first.map(({ outlines = [] }) => outlines));
  await readTogether(members, plans, (member, step) => hear(member, { stepJson: JSON.stringify(step) }));
  const shares = await Promise.all(members.map((member) => ask(member, {})));
  const homes = findHomes(
    members.map(({ index }, at) => ({ index, digests: shares[at].digests })),
    nodeCount,
  );
  await Promise.all(
    members.map((member, own) => {
      const parcels = (part: "vocabulary" | "schema"): Assemble["schemas"] =>
        members.flatMap(({ index }, at) => (at === own ? [] : [{ peer: index, payload: shares[at][part] }]));
      const schemas = own === 0 || shares[own].hasData ? parcels("schema") : [];
      return ask(member, { vocabularies: parcels("vocabulary"), schemas, homes: pack(homes[own]) });
    }),
  );
  return assembly;
}

/** The id of an assembly that is read whole. That of one which is made from another starts with it. */
export function idOfVersions(members: readonly Member[]): string {
  return shortDigest(members.map(({ introduction }) => introduction.stamp).join());
}

export function askToAssemble({ node }: Member, fields: Partial<Assemble>, statistics: Statistics): Promise<Assembled> {
  const value = { ...Assemble.decode(new Uint8Array()), ...fields };
  return node.ask({ $case: "assemble", value }, "assembled", statistics);
}

type Take = (member: Member, step: ReadingStep) => Promise<ReadingNews>;

/** What the members have said of the kinds of names, and how much of it each has heard. */
class KindLog {
  private readonly entries: (readonly [Iri, number, Member])[] = [];
  private readonly known = new Map<Iri, number>();
  private readonly heard = new Map<Member, number>();

  /** Says whether any of it was new. */
  add(member: Member, kinds: Kinds = []): boolean {
    const { length } = this.entries;
    for (const [iri, bits] of kinds) {
      const before = this.known.get(iri) ?? 0;
      if ((before | bits) === before) continue;
      this.known.set(iri, before | bits);
      this.entries.push([iri, bits, member]);
    }
    return this.entries.length > length;
  }

  takeFor(member: Member): Kinds {
    const unheard = this.entries.slice(this.heard.get(member) ?? 0).filter((entry) => entry[2] !== member);
    this.heard.set(member, this.entries.length);
    return unheard.map(([iri, bits]) => [iri, bits]);
  }
}

async function readTogether(members: readonly Member[], plans: readonly ReadingPlan[], take: Take): Promise<void> {
  const log = new KindLog();
  const takeAll = async (some: readonly Member[], stepOf: (member: Member) => ReadingStep): Promise<ReadingNews[]> => {
    const news = await Promise.all(some.map((member) => take(member, stepOf(member))));
    for (const [at, { kinds }] of news.entries()) log.add(some[at], kinds);
    return news;
  };
  const declared = await takeAll(members, (member) => ({
    kind: "declare",
    plan: plans[members.indexOf(member)],
    members: members.map(({ node }) => node.name),
  }));
  const listeners = members.filter((_, at) => declared[at].needsKinds);
  const learnt = await takeAll(listeners, (member) => ({ kind: "learn", kinds: log.takeFor(member) }));
  await inferInTurn(new Set(listeners.filter((_, at) => learnt[at].hasUndeclared)), log, take);
  await takeAll(listeners, (member) => ({ kind: "axioms", kinds: log.takeFor(member) }));
  const mapped = await takeAll(members, (member) => ({
    kind: "mappings",
    kinds: listeners.includes(member) ? log.takeFor(member) : [],
  }));
  // In turn, since the first annotation that uses a feature gives it its namespace.
  for (const [at, { tokens }] of mapped.entries()) {
    if (!tokens) continue;
    const found = await findNames(tokens, (asked) => takeAll(members, () => ({ kind: "find", tokens: asked })));
    await take(members[at], { kind: "annotations", found });
  }
}

/** A label may stand in one member's file, and all else about its name in another's. */
async function findNames(
  tokens: readonly string[],
  ask: (tokens: readonly string[]) => Promise<ReadingNews[]>,
): Promise<(readonly [string, Entity[]])[]> {
  const foundIn = (news: readonly ReadingNews[], place: number): Entity[] =>
    news.flatMap(({ found }) => found?.[place] ?? []);
  const first = await ask(tokens);
  const entries = tokens.map((token, place) => [token, foundIn(first, place)] as const);
  const labelled = entries.flatMap(([token, entities], place) => {
    if (entities.length > 0 && readingAsLabel(token) > 0) return [];
    return first.flatMap((news) => news.labelled?.[place] ?? []).map((iri) => ({ iri, entities }));
  });
  const second = labelled.length > 0 ? await ask(labelled.map(({ iri }) => `<${iri}>`)) : [];
  for (const [place, { entities }] of labelled.entries()) entities.push(...foundIn(second, place));
  return entries;
}

/** In turn, as files that are read together are: where the evidence conflicts, the first one decides. */
async function inferInTurn(unsure: Set<Member>, log: KindLog, take: Take): Promise<void> {
  for (const evidence of EVIDENCE) {
    const stale = new Set(unsure);
    while ([...unsure].some((member) => stale.has(member))) {
      for (const member of unsure) {
        if (!stale.delete(member)) continue;
        const { kinds, hasUndeclared } = await take(member, { kind: "infer", evidence, kinds: log.takeFor(member) });
        if (!hasUndeclared) unsure.delete(member);
        if (log.add(member, kinds)) for (const other of unsure) if (other !== member) stale.add(other);
      }
    }
  }
}
