import { describeOrigin } from "../../../core/errors.ts";
import { abbreviate } from "../../../core/federation/curies.ts";
import { namesAboutOwnDomain } from "../../../core/federation/foreign-names.ts";
import type { ComponentIndex, Manifest } from "../../../core/federation/model.ts";
import { Placement } from "../../../core/federation/placement.ts";
import type { Axiom } from "../../../core/logic/axioms.ts";
import type { Iri } from "../../../core/logic/terms.ts";
import { exclusionsOf } from "../draft/exclusions.ts";
import { namesPlacedBy, textOf } from "./evidence.ts";
import type { Ownership } from "./owners.ts";
import type { Survey } from "./survey.ts";

/** Ready to paste into a shell. */
function argument(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function together({ groups }: Survey, first: ComponentIndex, second: ComponentIndex): string {
  const files = [...groups[first].files, ...groups[second].files];
  return `make them one component: ${files.map((file) => argument(`${groups[first].name}=${file}`)).join(" ")}`;
}

/** A question for each individual whose owner it needs to be told. */
export function describeUndecided(
  { groups, ontologies, evidence, speller }: Survey,
  { undecided }: Ownership,
): string[] {
  return undecided.map((iri) => {
    const mentioners = evidence.get(iri)?.mentioners ?? [];
    const places = mentioners.flatMap((index) => ontologies[index].signature.individual.get(iri) ?? []);
    const answers = mentioners.map(
      (index) => `--owns ${argument(`${groups[index].name}=${abbreviate(iri, speller.prefixes)}`)}`,
    );
    return (
      `Nothing shows where the individual ${speller.name(iri)} lives. ` +
      `It is mentioned at ${places.map(describeOrigin).join(" and ")}.\n  Say which: ${answers.join(" or ")}`
    );
  });
}

/** The axioms that speak of another component's domain, which loading would refuse. */
export function describeTrespasses(survey: Survey, manifest: Manifest, { undecided }: Ownership): string[] {
  const { groups, ontologies, evidence, speller } = survey;
  const unknown = new Set(undecided);
  return ontologies.flatMap(({ axioms }, index) => {
    const isForeign = (iri: Iri): boolean => !unknown.has(iri) && (manifest.ownerOf(iri) ?? index) !== index;
    return axioms.flatMap((axiom) => {
      if (axiom.kind === "domain" || axiom.kind === "range") return [];
      const name = namesAboutOwnDomain(axiom, isForeign).find(isForeign);
      if (name === undefined) return [];
      const owner = manifest.ownerOf(name) ?? index;
      const proof = evidence.get(name)?.placers.get(owner);
      const [here, there] = [groups[index].name, groups[owner].name];
      const claim = `--owns ${argument(`${here}=${abbreviate(name, speller.prefixes)}`)}`;
      return [
        speller.axiom(axiom),
        `  A file of ${here} speaks only of its own domain, and ${speller.name(name)} lives in ${there}${proof ? ":" : "."}`,
        ...(proof ? [`    ${speller.axiom(proof)}`] : []),
        `  Move the axiom to ${there}, ${proof || !evidence.has(name) ? "" : `or pass ${claim}, `}or ${together(survey, owner, index)}`,
      ].join("\n");
    });
  });
}

/** An axiom about a contested class that would not reach the members which another component gives that class. */
export interface Loss {
  readonly name: Iri;
  readonly axiom: Axiom;
  readonly statedIn: ComponentIndex;
  readonly lostIn: ComponentIndex;
}

export function findLosses({ ontologies }: Survey, manifest: Manifest, { contested }: Ownership): Loss[] {
  if (contested.size === 0) return [];
  const contestedIn = (axiom: Axiom): Iri[] =>
    (axiom.kind === "disjointClasses"
      ? axiom.classes.flatMap((member) => ("iri" in member ? member.iri : []))
      : namesPlacedBy(axiom)
    ).filter((iri) => contested.has(iri));
  const relevant = ontologies.map(({ axioms }) => axioms.filter((axiom) => contestedIn(axiom).length > 0));
  const stated = relevant.map((axioms) => new Set(axioms.map(textOf)));
  return relevant.flatMap((axioms, statedIn) => {
    const placement = Placement.inComponent(manifest, statedIn);
    const bearsOn = (axiom: Axiom, index: ComponentIndex): boolean =>
      exclusionsOf(axiom).some(
        (members) => members.filter((member) => placement.domainsOf(member, [index]).length > 0).length > 1,
      );
    return axioms.flatMap((axiom): Loss[] => {
      for (const name of contestedIn(axiom)) {
        const lostIn = contested
          .get(name)
          ?.claimants.find((index) => index !== statedIn && bearsOn(axiom, index) && !stated[index].has(textOf(axiom)));
        if (lostIn !== undefined) return [{ name, axiom, statedIn, lostIn }];
      }
      return [];
    });
  });
}

export function describeLoss(survey: Survey, { name, axiom, statedIn, lostIn }: Loss): string {
  const { groups, evidence, speller } = survey;
  const proof = evidence.get(name)?.placers.get(lostIn);
  const [here, there] = [groups[statedIn].name, groups[lostIn].name];
  return [
    speller.axiom(axiom),
    `  It would hold only within ${here}, but ${speller.name(name)} has members in ${there} too${proof ? ":" : "."}`,
    ...(proof ? [`    ${speller.axiom(proof)}`] : []),
    `  State it in ${there}, or accept that with --common ${argument(abbreviate(name, speller.prefixes))}, ` +
      `or ${together(survey, statedIn, lostIn)}`,
  ].join("\n");
}
