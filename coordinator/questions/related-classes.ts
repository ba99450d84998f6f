// The named classes above, below and equivalent to a class expression.
import { allDomains, domainName } from "../../core/federation/domains.ts";
import { named, not } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { CONTRADICTION, type ConceptId, EVERYTHING, negate } from "../../core/logic/ids.ts";
import type { ClassRelation, HierarchyEntry } from "../../core/logic/questions.ts";
import { type Iri, OWL_NOTHING, OWL_THING } from "../../core/logic/terms.ts";
import { UNSETTLED } from "../../core/protocol/rounds.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { forEachAtOnce } from "../rounds/waiting.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { settleClaims } from "./bisection.ts";
import { type ClassTable, fetchClassTable } from "./class-table.ts";
import { findSupers } from "./classification.ts";
import { fetchNames, listClasses, namesOfKind } from "./listings.ts";
import { Taxonomy } from "./taxonomy.ts";

/** A domain's classes. */
interface Reported {
  readonly table: ClassTable;
  readonly names: readonly Iri[];
  readonly concepts: ReadonlyMap<Iri, ConceptId>;
  /** Those that it owns or that are common, and that only other domains mention. No reading of a model shows them. */
  readonly unread: readonly Iri[];
}

export function classTaxonomy(prover: Prover): Promise<Taxonomy> {
  return prover.share("class taxonomy", async () => {
    const { manifest } = prover.session;
    let entries = await listClasses(prover, { all: true, onlyNew: false });
    for (const domain of await reportedClasses(prover)) {
      if (domain.unread.length > 0)
        entries = await withUnread(prover, domain, domainName(manifest, domain.table.node), entries);
    }
    const filled = new Map<Iri, number>();
    for (const { iri, universal } of entries) if (universal) filled.set(iri, (filled.get(iri) ?? 0) + 1);
    const universal = [...filled].flatMap(([iri, count]) => (count === allDomains(manifest).length ? [iri] : []));
    return new Taxonomy(entries, { top: OWL_THING, bottom: OWL_NOTHING, universal });
  });
}

async function withUnread(
  prover: Prover,
  domain: Reported,
  component: string,
  entries: readonly HierarchyEntry[],
): Promise<HierarchyEntry[]> {
  const all = [...entries];
  await forEachAtOnce([...entries.entries()], async ([at, entry]) => {
    if (entry.component !== component || entry.empty) return;
    all[at] = {
      ...entry,
      parents: [...entry.parents, ...(await unreadAbove(prover, domain, domain.concepts.get(entry.iri) as ConceptId))],
    };
  });
  for (const iri of domain.unread) {
    const above = await supersIn(prover, domain, domain.concepts.get(iri) as ConceptId);
    all.push({
      iri,
      component,
      empty: !above,
      universal: false,
      equivalents: [],
      parents: above?.filter((other) => other !== iri) ?? [],
    });
  }
  return all;
}

function reportedClasses(prover: Prover): Promise<Reported[]> {
  const { session, context } = prover;
  return prover.share("reported classes", async () => {
    const names = await fetchNames(prover, Topic.TOPIC_CLASS_NAMES);
    const leads = allDomains(session.manifest);
    const read = names.map((list) => new Set(list));
    const isUnread = (iri: Iri, lead: number): boolean =>
      !read[lead].has(iri) && (session.manifest.ownerOf(iri) ?? lead) === lead;
    const all = await namesOfKind(prover, Topic.TOPIC_ALL_CLASS_NAMES);
    const others = [...all].filter((iri) => leads.some((lead) => isUnread(iri, lead)));
    const compiled =
      others.length === 0
        ? []
        : await session.prepare([...others.map(named), ...others.map(named).map(not)], {}, context);
    return Promise.all(
      leads.map(async (lead) => {
        const table = await fetchClassTable(prover, lead);
        const unread = others.flatMap((iri, at) => (isUnread(iri, lead) ? [[iri, compiled[lead][at]] as const] : []));
        const concepts = new Map([
          [OWL_THING, EVERYTHING],
          ...names[lead].map((iri, at) => [iri, table.concepts[at]] as const),
          ...unread,
        ]);
        return { table, names: names[lead], concepts, unread: unread.map(([iri]) => iri) };
      }),
    );
  });
}

/** Nothing if the concept is unsatisfiable. */
async function supersIn(prover: Prover, domain: Reported, concept: ConceptId): Promise<Iri[] | undefined> {
  const { table, names } = domain;
  const extended = {
    node: table.node,
    concepts: [...table.concepts, concept],
    verdicts: [...table.verdicts, UNSETTLED],
    above: [...table.above, []],
  };
  const supers =
    concept === CONTRADICTION ? undefined : await findSupers(prover, extended, table.concepts.length, names.length);
  return supers && [...supers.flatMap((at) => names[at] ?? []), ...(await unreadAbove(prover, domain, concept))];
}

