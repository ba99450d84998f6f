import { domainOf } from "../../core/federation/domains.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import { and, named, nominal, not, some } from "../../core/logic/build.ts";
import { NAMED } from "../../core/logic/ids.ts";
import type { ListingOptions, PropertyValue } from "../../core/logic/questions.ts";
import { type Iri, OWL } from "../../core/logic/terms.ts";
import { type DataValueRow, statedKey } from "../../core/protocol/rounds.ts";
import { Reading } from "../../core/protocol/steps.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";
import { fetchNames, fetchStated, requireConsistent } from "./listings.ts";
import { findPossibleTypes, realiseNodes } from "./realisation.ts";
import { isAnySatisfiable, type Suppose } from "./satisfiability.ts";

export async function listPropertyValues(
  prover: Prover,
  suppose: Suppose,
  options: ListingOptions,
): Promise<PropertyValue[]> {
  await requireConsistent(prover);
  const individuals = await fetchNames(prover, Topic.TOPIC_INDIVIDUAL_NAMES);
  const owners: Owners = Object.fromEntries(
    individuals.flatMap((names, node) => names.map((iri) => [iri, domainOf(prover.session.manifest, node)])),
  );
  const values = [
    ...(await objectValues(prover, suppose, individuals, owners)),
    ...(await listDataValues(prover, suppose, individuals)),
  ];
  const stated = await fetchStated(prover, options, Topic.TOPIC_STATED_VALUES);
  return values.filter((value) => !stated.has(keyOf(value)));
}

function keyOf({ subject, property, value }: PropertyValue): string {
  const object = typeof value === "string" ? [value] : [value.datatype, value.language ?? "", value.text];
  return statedKey("value", subject, property, ...object);
}

/** The values of `a` for P are the members of X, if all that we know of X is that `a` is a `P only X`. */
async function objectValues(
  prover: Prover,
  suppose: Suppose,
  individuals: readonly Iri[][],
  owners: Owners,
): Promise<PropertyValue[]> {
  const pairs = await likelySubjects(prover, suppose, individuals);
  if (pairs.length === 0) return [];
  const probes = pairs.map((_, index) => `_: values ${index}`);
  const axioms = pairs.map(
    ({ subject, property }, index): Statement => ({
      kind: "subClassOf",
      sub: nominal(subject),
      super: { kind: "only", property: { iri: property, inverse: false }, filler: named(probes[index]) },
    }),
  );
  return suppose({ axioms, owners, probes }, async (own) => {
    const types = await realiseNodes(own, (_, classIndex) => classIndex < probes.length);
    const names = await fetchNames(own, Topic.TOPIC_INDIVIDUAL_NAMES);
    return types.flatMap((lists, node) =>
      lists.flatMap((list, index) => list.map((probe) => ({ ...pairs[probe], value: names[node][index] }))),
    );
  });
}

/** The individuals that have a named value for a property in one model. No other has one in all. */
async function likelySubjects(
  prover: Prover,
  suppose: Suppose,
  individuals: readonly Iri[][],
): Promise<{ subject: Iri; property: Iri }[]> {
  const properties = [...new Set((await fetchNames(prover, Topic.TOPIC_OBJECT_PROPERTY_NAMES)).flat())];
  if (properties.length === 0 || individuals.flat().length === 0) return [];
  const probes = properties.map((_, index) => `_: subjects ${index}`);
  const axioms = properties.map(
    (iri, index): Statement => ({
      kind: "subClassOf",
      sub: some({ iri, inverse: false }, named(NAMED)),
      super: named(probes[index]),
    }),
  );
  return suppose({ axioms, owners: {}, probes }, async (own) => {
    const types = await findPossibleTypes(own);
    const names = await fetchNames(own, Topic.TOPIC_INDIVIDUAL_NAMES);
    return types.flatMap((lists, node) =>
      lists.flatMap((list, index) =>
        list
          .filter((probe) => probe < probes.length)
          .map((probe) => ({ subject: names[node][index], property: properties[probe] })),
      ),
    );
  });
}

/** Only literals that some axiom names are candidates. */
export async function listDataValues(
  prover: Prover,
  suppose: Suppose,
  individuals: readonly Iri[][],
): Promise<PropertyValue[]> {
  const everyNode = individuals.map((_, node) => node);
  const readings = (await prover.testWithIndividuals(new Map(), Reading.DataValues, everyNode)) ?? [];
  const values = new Map<string, PropertyValue>();
  for (const [node, reading] of readings.entries()) {
    const rows: DataValueRow[] = JSON.parse(new TextDecoder().decode(Uint8Array.from(reading)));
    for (const [index, property, literal, certain] of rows) {
      const subject = individuals[node][index];
      const value = { subject, property, value: literal };
      if (property.startsWith(OWL) || values.has(keyOf(value))) continue;
      const lacking = and(nominal(subject), not({ kind: "dataValue", property, literal }));
      if (certain || !(await isAnySatisfiable(prover, suppose, [lacking], { [subject]: node })))
        values.set(keyOf(value), value);
    }
  }
  return [...values.values()];
}
