import { describeOrigin, type Origin } from "../../../core/errors.ts";
import { forward } from "../../../core/federation/inclusions.ts";
import type { MissingPair } from "../../../core/federation/link-checks.ts";
import { describePair } from "../../../core/federation/pairs.ts";
import { Placement } from "../../../core/federation/placement.ts";
import { forEachName } from "../../../core/logic/names.ts";
import type { Ontology } from "../../../core/logic/ontology.ts";
import { type Iri, invert, OWL } from "../../../core/logic/terms.ts";
import type { Loan } from "./borrowed.ts";
import type { Linking } from "./links.ts";
import type { Ownership } from "./owners.ts";
import type { Survey } from "./survey.ts";

const MOST_NAMES_SHOWN = 5;

/** The axiom that called for a pair. A line can hold several. */
export function describeNeed({ ontologies, speller }: Survey, need: Origin & { readonly property: Iri }): string {
  for (const { axioms } of ontologies) {
    for (const axiom of axioms) {
      if (axiom.line !== need.line || axiom.file !== need.file) continue;
      let isAboutIt = false;
      forEachName(axiom, (_, iri) => {
        isAboutIt ||= iri === need.property;
      });
      if (isAboutIt) return speller.axiom(axiom);
    }
  }
  return describeOrigin(need);
}

export function describeBuiltInNeeds(survey: Survey, { draft, needs }: Linking): string[] {
  return needs
    .filter(({ property }) => property.startsWith(OWL))
    .map(
      (need) =>
        `${describeNeed(survey, need)}\n  ${survey.speller.name(need.property)} would have to cross ` +
        `${describePair(draft, need)}, but it stays within a component.\n  Use a property of your own in its place.`,
    );
}

/** A node does not open another component's file, and so misses the declarations in it. */
export function describeMisreadings({ ontologies, speller }: Survey, whole: Ontology): string[] {
  const kinds = [
    ["objectProperty", "an object"],
    ["dataProperty", "a data"],
  ] as const;
  return ontologies.flatMap(({ signature }) =>
    kinds.flatMap(([kind, words]) =>
      [...signature[kind]]
        .filter(([iri]) => !whole.signature[kind].has(iri))
        .map(
          ([iri, origin]) =>
            `${describeOrigin(origin)}: without the other files, ${speller.name(iri)} is read as ${words} property. Declare it in this one too.`,
        ),
    ),
  );
}

export function describeAdoptions({ groups, speller }: Survey, { adopted, owners }: Ownership): string[] {
  return groups.flatMap(({ name }, index) => {
    const own = adopted.filter((iri) => owners.get(iri) === index);
    if (own.length === 0) return [];
    return (
      `${name} is taken to own ${speller.list(own, MOST_NAMES_SHOWN)}, from outside its namespace. ` +
      "Use --common for a class that other components have members of too."
    );
  });
}

/** Edges that the files use and a domain or range rules out. In one ontology they would only give their end a class. */
export function describeBarredPairs(survey: Survey, { draft, needs }: Linking): string[] {
  const placement = new Placement(draft, draft.ownerOf, draft.ownerOf);
  const describe = (need: MissingPair): string[] => {
    const property = forward(need.property);
    const ends = [[property, need.from] as const, [invert(property), need.to] as const];
    const [bound] = ends.flatMap(([direction, end]) =>
      survey.bounds.domainsOf(direction).filter((each) => placement.domainsOf(each.class, [end]).length === 0),
    );
    if (!bound) return [];
    return [
      `${describeNeed(survey, need)}\n  It uses ${survey.speller.name(need.property)} on the pair ` +
        `${describePair(draft, need)}, where this leaves no edge possible:\n    ${survey.speller.axiom(bound)}`,
    ];
  };
  return needs.filter(({ reason }) => /restriction|assertion/.test(reason)).flatMap(describe);
}

/** What a component counts on, and will not be told because the property stays local. */
export function describeUnmetLoans({ groups, speller }: Survey, { draft }: Linking, loans: readonly Loan[]): string[] {
  return loans
    .filter(({ property }) => !draft.links.has(property) && !property.startsWith(OWL))
    .map(
      ({ property, axiom, lender, borrower }) =>
        `${speller.axiom(axiom)}\n  It holds only within ${groups[lender].name}, as ${speller.name(property)} cannot ` +
        `be a link. ${groups[borrower].name} uses that property too: state the axiom there if it should hold there.`,
    );
}