async function unreadAbove(prover: Prover, { table, concepts, unread }: Reported, concept: ConceptId): Promise<Iri[]> {
  const above: Iri[] = [];
  await settleClaims(unread, {
    isOpen: () => true,
    confirm: (iri) => above.push(iri),
    refuteTogether: async (iris) =>
      (await prover.testElement(table.node, [
        concept,
        ...iris.map((iri) => negate(concepts.get(iri) as ConceptId)),
      ])) !== undefined,
  });
  return above;
}

/** Equivalent classes, and owl:Thing, are among them. */
export async function classesAbove(
  prover: Prover,
  expression: ClassExpression,
  owners: Owners,
): Promise<readonly Iri[]> {
  const taxonomy = await classTaxonomy(prover);
  if (expression.kind === "class" && taxonomy.has(expression.iri)) return taxonomy.above(expression.iri);
  const concepts = await prover.session.prepare([expression], owners, prover.context);
  const sets: Set<Iri>[] = [];
  await forEachAtOnce(await reportedClasses(prover), async (domain) => {
    const supers = await supersIn(prover, domain, concepts[domain.table.node][0]);
    if (supers) sets.push(new Set([OWL_THING, ...supers]));
  });
  return [...(sets[0] ?? taxonomy.names)].filter((iri) => sets.every((set) => set.has(iri)));
}

/** Equivalent classes, and the empty ones, are among them. With `among`, no other class is tested. */
export async function classesBelow(
  prover: Prover,
  expression: ClassExpression,
  owners: Owners,
  among?: readonly Iri[],
): Promise<readonly Iri[]> {
  const taxonomy = await classTaxonomy(prover);
  if (expression.kind === "class" && taxonomy.has(expression.iri)) return taxonomy.below(expression.iri);
  const supers = await classesAbove(prover, expression, owners);
  if (supers.includes(OWL_NOTHING)) return taxonomy.below(OWL_NOTHING);
  const wanted = among && new Set(among);
  const candidates = taxonomy
    .outermost(supers, "below")
    .map((iri) => new Set(taxonomy.below(iri)))
    .reduce(
      (common, set) => common.filter((iri) => set.has(iri)),
      taxonomy.names.filter((iri) => wanted?.has(iri) ?? true),
    );
  const outside = await prover.session.prepare([not(expression)], owners, prover.context);
  const reported = await reportedClasses(prover);
  const escapes = async (iri: Iri): Promise<boolean> => {
    for (const { table, concepts } of reported) {
      const concept = concepts.get(iri);
      if (concept !== undefined && (await prover.testElement(table.node, [concept, outside[table.node][0]])))
        return true;
    }
    return false;
  };
  // Most classes are not below it. Each that is not spares the tests of all above it, so the specific ones go first.
  const refuted = new Set<Iri>();
  const sorted = candidates.toSorted((one, other) => taxonomy.above(other).length - taxonomy.above(one).length);
  await forEachAtOnce(sorted, async (iri) => {
    if (taxonomy.isEmpty(iri) || refuted.has(iri) || !(await escapes(iri))) return;
    for (const above of taxonomy.above(iri)) refuted.add(above);
  });
  return candidates.filter((iri) => !refuted.has(iri));
}

export async function classesEquivalentTo(prover: Prover, expression: ClassExpression, owners: Owners): Promise<Iri[]> {
  const supers = await classesAbove(prover, expression, owners);
  const below = new Set(await classesBelow(prover, expression, owners, supers));
  return supers.filter((iri) => below.has(iri));
}

/** As in a listing of the hierarchy, owl:Thing and owl:Nothing appear only as equivalents. */
export async function listRelatedClasses(
  prover: Prover,
  expression: ClassExpression,
  owners: Owners,
  relation: ClassRelation,
  all: boolean,
): Promise<Iri[]> {
  const equivalents = await classesEquivalentTo(prover, expression, owners);
  if (relation === "equivalents") return equivalents;
  const leftOut = new Set([...equivalents, OWL_THING, OWL_NOTHING]);
  const related = await (relation === "subclasses" ? classesBelow : classesAbove)(prover, expression, owners);
  const strict = related.filter((iri) => !leftOut.has(iri));
  return all ? strict : (await classTaxonomy(prover)).outermost(strict, relation === "subclasses" ? "above" : "below");
}
