// The named classes above, below and equivalent to a class expression.
import { allDomains } from "../../core/federation/domains.ts";
import { not } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { CONTRADICTION } from "../../core/logic/ids.ts";
import type { ClassRelation } from "../../core/logic/questions.ts";
import { type Iri, OWL_NOTHING, OWL_THING } from "../../core/logic/terms.ts";
import { UNSETTLED } from "../../core/protocol/rounds.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { forEachAtOnce } from "../rounds/waiting.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { type ClassTable, fetchClassTable } from "./class-table.ts";
import { findSupers } from "./classification.ts";
import { fetchNames, listClasses } from "./listings.ts";
import { Taxonomy } from "./taxonomy.ts";

interface Reported {
  readonly table: ClassTable;
  readonly names: readonly Iri[];
  readonly places: ReadonlyMap<Iri, number>;
}

export function classTaxonomy(prover: Prover): Promise<Taxonomy> {
  return prover.share("class taxonomy", async () => {
    const entries = await listClasses(prover, { all: true, onlyNew: false });
    const filled = new Map<Iri, Set<string>>();
    for (const { iri, component, universal } of entries)
      if (universal) filled.set(iri, (filled.get(iri) ?? new Set<string>()).add(component));
    const count = allDomains(prover.session.manifest).length;
    const universal = [...filled].flatMap(([iri, domains]) => (domains.size === count ? [iri] : []));
    return new Taxonomy(entries, { top: OWL_THING, bottom: OWL_NOTHING, universal });
  });
}

function reportedClasses(prover: Prover): Promise<Reported[]> {
  return prover.share("reported classes", async () => {
    const names = await fetchNames(prover, Topic.TOPIC_CLASS_NAMES);
    return Promise.all(
      allDomains(prover.session.manifest).map(async (lead) => ({
        table: await fetchClassTable(prover, lead),
        names: names[lead],
        places: new Map(names[lead].map((iri, index) => [iri, index])),
      })),
    );
  });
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
  await forEachAtOnce(await reportedClasses(prover), async ({ table, names }) => {
    const [concept] = concepts[table.node];
    if (concept === CONTRADICTION) return;
    const extended = {
      node: table.node,
      concepts: [...table.concepts, concept],
      verdicts: [...table.verdicts, UNSETTLED],
      above: [...table.above, []],
    };
    const supers = await findSupers(prover, extended, table.concepts.length, names.length);
    if (supers) sets.push(new Set([OWL_THING, ...supers.flatMap((at) => names[at] ?? [])]));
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
    for (const { table, places } of reported) {
      const concept = iri === OWL_THING ? table.concepts.at(-1) : table.concepts[places.get(iri) ?? -1];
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
