// What each kind of page has, in order. A section whose id is an aspect starts with the axioms that have it.
import { badInput } from "../../../core/errors.ts";
import { disjointClasses, inHierarchy, inherited, members, related } from "./class-facts.ts";
import type { Finder } from "./facts.ts";
import { compared, referrers, types, values } from "./individual-facts.ts";
import { bounds, characteristics, pairs, partners } from "./property-facts.ts";
import type { Named, Subject } from "./subject.ts";

export interface Plan {
  readonly id: string;
  readonly title: string;
  readonly find?: Finder<Named>;
  /** The headings of its facts' rows, if those are all that it has, and so can be saved. */
  readonly columns?: readonly string[];
  /** Its facts are shown as a frame would have them, since no row can hold what they say. */
  readonly isWorded?: boolean;
  /** It takes a test for every other name. */
  readonly isCostly?: boolean;
}

/** The axioms that mention a name and do not describe it. */
export const USAGE = "usage";

const CLASS = ["class"];
const PROPERTY = ["property"];
const INDIVIDUAL = ["individual"];

const usage: Plan = { id: USAGE, title: "Used in", columns: ["axiom", "component", "file", "line"] };

const propertyPlans = (own: readonly Plan[]): Plan[] => [
  { id: "characteristics", title: "Characteristics", find: characteristics, isWorded: true },
  { id: "domains", title: "Domain", find: bounds("domain") },
  { id: "ranges", title: "Range", find: bounds("range") },
  { id: "equivalents", title: "Equivalent to", find: inHierarchy("equivalents") },
  { id: "parents", title: "Subproperty of", find: inHierarchy("superclasses") },
  ...own,
  { id: "disjoints", title: "Disjoint with", find: partners("disjoint"), isCostly: true },
  { id: "children", title: "Subproperties", find: inHierarchy("subclasses"), columns: PROPERTY },
  { id: "pairs", title: "Values", find: pairs, columns: ["subject", "value"] },
  usage,
];

export const PLANS: Readonly<Record<Subject["page"], readonly Plan[]>> = {
  class: [
    { id: "equivalents", title: "Equivalent to", find: inHierarchy("equivalents") },
    { id: "parents", title: "Subclass of", find: inHierarchy("superclasses") },
    { id: "inherited", title: "Inherits", find: inherited, isWorded: true },
    { id: "union", title: "Disjoint union of" },
    { id: "keys", title: "Keys" },
    { id: "disjoints", title: "Disjoint with", find: disjointClasses, isCostly: true },
    { id: "children", title: "Subclasses", find: inHierarchy("subclasses"), columns: CLASS },
    { id: "members", title: "Members", find: members, columns: INDIVIDUAL },
    usage,
  ],
  objectProperty: propertyPlans([
    { id: "chains", title: "Implied by" },
    { id: "inverses", title: "Inverse of", find: partners("inverse"), isCostly: true },
  ]),
  dataProperty: propertyPlans([]),
  individual: [
    { id: "types", title: "Types", find: types },
    { id: "values", title: "Values", find: values, columns: ["property", "value"] },
    { id: "referrers", title: "Value of", find: referrers, columns: ["subject", "property"] },
    { id: "same", title: "Same as", find: compared("sameIndividual") },
    { id: "different", title: "Different from", find: compared("differentIndividuals"), isCostly: true },
    usage,
  ],
  query: [
    { id: "equivalents", title: "Equivalent to", find: related("equivalents"), columns: CLASS },
    { id: "superclasses", title: "Superclasses", find: related("superclasses"), columns: CLASS },
    { id: "subclasses", title: "Subclasses", find: related("subclasses"), columns: CLASS },
    { id: "instances", title: "Instances", find: members, columns: INDIVIDUAL },
  ],
};

export function planOf({ page }: Subject, id: string | null): Plan {
  const plan = PLANS[page].find((each) => each.id === id && (each.find || id === USAGE));
  if (!plan) throw badInput(`this page has no listing "${id}"`);
  return plan;
}
