import { domainName } from "../../core/federation/domains.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import { named, some } from "../../core/logic/build.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { PROPERTY_PROBE } from "../../core/logic/ids.ts";
import type { HierarchyEntry, ListingOptions, PropertyHierarchy } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { statedKey } from "../../core/protocol/rounds.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import type { Prover } from "../session/prover.ts";
import type { Closure } from "../session/session.ts";
import { classifyNodes } from "./classification.ts";
import { ANY_CLASS, ANY_VALUE, hasValue } from "./counter-examples.ts";
import { Hierarchy, onlyNew } from "./hierarchy.ts";
import { fetchNames, fetchStated, requireConsistent } from "./listings.ts";
import type { Suppose } from "./satisfiability.ts";

/** P is below Q exactly if `P some X` is below `Q some X` for an arbitrary X, so properties classify as classes. */
export async function listProperties(
  prover: Prover,
  suppose: Suppose,
  options: ListingOptions,
): Promise<PropertyHierarchy> {
  await requireConsistent(prover);
  const stated = await fetchStated(prover, options);
  const list = async (topic: Topic, probe: (iri: Iri) => ClassExpression): Promise<HierarchyEntry[]> => {
    const mentioned = await fetchNames(prover, topic);
    const properties = [...new Set(mentioned.flat())];
    if (properties.length === 0) return [];
    const probes = properties.map((_, index) => PROPERTY_PROBE + index);
    const axioms = properties.map(
      (iri, index): Statement => ({ kind: "equivalentClasses", classes: [named(probes[index]), probe(iri)] }),
    );
    const closures = await suppose({ axioms, owners: {}, probes }, (own) => classifyNodes(own, probes.length));
    return mentioned
      .flatMap((names, node) => {
        const closure = closureAmong(prover, names, properties, closures, node);
        return new Hierarchy(closure).entries(names, domainName(prover.session.manifest, node), options.all);
      })
      .map((entry) => onlyNew(entry, (sub, above) => stated.has(statedKey("property", sub, above))));
  };
  return {
    objectProperties: await list(Topic.TOPIC_OBJECT_PROPERTY_NAMES, (iri) => some({ iri, inverse: false }, ANY_CLASS)),
    dataProperties: await list(Topic.TOPIC_DATA_PROPERTY_NAMES, (iri) => hasValue(iri, ANY_VALUE)),
  };
}

/** What is above a local property holds in its component. What is above a link must hold in all. */
function closureAmong(
  { session }: Prover,
  names: readonly Iri[],
  properties: readonly Iri[],
  closures: readonly Closure[],
  node: number,
): Closure {
  const places = new Map(properties.map((iri, index) => [iri, index]));
  const closure = names.map((iri) => {
    const relevant = session.manifest.links.has(iri) ? closures : [closures[node]];
    const sets = relevant.flatMap((each) => {
      const supers = each[places.get(iri) as number];
      return supers ? [new Set(Array.from(supers))] : [];
    });
    if (sets.length === 0) return undefined;
    return names.flatMap((other, index) => (sets.every((set) => set.has(places.get(other) as number)) ? [index] : []));
  });
  return [...closure, []];
}
