// The trees of names. They hold no more than `classify` and `realize` tell with and without `--only-new`.
import { allDomains, domainName } from "../../../core/federation/domains.ts";
import type { Manifest } from "../../../core/federation/model.ts";
import type { HierarchyEntry, PropertyHierarchy } from "../../../core/logic/questions.ts";
import { type Entity, type Iri, isAnonymous } from "../../../core/logic/terms.ts";
import { Topic } from "../../../proto/generated/ontofed/v1/round.ts";
import { fetchLabels } from "../../questions/labels.ts";
import { fetchNames, listClasses } from "../../questions/listings.ts";
import { listProperties } from "../../questions/property-hierarchy.ts";
import type { Suppose } from "../../questions/satisfiability.ts";
import type { Prover } from "../../session/prover.ts";
import { displayName } from "../naming.ts";
import type { Entry } from "../replies.ts";

const MOST_INDIVIDUALS = 200_000;
const DIRECT = { all: false, onlyNew: false };

export function classHierarchy(prover: Prover): Promise<HierarchyEntry[]> {
  return prover.share("direct classes", () => listClasses(prover, { ...DIRECT, members: true }));
}

export function propertyHierarchy(prover: Prover, suppose: Suppose): Promise<PropertyHierarchy> {
  return prover.share("direct properties", () => listProperties(prover, suppose, DIRECT));
}

/** Whether each domain has its own meaning for a name. */
export function isCommon(manifest: Manifest, { kind, iri }: Entity): boolean {
  if (allDomains(manifest).length === 1 || kind === "individual") return false;
  return kind === "class" ? manifest.ownerOf(iri) === undefined : !manifest.links.has(iri);
}

export async function listClassEntries(prover: Prover): Promise<Entry[]> {
  return entriesOf(prover, await classHierarchy(prover), "class");
}

export async function listPropertyEntries(prover: Prover, suppose: Suppose): Promise<Entry[]> {
  const { objectProperties, dataProperties } = await propertyHierarchy(prover, suppose);
  const entries = await entriesOf(prover, [...objectProperties, ...dataProperties], "objectProperty");
  const { links } = prover.session.manifest;
  return entries.map((entry, place) => ({
    ...entry,
    tag: place >= objectProperties.length ? "data" : links.has(entry.iri) ? "link" : undefined,
  }));
}

export async function listIndividualEntries(prover: Prover): Promise<Entry[]> {
  const { manifest } = prover.session;
  const all = (await fetchNames(prover, Topic.TOPIC_INDIVIDUAL_NAMES)).flatMap((iris, node) =>
    iris.filter((iri) => !isAnonymous(iri)).map((iri) => ({ iri, component: domainName(manifest, node) })),
  );
  if (all.length > MOST_INDIVIDUALS)
    prover.context.warn(
      `only ${MOST_INDIVIDUALS} of the ${all.length} individuals are listed; the others have pages too`,
    );
  const kept = all.slice(0, MOST_INDIVIDUALS);
  const labels = await fetchLabels(
    prover,
    kept.map(({ iri }) => iri),
  );
  return kept.map((each) => ({
    ...each,
    name: displayName(each.iri, labels),
    parents: [],
    equivalents: [],
    stated: [],
  }));
}

async function entriesOf(
  prover: Prover,
  entries: readonly HierarchyEntry[],
  kind: "class" | "objectProperty",
): Promise<Entry[]> {
  const { manifest } = prover.session;
  const labels = await fetchLabels(prover, [...new Set(entries.map(({ iri }) => iri))]);
  const places = new Map(entries.map(({ component, iri }, place) => [`${component} ${iri}`, place]));
  const stated = entries.map(() => new Set<number>());
  const relation = kind === "class" ? "below " : "property ";
  for (const [node, keys] of (await fetchNames(prover, Topic.TOPIC_STATED)).entries()) {
    for (const key of keys.filter((each) => each.startsWith(relation))) {
      const [, ...iris] = key.split(" ");
      // An axiom about a link holds in every domain.
      const isPublic = kind !== "class" && iris.some((iri) => manifest.links.has(iri));
      for (const domain of isPublic ? allDomains(manifest) : [node]) {
        const [sub, above] = iris.map((iri) => places.get(`${domainName(manifest, domain)} ${iri}`));
        if (sub !== undefined && above !== undefined && sub !== above && !entries[sub].empty) stated[sub].add(above);
      }
    }
  }
  return entries.map(({ iri, component, members, empty, parents, equivalents }, place) => {
    const placeOf = (other: Iri): number => places.get(`${component} ${other}`) as number;
    return {
      iri,
      name: displayName(iri, labels),
      component,
      member: members?.[0],
      common: isCommon(manifest, { kind, iri }) || undefined,
      empty: empty || undefined,
      parents: parents.map(placeOf),
      equivalents: equivalents.map(placeOf),
      stated: [...stated[place]],
    };
  });
}
