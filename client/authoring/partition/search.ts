import { type Iri, isAnonymous, OWL } from "../../../core/logic/terms.ts";
import { type Cut, settle } from "./cut.ts";
import { Flow } from "./flow.ts";
import type { Hierarchy } from "./hierarchy.ts";
import type { Theory } from "./theory.ts";
import { tieNames } from "./ties.ts";

/** A part with more than this share of the classes is worth cutting below its top classes. */
const DOMINANT_SHARE = 2 / 3;
/** In a smaller part, that would only set close kin apart. */
const LEAST_CLASSES_TO_OPEN = 20;
/** Common classes must shrink the largest part to this share, counting themselves as part of it. */
const WORTHWHILE_SHARE = 0.85;
const MOST_LEVELS = 6;

/** The finest cut without common classes. If one part dominates that, upper classes become common, level by level. */
export function findCut(theory: Theory, hierarchy: Hierarchy, leastClassesToOpen = LEAST_CLASSES_TO_OPEN): Cut {
  const classes = theory.ontology.signature.class;
  const cutWith = (common: ReadonlySet<Iri>): Cut => settle(theory, common, tieNames(theory, hierarchy, common));
  const coreOf = ({ parts }: Cut): Iri[] =>
    parts.at(0)?.names.filter((iri) => classes.has(iri) && theory.used.has(iri)) ?? [];
  const burdenOf = (cut: Cut): number => coreOf(cut).length + cut.common.size;

  let best = cutWith(new Set());
  const total = [...classes.keys()].filter((iri) => theory.used.has(iri)).length;
  const isGood = (): boolean => burdenOf(best) <= DOMINANT_SHARE * total || theory.universal !== undefined;
  let latest = best;
  for (let level = 0, seeds: Iri[] = []; level < MOST_LEVELS && !isGood(); level++) {
    const common = closeCommon(theory, hierarchy, seeds, total / 2);
    if (!common) break;
    if (common.size > 0) latest = cutWith(common);
    if (latest.parts.length > best.parts.length && burdenOf(latest) <= WORTHWHILE_SHARE * burdenOf(best)) best = latest;
    const core = coreOf(latest);
    const tops = hierarchy.topsOf(core).filter((iri) => 4 * hierarchy.sizeOf(iri) >= core.length);
    if (core.length < leastClassesToOpen || tops.length === 0) break;
    seeds = [...common, ...tops];
  }
  return latest === best ? best : { ...best, deeper: latest };
}

/** Adds the classes that must be common if these are: those that would keep even a part with no names from standing apart. */
function closeCommon(theory: Theory, hierarchy: Hierarchy, seeds: readonly Iri[], most: number): Set<Iri> | undefined {
  const common = new Set<Iri>();
  const isOwned = (iri: Iri): boolean => !common.has(iri) && !iri.startsWith(OWL);
  const isIndividual = (iri: Iri): boolean => isAnonymous(iri) || theory.ontology.signature.individual.has(iri);
  const { class: classes } = theory.ontology.signature;
  for (let wanted = seeds; ; ) {
    for (const iri of wanted) for (const name of [iri, ...hierarchy.above(iri)]) common.add(name);
    if (common.size > most || [...common].some(isIndividual)) return undefined;
    const { conflicts } = new Flow(theory, 2, (iri) =>
      isOwned(iri) && (classes.has(iri) || isIndividual(iri)) ? 0 : undefined,
    );
    if (conflicts.length === 0) return common;
    wanted = conflicts.flatMap(({ names }) => names.filter(isOwned));
    if (wanted.length === 0) return undefined;
  }
}
