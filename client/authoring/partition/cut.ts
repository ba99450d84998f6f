import type { Iri } from "../../../core/logic/terms.ts";
import { Flow } from "./flow.ts";
import type { Cause, Group, Groups } from "./groups.ts";
import { MOST_PARTS, membersOf, only } from "./masks.ts";
import type { Theory } from "./theory.ts";

/** A division of the names into parts that keeps every axiom. */
export interface Cut {
  readonly theory: Theory;
  readonly common: ReadonlySet<Iri>;
  readonly groups: Groups;
  /** The largest first. An ontology without classes and individuals has none, and yet makes one component. */
  readonly parts: readonly Group[];
  readonly flow: Flow;
  /** The last cut that was tried with more common classes, and that did not divide the largest part enough. */
  readonly deeper?: Cut;
  partOf(name: Iri): number | undefined;
}

/** Each is a node to run, and a file to keep. */
const MOST_COMPONENTS = 12;
const LEAST_INDIVIDUALS_ALONE = 10;

/** Merges groups until no axiom is in conflict and the parts are worth having. It changes `groups`. */
export function settle(theory: Theory, common: ReadonlySet<Iri>, groups: Groups): Cut {
  for (let most = MOST_PARTS; ; ) {
    const all = groups.list();
    if (all.length > most) groups.gather(all.slice(most - 1));
    const parts = groups.list();
    const numbers = new Map<Group | undefined, number>(parts.map((group, index) => [group, index]));
    const partOf = (name: Iri): number | undefined => numbers.get(groups.of(name));
    const cut = { theory, common, groups, parts, partOf, flow: new Flow(theory, parts.length || 1, partOf) };
    const { universal } = theory;

    if (universal && parts.length > 1) merge(cut, [...parts.keys()], { kind: "scope", axioms: [universal] });
    else if (cut.flow.conflicts.length > 0) {
      for (const { parts, rule } of cut.flow.conflicts)
        merge(cut, membersOf(parts), { kind: "scope", axioms: [rule.axiom] });
    } else {
      const loners = lonersOf(cut);
      if (loners.length > 0) groups.gather([parts[0], ...loners]);
      else if (parts.length > MOST_COMPONENTS) most = MOST_COMPONENTS;
      else return cut;
    }
  }
}

/** The cut is spent afterwards: `settle` its groups again. */
export function merge({ groups, parts }: Cut, [first, ...others]: readonly number[], cause: Cause): void {
  for (const other of others) groups.tie(parts[first].leader, parts[other].leader, cause);
}

/** The parts of one class that no link touches, and those of a few individuals with no class. */
function lonersOf({ theory, parts, flow }: Cut): Group[] {
  let linked = 0;
  for (const iri of theory.ontology.signature.objectProperty.keys()) {
    for (const { from, to } of flow.edges.pairsOf(iri)) if (from !== to) linked |= only(from) | only(to);
  }
  const isLoner = ({ names }: Group, index: number): boolean =>
    names.some((iri) => theory.ontology.signature.class.has(iri))
      ? names.length === 1 && (linked & only(index)) === 0
      : names.length < LEAST_INDIVIDUALS_ALONE;
  return parts.filter((part, index) => index > 0 && isLoner(part, index));
}
