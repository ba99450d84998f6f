import { domainName } from "../../core/federation/domains.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { fetchLabels } from "../questions/labels.ts";
import { fetchNames, listClasses } from "../questions/listings.ts";
import type { Prover } from "../session/prover.ts";
import { displayName, ownerName } from "./naming.ts";
import type { ClassEntry } from "./replies.ts";

/** The direct hierarchy and what is stated of it: no more than `classify` tells with and without `--only-new`. */
export async function listClassEntries(prover: Prover): Promise<ClassEntry[]> {
  const { manifest } = prover.session;
  const entries = await listClasses(prover, { all: false, onlyNew: false });
  const labels = await fetchLabels(prover, [...new Set(entries.map(({ iri }) => iri))]);
  const places = new Map(entries.map(({ component, iri }, place) => [`${component} ${iri}`, place]));
  const stated = entries.map(() => new Set<number>());
  for (const [node, keys] of (await fetchNames(prover, Topic.TOPIC_STATED)).entries()) {
    for (const key of keys.filter((each) => each.startsWith("below "))) {
      const [, sub, above] = key.split(" ").map((iri) => places.get(`${domainName(manifest, node)} ${iri}`));
      if (sub !== undefined && above !== undefined && sub !== above && !entries[sub].empty) stated[sub].add(above);
    }
  }
  return entries.map(({ iri, component, empty, parents, equivalents }, place) => {
    const placeOf = (other: Iri): number => places.get(`${component} ${other}`) as number;
    return {
      iri,
      name: displayName(iri, labels),
      component,
      common: ownerName(manifest, iri) === "" || undefined,
      empty: empty || undefined,
      parents: parents.map(placeOf),
      equivalents: equivalents.map(placeOf),
      stated: [...stated[place]],
    };
  });
}
