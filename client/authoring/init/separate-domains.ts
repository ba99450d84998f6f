import { basename } from "node:path";
import { badInput, type OntofedError } from "../../../core/errors.ts";
import { STANDARD_PREFIXES } from "../../../core/federation/curies.ts";
import { readOntology } from "../../../core/formats/read.ts";
import type { Ontology, ReadingOptions } from "../../../core/logic/ontology.ts";
import type { Entity, Iri } from "../../../core/logic/terms.ts";
import { Bounds } from "../draft/bounds.ts";
import { chooseClaims } from "../draft/claims.ts";
import { type Draft, type Remarks, startDraft } from "../draft/draft.ts";
import { choosePrefixes, countOf, Speller } from "../draft/names.ts";
import { findLoans } from "./borrowed.ts";
import {
  describeAdoptions,
  describeBarredPairs,
  describeBuiltInNeeds,
  describeMisreadings,
  describeNeed,
  describeUnmetLoans,
} from "./cautions.ts";
import { gatherEvidence } from "./evidence.ts";
import { findHomes } from "./homes.ts";
import { findLinks, type Linking } from "./links.ts";
import { describeLoss, describeTrespasses, describeUndecided, findLosses } from "./obstacles.ts";
import { decideOwners, type Ownership } from "./owners.ts";
import { type Group, groupFiles, type Sources } from "./sources.ts";
import type { Survey } from "./survey.ts";
import { type Hints, readHints } from "./told.ts";

export interface DraftOptions extends Hints {
  /** Where the manifest is to be. */
  readonly out: string;
}

export interface Proposal {
  readonly draft: Draft;
  readonly remarks: Remarks;
}

export const HEADING = "A federation, as `ontofed init` worked it out from the files. It is yours to edit.";

const NOT_YET = "these files are not yet a federation, and nothing was written:\n";
const MOST_OBSTACLES = 10;
const MOST_WARNINGS = 3;
const MOST_COMMON_SHOWN = 12;

/** Works out a manifest in which each component has a domain of its own, or throws what is in the way. */
export async function proposeSeparate(
  sources: Sources,
  options: DraftOptions,
  warn: (message: string) => void,
): Promise<Proposal> {
  const { whole, motion, reading } = sources;
  const { groups, shared } = await groupFiles(sources);
  const survey = await surveyFiles(groups, whole, reading);
  const ownership = decideOwners(survey, readHints(options, survey, warn));

  const names = groups.map(({ name }) => name);
  const owns = chooseClaims(names, ownership);
  const entries = groups.map(({ name, files }, index) => ({ name, files, owns: owns[index] }));
  const unlinked = { ...startDraft(options.out, survey.speller.prefixes, entries), motion, reading };

  // A class in nobody's namespace is meant to be shared. One in a component's namespace is not, unless nothing is lost.
  const losses = findLosses(survey, unlinked, ownership);
  const grave = new Set(losses.filter(({ name }) => ownership.contested.get(name)?.home !== undefined));
  refuse([
    ...describeUndecided(survey, ownership),
    ...[...grave].map((loss) => describeLoss(survey, loss)),
    ...describeTrespasses(survey, unlinked, ownership),
  ]);
  const loans = findLoans(survey);
  const linking = findLinks(survey, unlinked, loans);
  refuse(describeBuiltInNeeds(survey, linking));

  const cautions = [
    losses.map((loss) => describeLoss(survey, loss)),
    describeMisreadings(survey, whole),
    describeAdoptions(survey, ownership),
    describeBarredPairs(survey, linking),
    describeUnmetLoans(survey, linking, loans),
  ];
  for (const kind of cautions) if (kind.length > 0) warn(firstOf(kind, MOST_WARNINGS));
  return { draft: linking.draft, remarks: remarksOn(survey, ownership, linking, shared) };
}

async function surveyFiles(groups: readonly Group[], whole: Ontology, reading?: ReadingOptions): Promise<Survey> {
  const prefixes = choosePrefixes(whole);
  const entities = [...whole.signature.objectProperty.keys()].map((iri): Entity => ({ kind: "objectProperty", iri }));
  const ontologies: Ontology[] = [];
  for (const group of groups) {
    const foreignFiles = groups.flatMap((other) => (other === group ? [] : other.files));
    ontologies.push(await readOntology(group.files, { foreignFiles, prefixes, entities, reading }));
  }
  const evidence = gatherEvidence(ontologies);
  const survey = {
    groups,
    ontologies,
    evidence,
    bounds: new Bounds(whole.axioms),
    speller: new Speller(prefixes, whole.labels),
  };
  return { ...survey, speller: new Speller(withHomePrefixes(survey, whole), whole.labels) };
}

/** Editors make up namespaces such as `untitled-ontology-3`, for which the component's name is a better prefix. */
function withHomePrefixes(survey: Survey, whole: Ontology): Map<string, Iri> {
  const prefixes = new Map(survey.speller.prefixes);
  for (const [stem, home] of findHomes(survey)) {
    const { name } = survey.groups[home];
    const [prefix] = [...prefixes].find(([, namespace]) => namespace === stem) ?? [];
    const isFree =
      /^[A-Za-z]/.test(name) && !prefixes.has(name) && !whole.prefixes.has(name) && !STANDARD_PREFIXES.has(name);
    if (prefix === undefined || !isFree || prefix.length <= name.length) continue;
    prefixes.set(name, stem);
    // A go-theory or an annotation in another file may rely on a prefix that a file states.
    if (!whole.prefixes.has(prefix)) prefixes.delete(prefix);
  }
  return prefixes;
}

function firstOf(findings: readonly string[], most: number): string {
  const rest = findings.length > most ? [`… and ${findings.length - most} more.`] : [];
  return [...findings.slice(0, most), ...rest].join("\n");
}

function refuse(obstacles: readonly string[]): void {
  if (obstacles.length === 0) return;
  throw notYetAFederation(firstOf(obstacles, MOST_OBSTACLES));
}

export function notYetAFederation(obstacles: string): OntofedError {
  return badInput(`${NOT_YET}${obstacles}`);
}

/** The first thing that a refusal found in the way, without the line of remedies that ends it. */
export function firstObstacleOf({ message }: OntofedError): string[] {
  const lines = message
    .replace(NOT_YET, "")
    .split(/\n(?! )/, 1)[0]
    .split("\n");
  return lines.length > 1 ? lines.slice(0, -1) : lines;
}

function remarksOn(
  survey: Survey,
  { owners, common }: Ownership,
  { needs }: Linking,
  shared: readonly string[],
): Remarks {
  const { groups, evidence, speller } = survey;
  const components = groups.map((_, index) => {
    const own = [...evidence].filter(([iri]) => owners.get(iri) === index).map(([, known]) => known);
    const classes = own.filter(({ isClass }) => isClass).length;
    const individuals = own.filter(({ isIndividual }) => isIndividual).length;
    return [`${countOf(classes, "class", "classes")}, ${countOf(individuals, "individual")}`];
  });
  const links = new Map<Iri, string>();
  for (const need of needs) {
    const cause = links.has(need.property) ? undefined : describeNeed(survey, need);
    if (cause) links.set(need.property, `Because of ${basename(need.file)}${cause.slice(need.file.length)}`);
  }
  const aboutCommon = `Common classes have no owner, and may have members in any domain: ${speller.list([...common], MOST_COMMON_SHOWN)}.`;
  return {
    heading: [HEADING],
    components,
    common: [
      ...(common.size > 0 ? [aboutCommon] : []),
      ...shared.map((file) => `${basename(file)} is no component: it is a part of each one that imports it.`),
    ],
    links,
  };
}
