// Turns the elements that were read into those of the answer: numbered, with their implied edges and their relations.
import { domainName, domainOf } from "../../../core/federation/domains.ts";
import { localName } from "../../../core/formats/names.ts";
import { writeManchesterRange } from "../../../core/formats/write-manchester.ts";
import { type Iri, isAnonymous, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY } from "../../../core/logic/terms.ts";
import type { CounterExample, ModelElement, ModelRelation, ModelValue } from "../../../core/logic/why-not.ts";
import { type DataValue, isInclusion } from "../../../core/protocol/inspection.ts";
import type { Prover } from "../../session/prover.ts";
import { type Access, inspect } from "./access.ts";
import type { Element, Excerpt } from "./graph-reader.ts";
import { dataPropertiesAbove, Edges, type Scoped } from "./implied-edges.ts";

/** Every two of them have a relation to show. */
const MOST_FEATURES = 16;

/** Of a part of a model, only the implied edges and values of the `wanted` properties are drawn. */
export async function draw(
  prover: Prover,
  access: Access,
  excerpt: Excerpt,
  wanted: readonly Iri[],
): Promise<Pick<CounterExample, "elements" | "extent">> {
  const { manifest } = prover.session;
  const { elements: read, isAll } = excerpt;
  const places = new Map(read.map(({ id }, place) => [id, place]));
  const domains = read.map(({ home }) => domainOf(manifest, home));
  const [axioms, { relations, isComplete }] = await Promise.all([
    gatherInclusions(prover, access),
    relateFeatures(prover, read),
  ]);
  const proxies = read.flatMap(({ neighbours }) => neighbours.filter(({ count }) => count > 1));
  const counts = new Map(proxies.map(({ id, count }) => [id, count]));
  const edges = new Edges(domains);
  for (const [place, { neighbours }] of read.entries())
    for (const { id, property } of neighbours) if (places.has(id)) edges.add(property, place, places.get(id) as number);
  const direct = read.map((_, place) => new Set(edges.from(place).map(String)));
  edges.close(manifest, axioms);
  const isShown = ({ property, implied }: { property: Iri; implied: boolean }): boolean =>
    !isAnonymous(property) &&
    property !== TOP_OBJECT_PROPERTY &&
    property !== TOP_DATA_PROPERTY &&
    (isAll || !implied || wanted.includes(property));
  const elements = read.map(({ home, individuals, neighbours, isCut, label }, place): ModelElement => {
    const repeats = label?.blocker ? (places.get(label.blocker) ?? -1) + 1 : 0;
    const isLeftOut = neighbours.some(
      ({ id, property }) => !places.has(id) && !excerpt.isAbsent(id) && property.iri !== TOP_OBJECT_PROPERTY,
    );
    return {
      domain: domainName(manifest, home),
      individuals: individuals.filter((name) => !isAnonymous(name)).sort(),
      classes: label?.classes ?? [],
      inherited: label?.inherited ?? [],
      edges: edges
        .from(place)
        .map(([property, target]) => ({
          property,
          target: target + 1,
          implied: !direct[place].has(`${[property, target]}`),
        }))
        .filter(isShown)
        .sort((one, other) => one.target - other.target || Number(one.implied) - Number(other.implied)),
      values: valuesOf(label?.values ?? [], (iri) => dataPropertiesAbove(iri, domains[place], axioms)).filter(isShown),
      features: label?.features.map(({ iri }) => iri) ?? [],
      relations: relations[place],
      repeats,
      count: counts.get(read[place].id) ?? label?.count ?? 1,
      hasMore: isCut || isLeftOut || (Boolean(label?.blocker) && repeats === 0),
      withheld: !label,
    };
  });
  const isPattern = elements.some(
    ({ repeats, count, values }) => repeats > 0 || count > 1 || values.some(({ datatype }) => !datatype),
  );
  return { elements, extent: !isAll || !isComplete ? "part" : isPattern ? "pattern" : "whole" };
}

async function gatherInclusions(prover: Prover, { open }: Access): Promise<Scoped[]> {
  const { manifest, publicFacts } = prover.session;
  const lists = await Promise.all(open.map((node) => inspect(prover, node, "inclusions", {})));
  return [
    ...(publicFacts?.publicAxioms ?? []).filter(isInclusion).map((statement) => ({ statement, domain: undefined })),
    ...lists.flatMap((list, at) => list.map((statement) => ({ statement, domain: domainOf(manifest, open[at]) }))),
  ];
}

function valuesOf(values: readonly DataValue[], propertiesAbove: (property: Iri) => Iri[]): ModelValue[] {
  const direct = values.map((value): ModelValue => {
    const { property } = value;
    if ("literal" in value)
      return { property, ...value.literal, language: value.literal.language ?? "", implied: false };
    const text = writeManchesterRange(value.range, localName);
    return {
      property,
      text: value.count > 1 ? `${text} (${value.count} like this)` : text,
      datatype: "",
      language: "",
      implied: false,
    };
  });
  const implied = direct.flatMap((value) =>
    propertiesAbove(value.property).map((property) => ({ ...value, property, implied: true })),
  );
  const seen = new Set<string>();
  // Two values of which only the range is known may well be two.
  const isNew = ({ property, text, datatype, language }: ModelValue): boolean =>
    !datatype || seen.size < seen.add(JSON.stringify([property, text, datatype, language])).size;
  return [...direct, ...implied].filter(isNew);
}

/** For each element. They are not complete if there are too many, or they are too hard to find. */
async function relateFeatures(
  prover: Prover,
  read: readonly Element[],
): Promise<{ relations: ModelRelation[][]; isComplete: boolean }> {
  const { manifest } = prover.session;
  const relations = read.map((): ModelRelation[] => []);
  const all = read.flatMap(({ home, label }, place) =>
    (label?.features ?? []).map((feature) => ({ feature, place, lead: domainOf(manifest, home) })),
  );
  const first = all.slice(0, MOST_FEATURES);
  let isComplete = first.length === all.length;
  for (const lead of new Set(first.map((each) => each.lead))) {
    const own = first.filter((each) => each.lead === lead);
    const chosen = await inspect(prover, lead, "relate", { features: own.map(({ feature }) => feature) });
    for (const [one, relation, other] of chosen ?? []) {
      const [from, to] = [own[one], own[other]];
      relations[from.place].push({
        feature: from.feature.iri,
        relation,
        target: to.place + 1,
        targetFeature: to.feature.iri,
      });
    }
    isComplete &&= chosen !== null;
  }
  return { relations, isComplete };
}
